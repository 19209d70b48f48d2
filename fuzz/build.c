/* llhc_build on every engine, against package-merge. */
#include "target.h"

FUZZ_TARGET(trial_build)
