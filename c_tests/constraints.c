/* Bounds for each symbol, reuse of an old code, and Vorbis's order. */
#include "suite.h"
#include "support/bounded.h"
#include "support/first_free.h"
#include "support/inputs.h"
#include "support/reference.h"

#include <stdlib.h>
#include <string.h>

#define BYTES(...) ((const uint8_t[]){__VA_ARGS__})
#define WORDS(...) ((const uint32_t[]){__VA_ARGS__})

static struct {
    uint8_t lengths[8];
    uint32_t codes[8];
    uint64_t bits;
} out;

/* The call must fail with LLHC_ERROR_`cause`, and write nothing. */
#define FAILS(cause, call)                                                                                             \
    (memset(&out, PAINT, sizeof out), CHECK((call) == LLHC_ERROR_##cause), CHECK(is_painted(&out, sizeof out)))

static void expect_lengths(Bounded call, const uint8_t *lengths) {
    llhc_builder *builder = llhc_builder_new(call.n);
    CHECK(verify_bounded(builder, &call) == LLHC_OK);
    llhc_build_bounded(builder, call.counts, call.n, call.least, call.greatest, call.flags, out.lengths, NULL);
    CHECK(memcmp(out.lengths, lengths, call.n) == 0);
    llhc_builder_free(builder);
}

#define CASE(counts, least, greatest, flags, lengths)                                                                  \
    expect_lengths((Bounded){counts, sizeof lengths, least, greatest, flags, true}, lengths)

void test_bounded_cases(void) {
    const uint32_t *counts = WORDS(40, 20, 9, 5, 2, 1, 1);
    CASE(counts, NULL, BYTES(3, 3, 3, 3, 3, 5, 5), 0, BYTES(2, 2, 3, 3, 3, 4, 4));
    CASE(counts, BYTES(1, 1, 1, 1, 4, 4, 3), BYTES(3, 3, 3, 3, 4, 4, 5), 0, BYTES(2, 2, 3, 3, 4, 4, 3));
    /* One unused symbol needs a code, and the other gets none. */
    CASE(WORDS(5, 0, 3, 0), BYTES(0, 1, 0, 0), BYTES(9, 9, 9, 9), 0, BYTES(1, 2, 2, 0));
    /* The complete code 1 2 3 4 4 would cost more. */
    CASE(WORDS(1, 1, 1, 1, 1), BYTES(0, 0, 0, 0, 4), BYTES(4, 4, 4, 4, 4), 0, BYTES(3, 2, 2, 2, 4));
    /* 2 2 2 3 costs the same, but is incomplete. */
    CASE(WORDS(1, 1, 1, 1), BYTES(1, 2, 2, 3), BYTES(3, 3, 2, 3), 0, BYTES(1, 3, 2, 3));
    CASE(WORDS(0, 7), BYTES(0, 32), BYTES(0, 32), 0, BYTES(0, 32));
    CASE(WORDS(0, 0, 7), NULL, BYTES(0, 5, 5), LLHC_DEFLATE, BYTES(0, 1, 1));
    CASE(WORDS(0, 0), NULL, BYTES(0, 0), 0, BYTES(0, 0));
}

void test_bounded(void) {
    size_t trials = scaled(5000), solved = 0;
    for (size_t i = 0; i < trials; i++) {
        Random random = seeded(i);
        note("in trial %lu", (unsigned long)i);
        solved += trial_bounded_of(&random, draw_size(&random)) == LLHC_OK;
    }
    CHECK(trials < 100 || (solved > trials / 2 && solved < trials));
}

/* Bounds on the heaviest symbols, which move all the others far from the plain code. Most alphabets are small. */
void test_bounded_shifts(void) {
    enum { MOST = 200 };
    llhc_builder *builder = llhc_builder_new(MOST);
    size_t trials = scaled(6000), solved = 0;
    for (size_t trial = 0; trial < trials; trial++) {
        Random random = seeded(trial);
        size_t n = (size_t)between(&random, 8, one_in(&random, 8) ? MOST : 32);
        uint64_t wide[MOST];
        uint32_t counts[MOST];
        uint8_t plain[MOST], least[MOST], greatest[MOST], limit = (uint8_t)between(&random, 12, 32);
        note("in trial %lu", (unsigned long)trial);
        uint64_t top = 1 + log_uniform(&random, 30000);
        fill_counts(&random, (Shape)(trial % SHAPE_COUNT), top, wide, n);
        CHECK(reference_lengths(wide, n, 2, limit, 0, plain));
        bool lengthens = one_in(&random, 3);
        uint8_t heavy = (uint8_t)between(&random, 2, 6);
        /* Some counts are scaled to where their packages outgrow 32 bits. */
        uint32_t scale = one_in(&random, 4) ? (uint32_t)(between(&random, 1 << 24, 1 << 26) / top) : 1;
        for (size_t i = 0; i < n; i++) {
            bool is_moved = plain[i] > 1 && plain[i] <= heavy && one_in(&random, 3);
            counts[i] = (uint32_t)wide[i] * scale;
            least[i] = is_moved && lengthens ? (uint8_t)(plain[i] + between(&random, 1, 6)) : 0;
            greatest[i] = is_moved && !lengthens ? (uint8_t)(plain[i] - 1) : limit;
        }
        solved += verify_bounded(builder, &(Bounded){counts, n, least, greatest, 0, true}) == LLHC_OK;
    }
    CHECK(solved > trials / 2);
    llhc_builder_free(builder);
}

/* Every symbol at every level takes the most memory. Each builder is no larger than its alphabet needs. */
void test_bounded_memory(void) {
    enum { MOST = 4200 };
    uint32_t *counts = allocate(MOST, sizeof *counts);
    uint8_t *least = allocate(MOST, 1), *greatest = allocate(MOST, 1);
    for (size_t n = 2; n <= MOST; n += stride() + n / 12) {
        for (size_t i = 0; i < n; i++) counts[i] = (uint32_t)(i * i % 1000 + 1);
        least[0] = 20;
        for (uint8_t limit = 20; limit <= 32; limit += 12) {
            note("with %lu symbols and limit %d", (unsigned long)n, limit);
            memset(greatest, limit, n);
            llhc_builder *builder = llhc_builder_new(n);
            CHECK(verify_bounded(builder, &(Bounded){counts, n, least, greatest, 0, true}) == LLHC_OK);
            llhc_builder_free(builder);
        }
    }
    free(counts);
    free(least);
    free(greatest);
}

void test_bounded_large(void) {
    for (size_t i = 0; i < scaled(8); i++) {
        Random random = seeded(i);
        note("in trial %lu", (unsigned long)i);
        trial_bounded_of(&random, (size_t)between(&random, 4097, 4097 + scaled(60000)));
    }
}

static void refuse_bounds(llhc_builder *builder) {
    const uint32_t *counts = WORDS(4, 2, 1, 0, 0);
    const uint8_t *loose = BYTES(9, 9, 9, 9, 9);
#define BUILD(n, least, greatest, flags)                                                                               \
    llhc_build_bounded(builder, counts, n, least, greatest, flags, out.lengths, out.codes)
    FAILS(NULL_POINTER, llhc_build_bounded(NULL, counts, 4, NULL, loose, 0, out.lengths, out.codes));
    FAILS(NULL_POINTER, llhc_build_bounded(builder, NULL, 4, NULL, loose, 0, out.lengths, out.codes));
    FAILS(NULL_POINTER, llhc_build_bounded(builder, counts, 4, NULL, loose, 0, NULL, out.codes));
    FAILS(NULL_POINTER, BUILD(4, loose, NULL, 0));
    FAILS(CAPACITY, BUILD(5, NULL, loose, 0));
    FAILS(CAPACITY, BUILD(SIZE_MAX, NULL, loose, 0));
    FAILS(UNKNOWN_FLAGS, BUILD(4, NULL, loose, LLHC_SERVE_FROM_LEFT));
    FAILS(CONFLICTING_FLAGS, BUILD(4, NULL, loose, LLHC_JPEG | LLHC_ZSTD));
    FAILS(ALPHABET_TOO_SMALL, BUILD(1, NULL, loose, LLHC_AT_LEAST_TWO));
    FAILS(BAD_BOUNDS, BUILD(4, NULL, BYTES(9, 9, 9, 33), 0));
    FAILS(BAD_BOUNDS, BUILD(4, BYTES(0, 0, 0, 10), loose, 0));
    FAILS(BAD_BOUNDS, BUILD(4, BYTES(255, 0, 0, 0), loose, 0));
    FAILS(BAD_BOUNDS, BUILD(4, NULL, BYTES(9, 0, 9, 9), 0));
    FAILS(BAD_BOUNDS, BUILD(1, NULL, BYTES(0), 0));
    FAILS(BAD_BOUNDS, BUILD(4, NULL, BYTES(1, 1, 1, 1), 0));
    FAILS(BAD_BOUNDS, BUILD(4, NULL, BYTES(1, 1, 32, 32), 0));
    FAILS(BAD_BOUNDS, BUILD(4, BYTES(0, 0, 0, 1), BYTES(1, 2, 2, 32), 0));
    FAILS(BAD_BOUNDS, BUILD(4, NULL, BYTES(1, 2, 2, 32), LLHC_RESERVE_ALL_ONES));
    FAILS(BAD_BOUNDS, BUILD(4, NULL, BYTES(9, 9, 9, 0), LLHC_CODE_UNUSED));
    counts += 2;
    FAILS(BAD_BOUNDS, BUILD(3, NULL, BYTES(9, 0, 0), LLHC_AT_LEAST_TWO));
    CHECK(llhc_build_bounded(builder, NULL, 0, NULL, NULL, 0, NULL, NULL) == LLHC_OK);
    CHECK(BUILD(3, BYTES(2, 0, 1), loose, 0) == LLHC_OK && memcmp(out.lengths, BYTES(2, 0, 1), 3) == 0);
}

void test_bounded_errors(void) {
    llhc_builder *builder = llhc_builder_new(4);
    for (uint32_t engine = 0; engine < ENGINE_COUNT; engine++) {
        note("on engine %u", (unsigned)engine);
        if (use_engine(builder, engine)) refuse_bounds(builder);
    }
    llhc_builder_free(builder);
}

#define EXPECT_CODES(lengths, flags, words)                                                                            \
    CHECK(llhc_codes(lengths, sizeof lengths, flags, out.codes) == LLHC_OK && !memcmp(out.codes, words, sizeof words))

void test_first_free_cases(void) {
    /* The example in section 3.2.1 of the Vorbis I specification: 00, 0100, 0101, 0110, 0111, 10, 110, 111. */
    EXPECT_CODES(BYTES(2, 4, 4, 4, 4, 2, 3, 3), LLHC_FIRST_FREE, WORDS(0, 4, 5, 6, 7, 2, 6, 7));
    EXPECT_CODES(BYTES(2, 4, 4, 4, 4, 2, 3, 3), LLHC_FIRST_FREE | LLHC_REVERSE_BITS, WORDS(0, 2, 10, 6, 14, 1, 3, 7));
    EXPECT_CODES(BYTES(2, 3, 3, 2, 2), LLHC_FIRST_FREE, WORDS(0, 2, 3, 2, 3));
    /* A later symbol fills an earlier hole. */
    EXPECT_CODES(BYTES(32, 0, 1, 32, 2), LLHC_FIRST_FREE, WORDS(0, 0, 1, 1, 1));
}

void test_first_free(void) {
    for (size_t i = 0; i < scaled(3000); i++) {
        Random random = seeded(i);
        note("in trial %lu", (unsigned long)i);
        trial_first_free(&random);
    }
}

void test_first_free_errors(void) {
    llhc_builder *builder = llhc_builder_new(2);
    const uint32_t rivals[] = {LLHC_LONGEST_FIRST, LLHC_RESERVE_ALL_ONES}, counts[] = {1, 2};
    for (size_t i = 0; i < COUNT_OF(rivals); i++) {
        uint32_t flags = LLHC_FIRST_FREE | rivals[i];
        FAILS(CONFLICTING_FLAGS, llhc_codes(BYTES(2, 1), 2, flags, out.codes));
        FAILS(CONFLICTING_FLAGS, llhc_build(builder, counts, 2, 9, flags, out.lengths, NULL));
        FAILS(CONFLICTING_FLAGS, llhc_build_u64(builder, (const uint64_t[]){1, 2}, 2, 9, flags, out.lengths, NULL));
        FAILS(CONFLICTING_FLAGS, llhc_build_f64(builder, (const double[]){1, 2}, 2, 9, flags, out.lengths, NULL));
        FAILS(CONFLICTING_FLAGS, llhc_build_bounded(builder, counts, 2, NULL, BYTES(9, 9), flags, out.lengths, NULL));
    }
    FAILS(OVERSUBSCRIBED, llhc_codes(BYTES(1, 32, 1), 3, LLHC_FIRST_FREE, out.codes));
    FAILS(CODEWORD_TOO_WIDE, llhc_codes(BYTES(1, 33), 2, LLHC_FIRST_FREE, out.codes));
    llhc_builder_free(builder);
}

void test_cost_checked(void) {
    const uint32_t *counts = WORDS(8, 4, 2, 6);
    const uint8_t *lengths = BYTES(1, 2, 2, 0);
    FAILS(MISSING_CODE, llhc_cost_checked(counts, lengths, 4, &out.bits));
    FAILS(NULL_POINTER, llhc_cost_checked(NULL, lengths, 3, &out.bits));
    FAILS(NULL_POINTER, llhc_cost_checked(counts, NULL, 3, &out.bits));
    FAILS(NULL_POINTER, llhc_cost_checked(counts, lengths, 3, NULL));
    CHECK(llhc_cost(counts, lengths, 4, &out.bits) == LLHC_OK && out.bits == 20);
    CHECK(llhc_cost_checked(NULL, NULL, 0, &out.bits) == LLHC_OK && out.bits == 0);
    CHECK(llhc_cost_checked(WORDS(8, 4, 2, 0), lengths, 4, &out.bits) == LLHC_OK && out.bits == 20);
}

/* The manual's recipe for HPACK: the reserved codeword is an end symbol of all ones, and padding decodes as nothing. */
void test_end_symbol(void) {
    const uint32_t flags = LLHC_RESERVE_ALL_ONES | LLHC_CODE_UNUSED;
    llhc_builder *builder = llhc_builder_new(256);
    for (size_t trial = 0; trial < scaled(200); trial++) {
        Random random = seeded(trial);
        uint64_t wide[256];
        uint32_t counts[256], codes[256];
        uint8_t lengths[257] = {0};
        fill_counts(&random, (Shape)(trial % SHAPE_COUNT), UINT32_MAX, wide, 256);
        for (size_t i = 0; i < 256; i++) counts[i] = (uint32_t)wide[i];
        CHECK(llhc_build(builder, counts, 256, 30, flags, lengths, codes) == LLHC_OK);
        for (size_t i = 0; i < 256; i++) {
            CHECK(lengths[i] > 0 && codes[i] != (UINT32_C(1) << lengths[i]) - 1);
            lengths[256] = MAX(lengths[256], lengths[i]);
        }
        CHECK(lengths[256] > 8 && reference_completeness(lengths, 257, 2) == LLHC_COMPLETE);
    }
    llhc_builder_free(builder);
}
