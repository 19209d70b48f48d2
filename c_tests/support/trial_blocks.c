#include "trial_blocks.h"

#include "block_streams.h"
#include "check.h"
#include "garbage.h"
#include "table_inputs.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void verify_estimate(Random *random, llhc_table_builder *builder, const TableRequest *request) {
    size_t n = request->n;
    Buffer counts = buffer_copy(request->counts, n, sizeof(uint32_t)), more = buffer_new(n, sizeof(uint32_t));
    uint64_t guess, in_parts, bits = table_price(builder, request->counts, n);
    CHECK(llhc_estimate(request->format, counts.data, NULL, n, &guess) == LLHC_OK);
    /* The model knows real tables. One of a regular pattern can take far fewer bits a symbol. */
    uint64_t margin = bits / 4 + 100 + 4 * n;
    if (guess > bits + margin || guess + margin < bits) {
        print_table_request(request, 2);
        FAIL("the estimate is %" PRIu64 " bits, and the price %" PRIu64, guess, bits);
    }

    uint32_t *first = counts.data, *second = more.data;
    for (size_t i = 0; i < n; i++) {
        second[i] = first[i] > 0 ? (uint32_t)between(random, 0, first[i]) : 0;
        first[i] -= second[i];
    }
    CHECK(llhc_estimate(request->format, first, second, n, &in_parts) == LLHC_OK && in_parts == guess);
    buffer_free(more);
    buffer_free(counts);
}

void trial_estimate(Random *random) {
    static TableRequest request;
    uint32_t format = (uint32_t)below(random, FORMAT_COUNT);
    size_t n = (size_t)between(random, formats[format].fewest_symbols, formats[format].most_symbols);
    llhc_table_builder *builder = llhc_table_builder_new(format, 2);
    draw_table_counts(random, &request, format, n);
    verify_estimate(random, builder, &request);
    llhc_table_builder_free(builder);
}

static Stream draw_stream(Random *random, size_t most) {
    Stream stream = symbols_new(PICK(random, split_formats), most);
    if (stream.format != LLHC_FORMAT_DEFLATE && one_in(random, 2)) stream.n = 1 + log_uniform(random, stream.n - 1);
    if (one_in(random, 3)) stream.max_block = 64 + (size_t)log_uniform(random, most);
    if (one_in(random, 3)) stream.block_bits = (uint32_t)log_uniform(random, one_in(random, 4) ? UINT32_MAX : 500);
    size_t count = one_in(random, 2) ? below(random, most + 1) : (size_t)log_uniform(random, most);
    while (stream.count < count) {
        size_t length = 1 + (size_t)log_uniform(random, count - stream.count - 1);
        if (one_in(random, 4)) {
            /* Noise, which DEFLATE stores, or a run. */
            size_t spread = one_in(random, 2) ? MIN(stream.n, 256) : 1;
            while (length-- > 0) stream.symbols[stream.count++] = (uint16_t)below(random, spread);
        } else {
            add_source(random, &stream, length);
        }
    }
    return stream;
}

void trial_split(Random *random) {
    uint32_t effort = one_in(random, 24) ? LLHC_MAX_EFFORT : (uint32_t)below(random, LLHC_MAX_EFFORT);
    Stream stream = draw_stream(random, effort == LLHC_MAX_EFFORT ? 600 : 4000);
    Buffer memory = buffer_new(llhc_table_builder_size(stream.format, effort), 1);
    llhc_table_builder *builder = llhc_table_builder_init(memory.data, memory.size, stream.format, effort);
    spoil_scratch(random, memory);

    size_t slots = stream.count / 16 + 1, *ends = allocate(slots, sizeof *ends), *again = allocate(slots, sizeof *ends);
    size_t found = verify_split(builder, effort, &stream, ends), found_again;
    for (uint32_t engine = LLHC_ENGINE_PORTABLE; engine < ENGINE_COUNT; engine++) {
        if (!use_table_engine(builder, engine)) continue;
        CHECK(llhc_split(builder, stream.symbols, stream.count, stream.n, stream.max_block, stream.block_bits, again,
                         &found_again) == LLHC_OK);
        CHECK(found_again == found && memcmp(again, ends, found * sizeof *ends) == 0);
    }

    /* Any one symbol is now changed. The call may refuse the stream, but must not stray. */
    if (stream.count > 0) {
        size_t place = below(random, stream.count);
        stream.symbols[place] = (uint16_t)below(random, stream.n + 2);
        found = SIZE_MAX;
        llhc_status status = llhc_split(builder, stream.symbols, stream.count, stream.n, SIZE_MAX, 0, ends, &found);
        CHECK((status == LLHC_ERROR_BAD_SYMBOL) == (stream.symbols[place] >= stream.n));
        CHECK((status == LLHC_OK) == (found != SIZE_MAX));
    }
    free(again);
    free(ends);
    free(stream.symbols);
    buffer_free(memory);
}

void make_block_calls(llhc_table_builder *builder, uint32_t format) {
    enum { COUNT = 1200 };
    static uint16_t symbols[COUNT];
    static size_t ends[COUNT / 16 + 1], found;
    static uint32_t counts[MOST_TABLE_SYMBOLS];
    static uint64_t bits;
    size_t n = formats[format].most_symbols;
    for (size_t i = 0; i < 200; i++) counts[i] = (uint32_t)(i * i % 23);
    CHECK(llhc_estimate(format, counts, counts, n, &bits) == LLHC_OK);
    counts[0] = UINT32_MAX;
    CHECK(llhc_estimate(format, counts, counts, n, &bits) == LLHC_OK);

    /* The parts of the second stream differ so little that the call must compare them with one block. */
    for (size_t shift = 60; shift > 0; shift /= 20) {
        for (size_t i = 0; i < COUNT; i++) symbols[i] = (uint16_t)(i * i % 37 + i / 400 * shift);
        llhc_status status = llhc_split(builder, symbols, COUNT, n, SIZE_MAX, 0, ends, &found);
        CHECK(status == LLHC_ERROR_BAD_FORMAT || (status == LLHC_OK && (found > 1 || shift < 60)));
    }
    symbols[COUNT - 1] = UINT16_MAX;
    CHECK(llhc_split(builder, symbols, COUNT, n, SIZE_MAX, 0, ends, &found) != LLHC_OK);
}
