/* llhc_medians, against the full table and brute force. */
#include "target.h"

FUZZ_TARGET(trial_medians)
