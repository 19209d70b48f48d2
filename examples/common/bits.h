/* A writer that fills bytes from the low bit, as DEFLATE and zstd do. The caller provides enough room. */
#ifndef EXAMPLES_BITS_H
#define EXAMPLES_BITS_H

#include <stddef.h>
#include <stdint.h>

struct bits {
    uint8_t *bytes;
    size_t size;      /* Finished bytes. */
    uint64_t pending; /* The bits after them. */
    unsigned pending_count;
};

/* Appends `value`, which must fit `count` bits. `count` is at most 32. */
static inline void put(struct bits *out, uint32_t value, unsigned count) {
    out->pending |= (uint64_t)value << out->pending_count;
    for (out->pending_count += count; out->pending_count >= 8; out->pending_count -= 8) {
        out->bytes[out->size++] = (uint8_t)out->pending;
        out->pending >>= 8;
    }
}

/* Finishes the last byte with zeros. */
static inline void pad(struct bits *out) {
    put(out, 0, (8 - out->pending_count) % 8);
}

#endif
