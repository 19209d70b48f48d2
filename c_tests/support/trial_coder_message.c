#include "check.h"
#include "coder_reader.h"
#include "trial_coder.h"

#include <stdlib.h>
#include <string.h>

/* A few blocks. A damaged header may claim more, and is then only read. */
#define MOST_SYMBOLS 300000

/* Fails unless the library and the second reader agree on whether the message is sound, and on what it holds. */
static llhc_status verify_reading(llhc_coder *coder, size_t max_symbols, const uint8_t *bytes, size_t size) {
    Buffer input = buffer_copy(bytes, size, 1);
    Message right = read_message(bytes, size, MOST_SYMBOLS);
    size_t count = SIZE_MAX, width = SIZE_MAX;
    llhc_status status = llhc_compressed_info(input.data, size, &count, &width);
    if (status != LLHC_OK) {
        CHECK(count == SIZE_MAX && width == SIZE_MAX && !right.sound);
    } else if (count <= MOST_SYMBOLS) {
        Buffer output = buffer_new(count * width, 1);
        status = llhc_decompress(coder, input.data, size, output.data, count, width);
        bool fits = right.alphabet <= max_symbols;
        if ((status == LLHC_OK) != (right.sound && fits)) FAIL("llhc_decompress gave status %d", (int)status);
        CHECK(!right.sound || (count == right.count && width == right.width));
        CHECK(!right.sound || fits || status == LLHC_ERROR_BAD_SYMBOL);
        for (size_t i = 0; status == LLHC_OK && i < count; i++) {
            CHECK(symbol_at(output.data, i, width) == right.symbols[i]);
        }
        buffer_free(output);
    }
    free(right.symbols);
    buffer_free(input);
    return status;
}

size_t verify_message(llhc_coder *coder, const uint16_t *symbols, size_t count, size_t width, uint8_t *bytes) {
    size_t bound = llhc_compress_bound(count, width), size = 0, again = 0;
    Buffer input = symbols_in_width(symbols, count, width), roomy = buffer_new(bound, 1);
    CHECK(llhc_compress(coder, input.data, count, width, roomy.data, bound, &size) == LLHC_OK && size <= bound);
    memcpy(bytes, roomy.data, size);

    Buffer exact = buffer_new(size, 1), output = buffer_new(count * width, 1);
    CHECK(llhc_compress(coder, input.data, count, width, exact.data, size, &again) == LLHC_OK);
    CHECK(again == size && memcmp(exact.data, bytes, size) == 0);
    CHECK(llhc_decompress(coder, exact.data, size, output.data, count, width) == LLHC_OK);
    CHECK(count == 0 || memcmp(output.data, input.data, input.size) == 0);

    Message read = read_message(bytes, size, count);
    CHECK(read.sound && read.count == count && read.width == width);
    CHECK(count == 0 || memcmp(read.symbols, symbols, count * sizeof *symbols) == 0);
    free(read.symbols);
    Buffer buffers[] = {input, roomy, exact, output};
    for (size_t i = 0; i < COUNT_OF(buffers); i++) buffer_free(buffers[i]);
    return size;
}

/* Returns how many symbols it drew, all below `max_symbols`. */
static size_t draw_content(Random *random, size_t max_symbols, size_t width, uint16_t **symbols) {
    size_t count = (size_t)log_uniform(random, one_in(random, 12) ? MOST_SYMBOLS : 8000);
    size_t alphabet = MIN(max_symbols, (size_t)1 << 8 * width), n = MIN(draw_alphabet(random), alphabet);
    uint8_t *lengths = allocate(n, 1);
    draw_code(random, lengths, n);
    Twin twin = twin_new(lengths, n, 0);
    *symbols = allocate(count, sizeof **symbols);
    if (!draw_symbols(random, &twin, (Mix)below(random, MIX_COUNT), width, *symbols, count)) count = 0;
    /* Far apart, or around the end of the alphabet, as signed numbers are. */
    size_t step = one_in(random, 2) ? 1 : 1 + (size_t)log_uniform(random, alphabet / (n + 1));
    size_t shift = one_in(random, 2) ? 0 : alphabet - (size_t)log_uniform(random, alphabet);
    for (size_t i = 0; i < count; i++) (*symbols)[i] = (uint16_t)(((*symbols)[i] * step + shift) % alphabet);
    twin_free(twin);
    free(lengths);
    return count;
}

/* Too little room, and a symbol that the coder was not made for. */
static void verify_refusals(Random *random, llhc_coder *coder, size_t max_symbols, uint16_t *symbols, size_t count,
                            size_t width, size_t size) {
    bool stray = count > 0 && max_symbols >> 8 * width == 0 && one_in(random, 2);
    if (stray) {
        uint16_t symbol = (uint16_t)(max_symbols + log_uniform(random, ((size_t)1 << 8 * width) - 1 - max_symbols));
        symbols[below(random, count)] = symbol;
    }
    size_t capacity = stray ? llhc_compress_bound(count, width) : size - 1 - (size_t)log_uniform(random, size - 1);
    Buffer input = symbols_in_width(symbols, count, width), output = buffer_new(capacity, 1);
    size_t untouched = SIZE_MAX;
    llhc_status status = llhc_compress(coder, input.data, count, width, output.data, capacity, &untouched);
    CHECK(status == (stray ? LLHC_ERROR_BAD_SYMBOL : LLHC_ERROR_OUTPUT_FULL) && untouched == SIZE_MAX);
    buffer_free(input);
    buffer_free(output);
}

static void try_own_message(Random *random, llhc_coder *coder, size_t max_symbols) {
    uint16_t *symbols;
    size_t width = 1 + below(random, 2), count = draw_content(random, max_symbols, width, &symbols);
    uint8_t *bytes = allocate(llhc_compress_bound(count, width) + 1, 1);
    size_t size = verify_message(coder, symbols, count, width, bytes);
    draw_engine(random, coder);
    switch (below(random, 6)) {
        case 0: verify_refusals(random, coder, max_symbols, symbols, count, width, size); break;
        case 1:
            size -= 1 + (size_t)log_uniform(random, size - 1);
            CHECK(verify_reading(coder, max_symbols, bytes, size) == LLHC_ERROR_TRUNCATED);
            break;
        case 2: CHECK(verify_reading(coder, max_symbols, bytes, size + 1) == LLHC_ERROR_BAD_MESSAGE); break;
        default: damage(random, bytes, size), verify_reading(coder, max_symbols, bytes, size);
    }
    free(bytes);
    free(symbols);
}

/* A fuzzer writes the whole message, and so reaches forms that the library never writes. */
static void try_any_bytes(Random *random, llhc_coder *coder, size_t max_symbols) {
    uint8_t bytes[1024];
    size_t size = random->script_size > 0 ? MIN(random->script_size, sizeof bytes) : below(random, 40);
    for (size_t i = 0; i < size; i++) bytes[i] = (uint8_t)below(random, 256);
    if (size > 0 && one_in(random, 2)) bytes[0] = 0xA2 | (bytes[0] & 1);
    verify_reading(coder, max_symbols, bytes, size);
}

void trial_coder_message(Random *random) {
    size_t max_symbols = one_in(random, 8) ? MAX_ALPHABET : draw_alphabet(random);
    PlacedCoder placed = coder_in_garbage(random, max_symbols);
    draw_engine(random, placed.coder);
    (one_in(random, 4) ? try_any_bytes : try_own_message)(random, placed.coder, max_symbols);
    buffer_free(placed.memory);
}
