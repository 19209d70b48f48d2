/* Brotli through its public API. The setting is the quality, from 0 to 11. */
#include "../common/driver.h"
#include <brotli/encode.h>

void encode(const char *setting, const uint8_t *data, size_t size, FILE *out) {
    size_t coded_size = BrotliEncoderMaxCompressedSize(size);
    uint8_t *coded = allocate(coded_size);
    int quality = atoi(setting);
    if (!BrotliEncoderCompress(quality, BROTLI_DEFAULT_WINDOW, BROTLI_DEFAULT_MODE, size, data, &coded_size, coded)) {
        fail("run", "Brotli", "it returned an error");
    }
    fwrite(coded, 1, coded_size, out);
    free(coded);
}
