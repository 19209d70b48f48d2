/* The tables that store lengths and runs as tokens of a code-length code: DEFLATE's, Brotli's and WebP's. */
#include "check.h"
#include "table_reader.h"

#include <string.h>

enum { TOKENS = 19, REPEAT = 16, SHORT_ZEROS = 17, LONG_ZEROS = 18 };

typedef struct {
    uint8_t lengths[TOKENS];
    uint32_t codes[TOKENS];
    size_t lone;
} TokenCode;

/* The one symbol that has a length, or NO_SYMBOL. */
static size_t lone_symbol(const uint8_t *lengths, size_t n) {
    size_t used = 0, last = 0;
    for (size_t i = 0; i < n; i++) {
        if (lengths[i] > 0) used++, last = i;
    }
    return used == 1 ? last : NO_SYMBOL;
}

/* Returns false unless the lengths are complete or of one token. */
static bool finish_tokens(TokenCode *tokens, StoredCode *code) {
    tokens->lone = lone_symbol(tokens->lengths, TOKENS);
    if (tokens->lone != NO_SYMBOL) code->features |= LONE_TOKEN;
    assign_codes(tokens->lengths, TOKENS, true, tokens->codes);
    return tokens->lone != NO_SYMBOL || is_complete(tokens->lengths, TOKENS);
}

static uint8_t take_token(BitReader *reader, const TokenCode *tokens) {
    if (tokens->lone != NO_SYMBOL) return (uint8_t)tokens->lone;
    for (uint32_t length = 1, word = 0;; length++) {
        word |= take(reader, 1) << (length - 1);
        for (uint8_t token = 0; token < TOKENS; token++) {
            if (tokens->lengths[token] == length && tokens->codes[token] == word) return token;
        }
    }
}

/* How many lengths a token stands for in DEFLATE and WebP. */
static size_t take_run(BitReader *reader, uint8_t token) {
    if (token < REPEAT) return 1;
    return token == LONG_ZEROS ? 11 + take(reader, 7) : 3 + take(reader, token == REPEAT ? 2 : 3);
}

/*
 * The `n` lengths of one of DEFLATE's two codes. The RFC reads both as one list, but decoders that do not refuse a run
 * that crosses, or a repeat that starts the distances. Others forget that a run of zeros sets the length to repeat.
 */
static const char *read_deflate_lengths(BitReader *reader, const TokenCode *tokens, size_t n, uint8_t *lengths,
                                        StoredCode *code) {
    bool follows_zero_run = false;
    for (size_t done = 0, run; done < n; done += run) {
        uint8_t token = take_token(reader, tokens);
        run = take_run(reader, token);
        REQUIRE(token != REPEAT || done > 0);
        REQUIRE(token != REPEAT || !follows_zero_run);
        REQUIRE(done + run <= n);
        memset(lengths + done, token < REPEAT ? token : token == REPEAT ? lengths[done - 1] : 0, run);
        if (token == REPEAT && lengths[done] == 0) code->features |= REPEATED_ZERO;
        follows_zero_run = token > REPEAT;
    }
    return NULL;
}

/* RFC 1951, 3.2.7. zlib refuses more than 30 distances, and Windows refuses fewer than two. */
const char *read_deflate(BitReader *reader, size_t n, StoredCode *code) {
    static const uint8_t order[TOKENS] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
    size_t literals = 257 + take(reader, 5), distances = 1 + take(reader, 5), listed = 4 + take(reader, 4);
    REQUIRE(n == DEFLATE_SYMBOLS && literals <= LITERALS_AND_LENGTHS && distances <= DISTANCES);
    TokenCode tokens = {0};
    for (size_t i = 0; i < listed; i++) tokens.lengths[order[i]] = (uint8_t)take(reader, 3);
    REQUIRE(finish_tokens(&tokens, code) && tokens.lone == NO_SYMBOL);

    const char *broken = read_deflate_lengths(reader, &tokens, literals, code->lengths, code);
    if (broken == NULL) broken = read_deflate_lengths(reader, &tokens, distances, code->lengths + FIRST_DISTANCE, code);
    if (broken != NULL) return broken;
    REQUIRE(code->lengths[END_OF_BLOCK] > 0);
    REQUIRE(is_complete(code->lengths, literals) && is_complete(code->lengths + FIRST_DISTANCE, distances));
    assign_codes(code->lengths, literals, true, code->codes);
    assign_codes(code->lengths + FIRST_DISTANCE, distances, true, code->codes + FIRST_DISTANCE);
    return NULL;
}

/* RFC 7932, 3.4. */
static const char *read_simple_brotli(BitReader *reader, size_t n, StoredCode *code) {
    static const uint8_t shapes[][4] = {{0}, {1, 1}, {1, 2, 2}, {2, 2, 2, 2}, {1, 2, 3, 3}};
    unsigned width = 0;
    while ((n - 1) >> width != 0) width++;
    size_t count = 1 + take(reader, 2), symbols[4];
    for (size_t i = 0; i < count; i++) symbols[i] = take(reader, width);
    const uint8_t *shape = shapes[count - 1 + (count == 4 ? take(reader, 1) : 0)];
    for (size_t i = 0; i < count; i++) {
        REQUIRE(symbols[i] < n && code->lengths[symbols[i]] == 0);
        code->lengths[symbols[i]] = shape[i];
    }
    if (count == 1) code->lone = symbols[0];
    code->features |= SIMPLE_FORM;
    return NULL;
}

/* The fixed code for the code-length code's own lengths. */
static uint8_t take_token_length(BitReader *reader) {
    static const uint8_t by_two_bits[] = {0, 4, 3};
    uint32_t start = take(reader, 2);
    if (start < 3) return by_two_bits[start];
    if (take(reader, 1) == 0) return 2;
    return take(reader, 1) == 0 ? 1 : 5;
}

/* RFC 7932, 3.5. Both lists end as soon as their code is complete. */
static const char *read_complex_brotli(BitReader *reader, size_t skipped, size_t n, StoredCode *code) {
    static const uint8_t order[] = {1, 2, 3, 4, 0, 5, 17, 6, 16, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    TokenCode tokens = {0};
    for (size_t i = skipped; i < COUNT_OF(order) && !is_complete(tokens.lengths, TOKENS); i++) {
        tokens.lengths[order[i]] = take_token_length(reader);
    }
    REQUIRE(finish_tokens(&tokens, code));

    uint8_t last_token = 0, last_nonzero = 8;
    size_t done = 0, run = 0, taken = 0;
    while (taken < 32768) {
        uint8_t token = take_token(reader, &tokens);
        uint8_t length = token < REPEAT ? token : token == REPEAT ? last_nonzero : 0;
        size_t added = 1;
        if (token >= REPEAT) {
            unsigned width = token == REPEAT ? 2 : 3;
            size_t before = token == last_token ? run : 0;
            run = (before > 0 ? (before - 2) << width : 0) + 3 + take(reader, width);
            added = run - before;
            if (before > 0) code->features |= COMPOUND_RUN;
        }
        REQUIRE(done + added <= n);
        memset(code->lengths + done, length, added);
        done += added;
        last_token = token;
        if (length > 0) last_nonzero = length, taken += added * (32768u >> length);
    }
    REQUIRE(taken == 32768);
    return NULL;
}

const char *read_brotli(BitReader *reader, size_t n, StoredCode *code) {
    uint32_t start = take(reader, 2);
    const char *broken = start == 1 ? read_simple_brotli(reader, n, code) : read_complex_brotli(reader, start, n, code);
    assign_codes(code->lengths, n, true, code->codes);
    return broken;
}

/* Some decoders give codeword 0 to the lower symbol and some to the first, so two symbols must rise. */
static const char *read_simple_webp(BitReader *reader, size_t n, StoredCode *code) {
    bool has_second = take(reader, 1);
    unsigned width = take(reader, 1) ? 8 : 1;
    size_t first = take(reader, width), last = has_second ? take(reader, 8) : first;
    REQUIRE(last < n && (!has_second || first < last));
    code->lengths[first] = code->lengths[last] = 1;
    code->features |= SIMPLE_FORM;
    return NULL;
}

static const char *read_normal_webp(BitReader *reader, size_t n, StoredCode *code) {
    static const uint8_t order[TOKENS] = {17, 18, 0, 1, 2, 3, 4, 5, 16, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    TokenCode tokens = {0};
    size_t listed = 4 + take(reader, 4), most_tokens = n;
    for (size_t i = 0; i < listed; i++) tokens.lengths[order[i]] = (uint8_t)take(reader, 3);
    REQUIRE(finish_tokens(&tokens, code) && (tokens.lone == NO_SYMBOL || tokens.lengths[tokens.lone] == 1));
    if (take(reader, 1)) {
        unsigned width = 2 + 2 * take(reader, 3);
        most_tokens = 2 + take(reader, width);
        REQUIRE(most_tokens <= n);
        code->features |= COUNTED_TOKENS;
    }
    uint8_t last_nonzero = 8;
    for (size_t done = 0, run; done < n && most_tokens > 0; done += run, most_tokens--) {
        uint8_t token = take_token(reader, &tokens);
        run = take_run(reader, token);
        REQUIRE(done + run <= n);
        if (token > 0 && token < REPEAT) last_nonzero = token;
        memset(code->lengths + done, token > 0 && token <= REPEAT ? last_nonzero : 0, run);
    }
    return NULL;
}

/* The WebP lossless bitstream specification, 6.2.1. A lone symbol is stored with length 1, and takes no bits. */
const char *read_webp(BitReader *reader, size_t n, StoredCode *code) {
    const char *broken = take(reader, 1) ? read_simple_webp(reader, n, code) : read_normal_webp(reader, n, code);
    if (broken != NULL) return broken;
    code->lone = lone_symbol(code->lengths, n);
    REQUIRE(code->lone == NO_SYMBOL ? is_complete(code->lengths, n) : code->lengths[code->lone] == 1);
    if (code->lone != NO_SYMBOL) code->lengths[code->lone] = 0;
    assign_codes(code->lengths, n, true, code->codes);
    return NULL;
}
