#include "stream.h"

#include <stdio.h>
#include <string.h>

struct Expected expected;
uint8_t decoded[MOST_BYTES];
const char *save_folder;

Stream stream_new(bool high_bit_first) {
    static uint8_t bytes[MOST_BYTES];
    expected.size = 0;
    return (Stream){.bytes = bytes, .high_bit_first = high_bit_first};
}

size_t stream_size(const Stream *stream) {
    return (stream->bits + 7) / 8;
}

void put(Stream *stream, uint64_t value, unsigned count) {
    CHECK(value >> count == 0 && stream->bits + count <= 8 * MOST_BYTES);
    for (unsigned i = 0; i < count; i++, stream->bits++) {
        uint8_t *byte = &stream->bytes[stream->bits / 8];
        size_t place = stream->bits % 8;
        if (place == 0) *byte = 0;
        *byte |= stream->high_bit_first ? (value >> (count - 1 - i) & 1) << (7 - place) : (value >> i & 1) << place;
    }
}

void put_bytes(Stream *stream, const void *bytes, size_t count) {
    CHECK(stream->bits % 8 == 0 && stream->bits / 8 + count <= MOST_BYTES);
    memcpy(stream->bytes + stream->bits / 8, bytes, count);
    stream->bits += 8 * count;
}

void pad(Stream *stream) {
    stream->bits = 8 * stream_size(stream);
}

void put_table(Stream *stream, const Code *code) {
    BitReader table = {code->table, table_bytes(code->bits), 0, stream->high_bit_first};
    while (table.position < code->bits.table) put(stream, take(&table, 1), 1);
}

void put_symbol(Stream *stream, const Code *code, size_t symbol) {
    CHECK(code->code.lengths[symbol] > 0 || code->code.lone == symbol);
    put(stream, code->code.codes[symbol], code->code.lengths[symbol]);
}

size_t coded_symbols(const Code *code, size_t from, size_t to, size_t *symbols) {
    size_t count = 0;
    for (size_t symbol = from; symbol < to; symbol++) {
        if (code->code.lengths[symbol] > 0 || code->code.lone == symbol) symbols[count++] = symbol;
    }
    return count;
}

void make_helper(Code *code, uint32_t format, size_t n, size_t first, size_t count) {
    static TableRequest request;
    request = (TableRequest){.format = format, .limit = LLHC_NO_LIMIT, .n = n};
    for (size_t i = 0; i < count; i++) request.counts[first + i] = (uint32_t)(1 + i % 7);
    llhc_table_builder *builder = llhc_table_builder_new(format, 0);
    verify_table(builder, 0, &request, code);
    llhc_table_builder_free(builder);
}

void expect_noise(size_t count) {
    Random random = {.state = expected.size};
    CHECK(expected.size + count <= MOST_BYTES);
    while (count-- > 0) expected.bytes[expected.size++] = (uint8_t)below(&random, 256);
}

void expect_copy(size_t count, size_t distance) {
    CHECK(distance >= 1 && distance <= expected.size && expected.size + count <= MOST_BYTES);
    for (size_t end = expected.size + count; expected.size < end; expected.size++) {
        expected.bytes[expected.size] = expected.bytes[expected.size - distance];
    }
}

bool decoded_as_expected(size_t size) {
    return size == expected.size && memcmp(decoded, expected.bytes, size) == 0;
}

void save_stream(const Stream *stream, const char *extension) {
    static unsigned saved;
    char path[FILENAME_MAX];
    if (save_folder == NULL) return;
    CHECK(snprintf(path, sizeof path, "%s/%u.%s", save_folder, saved++, extension) < (int)sizeof path);
    FILE *file = fopen(path, "wb");
    CHECK(file != NULL && fwrite(stream->bytes, stream_size(stream), 1, file) == 1 && fclose(file) == 0);
}
