#include "coder_reader.h"

#include "coder_twin.h"
#include "check.h"

#include <stdlib.h>

/* Once `failed`, every read gives 0. */
typedef struct {
    const uint8_t *bytes;
    uint64_t position, end;
    bool failed;
} Bits;

static uint32_t take(Bits *bits, unsigned length) {
    uint32_t value = 0;
    bits->failed |= bits->position + length > bits->end;
    for (; length > 0 && !bits->failed; length--, bits->position++) {
        value = 2 * value + (bits->bytes[bits->position / 8] >> (7 - bits->position % 8) & 1);
    }
    return value;
}

static uint64_t take_number(Bits *bits) {
    uint64_t number = 0;
    for (unsigned shift = 0; !bits->failed; shift += 7) {
        uint64_t byte = take(bits, 8);
        bits->failed |= (byte == 0 && shift > 0) || (byte > 1 && shift == 63);
        number |= (byte & 0x7F) << shift;
        if (byte < 0x80) break;
    }
    return bits->failed ? 0 : number;
}

static size_t take_codeword(Bits *bits, const Twin *code) {
    int32_t node = 0;
    do node = code->children[node][take(bits, 1)];
    while (node > 0);
    bits->failed |= node == 0;
    return bits->failed ? 0 : (size_t)(-1 - node);
}

/* Returns one past the last symbol. `lengths` starts as zeros. */
static size_t take_table(Bits *bits, size_t alphabet, uint8_t *lengths) {
    size_t longest = take(bits, 5) + 1, classes = take(bits, 5), next = 0, base = 0;
    bool relative = take(bits, 1);
    uint8_t token_lengths[64];
    uint64_t taken = 0;
    for (size_t token = 0; token < longest + classes; token++) {
        token_lengths[token] = (uint8_t)take(bits, 3);
        if (token_lengths[token] > 0) taken += 128u >> token_lengths[token];
    }
    bits->failed |= classes > 16 || taken > 128;
    if (bits->failed) return 0;

    Twin tokens = twin_new(token_lengths, longest + classes, 0);
    for (taken = 0; taken < 1ull << 32 && !bits->failed;) {
        size_t token = take_codeword(bits, &tokens);
        if (token >= longest) {
            next += ((size_t)1 << (token - longest)) + take(bits, (unsigned)(token - longest));
        } else if (next < alphabet) {
            size_t length = (base + token) % longest + 1;
            lengths[next++] = (uint8_t)length;
            base = relative ? length : 0;
            taken += 1ull << (32 - length);
        } else {
            bits->failed = true;
        }
    }
    bits->failed |= taken != 1ull << 32;
    twin_free(tokens);
    return next;
}

static void take_coded(Bits *bits, Message *message, uint16_t *symbols, size_t count) {
    uint8_t *lengths = allocate((size_t)1 << 8 * message->width, 1);
    size_t n = take_table(bits, (size_t)1 << 8 * message->width, lengths);
    if (!bits->failed) {
        Twin code = twin_new(lengths, n, 0);
        for (size_t i = 0; i < count && !bits->failed; i++) symbols[i] = (uint16_t)take_codeword(bits, &code);
        twin_free(code);
        uint64_t padding = bits->end - bits->position;
        if (padding >= 8 || take(bits, (unsigned)padding) != 0) bits->failed = true;
        message->alphabet = MAX(message->alphabet, n);
    }
    free(lengths);
}

static uint16_t take_symbol(Bits *bits, Message *message) {
    uint32_t symbol = take(bits, 8);
    if (message->width == 2) symbol |= take(bits, 8) << 8;
    message->alphabet = MAX(message->alphabet, symbol + 1);
    return (uint16_t)symbol;
}

/* Returns how many of the `left` symbols the block held. */
static size_t take_block(Bits *bits, Message *message, uint16_t *symbols, size_t left) {
    uint64_t header = take_number(bits), kind = header % 8, message_end = bits->end;
    bits->failed |= kind > 2 || header / 8 > left;
    if (bits->failed) return 0;
    size_t count = header / 8 == 0 ? left : (size_t)(header / 8);
    for (size_t i = 0; i < count && kind < 2; i++) {
        symbols[i] = kind == 0 || i == 0 ? take_symbol(bits, message) : symbols[0];
    }
    if (kind == 2 && header / 8 != 0) {
        uint64_t size = take_number(bits);
        bits->failed |= size > (bits->end - bits->position) / 8;
        if (!bits->failed) bits->end = bits->position + 8 * size;
    }
    if (kind == 2) take_coded(bits, message, symbols, count);
    bits->end = message_end;
    return count;
}

Message read_message(const uint8_t *bytes, size_t size, size_t most_symbols) {
    Bits bits = {.bytes = bytes, .end = 8 * (uint64_t)size};
    uint32_t first = take(&bits, 8);
    uint64_t count = take_number(&bits);
    Message message = {.count = (size_t)count, .width = 1 + first % 2};
    if (first / 2 != 0xA2 / 2 || count > most_symbols) return message;
    message.symbols = allocate(message.count, sizeof *message.symbols);
    for (size_t done = 0; done < message.count && !bits.failed;) {
        done += take_block(&bits, &message, message.symbols + done, message.count - done);
    }
    message.sound = !bits.failed && bits.position == bits.end;
    return message;
}
