/* llhc_estimate: on any counts, on those like real ones, and on bad arguments. */
#include "suite.h"
#include "support/block_streams.h"
#include "support/table_inputs.h"
#include "support/trial_blocks.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static TableRequest request;

static uint64_t estimate(uint32_t format, const uint32_t *counts, const uint32_t *more, size_t n) {
    uint64_t bits;
    CHECK(llhc_estimate(format, counts, more, n, &bits) == LLHC_OK);
    return bits;
}

void test_estimates(void) {
    run_coder_trials(trial_estimate, 1200);
}

/* Sums past 32 bits, against the bits of a code of one length. */
static void add_without_overflow(uint32_t format) {
    static uint32_t counts[MOST_TABLE_SYMBOLS];
    static const uint32_t halves[] = {UINT32_C(1) << 31, (UINT32_C(1) << 31) + 1, UINT32_MAX};
    for (size_t i = 0; i < COUNT_OF(halves); i++) {
        for (size_t symbol = 0; symbol < 128; symbol++) counts[symbol] = halves[i];
        double bits = (double)estimate(format, counts, counts, formats[format].most_symbols);
        CHECK(fabs(bits / (7.0 * 128 * 2 * halves[i]) - 1) < 0.01);
    }
}

void test_estimate_corners(void) {
    Random random = seeded(0);
    for (uint32_t format = 0; format < FORMAT_COUNT; format++) {
        llhc_table_builder *builder = llhc_table_builder_new(format, 2);
        for (size_t corner = 0; corner < corner_count; corner += stride()) {
            note("at corner %zu of %s", corner, formats[format].name);
            make_corner(&request, format, formats[format].most_symbols, corner);
            verify_estimate(&random, builder, &request);
        }
        /* Every length of the last, partial vector, against a guard page. */
        for (size_t n = formats[format].fewest_symbols; n <= MIN(70, formats[format].most_symbols); n++) {
            note("with %zu symbols of %s", n, formats[format].name);
            place_buffers(n % 2 ? AT_START_GUARD : AT_END_GUARD, 0);
            draw_table_counts(&random, &request, format, n);
            verify_estimate(&random, builder, &request);
        }
        place_buffers(ON_HEAP, 0);
        add_without_overflow(format);
        llhc_table_builder_free(builder);
    }
    const uint32_t lone[3] = {0, UINT32_MAX, 0}, none[3] = {0};
    CHECK(estimate(LLHC_FORMAT_ZSTD, lone, NULL, 3) == 8 && estimate(LLHC_FORMAT_ZSTD, lone, lone, 3) == 8);
    CHECK(estimate(LLHC_FORMAT_ZSTD, none, NULL, 3) == 8 && estimate(LLHC_FORMAT_ZSTD, NULL, NULL, 0) == 8);
    /* A lone symbol takes no bits, so its table is all. */
    CHECK(estimate(LLHC_FORMAT_BROTLI, lone, NULL, 3) == 6 && estimate(LLHC_FORMAT_WEBP, lone, NULL, 3) == 4);
}

/* The mean relative miss from effort 2, on blocks of about `size` symbols from three sources. */
static double mean_miss(uint32_t format, size_t size, size_t blocks) {
    llhc_table_builder *builder = llhc_table_builder_new(format, 2);
    Stream stream = symbols_new(format, size);
    stream.n = format == LLHC_FORMAT_DEFLATE ? DEFLATE_SYMBOLS : 256;
    double sum = 0;
    for (size_t block = 0; block < blocks; block++) {
        Random random = {.state = block};
        for (stream.count = 0; stream.count < size;) add_source(&random, &stream, size / 3);
        count_block(&stream, 0, stream.count, request.counts);
        double guess = (double)estimate(format, request.counts, NULL, stream.n);
        sum += fabs(guess / (double)table_price(builder, request.counts, stream.n) - 1);
    }
    free(stream.symbols);
    llhc_table_builder_free(builder);
    return sum / (double)blocks;
}

void test_estimate_accuracy(void) {
    /* In percent, for small blocks and large ones. Real blocks of bzip2 have fewer unused symbols than these. */
    static const double ceilings[FORMAT_COUNT][2] = {
        [LLHC_FORMAT_DEFLATE] = {1.0, 0.2}, [LLHC_FORMAT_BROTLI] = {1.5, 0.2}, [LLHC_FORMAT_WEBP] = {1.8, 0.2},
        [LLHC_FORMAT_ZSTD] = {1.6, 0.3},    [LLHC_FORMAT_BZIP2] = {5.5, 1.0},  [LLHC_FORMAT_JPEG] = {0.2, 0.2},
    };
    for (uint32_t format = 0; format < FORMAT_COUNT; format++) {
        double small = 100 * mean_miss(format, 600, 60), large = 100 * mean_miss(format, 30000, 12);
        printf("estimate of %s: misses by %.2f%% and, if large, %.2f%%\n", formats[format].name, small, large);
        fflush(stdout);
        CHECK(small <= ceilings[format][0] && large <= ceilings[format][1]);
    }
}

void test_estimate_errors(void) {
    static const size_t forbidden[] = {286, 287, 318, 319};
    static uint32_t none[MOST_TABLE_SYMBOLS + 1], some[DEFLATE_SYMBOLS];
    uint64_t bits;
    memset(&bits, PAINT, sizeof bits);
    for (uint32_t format = 0; format < FORMAT_COUNT; format++) {
        size_t fewest = formats[format].fewest_symbols, most = formats[format].most_symbols;
        CHECK(llhc_estimate(format, NULL, none, most, &bits) == LLHC_ERROR_NULL_POINTER);
        CHECK(llhc_estimate(format, none, none, most, NULL) == LLHC_ERROR_NULL_POINTER);
        CHECK(llhc_estimate(format, none, NULL, most + 1, &bits) == LLHC_ERROR_BAD_ALPHABET);
        CHECK(fewest == 0 || llhc_estimate(format, none, NULL, fewest - 1, &bits) == LLHC_ERROR_BAD_ALPHABET);
        CHECK(llhc_estimate(format, none, NULL, SIZE_MAX, &bits) == LLHC_ERROR_CAPACITY);
        CHECK(llhc_estimate(256 + format, none, NULL, most, &bits) == LLHC_ERROR_BAD_FORMAT);
    }
    CHECK(llhc_estimate(FORMAT_COUNT, none, NULL, 256, &bits) == LLHC_ERROR_BAD_FORMAT);
    for (size_t i = 0; i < COUNT_OF(forbidden); i++) {
        /* Twice this is 0 in 32 bits. */
        some[forbidden[i]] = UINT32_C(1) << 31;
        const uint32_t *const pairs[][2] = {{some, NULL}, {none, some}, {some, some}};
        for (size_t pair = 0; pair < COUNT_OF(pairs); pair++) {
            CHECK(llhc_estimate(LLHC_FORMAT_DEFLATE, pairs[pair][0], pairs[pair][1], DEFLATE_SYMBOLS, &bits) ==
                  LLHC_ERROR_FORBIDDEN_SYMBOL);
        }
        some[forbidden[i]] = 0;
    }
    CHECK(is_painted(&bits, sizeof bits));
}
