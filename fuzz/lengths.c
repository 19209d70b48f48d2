/* The calls on given lengths, and those that only take numbers. */
#include "target.h"

FUZZ_TARGET(trial_lengths, trial_handles)
