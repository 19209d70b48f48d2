/* Other encoders' code builders behind one signature. Each does only what its encoder does for one histogram. */
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* The builder is static there. */
#include <deflate_compress.c>

#include <common/huf.h>

enum { MAX_SYMBOLS = 1024 };

struct peer {
    const char *name;
    /* The most that it can take: symbols, limit, and sum of counts. */
    size_t max_symbols;
    uint32_t max_limit;
    uint64_t max_total;
    /* The timed call, which leaves the code in the peer's own form. */
    void (*build)(const uint32_t *counts, size_t n, uint32_t limit);
    /* A symbol's length in the code last built. */
    uint32_t (*length)(size_t symbol);
};

static uint8_t byte_lengths[MAX_SYMBOLS];

static uint32_t byte_length(size_t symbol) { return byte_lengths[symbol]; }

static void build_libdeflate(const uint32_t *counts, size_t n, uint32_t limit) {
    extern uint32_t peer_codewords[];
    deflate_make_huffman_code((unsigned)n, limit, counts, byte_lengths, peer_codewords);
}

/* Global, so that the compiler cannot drop the codewords as unused. */
uint32_t peer_codewords[MAX_SYMBOLS];

static HUF_CElt zstd_table[HUF_CTABLE_SIZE_ST(255)];

static void build_zstd(const uint32_t *counts, size_t n, uint32_t limit) {
    static uint64_t workspace[HUF_WORKSPACE_SIZE_U64];
    HUF_buildCTable_wksp(zstd_table, counts, (unsigned)n - 1, limit, workspace, sizeof workspace);
}

static uint32_t zstd_length(size_t symbol) { return HUF_getNbBitsFromCTable(zstd_table, (unsigned)symbol); }

#ifdef HAVE_BROTLI
void BrotliCreateHuffmanTree(const uint32_t *counts, size_t n, int limit, void *tree, uint8_t *depths);

static void build_brotli(const uint32_t *counts, size_t n, uint32_t limit) {
    static uint64_t tree[2 * MAX_SYMBOLS + 1];
    memset(byte_lengths, 0, n);
    BrotliCreateHuffmanTree(counts, n, (int)limit, tree, byte_lengths);
}
#endif

#ifdef HAVE_ZOPFLI
int ZopfliLengthLimitedCodeLengths(const size_t *counts, int n, int limit, unsigned *lengths);
static unsigned zopfli_lengths[MAX_SYMBOLS];

static void build_zopfli(const uint32_t *counts, size_t n, uint32_t limit) {
    size_t wide[MAX_SYMBOLS];
    for (size_t i = 0; i < n; i++) wide[i] = counts[i];
    ZopfliLengthLimitedCodeLengths(wide, (int)n, (int)limit, zopfli_lengths);
}

static uint32_t zopfli_length(size_t symbol) { return zopfli_lengths[symbol]; }
#endif

#ifdef HAVE_BZIP2
void BZ2_hbMakeCodeLengths(unsigned char *lengths, const int *counts, int n, int limit);

static void build_bzip2(const uint32_t *counts, size_t n, uint32_t limit) {
    BZ2_hbMakeCodeLengths(byte_lengths, (const int *)counts, (int)n, (int)limit);
}
#endif

#ifdef HAVE_JPEG
#include <jpeglib.h>

void jpeg_gen_optimal_table(j_compress_ptr encoder, JHUFF_TBL *table, long *counts);
static JHUFF_TBL jpeg_table;

/* The limit is always 16. The encoder is used only to report a tree deeper than 32, which max_total rules out. */
static void build_jpeg(const uint32_t *counts, size_t n, uint32_t limit) {
    long wide[257] = {0};
    (void)limit;
    for (size_t i = 0; i < n; i++) wide[i] = counts[i];
    jpeg_gen_optimal_table(NULL, &jpeg_table, wide);
}

static uint32_t jpeg_length(size_t symbol) {
    const UINT8 *value = jpeg_table.huffval;
    for (uint32_t length = 1; length <= 16; length++) {
        if (memchr(value, (int)symbol, jpeg_table.bits[length])) return length;
        value += jpeg_table.bits[length];
    }
    return 0;
}
#endif

/* Returns NULL past the last peer. */
const struct peer *peer_at(size_t index) {
    static const struct peer peers[] = {
        {"libdeflate", DEFLATE_MAX_NUM_SYMS, 15, (1 << 22) - 1, build_libdeflate, byte_length},
        {"zstd", 256, HUF_TABLELOG_MAX, 1 << 22, build_zstd, zstd_length},
#ifdef HAVE_BROTLI
        {"brotli", MAX_SYMBOLS, 15, 1 << 30, build_brotli, byte_length},
#endif
#ifdef HAVE_ZOPFLI
        {"zopfli", 512, 15, 1 << 22, build_zopfli, zopfli_length},
#endif
#ifdef HAVE_BZIP2
        {"bzip2", 258, 20, 1 << 22, build_bzip2, byte_length},
#endif
#ifdef HAVE_JPEG
        {"jpeg", 256, 16, 1 << 22, build_jpeg, jpeg_length},
#endif
    };
    return index < sizeof peers / sizeof *peers ? &peers[index] : NULL;
}
