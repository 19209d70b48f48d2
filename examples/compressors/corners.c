/* Calls the adapters directly, with histograms that files rarely or never give them. Each output starts as garbage. */
#undef NDEBUG
#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <zopfli/katajainen.h>

/* This needs stdio.h first. */
#include <jpeglib.h>

void __wrap_BZ2_hbMakeCodeLengths(uint8_t *lengths, const int32_t *counts, int32_t n, int32_t max_length);
void __wrap_BrotliCreateHuffmanTree(const uint32_t *counts, size_t n, int max_length, void *scratch, uint8_t *lengths);
void jpeg_gen_optimal_table(j_compress_ptr compressor, JHUFF_TBL *table, long frequencies[]);

static void check_three_symbols(const uint32_t counts[3], const char *expected, const char *expected_by_bzip2) {
    unsigned zopfli[3] = {9, 9, 9};
    uint8_t brotli[3] = {9, 9, 9}, bzip2[3] = {9, 9, 9};
    assert(ZopfliLengthLimitedCodeLengths((size_t[]){counts[0], counts[1], counts[2]}, 3, 15, zopfli) == 0);
    __wrap_BrotliCreateHuffmanTree(counts, 3, 15, NULL, brotli);
    __wrap_BZ2_hbMakeCodeLengths(bzip2, (const int32_t *)counts, 3, 17);
    for (int i = 0; i < 3; i++) {
        assert((int)zopfli[i] == expected[i] - '0' && brotli[i] == expected[i] - '0');
        assert(bzip2[i] == expected_by_bzip2[i] - '0');
    }
}

static void check_zopfli_errors(void) {
    unsigned lengths[3];
    assert(ZopfliLengthLimitedCodeLengths((size_t[]){1, 1, 1}, 3, 1, lengths) != 0);
    assert(SIZE_MAX == UINT32_MAX || ZopfliLengthLimitedCodeLengths((size_t[]){1, SIZE_MAX}, 2, 15, lengths) != 0);
}

static JHUFF_TBL jpeg_table(long frequencies[257]) {
    JHUFF_TBL table;
    memset(&table, 9, sizeof table);
    jpeg_gen_optimal_table(NULL, &table, frequencies);
    assert(!table.sent_table);
    return table;
}

static void check_jpeg(void) {
    long frequencies[257] = {[256] = 1};
    JHUFF_TBL table = jpeg_table(frequencies);
    assert(memcmp(table.bits, (UINT8[17]){0}, 17) == 0);

    frequencies[255] = 7;
    table = jpeg_table(frequencies);
    assert(memcmp(table.bits, (UINT8[17]){[1] = 1}, 17) == 0 && table.huffval[0] == 255);

    /* 256 codes of 8 bits would use all ones, and overflow their entry of `bits`. */
    for (int symbol = 0; symbol < 256; symbol++) frequencies[symbol] = 1;
    table = jpeg_table(frequencies);
    assert(memcmp(table.bits, (UINT8[17]){[8] = 255, [9] = 1}, 17) == 0 && table.huffval[255] == 0);

    /* With no limit, this code would be 18 bits deep. */
    for (int symbol = 0; symbol < 256; symbol++) frequencies[symbol] = symbol < 18 ? 1L << symbol : 0;
    table = jpeg_table(frequencies);
    long codes = 0, space = 0;
    for (int length = 1; length <= 16; length++) {
        codes += table.bits[length];
        space += (long)table.bits[length] << (16 - length);
    }
    assert(codes == 18 && space == 0xFFFF && table.huffval[0] == 17);
}

int main(void) {
    check_three_symbols((uint32_t[]){0, 0, 0}, "000", "221");
    check_three_symbols((uint32_t[]){0, 5, 0}, "010", "212");
    check_three_symbols((uint32_t[]){5, 0, 1}, "101", "122");
    check_zopfli_errors();
    check_jpeg();
    return 0;
}
