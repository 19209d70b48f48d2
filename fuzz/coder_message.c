/* llhc_compress, and llhc_decompress on sound, damaged and arbitrary messages, against a strict reader. */
#include "../c_tests/support/trial_coder.h"
#include "target.h"

FUZZ_TARGET(trial_coder_message)
