/* llhc_paging, against the full table and brute force. */
#include "target.h"

FUZZ_TARGET(trial_paging)
