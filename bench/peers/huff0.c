/* zstd's coder of literals, called as zstd calls it. `src/coder/huff0.rs` repeats the signatures. */
#include <common/cpu.h>
#include <common/huf.h>
#include <stdint.h>

/* zstd's limit for literals, and the room in its decoder's table. */
enum { LIMIT = 11, TABLE_LOG = 12 };

static uint64_t workspace[HUF_WORKSPACE_SIZE_U64];
static HUF_CREATE_STATIC_DTABLEX2(table, TABLE_LOG);
static int flags;

/* Returns whether the decoder will run its assembly. */
int huff0_start(void) {
    flags = ZSTD_cpuid_bmi2(ZSTD_cpuid()) ? HUF_flags_bmi2 : 0;
    return ZSTD_ENABLE_ASM_X86_64_BMI2 && flags != 0;
}

/* Returns the size, or 0 or 1 for a block that zstd would store raw or as a run. */
size_t huff0_compress(int streams, const uint8_t *symbols, size_t count, uint8_t *bytes, size_t capacity) {
    size_t size = (streams == 4 ? HUF_compress4X_repeat : HUF_compress1X_repeat)(
        bytes, capacity, symbols, count, 255, LIMIT, workspace, sizeof workspace, NULL, NULL, flags);
    return HUF_isError(size) ? 0 : size;
}

/* Each chooses between the tables of one symbol and of two. Returns whether it succeeded. */
int huff0_decompress(int streams, const uint8_t *bytes, size_t size, uint8_t *symbols, size_t count) {
    return count == (streams == 4 ? HUF_decompress4X_hufOnly_wksp : HUF_decompress1X_DCtx_wksp)(
                        table, symbols, count, bytes, size, workspace, sizeof workspace, flags);
}
