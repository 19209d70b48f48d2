/* llhc_split in its three formats, at every effort and on every engine, against the promises of llhc.h. */
#include "../c_tests/support/trial_blocks.h"
#include "target.h"

FUZZ_TARGET(trial_split)
