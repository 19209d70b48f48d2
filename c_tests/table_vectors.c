/* Tables with known answers: small ones worked out from the specifications, broken ones, and real encoders' own. */
#include "suite.h"
#include "support/table_request.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define FOLDER "../shared/tables"

static TableRequest request;
static TableAnswer answer;

static llhc_bits bits_at(uint32_t effort) {
    llhc_table_builder *builder = llhc_table_builder_new(request.format, effort);
    verify_table(builder, effort, &request, &answer);
    CHECK(answer.status == LLHC_OK);
    llhc_table_builder_free(builder);
    return answer.bits;
}

void test_known_tables(void) {
    /* Lengths that store well beat the optimal ones, which take 255 bits in all. */
    static const uint32_t letters[] = {5, 9, 4, 6, 3, 7, 4, 5};
    request = (TableRequest){.format = LLHC_FORMAT_DEFLATE, .limit = 15, .n = DEFLATE_SYMBOLS};
    memcpy(request.counts + 'a', letters, sizeof letters);
    request.counts[END_OF_BLOCK] = 1;
    CHECK(total_bits(bits_at(0)) <= 255);
    CHECK(total_bits(bits_at(3)) <= 249);

    /* With a large window, Brotli forbids its top distances. One length for 512 symbols would reach them. */
    for (size_t end = 486; end < 512; end++) {
        Random random = {.state = end};
        request = (TableRequest){.format = LLHC_FORMAT_BROTLI, .limit = 15, .n = 1080};
        for (size_t i = 0; i < end; i++) request.counts[i] = !one_in(&random, 5);
        bits_at(2);
        for (size_t i = end; i < request.n; i++) CHECK(answer.code.lengths[i] == 0);
    }

    /* No table for these is shorter, so every effort must find it. */
    static const struct {
        uint32_t format;
        size_t n;
        uint32_t counts[5];
        llhc_bits bits;
    } cases[] = {
        {LLHC_FORMAT_BROTLI, 1, {7}, {4, 0}},
        {LLHC_FORMAT_BROTLI, 256, {0}, {4 + 8, 0}},
        {LLHC_FORMAT_BROTLI, 704, {0, 0, 9}, {4 + 10, 0}},
        {LLHC_FORMAT_BROTLI, 8, {0, 0, 3, 0, 4}, {4 + 2 * 3, 7}},
        {LLHC_FORMAT_BROTLI, 5, {100, 1, 0, 10, 1}, {4 + 4 * 3 + 1, 126}},
        {LLHC_FORMAT_WEBP, 40, {0}, {4, 0}},
        {LLHC_FORMAT_WEBP, 256, {0, 9}, {4, 0}},
        {LLHC_FORMAT_WEBP, 256, {0, 0, 9}, {11, 0}},
        {LLHC_FORMAT_WEBP, 280, {0, 5, 0, 6}, {12, 11}},
        {LLHC_FORMAT_ZSTD, 256, {1, 1}, {16, 2}},
        {LLHC_FORMAT_ZSTD, 256, {80, 40, 20, 10, 10}, {24, 300}},
        {LLHC_FORMAT_BZIP2, 4, {0}, {5 + 4, 0}},
        {LLHC_FORMAT_BZIP2, 3, {9, 1, 1}, {5 + 3 + 2, 13}},
        {LLHC_FORMAT_JPEG, 256, {0}, {17 * 8, 0}},
        {LLHC_FORMAT_JPEG, 0, {0}, {17 * 8, 0}},
        {LLHC_FORMAT_JPEG, 12, {8, 4, 2, 1}, {20 * 8, 26}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        request = (TableRequest){.format = cases[i].format, .limit = LLHC_NO_LIMIT, .n = cases[i].n};
        memcpy(request.counts, cases[i].counts, sizeof cases[i].counts);
        for (uint32_t effort = 0; effort <= LLHC_MAX_EFFORT; effort++) {
            note("on case %zu at effort %" PRIu32, i, effort);
            llhc_bits bits = bits_at(effort);
            CHECK(bits.table == cases[i].bits.table && bits.data == cases[i].bits.data);
        }
    }
}

/* The readers are the judges of every other test, so they must be seen to refuse. */
void test_broken_tables(void) {
    static const struct {
        uint32_t format;
        size_t n, size;
        uint8_t bytes[18];
        const char *rule;
    } cases[] = {
        {LLHC_FORMAT_DEFLATE, 320, 4, {0x1E}, "literals <="},
        /* Tokens 16 and 17 have 2 bits each, and then 1 bit each with 16 first in the list. */
        {LLHC_FORMAT_DEFLATE, 320, 4, {0x00, 0x80, 0x04}, "finish_tokens"},
        {LLHC_FORMAT_DEFLATE, 320, 4, {0x00, 0x40, 0x02}, "done > 0"},
        /* Repeats that the RFC allows: one into the distances, one that starts them, and one after a run of zeros. */
        {LLHC_FORMAT_DEFLATE, 320, 12, {0x60, 0xB8, 0x24, 0, 0, 0, 0, 0, 0xC4, 0xFF, 0xD3, 0x08}, "run <= n"},
        {LLHC_FORMAT_DEFLATE, 320, 12, {0x60, 0xB8, 0x24, 0, 0, 0, 0, 0, 0xC4, 0xFF, 0xD5, 0x18}, "done > 0"},
        {LLHC_FORMAT_DEFLATE, 320, 11, {0x60, 0xB8, 0x24, 0, 0, 0, 0, 0, 0xC4, 0x7F, 0x01}, "zero_run"},
        {LLHC_FORMAT_BROTLI, 3, 1, {0x31}, "symbols[i] < n"},
        {LLHC_FORMAT_BROTLI, 4, 1, {0x55}, "lengths[symbols[i]] == 0"},
        {LLHC_FORMAT_BROTLI, 4, 1, {0x41}, "padding"},
        {LLHC_FORMAT_BROTLI, 4, 2, {0x01}, "== size"},
        {LLHC_FORMAT_WEBP, 256, 2, {0x0B}, "first < last"},
        {LLHC_FORMAT_ZSTD, 256, 2, {0x81, 0x31}, "rest - 1"},
        {LLHC_FORMAT_ZSTD, 256, 2, {0x80, 0x20}, "word >= 2"},
        {LLHC_FORMAT_ZSTD, 256, 3, {0x02, 0x02}, "MOST_ACCURACY"},
        {LLHC_FORMAT_BZIP2, 3, 1, {0x10}, "is_complete"},
        {LLHC_FORMAT_BZIP2, 3, 1, {0x00}, "length >= 1"},
        {LLHC_FORMAT_JPEG, 256, 18, {2, [17] = 1}, "all_ones"},
        {LLHC_FORMAT_JPEG, 256, 17, {0, 1}, "unused_words"},
        {LLHC_FORMAT_JPEG, 256, 16, {0}, "unused_words"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *broken = read_table(cases[i].format, cases[i].n, cases[i].bytes, cases[i].size, &answer.code);
        note("on case %zu, which breaks: %s", i, broken != NULL ? broken : "nothing");
        CHECK(broken != NULL && strstr(broken, cases[i].rule) != NULL);
    }
}

/* Reads a line's two figures and its counts. Returns false at the end of the file. */
static bool read_line(FILE *file, uint64_t *encoder_bits) {
    uint64_t searched_bits;
    if (fscanf(file, "%" SCNu64 " %" SCNu64, encoder_bits, &searched_bits) != 2) return false;
    for (request.n = 0; getc(file) == ' '; request.n++) {
        CHECK(request.n < MOST_TABLE_SYMBOLS && fscanf(file, "%" SCNu32, &request.counts[request.n]) == 1);
    }
    return true;
}

/* Every line is verified at effort 2, which on each set must beat the encoder that it was recorded from. */
void test_real_tables(void) {
    static const struct {
        const char *path;
        uint32_t format, limit;
    } sets[] = {
        {FOLDER "/deflate-libdeflate.txt", LLHC_FORMAT_DEFLATE, 15},
        {FOLDER "/deflate-zopfli.txt", LLHC_FORMAT_DEFLATE, 15},
        {FOLDER "/deflate-ect.txt", LLHC_FORMAT_DEFLATE, 15},
        {FOLDER "/brotli.txt", LLHC_FORMAT_BROTLI, 15},
        {FOLDER "/bzip2.txt", LLHC_FORMAT_BZIP2, 17},
    };
    for (size_t set = 0; set < COUNT_OF(sets); set++) {
        FILE *file = fopen(sets[set].path, "r");
        if (file == NULL) skip(FOLDER " is absent");
        llhc_table_builder *builders[LLHC_MAX_EFFORT + 1];
        table_builders_new(sets[set].format, builders);
        request = (TableRequest){.format = sets[set].format, .limit = sets[set].limit};
        uint64_t encoder_bits, theirs = 0, ours = 0;
        for (size_t line = 1; read_line(file, &encoder_bits); line++) {
            note("on line %zu of %s", line, sets[set].path);
            if (line % (3 * stride()) == 0) verify_efforts(builders, line % 100 == 0 ? 3 : 2, &request, line);
            verify_table(builders[2], 2, &request, &answer);
            CHECK(answer.status == LLHC_OK);
            theirs += encoder_bits;
            ours += total_bits(answer.bits);
        }
        CHECK(feof(file) && ours < theirs);
        fclose(file);
        table_builders_free(builders);
    }
}
