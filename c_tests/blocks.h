/* The tests of estimates and of where blocks end. */
#ifndef BLOCKS_H
#define BLOCKS_H

#define BLOCK_TESTS(X)                                                                                                 \
    /* blocks_estimate.c */                                                                                            \
    X(estimates) X(estimate_corners) X(estimate_accuracy) X(estimate_errors)                                           \
    /* blocks_split.c */                                                                                               \
    X(splits) X(split_corners) X(split_every_max_block) X(split_long) X(split_errors)                                  \
    /* blocks_quality.c */                                                                                             \
    X(split_against_exact) X(split_savings) X(blocks_digest)

#endif
