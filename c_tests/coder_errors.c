/* The coder's handle, and each of its errors. */
#include "suite.h"
#include "support/coder_twin.h"
#include "support/request.h"

#include <string.h>

static const uint8_t three_lengths[] = {1, 2, 3};

void test_coder_sizes(void) {
    for (size_t n = 0; n <= MAX_ALPHABET; n++) {
        CHECK(llhc_coder_size(n) > 0 && llhc_coder_size(n) <= (n <= 256 ? 128 << 10 : 6 << 20));
    }
    CHECK(llhc_coder_size(MAX_ALPHABET + 1) == 0 && llhc_coder_size(SIZE_MAX) == 0);
    CHECK(llhc_coder_new(MAX_ALPHABET + 1) == NULL && llhc_coder_init(NULL, SIZE_MAX, 256) == NULL);
    Buffer memory = buffer_new(llhc_coder_size(256), 1);
    CHECK(llhc_coder_init(memory.data, memory.size - 1, 256) == NULL);
    CHECK(llhc_coder_init(memory.data, memory.size, MAX_ALPHABET + 1) == NULL && is_painted(memory.data, memory.size));
    llhc_coder_free(llhc_coder_init(memory.data, memory.size, 256));
    llhc_coder_free(NULL);
    buffer_free(memory);

    for (size_t width = 1; width <= 2; width++) {
        for (size_t count = 0; count < SIZE_MAX / 8; count += 1 + count / 3) {
            size_t raw = count * width, bound = llhc_compress_bound(count, width);
            CHECK(bound > raw && bound <= raw + 16 + raw / 1000);
        }
        CHECK(llhc_compress_bound(SIZE_MAX / width - 20, width) == 0);
    }
    CHECK(llhc_compress_bound(SIZE_MAX / 2 + 9, 2) == 0);
    CHECK(llhc_compress_bound(5, 0) == 0 && llhc_compress_bound(5, 3) == 0);
}

static void check_no_code(llhc_coder *coder) {
    uint8_t symbol = 0, byte = 0;
    uint64_t position = 0;
    CHECK(llhc_encode(coder, &symbol, 1, 1, &byte, 1, &position) == LLHC_ERROR_MISSING_CODE);
    CHECK(llhc_decode(coder, &byte, 1, &position, &symbol, 1, 1, NULL) == LLHC_ERROR_BAD_CODEWORD);
    CHECK(llhc_encode(coder, NULL, 0, 1, NULL, 0, &position) == LLHC_OK);
    CHECK(llhc_decode(coder, NULL, 0, &position, NULL, 0, 2, NULL) == LLHC_OK && position == 0);
}

static void check_code_errors(llhc_coder *coder) {
    const uint32_t conflict = LLHC_LONGEST_FIRST | LLHC_RESERVE_ALL_ONES;
    CHECK(llhc_coder_set_code(NULL, three_lengths, 3, 0) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_coder_set_code(coder, NULL, 3, 0) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_coder_set_code(coder, (uint8_t[301]){0}, 301, 0) == LLHC_ERROR_CAPACITY);
    CHECK(llhc_coder_set_code(coder, three_lengths, 3, 1u << 20) == LLHC_ERROR_UNKNOWN_FLAGS);
    CHECK(llhc_coder_set_code(coder, three_lengths, 3, LLHC_FIRST_FREE) == LLHC_ERROR_UNKNOWN_FLAGS);
    CHECK(llhc_coder_set_code(coder, three_lengths, 3, conflict) == LLHC_ERROR_CONFLICTING_FLAGS);
    CHECK(llhc_coder_set_code(coder, (uint8_t[]){1, 33}, 2, 0) == LLHC_ERROR_CODEWORD_TOO_WIDE);
    CHECK(llhc_coder_set_code(coder, (uint8_t[]){1, 1, 32}, 3, 0) == LLHC_ERROR_OVERSUBSCRIBED);
    CHECK(llhc_coder_set_code(coder, (uint8_t[]){1, 1}, 2, LLHC_JPEG) == LLHC_ERROR_OVERSUBSCRIBED);
    CHECK(llhc_coder_set_engine(NULL, LLHC_ENGINE_AUTO) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_coder_set_engine(coder, ENGINE_COUNT) == LLHC_ERROR_UNKNOWN_ENGINE);
    /* No CPU has both. */
    CHECK(!use_coder_engine(coder, LLHC_ENGINE_AVX2) || !use_coder_engine(coder, LLHC_ENGINE_NEON));
}

/* Under the codewords 0, 10 and 110. */
static void check_stream_errors(llhc_coder *coder) {
    uint8_t symbols[4] = {2, 2, 1, 3}, bytes[2] = {0};
    uint64_t position = 1, far = UINT64_MAX;
    size_t found = 99;
    CHECK(llhc_encode(NULL, symbols, 3, 1, bytes, 2, &position) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_encode(coder, NULL, 3, 1, bytes, 2, &position) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_encode(coder, symbols, 3, 1, NULL, 2, &position) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_encode(coder, symbols, 3, 1, bytes, 2, NULL) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_encode(coder, symbols, 1, 4, bytes, 2, &position) == LLHC_ERROR_BAD_WIDTH);
    CHECK(llhc_encode(coder, symbols, 4, 1, bytes, 2, &position) == LLHC_ERROR_MISSING_CODE);
    CHECK(llhc_encode(coder, symbols, 3, 1, bytes, 1, &position) == LLHC_ERROR_OUTPUT_FULL);
    CHECK(llhc_encode(coder, symbols, 0, 1, bytes, 2, &far) == LLHC_ERROR_OUTPUT_FULL);
    CHECK(position == 1 && llhc_encode(coder, symbols, 3, 1, bytes, 2, &position) == LLHC_OK);
    CHECK(position == 9 && bytes[0] == 0x6D && bytes[1] == 0);

    position = 1;
    CHECK(llhc_decode(NULL, bytes, 2, &position, symbols, 3, 1, &found) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_decode(coder, NULL, 2, &position, symbols, 3, 1, &found) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_decode(coder, bytes, 2, NULL, symbols, 3, 1, &found) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_decode(coder, bytes, 2, &position, NULL, 3, 1, &found) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_decode(coder, bytes, 2, &position, symbols, 3, 0, &found) == LLHC_ERROR_BAD_WIDTH);
    CHECK(llhc_decode(coder, bytes, 1, &position, symbols, 3, 1, NULL) == LLHC_ERROR_TRUNCATED);
    CHECK(llhc_decode(coder, bytes, 2, &far, symbols, 3, 1, &found) == LLHC_ERROR_TRUNCATED);
    CHECK(llhc_decode(coder, (uint8_t[]){7}, 1, &(uint64_t){5}, symbols, 3, 1, &found) == LLHC_ERROR_BAD_CODEWORD);
    CHECK(position == 1 && far == UINT64_MAX && found == 99);
    CHECK(llhc_decode(coder, bytes, 1, &position, symbols, 3, 1, &found) == LLHC_OK && found == 2 && position == 7);

    CHECK(llhc_coder_set_code(coder, (uint8_t[257]){[256] = 1}, 257, 0) == LLHC_OK);
    CHECK(llhc_decode(coder, bytes, 1, &(uint64_t){0}, symbols, 1, 1, NULL) == LLHC_ERROR_BAD_SYMBOL);
}

static void check_count_errors(void) {
    uint32_t counts[2] = {7, 7};
    CHECK(llhc_count(NULL, 1, 1, counts, 2) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_count("\1", 1, 1, NULL, 2) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_count("\1", 1, 3, counts, 2) == LLHC_ERROR_BAD_WIDTH);
    CHECK(llhc_count("\1\2", 2, 1, counts, 2) == LLHC_ERROR_BAD_SYMBOL);
    CHECK(llhc_count("", 1, 1, NULL, 0) == LLHC_ERROR_BAD_SYMBOL && llhc_count(NULL, 0, 2, NULL, 0) == LLHC_OK);
    CHECK(SIZE_MAX == UINT32_MAX || llhc_count("", (size_t)UINT32_MAX + 1, 1, counts, 2) == LLHC_ERROR_OVERFLOW);
    CHECK(counts[0] == 7 && counts[1] == 7);
}

static void check_message_errors(llhc_coder *coder) {
    uint16_t symbols[2] = {299, 300};
    uint8_t bytes[20];
    size_t size = 99, count = 99, width = 99;
    CHECK(llhc_compress(NULL, symbols, 1, 2, bytes, 20, &size) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_compress(coder, NULL, 1, 2, bytes, 20, &size) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_compress(coder, symbols, 1, 2, NULL, 20, &size) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_compress(coder, symbols, 1, 2, bytes, 20, NULL) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_compress(coder, symbols, 1, 3, bytes, 20, &size) == LLHC_ERROR_BAD_WIDTH);
    CHECK(llhc_compress(coder, symbols, 2, 2, bytes, 20, &size) == LLHC_ERROR_BAD_SYMBOL);
    CHECK(llhc_compress(coder, symbols, 1, 2, bytes, 4, &size) == LLHC_ERROR_OUTPUT_FULL && size == 99);
    CHECK(llhc_coder_set_code(coder, three_lengths, 3, 0) == LLHC_OK);
    CHECK(llhc_compress(coder, symbols, 1, 2, bytes, 5, &size) == LLHC_OK && size == 5);
    check_no_code(coder);

    CHECK(llhc_compressed_info(NULL, 5, &count, &width) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_compressed_info(bytes, 5, NULL, &width) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_compressed_info(bytes, 5, &count, NULL) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_compressed_info(NULL, 0, &count, &width) == LLHC_ERROR_TRUNCATED && count == 99 && width == 99);
    CHECK(llhc_compressed_info(bytes, 2, &count, &width) == LLHC_OK && count == 1 && width == 2);

    CHECK(llhc_decompress(NULL, bytes, 5, symbols, 1, 2) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_decompress(coder, NULL, 5, symbols, 1, 2) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_decompress(coder, bytes, 5, NULL, 1, 2) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_decompress(coder, bytes, 5, symbols, 1, 0) == LLHC_ERROR_BAD_WIDTH);
    CHECK(llhc_decompress(coder, bytes, 5, symbols, 2, 2) == LLHC_ERROR_MESSAGE_MISMATCH);
    CHECK(llhc_decompress(coder, bytes, 5, symbols, 1, 1) == LLHC_ERROR_MESSAGE_MISMATCH);
    CHECK(llhc_coder_set_code(coder, three_lengths, 3, 0) == LLHC_OK);
    CHECK(llhc_decompress(coder, bytes, 5, symbols, 1, 2) == LLHC_OK && symbols[0] == 299);
    check_no_code(coder);
}

void test_coder_errors(void) {
    Random random = seeded(0);
    PlacedCoder placed = coder_in_garbage(&random, 300);
    check_no_code(placed.coder);
    CHECK(llhc_coder_set_code(placed.coder, three_lengths, 3, 0) == LLHC_OK);
    check_code_errors(placed.coder);
    check_stream_errors(placed.coder);
    check_count_errors();
    check_message_errors(placed.coder);
    buffer_free(placed.memory);
}
