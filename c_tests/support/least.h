/* The true least of table plus data, by exhaustive search with no call to the library. Only small inputs are quick. */
#ifndef LEAST_H
#define LEAST_H

#include <stddef.h>
#include <stdint.h>

#define LEAST_DEFLATE_LIMIT 6

/*
 * The least over every valid DEFLATE header whose two codes are complete and within LEAST_DEFLATE_LIMIT: any lengths,
 * also for unused symbols; any HLIT, HDIST and HCLEN; any parse into tokens that the strict reader takes; and any
 * complete code-length code. Returns `bound` if none takes fewer bits. The 320 counts sum to under 1000, and the end
 * of block has one.
 */
uint32_t least_deflate(const uint32_t *counts, uint32_t bound);

/* The least over every complete code for all `n` symbols within `limit`. The time grows as 2^limit. */
uint64_t least_bzip2(const uint32_t *counts, size_t n, uint32_t limit);

#endif
