/* Each trial on many seeds. */
#include "suite.h"

static void repeat(Trial *trial, size_t times) {
    for (size_t i = 0; i < scaled(times); i++) {
        Random random = seeded(i);
        note("in trial %zu", i);
        trial(&random);
    }
}

void test_build(void) {
    repeat(trial_build, 10000);
}

void test_build_wide(void) {
    repeat(trial_build_wide, 4000);
}

void test_weights(void) {
    repeat(trial_weights, 1500);
}

void test_lengths(void) {
    repeat(trial_lengths, 10000);
}

void test_handles(void) {
    repeat(trial_handles, 2000);
}

void test_monge(void) {
    repeat(trial_monge, 6000);
}

void test_medians(void) {
    repeat(trial_medians, 10000);
}

void test_paging(void) {
    repeat(trial_paging, 5000);
}
