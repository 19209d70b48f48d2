/*
 * llhc in libjpeg-turbo:  cc program.c jpeg.c -ljpeg -lllhc
 *
 * The shared library calls its builder through the dynamic linker, which finds the program's definition first. It does
 * so with optimize_coding and in progressive mode; otherwise it uses the standard's fixed tables.
 */
#include "thread_builder.h"
#include <stdio.h>
#include <string.h>

/* These need stdio.h first. */
#include <jpeglib.h>

#include <jerror.h>

enum { SYMBOLS = 256, MAX_LENGTH = 16 };

/* `frequencies` has a 257th entry for libjpeg's own reserved symbol. LLHC_JPEG does that job, so it is not read. */
void jpeg_gen_optimal_table(j_compress_ptr compressor, JHUFF_TBL *table, long frequencies[]) {
    /* The largest pictures have more than 2^32 coefficients. */
    uint64_t counts[SYMBOLS];
    uint8_t lengths[SYMBOLS];
    for (int symbol = 0; symbol < SYMBOLS; symbol++) counts[symbol] = (uint64_t)frequencies[symbol];
    if (llhc_build_u64(thread_builder(), counts, SYMBOLS, MAX_LENGTH, LLHC_JPEG, lengths, NULL) != LLHC_OK) {
        ERREXIT(compressor, JERR_HUFF_CLEN_OVERFLOW);
    }

    /* A table is the number of codes of each length, and the symbols by rising length. No length can have all 256. */
    memset(table->bits, 0, sizeof table->bits);
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
        if (lengths[symbol]) table->bits[lengths[symbol]]++;
    }
    int next[MAX_LENGTH + 1] = {0};
    for (int length = 1; length < MAX_LENGTH; length++) next[length + 1] = next[length] + table->bits[length];
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
        if (lengths[symbol]) table->huffval[next[lengths[symbol]]++] = (UINT8)symbol;
    }
    table->sent_table = FALSE;
}
