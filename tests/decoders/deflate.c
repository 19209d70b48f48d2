/* RFC 1951: a stored block as history, then a dynamic block with every codeword, for zlib and libdeflate. */
#include "stream.h"

#include <libdeflate.h>
#include <zlib.h>

enum { HISTORY = 32768, LONGEST_MATCH = 285 };

/* Lengths and distances double their steps every `group` symbols. The extra bits here are all zeros. */
static size_t put_extra(Stream *stream, size_t index, size_t group) {
    unsigned extra = index < 2 * group ? 0 : (unsigned)(index / group - 1);
    put(stream, 0, extra);
    return extra == 0 ? index : (group + index % group) << extra;
}

/* It is a gzip file, so that any decoder checks the content by itself. */
static Stream write_stream(const Code *code) {
    static const uint8_t header[] = {0x1F, 0x8B, Z_DEFLATED, 0, 0, 0, 0, 0, 0, 0xFF};
    Stream stream = stream_new(false);
    put_bytes(&stream, header, sizeof header);
    put(&stream, 0, 8);
    put(&stream, HISTORY, 16);
    put(&stream, HISTORY ^ 0xFFFF, 16);
    expect_noise(HISTORY);
    put_bytes(&stream, expected.bytes, HISTORY);

    put(&stream, 1, 1); /* The last block, with dynamic codes. */
    put(&stream, 2, 2);
    put_table(&stream, code);
    size_t literals[256], lengths[32], distances[32];
    size_t literal_count = coded_symbols(code, 0, END_OF_BLOCK, literals);
    size_t length_count = coded_symbols(code, END_OF_BLOCK + 1, FIRST_DISTANCE, lengths);
    size_t distance_count = coded_symbols(code, FIRST_DISTANCE, DEFLATE_SYMBOLS, distances);
    for (size_t i = 0; i < literal_count; i++) {
        put_symbol(&stream, code, literals[i]);
        expected.bytes[expected.size++] = (uint8_t)literals[i];
    }
    for (size_t i = 0; length_count > 0 && i < MAX(length_count, distance_count); i++) {
        size_t length = lengths[i % length_count], distance = distances[i % distance_count];
        put_symbol(&stream, code, length);
        size_t count = length == LONGEST_MATCH ? 258 : 3 + put_extra(&stream, length - END_OF_BLOCK - 1, 4);
        put_symbol(&stream, code, distance);
        expect_copy(count, 1 + put_extra(&stream, distance - FIRST_DISTANCE, 2));
    }
    put_symbol(&stream, code, END_OF_BLOCK);
    pad(&stream);
    put(&stream, crc32(0, expected.bytes, (uInt)expected.size), 32);
    put(&stream, expected.size, 32);
    return stream;
}

bool zlib_block(const Code *code, size_t n) {
    (void)n;
    Stream stream = write_stream(code);
    save_stream(&stream, "gz");
    z_stream zlib = {
        .next_in = stream.bytes, .avail_in = (uInt)stream_size(&stream), .next_out = decoded, .avail_out = MOST_BYTES};
    CHECK(inflateInit2(&zlib, 16 + MAX_WBITS) == Z_OK);
    bool agrees = inflate(&zlib, Z_FINISH) == Z_STREAM_END && zlib.avail_in == 0 && decoded_as_expected(zlib.total_out);
    inflateEnd(&zlib);
    return agrees;
}

bool libdeflate_block(const Code *code, size_t n) {
    (void)n;
    Stream stream = write_stream(code);
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    size_t read, written, size = stream_size(&stream);
    CHECK(decompressor != NULL);
    enum libdeflate_result result =
        libdeflate_gzip_decompress_ex(decompressor, stream.bytes, size, decoded, MOST_BYTES, &read, &written);
    libdeflate_free_decompressor(decompressor);
    return result == LIBDEFLATE_SUCCESS && read == size && decoded_as_expected(written);
}
