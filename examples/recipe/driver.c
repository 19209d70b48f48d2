/*
 * Runs the back end of docs/blocks.md on files: `driver FILE...`. It finds matches greedily, and zlib must read each
 * file back. scripts/check-examples.sh takes recipe.h from that page.
 */
#include "recipe.h"

#include "../common/fail.h"
#include <zlib.h>

enum { MOST_BYTES = 4 << 20, SHORTEST = 4, LONGEST = 258, WINDOW = 32768, HASH_BITS = 15, EFFORTS = 3 };

static uint8_t content[MOST_BYTES], stream[2 * MOST_BYTES], restored[MOST_BYTES];
static uint16_t symbols[MOST_BYTES], extras[MOST_BYTES];
static size_t count, ends[MOST_BYTES / 16 + 1];

/* Adds the last symbol from `first` on whose values start at or below `value`. The first one's start at 0. */
static void add_value(unsigned first, size_t value) {
    unsigned symbol = first;
    for (; value >> extra_bits(symbol); symbol++) value -= (size_t)1 << extra_bits(symbol);
    symbols[count] = (uint16_t)symbol;
    extras[count++] = (uint16_t)value;
}

static void find_tokens(size_t size) {
    static size_t seen_at[1 << HASH_BITS];
    memset(seen_at, 0, sizeof seen_at);
    count = 0;
    for (size_t at = 0, length; at < size; at += length) {
        uint32_t word = 0;
        memcpy(&word, content + at, size - at < SHORTEST ? size - at : SHORTEST);
        size_t *slot = &seen_at[word * UINT32_C(2654435761) >> (32 - HASH_BITS)], distance = at - *slot;
        *slot = at;
        size_t most = distance == 0 || distance > WINDOW ? 0 : size - at < LONGEST ? size - at : LONGEST;
        for (length = 0; length < most && content[at + length] == content[at + length - distance];) length++;
        if (length < SHORTEST) {
            add_value(content[at], 0);
            length = 1;
        } else {
            add_value(length == LONGEST ? 285 : 257, length == LONGEST ? 0 : length - 3);
            add_value(288, distance - 1);
        }
    }
}

static int zlib_restores(size_t stream_size, size_t size) {
    z_stream reader = {.next_in = stream, .avail_in = (uInt)stream_size, .next_out = restored, .avail_out = MOST_BYTES};
    int ended = inflateInit2(&reader, -15) == Z_OK && inflate(&reader, Z_FINISH) == Z_STREAM_END;
    inflateEnd(&reader);
    return ended && reader.avail_in == 0 && reader.total_out == size && memcmp(restored, content, size) == 0;
}

int main(int argc, char **argv) {
    unsigned first_forms = 0;
    for (char **path = argv + 1; path < argv + argc; path++) {
        FILE *file = fopen(*path, "rb");
        if (!file) fail("open", *path, "no such file, or no access");
        size_t size = fread(content, 1, MOST_BYTES, file);
        fclose(file);
        find_tokens(size);
        for (uint32_t effort = 0; effort < EFFORTS; effort++) {
            llhc_table_builder *builder = llhc_table_builder_new(LLHC_FORMAT_DEFLATE, effort);
            struct writer out = {.bytes = stream};
            must(deflate_tokens(builder, symbols, extras, count, ends, &out));
            llhc_table_builder_free(builder);
            if (!zlib_restores(out.size, size)) fail("restore", *path, "zlib reads something else");
            if (out.size > 4 * count + 8) fail("fit", *path, "the stream is longer than the page promises");
            first_forms |= 1u << (stream[0] >> 1 & 3);
        }
    }
    if (first_forms != 7) fail("cover", "the three forms of a block", "give more kinds of file");
    return 0;
}
