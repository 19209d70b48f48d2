/* Messages. */
#include "suite.h"
#include "support/trial_coder.h"

void test_coder_messages(void) {
    run_coder_trials(trial_coder_message, 800);
}
