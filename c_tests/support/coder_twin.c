#include "coder_twin.h"

#include "check.h"
#include "first_free.h"
#include "garbage.h"

#include <stdlib.h>
#include <string.h>

#define UNTOUCHED ((size_t)-7)

Twin twin_new(const uint8_t *lengths, size_t n, uint32_t flags) {
    Twin twin = {.n = n, .lengths = allocate(n, 1), .flags = flags, .codewords = allocate(n, sizeof(uint64_t))};
    if (n > 0) memcpy(twin.lengths, lengths, n);
    any_order_codes(lengths, n, flags & LLHC_LONGEST_FIRST, twin.codewords);
    /* A canonical code has at most one node with a lone child at each depth. */
    twin.children = allocate(n + 33, sizeof *twin.children);
    int32_t nodes = 1;
    for (size_t symbol = 0; symbol < n; symbol++) {
        int32_t node = 0;
        for (unsigned left = lengths[symbol]; left > 0; left--) {
            int32_t *child = &twin.children[node][twin.codewords[symbol] >> (left - 1) & 1];
            CHECK(left > 1 ? *child >= 0 : *child == 0);
            if (*child == 0) *child = left > 1 ? nodes++ : -1 - (int32_t)symbol;
            node = *child;
        }
    }
    return twin;
}

void twin_free(Twin twin) {
    free(twin.lengths);
    free(twin.codewords);
    free(twin.children);
}

static unsigned length_of(const Twin *twin, size_t symbol) {
    return symbol < twin->n ? twin->lengths[symbol] : 0;
}

static uint8_t mask_of(const Twin *twin, uint64_t position) {
    return (uint8_t)(twin->flags & LLHC_REVERSE_BITS ? 1 << position % 8 : 0x80 >> position % 8);
}

uint64_t twin_bits(const Twin *twin, const uint16_t *symbols, size_t count) {
    uint64_t bits = 0;
    for (size_t i = 0; i < count; i++) bits += length_of(twin, symbols[i]);
    return bits;
}

static void set_bit(const Twin *twin, uint8_t *bytes, uint64_t position, unsigned bit) {
    uint8_t mask = mask_of(twin, position);
    bytes[position / 8] = (uint8_t)((bytes[position / 8] & ~mask) | bit * mask);
}

void twin_encode(const Twin *twin, const uint16_t *symbols, size_t count, uint8_t *bytes, uint64_t position) {
    for (size_t i = 0; i < count; i++) {
        for (unsigned left = twin->lengths[symbols[i]]; left > 0; left--) {
            set_bit(twin, bytes, position++, twin->codewords[symbols[i]] >> (left - 1) & 1);
        }
    }
    while (position % 8 != 0) set_bit(twin, bytes, position++, 0);
}

/* Stops at the first error, with `*position` after the last whole codeword. */
static llhc_status twin_decode(const Twin *twin, const uint8_t *bytes, size_t size, uint64_t *position,
                               uint16_t *symbols, size_t count, size_t width, size_t *found) {
    for (*found = 0; *found < count; ++*found) {
        uint64_t at = *position;
        int32_t node = 0;
        do {
            if (at == 8 * (uint64_t)size) return LLHC_ERROR_TRUNCATED;
            node = twin->children[node][(bytes[at / 8] & mask_of(twin, at)) != 0];
            at++;
        } while (node > 0);
        if (node == 0) return LLHC_ERROR_BAD_CODEWORD;
        if ((-1 - node) >> 8 * width != 0) return LLHC_ERROR_BAD_SYMBOL;
        symbols[*found] = (uint16_t)(-1 - node);
        *position = at;
    }
    return LLHC_OK;
}

Buffer symbols_in_width(const uint16_t *symbols, size_t count, size_t width) {
    Buffer buffer = buffer_new(count * width, 1);
    for (size_t i = 0; i < count; i++) {
        uint8_t narrow = (uint8_t)symbols[i];
        memcpy((char *)buffer.data + i * width, width == 1 ? (const void *)&narrow : &symbols[i], width);
    }
    return buffer;
}

uint16_t symbol_at(const void *symbols, size_t index, size_t width) {
    uint16_t wide;
    if (width == 1) return ((const uint8_t *)symbols)[index];
    memcpy(&wide, (const char *)symbols + 2 * index, 2);
    return wide;
}

void verify_encode(llhc_coder *coder, const Twin *twin, const uint16_t *symbols, size_t count, size_t width,
                   size_t capacity, uint64_t position) {
    uint64_t right_end = position + twin_bits(twin, symbols, count), end = position;
    bool missing = false, full = right_end > 8 * (uint64_t)capacity;
    for (size_t i = 0; i < count; i++) missing |= length_of(twin, symbols[i]) == 0;

    Buffer input = symbols_in_width(symbols, count, width), output = buffer_new(capacity, 1);
    llhc_status status = llhc_encode(coder, input.data, count, width, output.data, capacity, &end);
    if (missing || full) {
        CHECK((missing && status == LLHC_ERROR_MISSING_CODE) || (full && status == LLHC_ERROR_OUTPUT_FULL));
        CHECK(end == position);
        /* What came before is not lost, so the caller can try again. */
        for (uint64_t at = 0; at < MIN(position, 8 * (uint64_t)capacity); at++) {
            CHECK(((((uint8_t *)output.data)[at / 8] ^ PAINT) & mask_of(twin, at)) == 0);
        }
    } else {
        size_t size = (size_t)((right_end + 7) / 8);
        uint8_t *right = memset(allocate(size, 1), PAINT, size);
        twin_encode(twin, symbols, count, right, position);
        CHECK(status == LLHC_OK && end == right_end && (size == 0 || memcmp(output.data, right, size) == 0));
        free(right);
    }
    buffer_free(input);
    buffer_free(output);
}

void verify_decode(llhc_coder *coder, const Twin *twin, const uint8_t *bytes, size_t size, uint64_t position,
                   size_t count, size_t width) {
    uint16_t *right = allocate(count, sizeof *right);
    uint64_t right_end = position;
    size_t right_found = 0;
    bool inside = position <= 8 * (uint64_t)size;
    llhc_status fault = LLHC_ERROR_TRUNCATED;
    if (inside) fault = twin_decode(twin, bytes, size, &right_end, right, count, width, &right_found);

    Buffer input = buffer_copy(bytes, size, 1), wanted = symbols_in_width(right, right_found, width);
    for (int with_found = 0; with_found < 2; with_found++) {
        Buffer output = buffer_new(count * width, 1);
        uint64_t end = position;
        size_t found = UNTOUCHED;
        llhc_status status =
            llhc_decode(coder, input.data, size, &end, output.data, count, width, with_found ? &found : NULL);
        llhc_status right_status = with_found && inside && fault == LLHC_ERROR_TRUNCATED ? LLHC_OK : fault;
        if (status != right_status) FAIL("llhc_decode gave status %d, not %d", (int)status, (int)right_status);
        CHECK(end == (status == LLHC_OK ? right_end : position));
        CHECK(found == (status == LLHC_OK && with_found ? right_found : UNTOUCHED));
        CHECK(status != LLHC_OK || wanted.size == 0 || memcmp(output.data, wanted.data, wanted.size) == 0);
        buffer_free(output);
    }
    buffer_free(input);
    buffer_free(wanted);
    free(right);
}

PlacedCoder coder_in_garbage(Random *random, size_t max_symbols) {
    PlacedCoder placed = {.memory = buffer_new(llhc_coder_size(max_symbols), 1)};
    placed.coder = llhc_coder_init(placed.memory.data, placed.memory.size, max_symbols);
    CHECK(placed.coder != NULL);
    spoil_scratch(random, placed.memory);
    return placed;
}

bool use_coder_engine(llhc_coder *coder, uint32_t engine) {
    llhc_status status = llhc_coder_set_engine(coder, engine);
    CHECK(status == LLHC_OK || status == LLHC_ERROR_UNSUPPORTED_ENGINE);
    return status == LLHC_OK;
}
