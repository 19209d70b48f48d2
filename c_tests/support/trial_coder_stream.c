#include "check.h"
#include "first_free.h"
#include "reference.h"
#include "trial_coder.h"

#include <stdlib.h>
#include <string.h>

/* Several of the decoder's windows. */
#define MOST_SYMBOLS 60000

/* Bulk data comes from a generator, so that a fuzzer's few bytes go to the choices that matter. */
static Random generator_from(Random *random) {
    return (Random){.state = between(random, 0, UINT16_MAX)};
}

size_t draw_alphabet(Random *random) {
    static const size_t usual[] = {2, 19, 256, 256, 257, 288, 3000};
    if (one_in(random, 2)) return PICK(random, usual);
    return one_in(random, 40) ? MAX_ALPHABET : (size_t)log_uniform(random, 6000);
}

void draw_engine(Random *random, llhc_coder *coder) {
    use_coder_engine(coder, (uint32_t)below(random, ENGINE_COUNT));
}

void damage(Random *random, uint8_t *bytes, size_t size) {
    for (size_t left = 1 + below(random, 4); left > 0 && size > 0; left--) {
        size_t at = one_in(random, 2) ? below(random, size) : (size_t)log_uniform(random, size - 1);
        bytes[at] ^= (uint8_t)(one_in(random, 2) ? (size_t)1 << below(random, 8) : below(random, 256));
    }
}

/* Splits leaves at random, or the deepest, or in turn, which gives nearly one length. Returns how many there are. */
static size_t grow_tree(Random *random, uint64_t *depths, size_t leaves) {
    static const uint8_t limits[] = {8, 11, 11, 12, 15, 16, 19, 20, 32, 32};
    uint8_t limit = PICK(random, limits);
    size_t style = below(random, 3), bias = 1 + (size_t)log_uniform(random, 500), made = 1, turn = 0, row = 1;
    Random bulk = generator_from(random);
    depths[0] = 0;
    for (size_t tries = 0; made < leaves && tries < 4 * leaves; tries++) {
        size_t split = below(&bulk, made);
        if (style == 1 && one_in(&bulk, bias)) split = made - 1;
        if (style == 2 && !one_in(&bulk, bias)) {
            if (turn == row) turn = 0, row = made;
            split = turn++;
        }
        if (depths[split] < limit) depths[made++] = ++depths[split];
    }
    return made;
}

void draw_code(Random *random, uint8_t *lengths, size_t n) {
    if (n == 0) return;
    uint64_t *depths = allocate(n, sizeof *depths);
    size_t leaves = grow_tree(random, depths, one_in(random, 2) ? n : 1 + below(random, n));
    /* Longer or fewer codewords leave the code incomplete. Doubled lengths share a factor. */
    size_t factor = one_in(random, 12) ? 2 : 1, added = one_in(random, 12) ? below(random, 24) : 0;
    for (size_t i = 0; i < leaves; i++) depths[i] = MIN(MAX(depths[i], 1) * factor + added, 32);
    for (size_t left = one_in(random, 4) ? 1 + below(random, 4) : 0; left > 0; left--) depths[below(random, n)] = 0;
    Random bulk = generator_from(random);
    if (!one_in(random, 4)) shuffle(&bulk, depths, n);
    for (size_t i = 0; i < n; i++) lengths[i] = (uint8_t)depths[i];
    free(depths);
}

bool draw_symbols(Random *random, const Twin *twin, Mix mix, size_t width, uint16_t *symbols, size_t count) {
    size_t n = MIN(twin->n, (size_t)1 << 8 * width), coded = 0, longest = 0;
    /* The coded symbols, longest first. */
    uint16_t *list = allocate(n, sizeof *list);
    for (unsigned length = 32; length > 0; length--) {
        for (size_t symbol = 0; symbol < n; symbol++) {
            if (twin->lengths[symbol] == length) list[coded++] = (uint16_t)symbol;
        }
        if (longest < 4) longest = coded;
    }
    Random bulk = generator_from(random);
    for (size_t i = 0; i < count && coded > 0;) {
        Mix now = mix == SHIFTING ? (Mix)below(&bulk, SHIFTING) : mix;
        size_t end = i + 1 + (size_t)log_uniform(&bulk, 4000);
        uint16_t repeated = list[coded - 1 - log_uniform(&bulk, coded - 1)];
        for (; i < MIN(end, count); i++) {
            uint64_t bits = between(&bulk, 0, UINT64_MAX);
            symbols[i] = now == IN_RUNS ? repeated : list[(uint32_t)bits % (now == ONLY_LONGEST ? longest : coded)];
            if (now != AS_EXPECTED) continue;
            int32_t node = 0;
            do node = twin->children[node][bits >> 63], bits *= 2;
            while (node > 0);
            if (node < 0 && (size_t)(-1 - node) < n) symbols[i] = (uint16_t)(-1 - node);
        }
    }
    free(list);
    return coded > 0;
}

/* Both ways, for every symbol that has a code. */
static void verify_code(llhc_coder *coder, const Twin *twin) {
    uint16_t *symbols = allocate(twin->n, sizeof *symbols);
    size_t count = 0;
    for (size_t symbol = 0; symbol < twin->n; symbol++) {
        if (twin->lengths[symbol] > 0) symbols[count++] = (uint16_t)symbol;
    }
    size_t size = (size_t)(twin_bits(twin, symbols, count) + 7) / 8;
    uint8_t *bytes = allocate(size + 4, 1);
    twin_encode(twin, symbols, count, bytes, 0);
    /* Ones lead to the gap of an incomplete code. */
    memset(bytes + size, 0xFF, 4);
    verify_encode(coder, twin, symbols, count, 2, size, 0);
    verify_decode(coder, twin, bytes, size, 0, count, 2);
    verify_decode(coder, twin, bytes, size + 4, 0, count + 40, 2);
    verify_decode(coder, twin, bytes, size, 0, count, 1);
    free(bytes);
    free(symbols);
}

static Statuses code_faults(const uint8_t *lengths, size_t n, uint32_t flags, size_t max_symbols) {
    uint32_t completeness = reference_completeness(lengths, n, 2);
    Statuses faults = any_order_faults(flags);
    if (flags & LLHC_FIRST_FREE) faults |= ONLY(LLHC_ERROR_UNKNOWN_FLAGS);
    if (n > max_symbols) faults |= ONLY(LLHC_ERROR_CAPACITY);
    if (completeness == LLHC_OVERSUBSCRIBED || (completeness == LLHC_COMPLETE && (flags & LLHC_RESERVE_ALL_ONES))) {
        faults |= ONLY(LLHC_ERROR_OVERSUBSCRIBED);
    }
    for (size_t i = 0; i < n; i++) faults |= lengths[i] > 32 ? ONLY(LLHC_ERROR_CODEWORD_TOO_WIDE) : 0;
    return faults;
}

void trial_coder_lengths(Random *random) {
    size_t max_symbols = draw_alphabet(random);
    PlacedCoder placed = coder_in_garbage(random, max_symbols);
    Twin twin = twin_new(NULL, 0, 0);
    for (size_t turn = 0; turn < 2; turn++) {
        size_t n = one_in(random, 2) ? max_symbols : below(random, max_symbols + 2);
        uint32_t flags = draw_any_order(random);
        Buffer buffer = buffer_new(n, 1);
        uint8_t *lengths = buffer.data;
        if (n < 64 && one_in(random, 2)) {
            for (size_t i = 0; i < n; i++) lengths[i] = (uint8_t)below(random, 33);
        } else {
            draw_code(random, lengths, n);
        }
        if (one_in(random, 3)) damage(random, lengths, n);

        Statuses faults = code_faults(lengths, n, flags, max_symbols);
        draw_engine(random, placed.coder);
        llhc_status status = llhc_coder_set_code(placed.coder, lengths, n, flags);
        CHECK(faults == 0 ? status == LLHC_OK : IS_AMONG(status, faults));
        if (status == LLHC_OK) {
            twin_free(twin);
            twin = twin_new(lengths, n, flags);
        }
        buffer_free(buffer);
        verify_code(placed.coder, &twin);
    }
    twin_free(twin);
    buffer_free(placed.memory);
}

/* Mostly the exact size, and else one near it or far below. */
static size_t near(Random *random, size_t exact) {
    switch (below(random, 6)) {
        case 0: return exact + (size_t)log_uniform(random, 3000);
        case 1: return exact - (size_t)log_uniform(random, exact);
        default: return exact;
    }
}

static void try_stream(Random *random, llhc_coder *coder, const Twin *twin) {
    size_t width = 1 + below(random, 2), count = (size_t)log_uniform(random, MOST_SYMBOLS);
    uint64_t position = below(random, 24);
    uint16_t *symbols = allocate(count, sizeof *symbols);
    if (!draw_symbols(random, twin, (Mix)below(random, MIX_COUNT), width, symbols, count)) count = 0;

    /* Other bytes follow the stream. */
    size_t exact = (size_t)(position + twin_bits(twin, symbols, count) + 7) / 8, size = near(random, exact);
    uint8_t *bytes = allocate(MAX(size, exact), 1);
    Random bulk = generator_from(random);
    for (size_t i = 0; i < MAX(size, exact); i++) bytes[i] = (uint8_t)below(&bulk, 256);
    if (!one_in(random, 8)) twin_encode(twin, symbols, count, bytes, position);
    if (one_in(random, 4)) damage(random, bytes, size);
    draw_engine(random, coder);
    verify_decode(coder, twin, bytes, size, position, near(random, count), one_in(random, 8) ? 3 - width : width);

    if (count > 0 && one_in(random, 6)) {
        uint16_t stray = (uint16_t)log_uniform(random, ((size_t)1 << 8 * width) - 1);
        symbols[below(random, count)] = stray;
    }
    verify_encode(coder, twin, symbols, count, width, near(random, exact), position);
    free(bytes);
    free(symbols);
}

void trial_coder_stream(Random *random) {
    size_t n = draw_alphabet(random);
    uint32_t flags = one_in(random, 2) ? LLHC_REVERSE_BITS : 0;
    flags |= one_in(random, 3) ? LLHC_LONGEST_FIRST : 0;
    uint8_t *lengths = allocate(n, 1);
    draw_code(random, lengths, n);
    Twin twin = twin_new(lengths, n, flags);
    PlacedCoder placed = coder_in_garbage(random, n);
    CHECK(llhc_coder_set_code(placed.coder, lengths, n, flags) == LLHC_OK);
    /* A later call meets the tables that an earlier one built, perhaps for the other width. */
    for (size_t calls = 1 + below(random, 2); calls > 0; calls--) try_stream(random, placed.coder, &twin);
    buffer_free(placed.memory);
    twin_free(twin);
    free(lengths);
}
