/* llhc_encode and llhc_decode on sound, damaged and random streams, against the naive twin. */
#include "../c_tests/support/trial_coder.h"
#include "target.h"

FUZZ_TARGET(trial_coder_stream)
