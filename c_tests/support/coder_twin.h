/* The coder's naive twin: a tree that is walked a bit at a time, and checks of the library's calls against it. */
#ifndef CODER_TWIN_H
#define CODER_TWIN_H

#include "buffer.h"
#include "random.h"

#include <llhc.h>

#define MAX_ALPHABET 65536

typedef struct {
    size_t n;
    uint8_t *lengths;
    uint32_t flags;
    /* First bit highest. */
    uint64_t *codewords;
    /* From the root, 0: a node's children. Each is 0 for none, another node, or -1 less a symbol. */
    int32_t (*children)[2];
} Twin;

/* Copies `lengths`, which llhc_coder_set_code would take. */
Twin twin_new(const uint8_t *lengths, size_t n, uint32_t flags);
void twin_free(Twin twin);

/* The bits of the symbols that have a code. */
uint64_t twin_bits(const Twin *twin, const uint16_t *symbols, size_t count);

/* Writes symbols that all have a code from bit `position`, and pads the last byte with zeros. */
void twin_encode(const Twin *twin, const uint16_t *symbols, size_t count, uint8_t *bytes, uint64_t position);

/* Symbols in the caller's form. Those of two bytes must be read with symbol_at, since they may be unaligned. */
Buffer symbols_in_width(const uint16_t *symbols, size_t count, size_t width);
uint16_t symbol_at(const void *symbols, size_t index, size_t width);

/* Fails unless llhc_encode gives the twin's bytes, or its error. `coder` has the twin's code. */
void verify_encode(llhc_coder *coder, const Twin *twin, const uint16_t *symbols, size_t count, size_t width,
                   size_t capacity, uint64_t position);

/* The same for llhc_decode, with `found` and without. */
void verify_decode(llhc_coder *coder, const Twin *twin, const uint8_t *bytes, size_t size, uint64_t position,
                   size_t count, size_t width);

/* A coder in memory of its exact size, full of garbage. */
typedef struct {
    llhc_coder *coder;
    Buffer memory;
} PlacedCoder;

PlacedCoder coder_in_garbage(Random *random, size_t max_symbols);

/* Returns false if the CPU lacks `engine`. */
bool use_coder_engine(llhc_coder *coder, uint32_t engine);

#endif
