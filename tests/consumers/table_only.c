/* A program whose size scripts/check-libs.sh measures. */
#include <llhc.h>

int main(void) {
    uint32_t counts[320] = {40, 12, 3, [256] = 1}, codes[320];
    uint8_t lengths[320], table[LLHC_MAX_TABLE_BYTES];
    llhc_bits bits;
    llhc_table_builder *builder = llhc_table_builder_new(LLHC_FORMAT_DEFLATE, 1);
    llhc_status status = llhc_table_build(builder, counts, 320, 15, lengths, codes, table, sizeof table, &bits);
    llhc_table_builder_free(builder);
    return status != LLHC_OK || lengths[0] != 1;
}
