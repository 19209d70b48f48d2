/*
 * A program with no C library, and so no malloc: it links only if llhc's _init handles need none. It is a wasm
 * module, or with cortex_m4.c firmware. `main` returns the number of the first step that failed.
 */
#include <llhc.h>

static unsigned char memory[1 << 20];

int main(void) {
    static const uint32_t counts[7] = {1, 1, 2, 2, 2, 5, 9};
    static const uint8_t optimal[7] = {4, 4, 3, 3, 3, 2, 2};
    uint8_t lengths[7];
    llhc_bits bits;

    llhc_builder *builder = llhc_builder_init(memory, sizeof memory, 7);
    if (llhc_build(builder, counts, 7, 4, 0, lengths, NULL) != LLHC_OK) return 1;
    for (size_t i = 0; i < 7; i++) {
        if (lengths[i] != optimal[i]) return 2;
    }
    llhc_builder_free(builder);

    llhc_table_builder *tables = llhc_table_builder_init(memory, sizeof memory, LLHC_FORMAT_BZIP2, 0);
    if (llhc_table_build(tables, counts, 7, 4, lengths, NULL, NULL, 0, &bits) != LLHC_OK || bits.data != 54) return 3;
    llhc_table_builder_free(tables);

    uint8_t message[32], back[7];
    size_t size;
    llhc_coder *coder = llhc_coder_init(memory, sizeof memory, 256);
    if (llhc_compress(coder, optimal, 7, 1, message, sizeof message, &size) != LLHC_OK) return 4;
    if (llhc_decompress(coder, message, size, back, 7, 1) != LLHC_OK || back[6] != optimal[6]) return 5;
    llhc_coder_free(coder);
    return 0;
}
