/*
 * llhc in bzip2:  cc program.c bzip2.c -Wl,--wrap=BZ2_hbMakeCodeLengths -l:libbz2.a -lllhc
 *
 * The builder shares an object with functions that bzip2 still needs, so --wrap redirects its callers instead.
 */
#include "thread_builder.h"
#include <stdlib.h>

void __wrap_BZ2_hbMakeCodeLengths(uint8_t *lengths, const int32_t *frequencies, int32_t n, int32_t max_length) {
    /*
     * The format has no length 0. LLHC_BZIP2 alone would be correct, and give unused symbols the longest codes. But a
     * table pays two bits for each step between neighbouring lengths, and files are smaller if zeros count as 1.
     */
    uint32_t counts[MAX_ALPHABET];
    for (int32_t i = 0; i < n; i++) counts[i] = frequencies[i] > 0 ? (uint32_t)frequencies[i] : 1;

    /* There is no way to report an error, and none can occur with bzip2's 3 to 258 symbols in 17 bits. */
    if (llhc_build(thread_builder(), counts, (size_t)n, (uint32_t)max_length, LLHC_BZIP2, lengths, NULL) != LLHC_OK) {
        abort();
    }
}
