/* llhc_build_u64, llhc_build_f64 and llhc_build_radix on every engine, against package-merge. */
#include "target.h"

FUZZ_TARGET(trial_build_wide, trial_weights)
