/* zstd's Huffman tree description, which tells the decoder the code's lengths. */
#ifndef ZSTD_WEIGHTS_H
#define ZSTD_WEIGHTS_H

#include "../common/bits.h"

enum { MAX_LENGTH = 11 };

/* Writes at most 128 whole bytes for a complete code over the 256 byte values. */
void put_weights(struct bits *out, const uint8_t lengths[256]);

#endif
