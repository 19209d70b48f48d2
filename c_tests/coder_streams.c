/* Plain streams, against the naive twin. */
#include "suite.h"
#include "support/trial_coder.h"

#include <stdlib.h>
#include <string.h>

void run_coder_trials(Trial *trial, size_t usual) {
    for (size_t index = 0; index < scaled(usual); index++) {
        Random random = seeded(index);
        note("in trial %zu", index);
        place_buffers((Placement)(index % 3), index % 4 == 0);
        trial(&random);
    }
}

void test_coder_lengths(void) {
    run_coder_trials(trial_coder_lengths, 600);
}

void test_coder_streams(void) {
    run_coder_trials(trial_coder_stream, 1500);
}

/* The buffers mostly end at a guard page, and otherwise start at one. */
static void sweep_sizes(llhc_coder *coder, const Twin *twin, const uint16_t *symbols, size_t most, size_t width) {
    uint8_t *bytes = allocate(4 * most + 2, 1);
    for (size_t index = 0; index < 8 * most; index += stride()) {
        size_t count = index / 8, position = index % 8;
        size_t size = (size_t)(position + twin_bits(twin, symbols, count) + 7) / 8;
        note("with flags %u, width %zu, %zu symbols, from bit %zu", (unsigned)twin->flags, width, count, position);
        place_buffers((count + position) % 4 == 0 ? AT_START_GUARD : AT_END_GUARD, 0);
        use_coder_engine(coder, count % 2 ? LLHC_ENGINE_PORTABLE : LLHC_ENGINE_AUTO);
        twin_encode(twin, symbols, count, bytes, position);
        verify_encode(coder, twin, symbols, count, width, size, position);
        verify_decode(coder, twin, bytes, size, position, count, width);
        if (size == 0 || count % 8 != position) continue;
        verify_encode(coder, twin, symbols, count, width, size - 1, position);
        verify_decode(coder, twin, bytes, size - 1, position, count, width);
    }
    free(bytes);
}

/* Far enough for lanes, and for the table of several symbols once enough calls have been made. */
void test_coder_every_offset(void) {
    enum { N = 60, MOST = 240 };
    uint8_t lengths[N];
    uint16_t symbols[MOST];
    for (size_t i = 0; i < N; i++) lengths[i] = (uint8_t)(i < 3 ? 3 : i < 36 ? 6 : i - 29);
    llhc_coder *coder = llhc_coder_new(N);
    for (size_t turn = 0; turn < 4; turn++) {
        Random random = seeded(turn);
        size_t width = 1 + turn / 2;
        Twin twin = twin_new(lengths, N, turn % 2 ? LLHC_REVERSE_BITS : 0);
        CHECK(draw_symbols(&random, &twin, AS_EXPECTED, width, symbols, MOST));
        CHECK(llhc_coder_set_code(coder, lengths, N, twin.flags) == LLHC_OK);
        sweep_sizes(coder, &twin, symbols, MOST, width);
        twin_free(twin);
    }
    llhc_coder_free(coder);
}

/* Codes whose lanes never meet, always stall or fill their output, and whose symbols miss the encoder's vectors. */
void test_coder_hard_streams(void) {
    /* Each code is runs of {count, first length, step}. */
    static const unsigned codes[][3][3] = {
        {{2, 1, 0}},
        {{1, 1, 0}},
        {{256, 8, 0}},
        {{30, 5, 0}, {4, 6, 2}, {200, 16, 0}},
        {{1, 7, 0}, {254, 8, 0}},
        {{1, 7, 0}, {252, 8, 0}, {3, 9, 0}},
        {{32, 1, 1}, {1, 32, 0}},
        {{3, 2, 0}, {15, 4, 2}},
        {{128, 31, 0}, {128, 32, 0}},
        {{1, 15, 0}, {65533, 16, 0}, {2, 17, 0}},
        {{4, 3, 0}, {65532, 32, 0}},
    };
    enum { COUNT = 24000 };
    uint8_t *lengths = allocate(MAX_ALPHABET, 1), *bytes = allocate(COUNT + 1, 4);
    uint16_t *symbols = allocate(COUNT, sizeof *symbols);
    llhc_coder *coder = llhc_coder_new(MAX_ALPHABET);
    place_buffers(AT_END_GUARD, 0);
    for (size_t index = 0; index < COUNT_OF(codes) * MIX_COUNT; index += stride()) {
        Random random = seeded(index);
        size_t n = 0, code = index / MIX_COUNT;
        for (size_t run = 0; run < 3; run++) {
            const unsigned *rule = codes[code][run];
            for (unsigned i = 0; i < rule[0]; i++) lengths[n++] = (uint8_t)(rule[1] + i * rule[2]);
        }
        size_t width = n > 256 ? 2 : 1 + below(&random, 2), position = below(&random, 8);
        note("with code %zu and mix %zu", code, index % MIX_COUNT);
        Twin twin = twin_new(lengths, n, (uint32_t)below(&random, 4));
        CHECK(draw_symbols(&random, &twin, (Mix)(index % MIX_COUNT), width, symbols, COUNT));
        CHECK(llhc_coder_set_code(coder, lengths, n, twin.flags) == LLHC_OK);
        size_t size = (size_t)(position + twin_bits(&twin, symbols, COUNT) + 7) / 8;
        twin_encode(&twin, symbols, COUNT, bytes, position);
        draw_engine(&random, coder);
        verify_encode(coder, &twin, symbols, COUNT, width, size, position);
        verify_decode(coder, &twin, bytes, size, position, COUNT, width);
        verify_encode(coder, &twin, symbols, COUNT, width, size - 1, position);
        symbols[COUNT / 2] = 255;
        verify_encode(coder, &twin, symbols, COUNT, width, size + 4, position);
        twin_free(twin);
    }
    llhc_coder_free(coder);
    free(lengths);
    free(bytes);
    free(symbols);
}

static void trial_counts(Random *random) {
    /* Enough of one byte to overflow the 16-bit counters, were they not emptied on the way. */
    size_t count = one_in(random, 50) ? 600000 : (size_t)log_uniform(random, 5000);
    size_t width = 1 + below(random, 2), n = 1 + draw_alphabet(random), used = 1 + (size_t)log_uniform(random, n - 1);
    uint16_t *symbols = allocate(count, sizeof *symbols);
    uint32_t *right = allocate(n, sizeof *right);
    used = count > 5000 ? 1 : MIN(used, (size_t)1 << 8 * width);
    for (size_t i = 0; i < count; i++) right[symbols[i] = (uint16_t)below(random, used)]++;
    bool stray = count > 0 && n >> 8 * width == 0 && one_in(random, 4);
    if (stray) symbols[below(random, count)] = (uint16_t)n;

    Buffer input = symbols_in_width(symbols, count, width), counts = buffer_new(n, sizeof *right);
    CHECK(llhc_count(input.data, count, width, counts.data, n) == (stray ? LLHC_ERROR_BAD_SYMBOL : LLHC_OK));
    CHECK(stray ? is_painted(counts.data, counts.size) : memcmp(counts.data, right, counts.size) == 0);
    buffer_free(input);
    buffer_free(counts);
    free(symbols);
    free(right);
}

void test_coder_counts(void) {
    run_coder_trials(trial_counts, 400);
}
