/* llhc_coder_set_code on any lengths and flags, against the naive twin. */
#include "../c_tests/support/trial_coder.h"
#include "target.h"

FUZZ_TARGET(trial_coder_lengths)
