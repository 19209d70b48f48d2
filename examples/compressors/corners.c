/* Calls the adapters directly, with histograms that files rarely or never give them. Each output starts as garbage. */
#undef NDEBUG
#include <assert.h>
#include <limits.h>
#include <llhc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* This needs stdio.h first. */
#include <jpeglib.h>

int ZopfliLengthLimitedCodeLengths(const size_t *counts, int n, int max_length, unsigned *lengths);
void __wrap_BrotliOptimizeHuffmanCountsForRle(size_t n, uint32_t *counts, uint8_t *scratch);
void __wrap_BZ2_hbMakeCodeLengths(uint8_t *lengths, const int32_t *counts, int32_t n, int32_t max_length);
void __wrap_BrotliCreateHuffmanTree(const uint32_t *counts, size_t n, int max_length, void *scratch, uint8_t *lengths);
void jpeg_gen_optimal_table(j_compress_ptr compressor, JHUFF_TBL *table, long frequencies[]);

static void check_three_symbols(const uint32_t counts[3], const char *expected, int bzip2_bits) {
    unsigned zopfli[3] = {9, 9, 9};
    uint8_t brotli[3] = {9, 9, 9}, bzip2[3] = {9, 9, 9};
    assert(ZopfliLengthLimitedCodeLengths((size_t[]){counts[0], counts[1], counts[2]}, 3, 15, zopfli) == 0);
    __wrap_BrotliCreateHuffmanTree(counts, 3, 15, NULL, brotli);
    __wrap_BZ2_hbMakeCodeLengths(bzip2, (const int32_t *)counts, 3, 17);
    for (int i = 0; i < 3; i++) {
        assert((int)zopfli[i] == expected[i] - '0' && brotli[i] == expected[i] - '0');
        bzip2_bits -= (int)counts[i] * bzip2[i] + (i > 0 ? 2 * abs(bzip2[i] - bzip2[i - 1]) : 0);
    }
    /* Every symbol has a code, and the data and the steps between lengths take the fewest bits. */
    assert(bzip2[0] + bzip2[1] + bzip2[2] == 5 && bzip2[0] * bzip2[1] * bzip2[2] == 4 && bzip2_bits == 0);
}

/* Brotli builds its code from the counts that the adapter leaves, so they must lead to the code that llhc chose. */
static void check_brotli_smoothing(void) {
    enum { N = 256 };
    uint32_t counts[N] = {0};
    __wrap_BrotliOptimizeHuffmanCountsForRle(N, counts, NULL);
    assert(memcmp(counts, (uint32_t[N]){0}, sizeof counts) == 0);
    counts[7] = 3;
    __wrap_BrotliOptimizeHuffmanCountsForRle(N, counts, NULL);
    assert(memcmp(counts, (uint32_t[N]){[7] = 3}, sizeof counts) == 0);

    for (uint32_t i = 0; i < N; i++) counts[i] = i * i % 7 + (i < 24 ? 1u << i : 0);
    uint8_t chosen[N], built[N];
    llhc_bits bits;
    llhc_table_builder *builder = llhc_table_builder_new(LLHC_FORMAT_BROTLI, 2);
    assert(llhc_table_build(builder, counts, N, 15, chosen, NULL, NULL, 0, &bits) == LLHC_OK);
    llhc_table_builder_free(builder);
    __wrap_BrotliOptimizeHuffmanCountsForRle(N, counts, NULL);
    __wrap_BrotliCreateHuffmanTree(counts, N, 15, NULL, built);
    assert(memcmp(chosen, built, N) == 0);
}

/* The adapter reads zopfli's list of matches only through these two, so here the list is just its counts. */
struct matches {
    size_t bytes, litlens[288], distances[32];
};

size_t ZopfliLZ77GetByteRange(const struct matches *list, size_t start, size_t end) {
    (void)start, (void)end;
    return list->bytes;
}

void ZopfliLZ77GetHistogram(const struct matches *list, size_t start, size_t end, size_t *litlens, size_t *distances) {
    (void)start, (void)end;
    memcpy(litlens, list->litlens, sizeof list->litlens);
    memcpy(distances, list->distances, sizeof list->distances);
}

double __wrap_ZopfliCalculateBlockSize(const struct matches *list, size_t start, size_t end, int type);
double __wrap_ZopfliCalculateBlockSizeAutoType(const struct matches *list, size_t start, size_t end);

static void check_zopfli_prices(void) {
    /* Two literals, then matches with 1 + 13, 5 + 0 and 0 + 1 extra bits. The sums follow RFC 1951. */
    struct matches few = {408, {['a'] = 1, [200] = 1, [265] = 1, [281] = 1, [285] = 1}, {[29] = 1, [3] = 1, [4] = 1}};
    double fixed = 3 + (8 + 9) + (7 + 8 + 8) + 3 * 5 + 20 + 7;
    assert(__wrap_ZopfliCalculateBlockSize(&few, 0, 5, 0) == 8 * (5 + 408));
    assert(__wrap_ZopfliCalculateBlockSize(&few, 0, 5, 1) == fixed);
    assert(__wrap_ZopfliCalculateBlockSizeAutoType(&few, 0, 5) == fixed);

    struct matches same = {.bytes = 65536, .litlens = {['a'] = 65536}};
    double dynamic = __wrap_ZopfliCalculateBlockSize(&same, 0, 65536, 2);
    assert(dynamic > 65536 + 3 + 14 && dynamic < 65536 + 128);
    assert(__wrap_ZopfliCalculateBlockSizeAutoType(&same, 0, 65536) == dynamic);
    assert(__wrap_ZopfliCalculateBlockSize(&same, 0, 65536, 0) == 8 * (2 * 5 + 65536));

    struct matches noise = {.bytes = 256};
    for (int i = 0; i < 256; i++) noise.litlens[i] = 1;
    assert(__wrap_ZopfliCalculateBlockSizeAutoType(&noise, 0, 256) == 8 * (5 + 256));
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
    /* Some decoders refuse an empty table. */
    assert(memcmp(table.bits, (UINT8[17]){[1] = 1}, 17) == 0 && table.huffval[0] == 0);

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

#if LONG_MAX > UINT32_MAX
    /* Counts past 32 bits keep their order, and a rare symbol keeps its code. */
    table = jpeg_table((long[257]){1L << 33, 1, 1L << 36});
    assert(memcmp(table.bits, (UINT8[17]){0, 1, 1, 1}, 17) == 0 && memcmp(table.huffval, "\2\0\1", 3) == 0);
#endif
}

int main(void) {
    check_three_symbols((uint32_t[]){0, 0, 0}, "000", 2);
    check_three_symbols((uint32_t[]){0, 5, 0}, "010", 9);
    check_three_symbols((uint32_t[]){5, 0, 1}, "101", 9);
    check_brotli_smoothing();
    check_zopfli_errors();
    check_zopfli_prices();
    check_jpeg();
    return 0;
}
