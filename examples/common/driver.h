/* What a compressor provides to run under driver.c. */
#ifndef EXAMPLES_DRIVER_H
#define EXAMPLES_DRIVER_H

#include "fail.h"

/* Appends one whole compressed stream to `out`, or fails. It may run on several threads at once. */
void encode(const char *setting, const uint8_t *data, size_t size, FILE *out);

/* malloc, or fail. */
void *allocate(size_t size);

#endif
