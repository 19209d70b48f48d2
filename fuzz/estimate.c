/* llhc_estimate in every format, against the table builder. */
#include "../c_tests/support/trial_blocks.h"
#include "target.h"

FUZZ_TARGET(trial_estimate)
