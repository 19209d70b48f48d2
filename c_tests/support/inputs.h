/* Random histograms and requests, biased towards the edges where builders break. */
#ifndef INPUTS_H
#define INPUTS_H

#include "random.h"
#include "request.h"

typedef enum {
    UNIFORM,
    LOG_UNIFORM,
    /* 0 to 3, for ties between leaves and packages. */
    TINY,
    THREE_VALUES,
    /* The deepest trees. */
    FIBONACCI,
    DOUBLING,
    /* A Fibonacci chain with a crowd of like counts halfway up. A limit can move the crowd by many levels. */
    TOWER,
    /* Next to the largest count, among small ones: sums that overflow. */
    EXTREMES,
    /* Like the words of a text: count falls as 1 / rank, down to a long tail of ones. */
    ZIPF,
    /* Like the symbols of a compressor's block: many small counts and a few large ones. */
    SPIKY,
    SHAPE_COUNT,
} Shape;

/* Writes `n` counts of at most `top`, which is at least 1. */
void fill_counts(Random *random, Shape shape, uint64_t top, uint64_t *counts, size_t n);

/* Mostly small, often next to a power of two, and now and then past 4096. */
size_t draw_size(Random *random);

/* Mostly a valid combination. */
uint32_t draw_flags(Random *random);

/* Draws a request for `n` symbols, which it writes to `counts`. A few requests are faulty. */
Request draw_request(Random *random, Entry entry, uint64_t *counts, size_t n);

#endif
