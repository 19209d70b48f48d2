#include "coder_calls.h"

#include "check.h"
#include "coder_twin.h"
#include "request.h"

enum { COUNT = 20000 };

static uint16_t symbols[COUNT], back[COUNT];
static uint8_t bytes[4 * COUNT + 16], lengths[MAX_ALPHABET];
static uint32_t counts[MAX_ALPHABET];

/* The symbols are `values` or fewer, the low ones likelier. As bytes, they are the same memory. */
static void call_with(llhc_coder *coder, size_t values, size_t width, uint32_t flags) {
    Random random = {.state = values};
    size_t size, count, found;
    for (size_t i = 0; i < COUNT; i++) symbols[i] = (uint16_t)log_uniform(&random, values - 1);
    CHECK(llhc_count(symbols, COUNT, width, counts, MAX_ALPHABET) == LLHC_OK);
    CHECK(llhc_compress(coder, symbols, COUNT, width, bytes, sizeof bytes, &size) == LLHC_OK);
    CHECK(llhc_compressed_info(bytes, size, &count, &width) == LLHC_OK);
    CHECK(llhc_decompress(coder, bytes, size, back, count, width) == LLHC_OK);

    for (size_t i = 0; i < MAX_ALPHABET; i++) lengths[i] = i < 4 ? 3 : (uint8_t)(17 + i % 16);
    uint64_t written = 0, read = 0;
    CHECK(llhc_coder_set_code(coder, lengths, MAX_ALPHABET, flags) == LLHC_OK);
    CHECK(llhc_encode(coder, symbols, COUNT, width, bytes, sizeof bytes, &written) == LLHC_OK);
    CHECK(llhc_decode(coder, bytes, sizeof bytes, &read, back, COUNT, width, &found) == LLHC_OK && read == written);
}

void make_coder_calls(llhc_coder *coder) {
    for (uint32_t engine = LLHC_ENGINE_PORTABLE; engine < ENGINE_COUNT; engine++) {
        if (!use_coder_engine(coder, engine)) continue;
        for (size_t width = 1; width <= 2; width++) {
            call_with(coder, 12, width, 0);
            call_with(coder, 700, width, LLHC_REVERSE_BITS);
            call_with(coder, MAX_ALPHABET, width, LLHC_LONGEST_FIRST);
        }
    }
}
