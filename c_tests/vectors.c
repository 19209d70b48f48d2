/* Answers that were known beforehand. They hold the reference to account as much as the library. */
#include "suite.h"
#include "support/inputs.h"
#include "support/reference.h"

#include <stdlib.h>
#include <string.h>

#define MOST_SYMBOLS 300

/* Inputs of the kinds that broke other code builders. "7x3" stands for "7 7 7". */
static const struct {
    const char *name;
    uint32_t flags, limit;
    /* NULL lengths mean that the limit is too small. */
    const char *counts, *lengths;
} cases[] = {
    {"the paper's tables", 0, 4, "1 1 2 2 2 5 9", "4 4 3 3 3 2 2"},
    {"the paper's caption", 0, 4, "1 1 2 2 4 5 9", "4 4 3 3 3 2 2"},
    {"counts near a builder's private sentinel", 0, 11, "1073741824 1073741824 1073741824 1073741824 1", "3 2 2 2 3"},
    {"a sum past 32 bits", 0, 11, "4294967295 1 1", "1 2 2"},
    {"every count at the maximum", 0, 3, "4294967295 4294967295 4294967295 4294967295 4294967295", "3 3 2 2 2"},
    {"a count too wide for a packed sort key", 0, 15, "8388608 2 3 1", "1 3 2 3"},
    {"packages overflow though the total fits", 0, 4, "1 1 2 4 8 4000000000", "4 4 4 4 2 1"},
    {"more than 255 codes of one length", 0, 9, "1x260", "9x8 8x252"},
    {"one symbol too many for the limit", 0, 3, "1x9", NULL},
    {"the limit leaves no freedom", 0, 2, "100 10 1 1", "2 2 2 2"},
    {"nothing used", 0, 15, "0 0 0", "0 0 0"},
    {"one symbol used", 0, 15, "0 9 0", "0 1 0"},
    {"a block with no distances", LLHC_DEFLATE, 15, "0x30", "1 1 0x28"},
    {"a block with one distance", LLHC_DEFLATE, 15, "0 0 0 7", "1 0 0 1"},
    {"a bzip2 table that is never used must still be complete", LLHC_BZIP2, 17, "0 0 0 0 0", "3 3 2 2 2"},
    {"unused symbols need codes", LLHC_BZIP2, 17, "10 0 0 5 1", "1 4 4 2 3"},
    {"plain Huffman would assign all ones", LLHC_JPEG, 16, "8 4 2 1", "1 2 3 4"},
    {"a reserved symbol of weight 1 could cost one more bit", LLHC_JPEG, 16, "1 1 2", "3 2 1"},
    {"the reserved codeword does not fit", LLHC_JPEG, 2, "4 3 2 1", NULL},
    {"the unlimited tree is deeper than 32", LLHC_JPEG, 16,
     "1 1 3 4 7 11 18 29 47 76 123 199 322 521 843 1364 2207 3571 5778 9349 15127 24476 39603 64079 103682 167761 "
     "271443 439204 710647 1149851 1860498 3010349 4870847",
     "16 16 16 16 16 15 15 15 14 13 13 12 12 11 11 10 10 9 9 8 8 7 7 6 6 5 5 4 4 3 3 2 2"},
    {"one level too deep", 0, 15,
     "1 1 2 3 5 8 13 21 34 55 89 144 233 377 610 987 1597",
     "15 15 14 13 12 11 10 9 8 7 6 5 4 3 2 2 2"},
    {"just fits", 0, 7, "1 1 2 3 5 8 13 21", "7 7 6 5 4 3 2 1"},
    {"just does not fit", 0, 7, "1 1 2 3 5 8 13 21 34", "7 7 6 5 4 3 2 2 2"},
    {"capping the commonest count would be far off", 0, 5, "1 1 2 3 5 8 13 21 1000", "5 5 5 5 4 4 3 3 1"},
    {"geometric counts", 0, 20,
     "1 2 4 8 14 24 41 69 118 201 342 582 990 1683 2862 4866 8272 14063 23907 40642 69091 117456",
     "20 20 20 20 18 17 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1"},
    {"the deepest 32-bit tree", 0, 32,
     "1 1 2 3 5 8 13 21 34 55 89 144 233 377 610 987 1597 2584 4181 6765 10946 17711 28657 46368 75025 121393 "
     "196418 317811 514229 832040 1346269 2178309 3524578 5702887 9227465 14930352 24157817 39088169 63245986 "
     "102334155 165580141 267914296 433494437 701408733 1134903170 1836311903 2971215073",
     "32 32 31 30 29 28 27 26 25 24 23 22 21 20 19 18 17 16 15 15 15 14 14 13 13 12 12 11 11 10 10 9 9 8 8 7 7 6 6 "
     "5 5 4 4 3 3 2 2"},
    {"equal counts need a fixed tie rule", 0, 15, "1 1 1", "2 2 1"},
    {"two optimal shapes", 0, 15, "1 1 2 2", "2 2 2 2"},
};

static size_t parse(const char *text, uint64_t *values) {
    size_t n = 0;
    while (*text != '\0') {
        char *end;
        uint64_t value = strtoull(text, &end, 10), repeats = *end == 'x' ? strtoull(end + 1, &end, 10) : 1;
        CHECK(end != text && n + repeats <= MOST_SYMBOLS);
        while (repeats-- > 0) values[n++] = value;
        text = end;
    }
    return n;
}

void test_known_cases(void) {
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        uint64_t counts[MOST_SYMBOLS], listed[MOST_SYMBOLS];
        uint8_t lengths[MOST_SYMBOLS];
        note("on \"%s\"", cases[index].name);
        size_t n = parse(cases[index].counts, counts);
        Request request = binary_request(BUILD_U32, counts, n, cases[index].limit, cases[index].flags);
        bool fits = reference_lengths(counts, request.n, 2, request.limit, request.flags, lengths);
        CHECK(fits == (cases[index].lengths != NULL));
        CHECK(!fits || parse(cases[index].lengths, listed) == request.n);
        for (size_t i = 0; fits && i < request.n; i++) CHECK(lengths[i] == listed[i]);
        for (request.entry = BUILD_U32; request.entry < ENTRY_COUNT; request.entry++) {
            if (request.entry != BUILD_RADIX || request.flags == 0) verify_with_new_builder(&request);
        }
    }
}

void test_known_codewords(void) {
    static const struct {
        uint32_t flags;
        uint8_t lengths[8];
        uint32_t codes[8];
    } known[] = {
        /* The example of DEFLATE's specification, and the same as it goes on the wire. */
        {0, {3, 3, 3, 3, 3, 2, 4, 4}, {2, 3, 4, 5, 6, 0, 14, 15}},
        {LLHC_DEFLATE, {3, 3, 3, 3, 3, 2, 4, 4}, {2, 6, 1, 5, 3, 0, 7, 15}},
        /* The example in llhc.h. */
        {LLHC_ZSTD, {1, 2, 3, 0, 4, 4}, {1, 1, 1, 0, 0, 1}},
        {0, {32, 1, 32}, {0x80000000, 0, 0x80000001}},
    };
    for (size_t index = 0; index < COUNT_OF(known); index++) {
        uint32_t codes[8];
        uint64_t reference[8];
        note("on example %zu", index);
        CHECK(llhc_codes(known[index].lengths, 8, known[index].flags, codes) == LLHC_OK);
        reference_codes(known[index].lengths, 8, 2, known[index].flags, reference);
        for (size_t i = 0; i < 8; i++) CHECK(codes[i] == known[index].codes[i] && reference[i] == codes[i]);
    }
}

/* Orders codes by cost, and then by the sum of their lengths. */
static uint64_t score(const uint64_t *counts, const uint8_t *lengths, size_t n) {
    uint64_t sum = 0;
    for (size_t i = 0; i < n; i++) sum += (counts[i] * 1000 + 1) * lengths[i];
    return sum;
}

/* The least score over all lengths for the symbols from `next` on, which have `space` longest codewords left. */
static uint64_t least_score(const Request *request, uint8_t *lengths, size_t next, uint64_t space) {
    if (next == request->n) return score(request->counts, lengths, request->n);
    uint64_t least = UINT64_MAX, taken = 1;
    for (uint32_t length = request->limit; length > 0 && taken <= space; length--, taken *= request->radix) {
        lengths[next] = (uint8_t)length;
        uint64_t found = least_score(request, lengths, next + 1, space - taken);
        least = MIN(least, found);
    }
    return least;
}

void test_reference_against_brute_force(void) {
    for (size_t trial = 0; trial < scaled(3000); trial++) {
        Random random = seeded(trial);
        uint64_t counts[7], space = 1;
        uint8_t lengths[7], scratch[7];
        Request request = {.counts = counts, .n = 1 + below(&random, COUNT_OF(counts))};
        request.radix = 2 + (uint32_t)log_uniform(&random, 3);
        request.limit = 1 + (uint32_t)below(&random, 5);
        bool reserve = request.radix == 2 && one_in(&random, 3);
        note("in trial %zu", trial);
        fill_counts(&random, (Shape)below(&random, SHAPE_COUNT), 20, counts, request.n);
        for (uint32_t i = 0; i < request.limit; i++) space *= request.radix;

        uint64_t least = least_score(&request, scratch, 0, space - reserve);
        uint32_t flags = LLHC_CODE_UNUSED | (reserve ? LLHC_RESERVE_ALL_ONES : 0);
        bool fits = reference_lengths(counts, request.n, request.radix, request.limit, flags, lengths);
        CHECK(fits == (least != UINT64_MAX));
        CHECK(!fits || score(counts, lengths, request.n) == least);
        CHECK(!fits || reference_completeness(lengths, request.n, request.radix) != LLHC_OVERSUBSCRIBED);
    }
}
