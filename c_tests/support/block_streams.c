#include "block_streams.h"

#include "buffer.h"
#include "check.h"

#include <string.h>

enum { MOST_PADDING = 7, MOST_STORED = 65535 };

const uint32_t split_formats[3] = {LLHC_FORMAT_DEFLATE, LLHC_FORMAT_ZSTD, LLHC_FORMAT_BROTLI};

Stream symbols_new(uint32_t format, size_t room) {
    return (Stream){format, 0, formats[format].most_symbols, SIZE_MAX, 0, allocate(room + 1, sizeof(uint16_t))};
}

/* A symbol below `n`. Each rank is `step` symbols on from the last, and has about 1 / rank of the first one's count. */
static uint16_t draw_ranked(Random *random, size_t favourite, size_t step, size_t ranks, size_t n) {
    return (uint16_t)((favourite + step * (size_t)log_uniform(random, ranks - 1)) % n);
}

void add_source(Random *random, Stream *stream, size_t count) {
    bool is_deflate = stream->format == LLHC_FORMAT_DEFLATE;
    size_t literals = is_deflate ? END_OF_BLOCK : stream->n, favourite = below(random, literals);
    size_t ranks = (size_t)between(random, 1, MIN(literals, 160));
    size_t step = (size_t)between(random, 1, 3);
    size_t match_odds = is_deflate ? below(random, 6) : 0;
    for (size_t end = stream->count + count; stream->count < end;) {
        if (match_odds > 0 && stream->count + 2 <= end && one_in(random, match_odds)) {
            stream->symbols[stream->count++] = 257 + draw_ranked(random, favourite % 4, 1, 29, 29);
            stream->symbols[stream->count++] = FIRST_DISTANCE + draw_ranked(random, favourite, 1, DISTANCES, DISTANCES);
        } else {
            stream->symbols[stream->count++] = draw_ranked(random, favourite, step, ranks, literals);
        }
    }
}

void count_block(const Stream *stream, size_t start, size_t end, uint32_t *counts) {
    memset(counts, 0, stream->n * sizeof *counts);
    for (size_t i = start; i < end; i++) counts[stream->symbols[i]]++;
    if (stream->format == LLHC_FORMAT_DEFLATE) counts[END_OF_BLOCK] = 1;
}

bool can_end_at(const Stream *stream, size_t place) {
    return stream->format != LLHC_FORMAT_DEFLATE || place == stream->count || stream->symbols[place] < FIRST_DISTANCE;
}

uint64_t table_price(llhc_table_builder *builder, const uint32_t *counts, size_t n) {
    static uint8_t lengths[MOST_TABLE_SYMBOLS];
    llhc_bits bits;
    llhc_status status = llhc_table_build(builder, counts, n, LLHC_NO_LIMIT, lengths, NULL, NULL, 0, &bits);
    CHECK(status == LLHC_OK || status == LLHC_ERROR_TOO_FEW_SYMBOLS);
    return status == LLHC_OK ? total_bits(bits) : 8;
}

uint64_t block_price(llhc_table_builder *builder, const Stream *stream, size_t start, size_t end, unsigned padding) {
    static uint32_t counts[MOST_TABLE_SYMBOLS];
    count_block(stream, start, end, counts);
    uint64_t bits = table_price(builder, counts, stream->n), fixed = 7, stored = padding + 32;
    if (stream->format != LLHC_FORMAT_DEFLATE) return bits + stream->block_bits;
    bool has_match = false;
    for (size_t i = start; i < end; i++) {
        unsigned symbol = stream->symbols[i];
        fixed += symbol >= FIRST_DISTANCE ? 5 : symbol >= 280 ? 8 : symbol >= 256 ? 7 : symbol >= 144 ? 9 : 8;
        stored += i > start && (i - start) % MOST_STORED == 0 ? 8 + 40 : 8;
        has_match |= symbol > END_OF_BLOCK;
    }
    return 3 + MIN(MIN(bits, fixed), has_match ? UINT64_MAX : stored) + stream->block_bits;
}

uint64_t blocks_price(llhc_table_builder *builder, const Stream *stream, const size_t *ends, size_t found) {
    uint64_t bits = 0;
    for (size_t i = 0; i < found; i++) bits += block_price(builder, stream, i ? ends[i - 1] : 0, ends[i], MOST_PADDING);
    return bits;
}

size_t verify_split(llhc_table_builder *builder, uint32_t effort, const Stream *stream, size_t *ends) {
    size_t count = stream->count, found = SIZE_MAX, start = 0;
    Buffer symbols = buffer_copy(stream->symbols, count, sizeof(uint16_t));
    Buffer room = buffer_new(count / 16 + 1, sizeof(size_t));
    CHECK(llhc_split(builder, symbols.data, count, stream->n, stream->max_block, stream->block_bits, room.data,
                     &found) == LLHC_OK);
    CHECK(found <= count / 16 + 1);
    memcpy(ends, room.data, found * sizeof *ends);
    buffer_free(room);
    buffer_free(symbols);

    for (size_t i = 0; i < found; start = ends[i++]) {
        CHECK(start < ends[i] && ends[i] <= count && ends[i] - start <= stream->max_block);
        CHECK(can_end_at(stream, ends[i]));
    }
    CHECK(start == count);
    if (effort > 0 && found > 1 && count <= stream->max_block) {
        CHECK(blocks_price(builder, stream, ends, found) <= block_price(builder, stream, 0, count, 0));
    }
    return found;
}
