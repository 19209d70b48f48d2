/*
 * Lengths travel as weights: 1 for the longest code, one more for each bit shorter, and 0 for no code. Up to 128 are
 * written as they are. More must go through zstd's other entropy coder, FSE, of which this is the least that will do.
 */
#include "weights.h"

enum { MAX_DIRECT = 128, WEIGHTS = MAX_LENGTH + 1, ACCURACY = 6, STATES = 1 << ACCURACY };

/* In this state the decoder outputs `weight`, then reads `bits` bits and adds `baseline` to get its next state. */
struct state {
    unsigned weight, bits, baseline;
};

static unsigned floor_log2(unsigned value) {
    return value > 1 ? 1 + floor_log2(value / 2) : 0;
}

/* Shares the states among the weights by frequency. Each gets at least one, which spares the coding of zero runs. */
static void share_states(const uint8_t *weights, unsigned count, unsigned shares[WEIGHTS]) {
    unsigned uses[WEIGHTS] = {0};
    for (unsigned i = 0; i < count; i++) uses[weights[i]]++;
    for (unsigned weight = 0; weight < WEIGHTS; weight++) shares[weight] = 1;
    for (unsigned given = WEIGHTS; given < STATES; given++) {
        unsigned neediest = 0;
        for (unsigned weight = 1; weight < WEIGHTS; weight++) {
            if (uses[weight] * shares[neediest] > uses[neediest] * shares[weight]) neediest = weight;
        }
        shares[neediest]++;
    }
}

/* Each share is written plus 1, in as few bits as the states that are left allow. The smallest values save a bit. */
static void put_shares(struct bits *out, const unsigned shares[WEIGHTS]) {
    put(out, ACCURACY - 5, 4);
    for (unsigned weight = 0, left = STATES; weight < WEIGHTS; left -= shares[weight++]) {
        unsigned value = shares[weight] + 1, largest = left + 1, bits = floor_log2(largest);
        unsigned short_values = (2u << bits) - 1 - largest;
        put(out, value < 1u << bits ? value : value + short_values, value < short_values ? bits : bits + 1);
    }
    pad(out);
}

/* Makes the table that the decoder derives from the shares. */
static void lay_out_states(const unsigned shares[WEIGHTS], struct state states[STATES]) {
    unsigned position = 0, next[WEIGHTS];
    for (unsigned weight = 0; weight < WEIGHTS; weight++) {
        next[weight] = shares[weight];
        for (unsigned i = 0; i < shares[weight]; i++) {
            states[position].weight = weight;
            position = (position + STATES / 2 + STATES / 8 + 3) % STATES;
        }
    }
    for (struct state *state = states; state < states + STATES; state++) {
        unsigned number = next[state->weight]++;
        state->bits = ACCURACY - floor_log2(number);
        state->baseline = (number << state->bits) - STATES;
    }
}

/*
 * Two decoder states take turns, and the stream is read backwards. So, from the last weight to the first, this finds
 * the one state of that weight which leads to the state that follows. The last two may be any that read a bit: the
 * decoder stops when it runs out.
 */
static void put_fse(struct bits *out, const uint8_t *weights, unsigned count) {
    unsigned shares[WEIGHTS], following[2] = {0};
    struct state states[STATES];
    share_states(weights, count, shares);
    put_shares(out, shares);
    lay_out_states(shares, states);
    for (unsigned i = count; i-- > 0;) {
        int is_final = i + 2 >= count;
        for (unsigned index = 0; index < STATES; index++) {
            unsigned offset = following[i % 2] - states[index].baseline;
            if (states[index].weight != weights[i] || (!is_final && offset >> states[index].bits != 0)) continue;
            if (!is_final) put(out, offset, states[index].bits);
            following[i % 2] = index;
            break;
        }
    }
    put(out, following[1], ACCURACY);
    put(out, following[0], ACCURACY);
    put(out, 1, 1);
    pad(out);
}

void put_weights(struct bits *out, const uint8_t lengths[256]) {
    /* The decoder works out the last used symbol's weight, so `count` ends before it. */
    unsigned longest = 0, count = 0;
    for (unsigned symbol = 0; symbol < 256; symbol++) {
        if (lengths[symbol] > longest) longest = lengths[symbol];
        if (lengths[symbol]) count = symbol;
    }
    uint8_t weights[256] = {0};
    for (unsigned symbol = 0; symbol < count; symbol++) {
        if (lengths[symbol]) weights[symbol] = (uint8_t)(longest + 1 - lengths[symbol]);
    }

    if (count <= MAX_DIRECT) {
        put(out, 127 + count, 8);
        for (unsigned i = 0; i < count; i += 2) put(out, weights[i] << 4 | weights[i + 1], 8);
    } else {
        /* The size fits its 7 bits: a complete code has few large weights, so they average well under 3.5 bits. */
        size_t size_byte = out->size++;
        put_fse(out, weights, count);
        out->bytes[size_byte] = (uint8_t)(out->size - size_byte - 1);
    }
}
