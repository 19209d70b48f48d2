/* The tests of encoding and decoding. */
#ifndef CODER_H
#define CODER_H

#include "support/trials.h"

#define CODER_TESTS(X)                                                                                                 \
    /* coder_streams.c */                                                                                              \
    X(coder_lengths) X(coder_streams) X(coder_every_offset) X(coder_hard_streams) X(coder_counts)                      \
    /* coder_messages.c */                                                                                             \
    X(coder_messages) X(coder_format) X(coder_output)                                                                  \
    /* coder_errors.c */                                                                                               \
    X(coder_sizes) X(coder_errors)

/* Runs `usual` trials, scaled by --effort, with their buffers on the heap and against either guard page. */
void run_coder_trials(Trial *trial, size_t usual);

#endif
