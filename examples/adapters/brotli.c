/*
 * llhc in Brotli:  cc program.c brotli.c -Wl,--wrap=BrotliCreateHuffmanTree -l:libbrotlienc.a -l:libbrotlicommon.a \
 *                     -lllhc -lm
 *
 * The builder shares an object with functions that Brotli still needs, so --wrap redirects its callers instead.
 * From quality 3 up, it makes every code. Qualities 0 to 2 make some or all of theirs with a second, rougher builder,
 * which stays.
 */
#include "thread_builder.h"
#include <stdlib.h>

/* A lone symbol gets length 1, as from Brotli's own builder. The callers see to writing it with 0 bits. */
void __wrap_BrotliCreateHuffmanTree(const uint32_t *counts, size_t n, int max_length, void *scratch, uint8_t *lengths) {
    (void)scratch;
    llhc_status status = llhc_build(thread_builder(), counts, n, (uint32_t)max_length, LLHC_BROTLI, lengths, NULL);
    /* There is no way to report an error, and none can occur with Brotli's alphabets and limits. */
    if (status != LLHC_OK) abort();
}
