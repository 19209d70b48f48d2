/* bzip2 through its public API. The setting is the level, from 1 to 9. */
#include "../common/driver.h"
#include <bzlib.h>
#include <limits.h>

void encode(const char *setting, const uint8_t *data, size_t size, FILE *out) {
    if (size > INT_MAX) fail("run", "bzip2", "the input is 2 GiB or more");
    unsigned coded_size = (unsigned)(size + size / 50 + 600);
    char *coded = allocate(coded_size);
    int status = BZ2_bzBuffToBuffCompress(coded, &coded_size, (char *)data, (unsigned)size, atoi(setting), 0, 0);
    if (status != BZ_OK) fail("run", "bzip2", "it returned an error");
    fwrite(coded, 1, coded_size, out);
    free(coded);
}
