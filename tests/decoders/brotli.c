/* RFC 7932: an uncompressed meta-block as history, then one with a code each for literals, commands and distances. */
#include "stream.h"

#include <brotli/decode.h>

enum { HISTORY = 1 << 16, LITERALS = 256, COMMANDS = 704, FEWEST_DISTANCES = 64, SHORT_CODES = 16, CELL = 64 };
/* Commands that copy 4 bytes from a distance that follows, after no literal or one. */
enum { COPY = 2 * CELL + 2, INSERT_AND_COPY = COPY + 8 };

typedef struct {
    Stream stream;
    const Code *literals, *commands, *distances;
    bool has_large_window;
    unsigned postfix, direct;
    /* The literals that have codewords, which the commands take in turn. */
    size_t choices[LITERALS], choice_count, literals_done;
    /* The last four distances, the latest first. */
    size_t recent[4];
} Writer;

static void start(Writer *writer) {
    Stream *stream = &writer->stream;
    *stream = stream_new(false);
    /* A window of 22 bits, in either form. */
    if (writer->has_large_window) {
        put(stream, 0x11 | 22 << 8, 14);
    } else {
        put(stream, 11, 4);
    }
    put(stream, 0, 3); /* Not the last meta-block; its size has four nibbles; uncompressed. */
    put(stream, HISTORY - 1, 16);
    put(stream, 1, 1);
    pad(stream);
    expect_noise(HISTORY);
    put_bytes(stream, expected.bytes, HISTORY);
    writer->choice_count = coded_symbols(writer->literals, 0, LITERALS, writer->choices);
}

/* The least value of a length code, which follows from the extra bits of those before it. */
static size_t base_of(const uint8_t *extra_bits, size_t code) {
    size_t base = 0;
    for (size_t i = 0; i < code; i++) base += (size_t)1 << extra_bits[i];
    return base;
}

/* A distance symbol's value with extra bits of zero, which may be 0 or beyond the history. Section 4. */
static size_t distance_of(const Writer *writer, size_t symbol, unsigned *extra_bits) {
    *extra_bits = 0;
    if (symbol < 4) return writer->recent[symbol];
    if (symbol < SHORT_CODES) {
        size_t from = writer->recent[(symbol - 4) / 6], step = 1 + (symbol - 4) % 6 / 2;
        return symbol % 2 == 1 ? from + step : from - MIN(from, step);
    }
    if (symbol < SHORT_CODES + writer->direct) return symbol - SHORT_CODES + 1;
    size_t index = symbol - SHORT_CODES - writer->direct, high = index >> writer->postfix;
    *extra_bits = (unsigned)(1 + high / 2);
    size_t offset = ((2 + high % 2) << *extra_bits) - 4;
    return (offset << writer->postfix) + index % (1u << writer->postfix) + writer->direct + 1;
}

/* Section 5. The distance symbol is left out if the command has none, and so is the command if it reaches too far. */
static void put_command(Writer *writer, size_t command, size_t distance_symbol) {
    static const uint8_t insert_bits[] = {0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 9, 10, 12, 14, 24};
    static const uint8_t copy_bits[] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 9, 10, 24};
    static const uint8_t first_insert[] = {0, 0, 0, 0, 8, 8, 0, 16, 8, 16, 16};
    static const uint8_t first_copy[] = {0, 8, 0, 8, 0, 8, 16, 0, 16, 8, 16};
    size_t insert = first_insert[command / CELL] + command % CELL / 8, copy = first_copy[command / CELL] + command % 8;
    bool has_distance = command >= 2 * CELL;
    unsigned distance_bits;
    size_t distance = distance_of(writer, has_distance ? distance_symbol : 0, &distance_bits);
    if (distance == 0 || distance > HISTORY) return;

    put_symbol(&writer->stream, writer->commands, command);
    put(&writer->stream, 0, insert_bits[insert] + copy_bits[copy]);
    for (size_t left = base_of(insert_bits, insert); left > 0; left--) {
        size_t literal = writer->choices[writer->literals_done++ % writer->choice_count];
        put_symbol(&writer->stream, writer->literals, literal);
        expected.bytes[expected.size++] = (uint8_t)literal;
    }
    expect_copy(2 + base_of(copy_bits, copy), distance);
    if (!has_distance) return;
    put_symbol(&writer->stream, writer->distances, distance_symbol);
    put(&writer->stream, 0, distance_bits);
    if (distance_symbol == 0) return;
    for (size_t i = 3; i > 0; i--) writer->recent[i] = writer->recent[i - 1];
    writer->recent[0] = distance;
}

typedef void Commands(Writer *writer);

static void put_meta_block(Writer *writer, size_t size, Commands *put_commands) {
    static const size_t first_distances[] = {4, 11, 15, 16};
    Stream *stream = &writer->stream;
    unsigned nibbles = (size - 1) >> 16 == 0 ? 4 : (size - 1) >> 20 == 0 ? 5 : 6;
    put(stream, 1, 2); /* The last meta-block, and not empty. */
    put(stream, nibbles - 4, 2);
    put(stream, size - 1, 4 * nibbles);
    put(stream, 0, 3); /* One block type of each kind. */
    put(stream, writer->postfix, 2);
    put(stream, writer->direct >> writer->postfix, 4);
    put(stream, 0, 4); /* A context mode, and one tree each for literals and distances. */
    put_table(stream, writer->literals);
    put_table(stream, writer->commands);
    put_table(stream, writer->distances);
    for (size_t i = 0; i < 4; i++) writer->recent[i] = first_distances[i];
    writer->literals_done = 0;
    put_commands(writer);
}

/* The meta-block starts with its size, so it is written once to learn that. */
static bool round_trip(Writer writer, Commands *put_commands) {
    start(&writer);
    size_t bits = writer.stream.bits, room = MOST_BYTES;
    put_meta_block(&writer, 1, put_commands);
    size_t block_size = expected.size - HISTORY;
    writer.stream.bits = bits;
    expected.size = HISTORY;
    put_meta_block(&writer, block_size, put_commands);
    BrotliDecoderState *decoder = BrotliDecoderCreateInstance(NULL, NULL, NULL);
    CHECK(decoder != NULL);
    BrotliDecoderSetParameter(decoder, BROTLI_DECODER_PARAM_LARGE_WINDOW, writer.has_large_window);
    const uint8_t *in = writer.stream.bytes;
    uint8_t *out = decoded;
    size_t size = stream_size(&writer.stream);
    BrotliDecoderResult result = BrotliDecoderDecompressStream(decoder, &size, &in, &room, &out, NULL);
    BrotliDecoderDestroyInstance(decoder);
    return result == BROTLI_DECODER_RESULT_SUCCESS && decoded_as_expected(MOST_BYTES - room);
}

static Code helpers[3];

static Writer writer_new(size_t first_command, size_t command_count) {
    make_helper(&helpers[0], LLHC_FORMAT_BROTLI, LITERALS, 'a', 3);
    make_helper(&helpers[1], LLHC_FORMAT_BROTLI, COMMANDS, first_command, command_count);
    make_helper(&helpers[2], LLHC_FORMAT_BROTLI, FEWEST_DISTANCES, 0, 2);
    return (Writer){.literals = &helpers[0], .commands = &helpers[1], .distances = &helpers[2]};
}

static void put_each_literal(Writer *writer) {
    for (size_t i = 0; i < writer->choice_count; i++) put_command(writer, INSERT_AND_COPY, i % 2);
}

bool brotli_literals(const Code *code, size_t n) {
    (void)n;
    Writer writer = writer_new(INSERT_AND_COPY, 1);
    writer.literals = code;
    return round_trip(writer, put_each_literal);
}

static void put_each_command(Writer *writer) {
    size_t commands[COMMANDS], count = coded_symbols(writer->commands, 0, COMMANDS, commands);
    for (size_t i = 0; i < count; i++) put_command(writer, commands[i], i % 2);
}

bool brotli_commands(const Code *code, size_t n) {
    (void)n;
    Writer writer = writer_new(0, 1);
    writer.commands = code;
    return round_trip(writer, put_each_command);
}

/* The first command has no distance symbol, so that there is one even if every distance is too far. */
static void put_each_distance(Writer *writer) {
    size_t distances[COMMANDS], count = coded_symbols(writer->distances, 0, COMMANDS, distances);
    put_command(writer, 2 * CELL - 1, 0);
    for (size_t i = count; i-- > 0;) put_command(writer, COPY, distances[i]);
}

/* The alphabet has 16 + NDIRECT + (48 << NPOSTFIX) symbols, and with a large window 124 in place of 48. */
bool brotli_distances(const Code *code, size_t n) {
    Writer writer = writer_new(2 * CELL - 1, COPY - 2 * CELL + 2);
    writer.distances = code;
    writer.has_large_window = n == LARGE_WINDOW_DISTANCES;
    unsigned ranges = writer.has_large_window ? 124 : 48;
    while (n - SHORT_CODES >= 2 * ranges << writer.postfix) writer.postfix++;
    writer.direct = (unsigned)n - SHORT_CODES - (ranges << writer.postfix);
    return round_trip(writer, put_each_distance);
}
