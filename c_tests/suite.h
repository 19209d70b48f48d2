/* The suite's tests, and what the runner offers them. With fork, each test runs in a process of its own. */
#ifndef SUITE_H
#define SUITE_H

#include "blocks.h"
#include "coder.h"
#include "constraints.h"
#include "partitions.h"
#include "support/check.h"
#include "support/trials.h"
#include "tables.h"

#define EACH_TEST(X)                                                                                                   \
    /* vectors.c */                                                                                                    \
    X(known_cases) X(known_codewords) X(reference_against_brute_force)                                                 \
    /* histograms.c */                                                                                                 \
    X(real_histograms)                                                                                                 \
    /* seeded.c */                                                                                                     \
    X(build) X(build_wide) X(weights) X(lengths) X(handles) X(monge) X(medians) X(paging)                              \
    /* sweeps.c */                                                                                                     \
    X(every_limit) X(wide_bands) X(heavy_alphabets) X(every_flag) X(key_widths) X(reuse) X(guard_pages)                \
    /* large.c */                                                                                                      \
    X(large_alphabets) X(large_wide_alphabets) X(long_paths) X(many_points) X(many_cells)                              \
    /* errors.c */                                                                                                     \
    X(handle_errors) X(build_errors) X(lengths_errors) X(monge_errors) X(line_errors) X(messages) X(cost_overflow)     \
    /* corpus.c */                                                                                                     \
    X(corpus) X(threads)                                                                                               \
    /* allocation.c */                                                                                                 \
    X(no_allocation) X(failing_malloc) X(allocated_sizes)                                                              \
    /* footprint.c */                                                                                                  \
    X(builder_size) X(cleared_memory) X(scratch) X(stack) X(memory_cap)                                                                  \
    TABLE_TESTS(X) CONSTRAINT_TESTS(X) PARTITION_TESTS(X) BLOCK_TESTS(X) CODER_TESTS(X)

#define DECLARE_TEST(name) void test_##name(void);
EACH_TEST(DECLARE_TEST)

/* Records what the test is doing, for the runner to print if it fails or crashes. */
void note(const char *format, ...) PRINTF_LIKE(1, 2);

/* Ends the test without a verdict. */
_Noreturn void skip(const char *reason);

/* `usual` scaled by --effort, and at least 1. */
size_t scaled(size_t usual);

/* A sweep over every case takes only every so many at a lower --effort. Odd, so that it meets every alignment. */
size_t stride(void);

/* The generator for one of a test's cases, which also depends on --seed. */
Random seeded(size_t index);

#endif
