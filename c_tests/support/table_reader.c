/* What the readers share, and the two tables that need no entropy coder: bzip2's and JPEG's. */
#include "table_reader.h"

#include "check.h"

#include <llhc.h>
#include <string.h>

#define DEEPEST 20

uint32_t take(BitReader *reader, unsigned count) {
    uint32_t value = 0;
    for (unsigned i = 0; i < count; i++, reader->position++) {
        size_t index = reader->position / 8, shift = reader->position % 8;
        uint32_t byte = index < reader->size ? reader->bytes[index] : 0;
        value = reader->high_bit_first ? value << 1 | (byte >> (7 - shift) & 1) : value | (byte >> shift & 1) << i;
    }
    return value;
}

bool is_complete(const uint8_t *lengths, size_t n) {
    uint64_t sum = 0;
    for (size_t i = 0; i < n; i++) sum += lengths[i] > 0 ? UINT64_C(1) << (DEEPEST - lengths[i]) : 0;
    return sum == UINT64_C(1) << DEEPEST;
}

void assign_codes(const uint8_t *lengths, size_t n, bool reversed, uint32_t *codes) {
    uint32_t uses[DEEPEST + 1] = {0}, next[DEEPEST + 1] = {0};
    for (size_t i = 0; i < n; i++) uses[lengths[i]]++;
    for (size_t length = 2; length <= DEEPEST; length++) next[length] = 2 * (next[length - 1] + uses[length - 1]);
    for (size_t i = 0; i < n; i++) {
        uint32_t word = next[lengths[i]]++;
        codes[i] = 0;
        for (unsigned bit = 0; bit < lengths[i]; bit++) {
            codes[i] |= (word >> bit & 1) << (reversed ? lengths[i] - 1 - bit : bit);
        }
    }
}

static const char *read_bzip2(BitReader *reader, size_t n, StoredCode *code) {
    uint32_t length = take(reader, 5);
    for (size_t symbol = 0; symbol < n; symbol++) {
        for (;;) {
            REQUIRE(length >= 1 && length <= DEEPEST);
            if (take(reader, 1) == 0) break;
            length = take(reader, 1) == 0 ? length + 1 : length - 1;
        }
        code->lengths[symbol] = (uint8_t)length;
    }
    REQUIRE(is_complete(code->lengths, n));
    assign_codes(code->lengths, n, false, code->codes);
    return NULL;
}

/* T.81, B.2.4.2 and annex C. Codewords go out in the order of the list. Go's decoder refuses an empty table. */
static const char *read_jpeg(BitReader *reader, size_t n, StoredCode *code) {
    uint32_t uses[17], word = 0, unused_words = 0;
    for (size_t length = 1; length <= 16; length++) uses[length] = take(reader, 8);
    for (unsigned length = 1; length <= 16; length++, word *= 2) {
        for (uint32_t i = 0; i < uses[length]; i++) {
            uint32_t symbol = take(reader, 8), all_ones = (UINT32_C(1) << length) - 1;
            REQUIRE(symbol < MAX(n, 1) && code->lengths[symbol] == 0);
            REQUIRE(word < all_ones);
            code->lengths[symbol] = (uint8_t)length;
            unused_words = all_ones - word;
            code->codes[symbol] = word++;
        }
    }
    REQUIRE(unused_words == 1);
    return NULL;
}

const char *read_table(uint32_t format, size_t n, const uint8_t *table, size_t size, StoredCode *code) {
    static FormatReader *const readers[FORMAT_COUNT] = {
        [LLHC_FORMAT_DEFLATE] = read_deflate, [LLHC_FORMAT_BROTLI] = read_brotli, [LLHC_FORMAT_WEBP] = read_webp,
        [LLHC_FORMAT_ZSTD] = read_zstd,       [LLHC_FORMAT_BZIP2] = read_bzip2,   [LLHC_FORMAT_JPEG] = read_jpeg,
    };
    BitReader reader = {table, size, 0, format == LLHC_FORMAT_BZIP2 || format == LLHC_FORMAT_JPEG};
    memset(code, 0, sizeof *code);
    code->lone = NO_SYMBOL;
    const char *broken = readers[format](&reader, n, code);
    if (broken != NULL) return broken;
    code->bits = reader.position;
    REQUIRE((code->bits + 7) / 8 == size);
    uint32_t padding = take(&reader, (unsigned)(8 * size - code->bits));
    REQUIRE(padding == 0);
    return NULL;
}
