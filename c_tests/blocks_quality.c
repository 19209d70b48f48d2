/* How good llhc_split's ends are, and that they and the estimates are the same on every CPU. The inputs are fixed. */
#include "suite.h"
#include "support/block_streams.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { EFFORTS = LLHC_MAX_EFFORT + 1, SHORT_SIZE = 180, SHORT_STREAMS = 9, SOURCES = 12, MOST_SIZE = SOURCES * 6000 };

static size_t ends[MOST_SIZE / 16 + 1];

/* Adds the price of the ends that each effort finds to `sums`, and the ends to `digest`. */
static void split_at_each_effort(llhc_table_builder *judge, const Stream *stream, uint64_t *sums, uint64_t *digest) {
    for (uint32_t effort = 0; effort < EFFORTS; effort++) {
        llhc_table_builder *builder = llhc_table_builder_new(stream->format, effort);
        size_t found;
        CHECK(llhc_split(builder, stream->symbols, stream->count, stream->n, stream->max_block, stream->block_bits,
                         ends, &found) == LLHC_OK);
        sums[effort] += blocks_price(judge, stream, ends, found);
        for (size_t i = 0; digest && i < found; i++) *digest = *digest * 1000003 + ends[i];
        llhc_table_builder_free(builder);
    }
}

/* The `ceilings` are in percent. */
static void check_excess(const char *over, const uint64_t *sums, uint64_t base, const double *ceilings) {
    bool holds = true;
    printf("split, over %s, by effort:", over);
    for (uint32_t effort = 0; effort < EFFORTS; effort++) {
        double excess = 100 * ((double)sums[effort] / (double)base - 1);
        printf(" %.2f%%", excess);
        holds &= excess <= ceilings[effort];
    }
    printf("\n");
    fflush(stdout);
    CHECK(holds);
}

/* The shortest path over every end. */
static uint64_t least_price(llhc_table_builder *judge, const Stream *stream) {
    uint64_t least[SHORT_SIZE + 1] = {0};
    for (size_t end = 1; end <= stream->count; end++) {
        least[end] = UINT64_MAX;
        for (size_t start = 0; start < end && can_end_at(stream, end); start++) {
            if (!can_end_at(stream, start)) continue;
            uint64_t bits = least[start] + block_price(judge, stream, start, end, 7);
            least[end] = MIN(least[end], bits);
        }
    }
    return least[stream->count];
}

/* All are priced at effort 0, which makes the exact search quick. */
void test_split_against_exact(void) {
    static const double ceilings[EFFORTS] = {1.4, 0.45, 0.45, 0.5};
    uint64_t sums[EFFORTS] = {0}, least = 0;
    for (size_t i = 0; i < SHORT_STREAMS; i++) {
        Random random = {.state = i};
        Stream stream = symbols_new(split_formats[i % COUNT_OF(split_formats)], SHORT_SIZE);
        llhc_table_builder *judge = llhc_table_builder_new(stream.format, 0);
        /* Without a header, every run would be a block of its own in zstd and Brotli. */
        if (stream.format != LLHC_FORMAT_DEFLATE) stream.n = 256, stream.block_bits = 48;
        add_source(&random, &stream, (size_t)between(&random, 30, SHORT_SIZE - 30));
        add_source(&random, &stream, SHORT_SIZE - stream.count);
        split_at_each_effort(judge, &stream, sums, NULL);
        least += least_price(judge, &stream);
        llhc_table_builder_free(judge);
        free(stream.symbols);
    }
    for (uint32_t effort = 0; effort < EFFORTS; effort++) CHECK(sums[effort] >= least);
    check_excess("the exact search", sums, least, ceilings);
}

/* A stream of sources of very different lengths, up to `longest`. Writes where they end. */
static Stream changing_stream(uint32_t format, size_t longest, size_t *changes) {
    Random random = {.state = format};
    Stream stream = symbols_new(format, MOST_SIZE);
    if (format != LLHC_FORMAT_DEFLATE) stream.n = format == LLHC_FORMAT_ZSTD ? 250 : 704, stream.block_bits = 24;
    for (size_t source = 0; source < SOURCES; source++) {
        add_source(&random, &stream, (size_t)between(&random, longest / 20, longest >> source % 3));
        changes[source] = stream.count;
    }
    return stream;
}

/* The sources' own ends are close to the best, and the splitter does not know them. */
void test_split_savings(void) {
    static const double ceilings[EFFORTS] = {6.5, 0.05, 0, 0};
    uint64_t sums[EFFORTS] = {0}, known = 0;
    for (size_t i = 0; i < COUNT_OF(split_formats); i++) {
        size_t changes[SOURCES];
        Stream stream = changing_stream(split_formats[i], MOST_SIZE / SOURCES, changes);
        llhc_table_builder *judge = llhc_table_builder_new(stream.format, 2);
        uint64_t bits = blocks_price(judge, &stream, changes, SOURCES);
        CHECK(blocks_price(judge, &stream, &stream.count, 1) > bits + bits / 5);
        known += bits;
        split_at_each_effort(judge, &stream, sums, NULL);
        llhc_table_builder_free(judge);
        free(stream.symbols);
    }
    check_excess("the sources' own ends", sums, known, ceilings);
}

static uint64_t digest_of_estimates(uint32_t format) {
    static uint32_t counts[MOST_TABLE_SYMBOLS], more[MOST_TABLE_SYMBOLS];
    uint64_t digest = 0, bits;
    for (size_t i = 0; i < 200; i++) {
        Random random = {.state = i};
        size_t n = (size_t)between(&random, formats[format].fewest_symbols, formats[format].most_symbols);
        for (size_t symbol = 0; symbol < n; symbol++) {
            bool may_be_forbidden = format == LLHC_FORMAT_DEFLATE && symbol % 32 >= 30;
            bool is_used = !may_be_forbidden && one_in(&random, 1 + i % 7 * (i % 5));
            counts[symbol] = is_used ? (uint32_t)log_uniform(&random, UINT32_MAX >> i % 32) : 0;
            more[symbol] = counts[symbol] / 3;
        }
        CHECK(llhc_estimate(format, counts, i % 3 ? NULL : more, n, &bits) == LLHC_OK);
        digest = digest * 1000003 + bits;
    }
    return digest;
}

/* New weights change both digests, and a better search, for ends or for tables, the second. No CPU may. */
void test_blocks_digest(void) {
    uint64_t estimates = 0, splits = 0, sums[EFFORTS] = {0};
    for (uint32_t format = 0; format < FORMAT_COUNT; format++) estimates = estimates * 31 + digest_of_estimates(format);
    for (size_t i = 0; i < COUNT_OF(split_formats); i++) {
        size_t changes[SOURCES];
        Stream stream = changing_stream(split_formats[i], 600, changes);
        llhc_table_builder *judge = llhc_table_builder_new(stream.format, 0);
        split_at_each_effort(judge, &stream, sums, &splits);
        llhc_table_builder_free(judge);
        free(stream.symbols);
    }
    if (estimates != UINT64_C(0x1305db635dbb009b) || splits != UINT64_C(0x3c78a931f924eb84)) {
        FAIL("the digests are 0x%016" PRIx64 " and 0x%016" PRIx64, estimates, splits);
    }
}
