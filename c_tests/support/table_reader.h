/*
 * Strict readers of the six formats' stored tables, written from their specifications with no call to the library.
 * Where decoders differ in what they let pass, these take the narrowest view.
 */
#ifndef TABLE_READER_H
#define TABLE_READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The LLHC_FORMAT_ values run from 0 to below this. */
#define FORMAT_COUNT 6
/* The largest alphabet of any format. */
#define MOST_TABLE_SYMBOLS 2328
#define NO_SYMBOL SIZE_MAX

/* DEFLATE's two alphabets in one array: the symbols that may have codes, and where the distances start. */
enum { END_OF_BLOCK = 256, LITERALS_AND_LENGTHS = 286, FIRST_DISTANCE = 288, DISTANCES = 30, DEFLATE_SYMBOLS = 320 };

/* The parts of a format that a table used, so that a test can show that its cases reach them. */
typedef enum {
    SIMPLE_FORM = 1,
    /* The code-length code has one symbol, which takes no bits. */
    LONE_TOKEN = 2,
    /* DEFLATE: token 16 repeats a zero. */
    REPEATED_ZERO = 4,
    /* Brotli: a repeat extends the one before it. */
    COMPOUND_RUN = 8,
    /* WebP: the table says how many tokens it has. */
    COUNTED_TOKENS = 16,
    DIRECT_WEIGHTS = 32,
    FSE_WEIGHTS = 64,
} Feature;

/* What a decoder learns from a table. */
typedef struct {
    uint8_t lengths[MOST_TABLE_SYMBOLS];
    /* As an encoder hands them to the format's bit writer. 0 where there is none. */
    uint32_t codes[MOST_TABLE_SYMBOLS];
    /* The symbol of a code that takes no bits, or NO_SYMBOL. */
    size_t lone;
    size_t bits;
    unsigned features;
} StoredCode;

/* Reads a table for `n` symbols that fills `size` bytes. Returns NULL, or the first rule that the table breaks. */
const char *read_table(uint32_t format, size_t n, const uint8_t *table, size_t size, StoredCode *code);

/* The rest is for the readers themselves. */

typedef struct {
    const uint8_t *bytes;
    size_t size, position;
    bool high_bit_first;
} BitReader;

/* The next `count` bits. Past the end they are zeros, and `position` goes on counting. */
uint32_t take(BitReader *reader, unsigned count);

bool is_complete(const uint8_t *lengths, size_t n);

#define REQUIRE(rule)                                                                                                  \
    do {                                                                                                               \
        if (!(rule)) return #rule;                                                                                     \
    } while (0)

/* `code` starts out empty. */
typedef const char *FormatReader(BitReader *reader, size_t n, StoredCode *code);
FormatReader read_deflate, read_brotli, read_webp, read_zstd;

/* Gives out codewords in rising order of length and symbol, as all but zstd and JPEG do. */
void assign_codes(const uint8_t *lengths, size_t n, bool reversed, uint32_t *codes);

#endif
