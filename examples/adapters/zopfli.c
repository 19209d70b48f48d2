/*
 * llhc in zopfli:  cc program.c zopfli.c -l:libzopfli.a -lllhc -lm
 *
 * The archive keeps its builder in an object of its own, so with this definition the linker never loads that one.
 */
#include "thread_builder.h"
#include <zopfli/katajainen.h>

/* Returns 0 for success. No symbols give all zeros and a lone symbol gets length 1, in zopfli as in llhc. */
int ZopfliLengthLimitedCodeLengths(const size_t *frequencies, int n, int maxbits, unsigned *bitlengths) {
    if (n < 1 || n > MAX_ALPHABET) return 1;

    /* zopfli works on 1 MB at a time, so its counts fit the faster 32-bit call. */
    uint32_t counts[MAX_ALPHABET];
    size_t all_bits = 0;
    for (int i = 0; i < n; i++) {
        counts[i] = (uint32_t)frequencies[i];
        all_bits |= frequencies[i];
    }
    if (all_bits != (uint32_t)all_bits) return 1;

    /* No LLHC_DEFLATE: zopfli pads the distance code to two symbols itself, and makes its own codewords. */
    uint8_t lengths[MAX_ALPHABET];
    if (llhc_build(thread_builder(), counts, (size_t)n, (uint32_t)maxbits, 0, lengths, NULL) != LLHC_OK) return 1;
    for (int i = 0; i < n; i++) bitlengths[i] = lengths[i];
    return 0;
}
