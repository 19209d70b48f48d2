/* Streams for stock decoders, in which every table bit and codeword is llhc's. */
#ifndef STREAM_H
#define STREAM_H

#include "../../c_tests/support/check.h"
#include "../../c_tests/support/random.h"
#include "../../c_tests/support/table_request.h"

/* The most bytes of a stream, and of what it decodes to. */
#define MOST_BYTES (1 << 22)

/*
 * A code as llhc_table_build returned it: verify_table has seen that `code` holds the very lengths and codewords.
 * Only `code.lone` is the reader's own, since for no symbol at all the table alone says which one it names.
 */
typedef TableAnswer Code;

typedef struct {
    uint8_t *bytes;
    size_t bits;
    bool high_bit_first;
} Stream;

/* An empty stream. There is one buffer, so this ends the stream before. */
Stream stream_new(bool high_bit_first);
size_t stream_size(const Stream *stream);

void put(Stream *stream, uint64_t value, unsigned count);
void put_bytes(Stream *stream, const void *bytes, size_t count);
/* Finishes the byte with zeros. */
void pad(Stream *stream);
void put_table(Stream *stream, const Code *code);
void put_symbol(Stream *stream, const Code *code, size_t symbol);

/* Lists the symbols from `from` to below `to` that have a codeword, used or not, and returns how many. */
size_t coded_symbols(const Code *code, size_t from, size_t to, size_t *symbols);

/* Builds a code beside the one under test, in which the `count` symbols from `first` have codewords. */
void make_helper(Code *code, uint32_t format, size_t n, size_t first, size_t count);

/* What the stream must decode to, which its writer works out. */
extern struct Expected {
    uint8_t bytes[MOST_BYTES];
    size_t size;
} expected;

extern uint8_t decoded[MOST_BYTES];

/* Adds `count` bytes to `expected`, of noise or as a copy from `distance` back. */
void expect_noise(size_t count);
void expect_copy(size_t count, size_t distance);
bool decoded_as_expected(size_t size);

/* If this is not NULL, DEFLATE's and JPEG's streams are also saved there, for decoders that C cannot call. */
extern const char *save_folder;
void save_stream(const Stream *stream, const char *extension);

/* Brotli's distance alphabet with a large window, NPOSTFIX 3 and NDIRECT 72, and some symbols that it may all use. */
enum { LARGE_WINDOW_DISTANCES = 1080, ALLOWED_DISTANCES = 486 };

/* Writes a stream with `code`, for `n` symbols, in one of a format's places. Returns whether the decoder agrees. */
typedef bool RoundTrip(const Code *code, size_t n);
RoundTrip zlib_block, libdeflate_block;
RoundTrip brotli_literals, brotli_commands, brotli_distances;
RoundTrip webp_green, webp_red, webp_distances;
RoundTrip zstd_literals, bzip2_block, jpeg_dc, jpeg_ac;

#endif
