/* Messages: the format's rules, the bytes that are written, and their size. */
#include "suite.h"
#include "support/coder_reader.h"
#include "support/trial_coder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void test_coder_messages(void) {
    run_coder_trials(trial_coder_message, 500);
}

/* Reads pairs of hexadecimal digits, and after a slash, bits up to the end or another slash. Spaces mean nothing. */
static size_t parse(const char *text, uint8_t *bytes) {
    size_t bits = 0;
    for (unsigned step = 4; *text != '\0'; text++) {
        if (*text == '/') step = 5 - step, bits = (bits + 7) / 8 * 8;
        if (*text == '/' || *text == ' ') continue;
        unsigned digit = (unsigned)(*text <= '9' ? *text - '0' : *text - 'A' + 10);
        bytes[bits / 8] |= (uint8_t)(digit << (8 - step - bits % 8));
        bits += step;
    }
    return (bits + 7) / 8;
}

/* Messages put together from docs/coder.md. The sound ones must open in every later release. */
void test_coder_format(void) {
    static const struct {
        const char *text;
        llhc_status status;
        uint16_t symbols[12];
    } cases[] = {
        {"A2 00", LLHC_OK, {0}},
        {"A2 0B 02 11 C8 10 03 01 F8 61 A9 3A B2 70", LLHC_OK, {97, 98, 114, 97, 99, 97, 100, 97, 98, 114, 97}},
        /* Each kind, and a last block that states its count. */
        {"A3 07 10 3412 FFFF 11 0001 1A 03 /00000 00000 0 001 0 0 101/", LLHC_OK, {0x1234, 65535, 256, 256, 1, 0, 1}},
        /* Relative lengths 2, 1 and 2, around an L of 2. */
        {"A2 03 02 /00001 00000 1 001 001 1 0 0 0 10 11/", LLHC_OK, {1, 0, 2}},
        /* An L that no length reaches, two gaps in a row, and a token code with a gap. */
        {"A2 02 02 /00010 00001 0 001 000 000 011 100 100 0 100 0 1 0/", LLHC_OK, {4, 2}},
        /* The longest gap. */
        {"A3 02 02 /00000 10000 0 001 000000000000000000000000000000000000000000000 001 0 1 111111111111110 0 1 0/",
         LLHC_OK, {65535, 0}},

        {"", LLHC_ERROR_TRUNCATED, {0}},
        {"A2 80", LLHC_ERROR_TRUNCATED, {0}},
        {"A2 01", LLHC_ERROR_TRUNCATED, {0}},
        {"A3 01 00 07", LLHC_ERROR_TRUNCATED, {0}},
        {"A2 01 0A 09 00", LLHC_ERROR_TRUNCATED, {0}},
        {"A2 09 02 /00000 00000 0 001 0 0 10101010/", LLHC_ERROR_TRUNCATED, {0}},
        {"A4 00", LLHC_ERROR_NEWER_MESSAGE, {0}},
        {"A2 01 03 00", LLHC_ERROR_NEWER_MESSAGE, {0}},
        {"A2 FFFFFFFFFFFFFFFFFF01 01 00", LLHC_ERROR_CAPACITY, {0}},
        {"A3 808080808080808040 01 0000", LLHC_ERROR_CAPACITY, {0}},
        /* The signature, version 0, a padded number, one of 2^64, bytes left over, and a block that is too long. */
        {"B2 00", LLHC_ERROR_BAD_MESSAGE, {0}},
        {"A0 00", LLHC_ERROR_BAD_MESSAGE, {0}},
        {"A2 8000", LLHC_ERROR_BAD_MESSAGE, {0}},
        {"A2 80808080808080808002", LLHC_ERROR_BAD_MESSAGE, {0}},
        {"A2 00 00", LLHC_ERROR_BAD_MESSAGE, {0}},
        {"A2 01 11 07", LLHC_ERROR_BAD_MESSAGE, {0}},
        /* Padding that is not zeros, a whole byte of it, and a size that is too small. */
        {"A2 01 02 /00000 00000 0 001 0 0 1 0000001/", LLHC_ERROR_BAD_MESSAGE, {0}},
        {"A2 08 02 /00000 00000 0 001 0 0 10101010/ 00", LLHC_ERROR_BAD_MESSAGE, {0}},
        {"A2 01 0A 02 /00000 00000 0 001 0 0/", LLHC_ERROR_BAD_MESSAGE, {0}},
        /* A G of 17, an over-subscribed token code, no token, a sum past 1, and a symbol past the width. */
        {"A2 01 02 /00000 10001 0 001/ 0000000000000000", LLHC_ERROR_BAD_MESSAGE, {0}},
        {"A2 01 02 /00010 00000 0 001 001 001 0 0 0/", LLHC_ERROR_BAD_MESSAGE, {0}},
        {"A2 01 02 /00000 00000 0 001 0 1 0/", LLHC_ERROR_BAD_MESSAGE, {0}},
        {"A2 01 02 /00001 00000 0 001 001 1 0 0 0/", LLHC_ERROR_BAD_MESSAGE, {0}},
        {"A2 01 02 /00000 01000 0 001 000000000000000000000 001 0 1 1111111 0 0/", LLHC_ERROR_BAD_MESSAGE, {0}},
    };
    llhc_coder *coder = llhc_coder_new(MAX_ALPHABET);
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        uint8_t bytes[64] = {0}, symbols[24];
        size_t size = parse(cases[index].text, bytes), count = 0, width = 0;
        note("with %s", cases[index].text);
        llhc_status status = llhc_compressed_info(bytes, size, &count, &width);
        if (status == LLHC_OK) status = llhc_decompress(coder, bytes, size, symbols, count, width);
        Message second = read_message(bytes, size, 12);
        CHECK(status == cases[index].status && second.sound == (status == LLHC_OK));
        for (size_t i = 0; i < count && second.sound; i++) {
            CHECK(symbol_at(symbols, i, width) == cases[index].symbols[i]);
            CHECK(second.symbols[i] == cases[index].symbols[i]);
        }
        free(second.symbols);
    }
    llhc_coder_free(coder);
}

typedef enum { LETTERS, EXPONENTS, RESIDUALS, SCATTERED, NOISE, CONSTANT } Source;

static uint16_t draw_from(Random *random, Source source) {
    uint64_t bits = between(random, 0, UINT64_MAX);
    switch (source) {
        case LETTERS: return (uint16_t)(32 + 37 * log_uniform(random, 94) % 95);
        case EXPONENTS: return (uint16_t)(124 - __builtin_ctzll(bits | 1ull << 40) - (int)(bits >> 63));
        case RESIDUALS: return (uint16_t)((bits & 1023) + (bits >> 10 & 1023) - (bits >> 20 & 1023) - (bits >> 54));
        case SCATTERED: return (uint16_t)(40503 * log_uniform(random, 499));
        case NOISE: return (uint16_t)(bits & 255);
        default: return 7;
    }
}

/*
 * The same bytes on every engine and CPU. A release that writes others changes the digest, but should keep within the
 * ceilings, which are of the bytes beyond an optimal code's own: the headers, the tables and any loss to a limit.
 */
void test_coder_output(void) {
    static const struct {
        Source source;
        size_t count, width;
        long most_overhead;
    } cases[] = {
        {LETTERS, 4096, 1, 48},    {LETTERS, 140000, 1, 84}, {EXPONENTS, 4096, 1, 22}, {RESIDUALS, 65536, 2, 980},
        {SCATTERED, 9000, 2, 700}, {NOISE, 4096, 1, 16},     {NOISE, 4096, 2, 48},     {CONSTANT, 140000, 1, 10},
    };
    enum { MOST = 140000 };
    uint16_t *symbols = allocate(MOST, sizeof *symbols);
    uint8_t *first = allocate(MOST, 3), *bytes = allocate(MOST, 3), *lengths = allocate(MAX_ALPHABET, 1);
    uint32_t *counts = allocate(MAX_ALPHABET, sizeof *counts);
    llhc_coder *coder = llhc_coder_new(MAX_ALPHABET);
    llhc_builder *builder = llhc_builder_new(MAX_ALPHABET);
    uint64_t digest = 0, least_bits;
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        Random random = {.state = index};
        size_t count = cases[index].count, width = cases[index].width;
        note("in case %zu", index);
        for (size_t i = 0; i < count; i++) symbols[i] = draw_from(&random, cases[index].source);
        use_coder_engine(coder, LLHC_ENGINE_AUTO);
        size_t size = verify_message(coder, symbols, count, width, first);
        for (uint32_t engine = LLHC_ENGINE_SMAWK; engine < ENGINE_COUNT; engine++) {
            if (!use_coder_engine(coder, engine)) continue;
            CHECK(verify_message(coder, symbols, count, width, bytes) == size && memcmp(bytes, first, size) == 0);
        }
        for (size_t i = 0; i < size; i++) digest = (digest ^ first[i]) * UINT64_C(0x100000001B3);

        CHECK(llhc_count(symbols, count, 2, counts, MAX_ALPHABET) == LLHC_OK);
        CHECK(llhc_build(builder, counts, MAX_ALPHABET, LLHC_NO_LIMIT, 0, lengths, NULL) == LLHC_OK);
        CHECK(llhc_cost(counts, lengths, MAX_ALPHABET, &least_bits) == LLHC_OK);
        /* A lone symbol needs no bit. */
        long overhead = (long)size - (cases[index].source == CONSTANT ? 0 : (long)(least_bits / 8));
        if (overhead > cases[index].most_overhead) FAIL("%ld bytes over the optimal code's", overhead);
    }
    if (digest != UINT64_C(0xDEB174F47B0D4FB1)) FAIL("the digest is %" PRIx64, digest);
    llhc_builder_free(builder);
    llhc_coder_free(coder);
    void *blocks[] = {symbols, first, bytes, lengths, counts};
    for (size_t i = 0; i < COUNT_OF(blocks); i++) free(blocks[i]);
}
