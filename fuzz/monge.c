/* The general solver and its checks, against the full table and brute force. */
#include "target.h"

FUZZ_TARGET(trial_monge)
