/* llhc_split keeps its promises: on any stream, at its corners, and on bad arguments. */
#include "suite.h"
#include "support/block_streams.h"
#include "support/trial_blocks.h"

#include <stdlib.h>
#include <string.h>

void test_splits(void) {
    run_coder_trials(trial_split, 300);
}

/* Runs `check` on an empty stream of each format, at each effort up to `top`. */
static void each_builder(uint32_t top, size_t room, void (*check)(llhc_table_builder *, uint32_t, Stream *, size_t *)) {
    size_t *ends = allocate(room / 16 + 1, sizeof *ends);
    for (size_t i = 0; i < COUNT_OF(split_formats); i++) {
        for (uint32_t effort = 0; effort <= top; effort++) {
            note("with %s at effort %u", formats[split_formats[i]].name, (unsigned)effort);
            llhc_table_builder *builder = llhc_table_builder_new(split_formats[i], effort);
            Stream stream = symbols_new(split_formats[i], room);
            check(builder, effort, &stream, ends);
            free(stream.symbols);
            llhc_table_builder_free(builder);
        }
    }
    free(ends);
}

enum { CORNER_SIZE = 5000 };

static void split_corners(llhc_table_builder *builder, uint32_t effort, Stream *stream, size_t *ends) {
    size_t found = 1;
    CHECK(llhc_split(builder, NULL, 0, stream->n, 64, 0, ends, &found) == LLHC_OK && found == 0);

    /* One symbol, and one repeated. */
    for (size_t i = 0; i < CORNER_SIZE; i++) stream->symbols[i] = 'a';
    for (stream->count = 1; stream->count <= 50; stream->count++) {
        CHECK(verify_split(builder, effort, stream, ends) == 1);
    }
    stream->count = CORNER_SIZE;
    CHECK(verify_split(builder, effort, stream, ends) == 1);
    stream->max_block = 1000;
    CHECK(verify_split(builder, effort, stream, ends) <= 6);
    stream->max_block = SIZE_MAX;

    /* Random bytes gain nothing from a cut, unless they follow a run. */
    Random random = {.state = 1};
    for (size_t i = 0; i < CORNER_SIZE; i++) stream->symbols[i] = (uint16_t)below(&random, 256);
    CHECK(verify_split(builder, effort, stream, ends) == 1);
    for (size_t i = 0; i < 2001; i++) stream->symbols[i] = 'a';
    CHECK(verify_split(builder, effort, stream, ends) > 1);
    CHECK(effort == 0 || ends[0] == 2001);

    /* No cut is worth this. */
    stream->block_bits = UINT32_MAX;
    CHECK(verify_split(builder, effort, stream, ends) == 1);
}

void test_split_corners(void) {
    each_builder(LLHC_MAX_EFFORT, CORNER_SIZE, split_corners);
}

enum { BOUNDED_SIZE = 400 };

static void split_within_bounds(llhc_table_builder *builder, uint32_t effort, Stream *stream, size_t *ends) {
    Random random = seeded(effort);
    stream->n = MIN(stream->n, DEFLATE_SYMBOLS);
    if (stream->format == LLHC_FORMAT_DEFLATE) {
        /* Nothing but matches, so that half of all places are barred; and in the second half, the other half. */
        stream->symbols[BOUNDED_SIZE / 2] = stream->symbols[BOUNDED_SIZE - 1] = 'a';
        for (size_t i = 0; i < BOUNDED_SIZE - 2; i += i == BOUNDED_SIZE / 2 - 2 ? 3 : 2) {
            stream->symbols[i] = (uint16_t)between(&random, 257, 260);
            stream->symbols[i + 1] = (uint16_t)between(&random, FIRST_DISTANCE, FIRST_DISTANCE + 5);
        }
        stream->count = BOUNDED_SIZE;
    }
    while (stream->count < BOUNDED_SIZE) add_source(&random, stream, BOUNDED_SIZE / 2);
    /* The higher efforts share the bound's code with the lower, and take far longer. */
    size_t step = stride() * (effort < 2 ? 1 : effort == 2 ? 11 : 67);
    for (stream->max_block = 64; stream->max_block <= BOUNDED_SIZE + 1; stream->max_block += step) {
        verify_split(builder, effort, stream, ends);
    }
}

void test_split_every_max_block(void) {
    each_builder(LLHC_MAX_EFFORT, BOUNDED_SIZE, split_within_bounds);
}

/* The tokens of ten megabytes. */
enum { LONG_SIZE = 3000000, LONG_SOURCES = 12 };

/* Every change of source must get an end nearby. The last source has counts that the estimate takes as wide. */
static void split_long(llhc_table_builder *builder, uint32_t effort, Stream *stream, size_t *ends) {
    Random random = {.state = 2};
    size_t source = MAX(scaled(LONG_SIZE / 3 / LONG_SOURCES), 8000), count = MIN(LONG_SIZE, 3 * LONG_SOURCES * source);
    source = count / 3 / LONG_SOURCES;
    stream->n = MIN(stream->n, DEFLATE_SYMBOLS);
    while (stream->count < LONG_SOURCES * source) add_source(&random, stream, source);
    while (stream->count < count) stream->symbols[stream->count++] = 0;
    size_t found = verify_split(builder, effort, stream, ends);
    for (size_t change = source, i = 0; change <= LONG_SOURCES * source; change += source) {
        while (i + 1 < found && ends[i] + 1000 < change) i++;
        CHECK(ends[i] < change + 1000);
    }
    CHECK(found <= 4 * LONG_SOURCES);
}

void test_split_long(void) {
    each_builder(1, LONG_SIZE, split_long);
}

enum { FAULTY_SIZE = 100 };

static struct {
    size_t ends[FAULTY_SIZE / 16 + 1], found;
} out;

static llhc_status split_faulty(llhc_table_builder *builder, const uint16_t *symbols, size_t n, size_t max_block) {
    memset(&out, PAINT, sizeof out);
    llhc_status status = llhc_split(builder, symbols, FAULTY_SIZE, n, max_block, 0, out.ends, &out.found);
    CHECK(is_painted(&out, sizeof out) == (status != LLHC_OK));
    return status;
}

/* Puts `symbol` among literals, at each place in turn. */
static void refuse_symbol(llhc_table_builder *builder, size_t n, size_t symbol, llhc_status expected) {
    for (size_t place = 0; place < FAULTY_SIZE; place++) {
        uint16_t symbols[FAULTY_SIZE] = {0};
        symbols[place] = (uint16_t)symbol;
        CHECK(split_faulty(builder, symbols, n, SIZE_MAX) == expected);
    }
}

static void refuse_matches(llhc_table_builder *builder) {
    for (size_t symbol = END_OF_BLOCK; symbol < DEFLATE_SYMBOLS; symbol++) {
        bool is_forbidden = symbol == END_OF_BLOCK || symbol % 32 >= 30;
        refuse_symbol(builder, DEFLATE_SYMBOLS, symbol,
                      is_forbidden ? LLHC_ERROR_FORBIDDEN_SYMBOL : LLHC_ERROR_BROKEN_MATCH);
    }
    static const uint16_t broken[][3] = {{257, 257, 288}, {285, 317, 317}, {288, 257, 0}};
    for (size_t i = 0; i < COUNT_OF(broken); i++) {
        uint16_t symbols[FAULTY_SIZE] = {0};
        memcpy(symbols + 30, broken[i], sizeof broken[i]);
        CHECK(split_faulty(builder, symbols, DEFLATE_SYMBOLS, SIZE_MAX) == LLHC_ERROR_BROKEN_MATCH);
    }
}

static void refuse_arguments(llhc_table_builder *builder, uint32_t effort, Stream *stream, size_t *ends) {
    const uint16_t *zeros = stream->symbols;
    size_t n = stream->n;
    CHECK(split_faulty(NULL, zeros, n, 64) == LLHC_ERROR_NULL_POINTER);
    CHECK(split_faulty(builder, NULL, n, 64) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_split(builder, zeros, FAULTY_SIZE, n, 64, 0, NULL, &out.found) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_split(builder, zeros, FAULTY_SIZE, n, 64, 0, out.ends, NULL) == LLHC_ERROR_NULL_POINTER);
    CHECK(llhc_split(builder, zeros, SIZE_MAX, n, 64, 0, out.ends, &out.found) == LLHC_ERROR_CAPACITY);
    CHECK(is_painted(&out, sizeof out));
    CHECK(split_faulty(builder, zeros, n + 1, 64) == LLHC_ERROR_BAD_ALPHABET);
    CHECK(split_faulty(builder, zeros, SIZE_MAX, 64) == LLHC_ERROR_BAD_ALPHABET);
    CHECK(split_faulty(builder, zeros, 0, 64) ==
          (stream->format == LLHC_FORMAT_ZSTD ? LLHC_ERROR_BAD_SYMBOL : LLHC_ERROR_BAD_ALPHABET));
    CHECK(split_faulty(builder, zeros, n, 0) == LLHC_ERROR_BAD_MAX_BLOCK);
    CHECK(split_faulty(builder, zeros, n, 63) == LLHC_ERROR_BAD_MAX_BLOCK);
    for (uint32_t engine = LLHC_ENGINE_PORTABLE; engine < ENGINE_COUNT; engine++) {
        if (!use_table_engine(builder, engine)) continue;
        refuse_symbol(builder, n, n, LLHC_ERROR_BAD_SYMBOL);
        refuse_symbol(builder, n, UINT16_MAX, LLHC_ERROR_BAD_SYMBOL);
        if (stream->format == LLHC_FORMAT_DEFLATE) refuse_matches(builder);
        if (stream->format != LLHC_FORMAT_DEFLATE) refuse_symbol(builder, 10, 10, LLHC_ERROR_BAD_SYMBOL);
    }
    stream->count = FAULTY_SIZE;
    CHECK(verify_split(builder, effort, stream, ends) == 1);
}

void test_split_errors(void) {
    static const uint32_t others[] = {LLHC_FORMAT_WEBP, LLHC_FORMAT_BZIP2, LLHC_FORMAT_JPEG};
    static const uint16_t zeros[FAULTY_SIZE];
    each_builder(LLHC_MAX_EFFORT, FAULTY_SIZE, refuse_arguments);
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        llhc_table_builder *builder = llhc_table_builder_new(others[i], 1);
        CHECK(split_faulty(builder, zeros, 256, SIZE_MAX) == LLHC_ERROR_BAD_FORMAT);
        llhc_table_builder_free(builder);
    }
}
