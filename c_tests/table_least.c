/* The search against the true least, on inputs small enough to find it. `make table-least` runs many more. */
#include "suite.h"
#include "support/least.h"
#include "support/table_request.h"

#include <inttypes.h>
#include <stdio.h>

static TableRequest request;
static TableAnswer answer;
static llhc_table_builder *builders[LLHC_MAX_EFFORT + 1];

/* For each effort, how often it found the least, and by how many bits it missed in all and at worst. */
static struct {
    size_t hits;
    uint64_t excess, worst;
} scores[LLHC_MAX_EFFORT + 1];

static uint64_t total_at(uint32_t effort) {
    verify_table(builders[effort], effort, &request, &answer);
    CHECK(answer.status == LLHC_OK);
    return total_bits(answer.bits);
}

/* A valid table below the least would show that the exhaustive search leaves something out. */
static void score(uint64_t least) {
    for (uint32_t effort = 0; effort <= LLHC_MAX_EFFORT; effort++) {
        uint64_t total = total_at(effort);
        if (total < least) {
            print_table_request(&request, effort);
            FAIL("%" PRIu64 " bits, where the least should be %" PRIu64, total, least);
        }
        scores[effort].hits += total == least;
        scores[effort].excess += total - least;
        scores[effort].worst = MAX(scores[effort].worst, total - least);
    }
}

static void start_scores(uint32_t format) {
    table_builders_new(format, builders);
    for (uint32_t effort = 0; effort <= LLHC_MAX_EFFORT; effort++) {
        scores[effort].hits = 0;
        scores[effort].excess = scores[effort].worst = 0;
    }
}

static void print_scores(size_t inputs) {
    for (uint32_t effort = 0; effort <= LLHC_MAX_EFFORT; effort++) {
        printf("%s, effort %" PRIu32 ": the true least on %zu of %zu inputs; %.2f bits over on average, %" PRIu64
               " at worst\n",
               formats[request.format].name, effort, scores[effort].hits, inputs,
               (double)scores[effort].excess / (double)inputs, scores[effort].worst);
    }
    table_builders_free(builders);
}

/* Adds `used` symbols among the `span` from `first`, with counts of 1 to 32. A symbol drawn twice counts once. */
static void draw_symbols(Random *random, size_t first, size_t span, size_t used) {
    while (used-- > 0) {
        size_t symbol = first + below(random, span);
        request.counts[symbol] = 1 + (uint32_t)log_uniform(random, 31);
    }
}

/* Up to eight literals, side by side or far apart, and in half of the blocks up to three lengths and distances. */
static void draw_tiny_block(Random *random) {
    static const size_t spans[] = {8, 16, 64, 256};
    request = (TableRequest){.format = LLHC_FORMAT_DEFLATE, .limit = LEAST_DEFLATE_LIMIT, .n = DEFLATE_SYMBOLS};
    request.counts[END_OF_BLOCK] = 1;
    size_t span = PICK(random, spans), first = below(random, 257 - span);
    draw_symbols(random, first, span, 1 + below(random, 8));
    if (one_in(random, 2)) return;
    draw_symbols(random, END_OF_BLOCK + 1, 12, 1 + below(random, 3));
    draw_symbols(random, FIRST_DISTANCE, 12, 1 + below(random, 3));
}

void test_least_deflate(void) {
    size_t inputs = scaled(2);
    start_scores(LLHC_FORMAT_DEFLATE);
    for (size_t i = 0; i < inputs; i++) {
        Random random = seeded(i);
        note("on input %zu", i);
        draw_tiny_block(&random);
        /* The bound lets the search's own total through, so brute force has to reach that by itself. */
        score(least_deflate(request.counts, (uint32_t)total_at(LLHC_MAX_EFFORT) + 1));
    }
    print_scores(inputs);
}

/* Up to 12 symbols no limit binds, since no complete code is deeper than 11. From there to 40 the limit is 10. */
void test_least_bzip2(void) {
    size_t inputs = scaled(30);
    start_scores(LLHC_FORMAT_BZIP2);
    for (size_t i = 0; i < inputs; i++) {
        Random random = seeded(i);
        size_t n = (size_t)between(&random, 3, 40);
        uint64_t top = 1 + log_uniform(&random, 1000);
        note("on input %zu", i);
        request = (TableRequest){.format = LLHC_FORMAT_BZIP2, .limit = n <= 12 ? LLHC_NO_LIMIT : 10, .n = n};
        for (size_t symbol = 0; symbol < n; symbol++) request.counts[symbol] = (uint32_t)log_uniform(&random, top);
        score(least_bzip2(request.counts, n, MIN(request.limit, (uint32_t)n - 1)));
        /* bzip2's prices are fixed, so the exact round is the whole answer. */
        CHECK(scores[LLHC_MAX_EFFORT].excess == 0);
    }
    print_scores(inputs);
}
