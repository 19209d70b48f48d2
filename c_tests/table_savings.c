/* What the search saves on real histograms. Other tests would pass with a search that did nothing. */
#include "suite.h"
#include "support/table_request.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "table_histograms.inc"

/*
 * A ceiling is a set's total bits, tables and data, with a quarter of a bit for each table to spare. The totals are the
 * same on every CPU. The test prints them: lower a ceiling when the search gets better.
 */
static const struct Set {
    const char *name;
    const char *const *lines;
    uint32_t format, limit;
    uint64_t ceilings[LLHC_MAX_EFFORT + 1];
} sets[] = {
    {"libdeflate", deflate_libdeflate_lines, LLHC_FORMAT_DEFLATE, 15, {797119, 793024, 792605, 792059}},
    {"zopfli", deflate_zopfli_lines, LLHC_FORMAT_DEFLATE, 15, {256609, 253856, 253308, 252771}},
    {"Brotli", brotli_lines, LLHC_FORMAT_BROTLI, 15, {105030, 103696, 103333, 103036}},
    {"libwebp", webp_lines, LLHC_FORMAT_WEBP, 15, {62054, 60894, 60451, 60266}},
    {"libzstd", zstd_lines, LLHC_FORMAT_ZSTD, 11, {715945, 714939, 714438, 714250}},
    {"bzip2", bzip2_lines, LLHC_FORMAT_BZIP2, 17, {217987, 214343, 214189, 214156}},
    {"libjpeg-turbo", jpeg_lines, LLHC_FORMAT_JPEG, 16, {27724, 27724, 27724, 27724}},
};

static TableRequest request;
static TableAnswer answer;

/* Fills `request`, and returns the encoder's own bits. */
static uint64_t read_histogram(const struct Set *set, const char *line) {
    char *rest;
    uint64_t encoder_bits = strtoull(line, &rest, 10);
    request = (TableRequest){.format = set->format, .limit = set->limit};
    while (*rest != '\0') {
        long number = strtol(rest, &rest, 10);
        CHECK(request.n < MOST_TABLE_SYMBOLS);
        request.counts[request.n] = (uint32_t)MAX(number, 0);
        request.n += (size_t)MAX(-number, 1);
    }
    return encoder_bits;
}

/* Tells whether the set is within its ceilings. From effort 2 it must also take no more bits than its encoder did. */
static bool keeps_savings(const struct Set *set) {
    llhc_table_builder *builders[LLHC_MAX_EFFORT + 1];
    uint64_t encoder_bits = 0, totals[LLHC_MAX_EFFORT + 1] = {0};
    table_builders_new(set->format, builders);
    for (size_t i = 0; set->lines[i] != NULL; i++) {
        note("on histogram %zu of %s", i, set->name);
        encoder_bits += read_histogram(set, set->lines[i]);
        for (uint32_t effort = 0; effort <= LLHC_MAX_EFFORT; effort++) {
            verify_table(builders[effort], effort, &request, &answer);
            CHECK(answer.status == LLHC_OK);
            totals[effort] += total_bits(answer.bits);
        }
    }
    table_builders_free(builders);

    bool keeps = totals[2] <= encoder_bits;
    printf("%s took %" PRIu64 " bits; each effort takes", set->name, encoder_bits);
    for (uint32_t effort = 0; effort <= LLHC_MAX_EFFORT; effort++) {
        bool is_within = totals[effort] <= set->ceilings[effort];
        printf(" %" PRIu64 "%s", totals[effort], is_within ? "" : " (over its ceiling)");
        keeps &= is_within;
    }
    printf("\n");
    fflush(stdout);
    return keeps;
}

void test_table_savings(void) {
    size_t losses = 0;
    for (size_t i = 0; i < COUNT_OF(sets); i++) losses += !keeps_savings(&sets[i]);
    note("after every set");
    CHECK(losses == 0);
}
