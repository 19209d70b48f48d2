/* llhc_table_build on many inputs: the trial, every corner, every limit, every alphabet, and a digest of its bytes. */
#include "suite.h"
#include "support/table_inputs.h"
#include "support/trial_tables.h"

#include <inttypes.h>
#include <stdio.h>

static TableRequest request;
static llhc_table_builder *builders[LLHC_MAX_EFFORT + 1];

/* Each effort takes several times as long as the last, so a sweep gives it to fewer cases. */
static uint32_t top_effort(size_t index) {
    return index % 97 == 50 ? 3 : index % 5 == 0 ? 2 : 1;
}

void test_tables(void) {
    for (size_t i = 0; i < scaled(1000); i++) {
        Random random = seeded(i);
        note("in trial %zu", i);
        trial_tables(&random);
    }
}

void test_table_guard_pages(void) {
    if (!HAS_GUARD_PAGES) skip("this system has no guard pages");
    for (size_t i = 0; i < scaled(200); i++) {
        Random random = seeded(i + 1000000);
        note("in trial %zu", i);
        place_buffers(i % 2 ? AT_END_GUARD : AT_START_GUARD, 0);
        trial_tables_up_to(&random, i % 20 < 2 && i >= 20 ? 3 : top_effort(i));
    }
}

/* Runs `sweep` for each format, with a builder of each effort. */
static void each_format(void (*sweep)(uint32_t format)) {
    for (uint32_t format = 0; format < FORMAT_COUNT; format++) {
        table_builders_new(format, builders);
        sweep(format);
        table_builders_free(builders);
    }
}

static void sweep_corners(uint32_t format) {
    for (size_t corner = 0; corner < corner_count; corner += stride()) {
        note("on corner %zu of %s", corner, formats[format].name);
        make_corner(&request, format, formats[format].most_symbols, corner);
        verify_efforts(builders, top_effort(corner + format), &request, corner);
    }
}

void test_table_corners(void) {
    each_format(sweep_corners);
}

/* From one below the tightest, which is refused, to one above the format's own. */
static void sweep_limits(uint32_t format) {
    for (size_t i = 0, calls = 0; i < scaled(10); i++) {
        Random random = seeded(i);
        size_t most = formats[format].most_symbols;
        note("in trial %zu of %s", i, formats[format].name);
        draw_table_counts(&random, &request, format, i == 1 ? most : MIN(most, DEFLATE_SYMBOLS));
        request.limit = tightest_table_limit(&request) - 1;
        for (; request.limit <= formats[format].limit + 1; request.limit++, calls++) {
            verify_efforts(builders, top_effort(calls), &request, calls);
        }
    }
}

void test_table_limits(void) {
    each_format(sweep_limits);
}

/* Every small size, and those next to a power of two, where Brotli's fields and WebP's count of tokens widen. */
static void sweep_alphabets(uint32_t format) {
    for (size_t n = formats[format].fewest_symbols, calls = 0; n <= formats[format].most_symbols; n++) {
        bool near_power = ((n + 1) & n) == 0 || (n & (n - 1)) == 0 || ((n - 1) & (n - 2)) == 0;
        if ((n > 40 && !near_power) || calls++ % stride() != 0) continue;
        Random random = seeded(n);
        note("with %zu symbols of %s", n, formats[format].name);
        draw_table_counts(&random, &request, format, n);
        verify_efforts(builders, top_effort(n), &request, n);
        for (size_t used = 1; used <= MIN(n, 4); used++) {
            for (size_t i = 0; i < n; i++) request.counts[i] = i + used >= n ? (uint32_t)(1 + i % 3 * 9) : 0;
            verify_efforts(builders, 1, &request, used);
        }
    }
}

void test_table_alphabets(void) {
    each_format(sweep_alphabets);
}

/*
 * The plain builder takes the most scratch memory when the limit binds hard on a full alphabet: here Fibonacci numbers
 * lie below and above a plateau. The scales give totals on both sides of 2^32.
 */
static void sweep_scratch(uint32_t format) {
    enum { PLATEAU = 512, RUNGS = 15 };
    for (uint32_t scale = 1; scale <= 16; scale *= 4) {
        note("at scale %" PRIu32 " of %s", scale, formats[format].name);
        request = (TableRequest){.format = format, .limit = LLHC_NO_LIMIT, .n = formats[format].most_symbols};
        size_t used = format == LLHC_FORMAT_DEFLATE ? LITERALS_AND_LENGTHS : request.n;
        for (size_t i = 0; i < used; i++) request.counts[i] = PLATEAU;
        for (uint32_t rung = 0, older = 1, newer = 1; rung < RUNGS; rung++, newer += older, older = newer - older) {
            request.counts[2 * rung] = newer;
            request.counts[2 * rung + 1] = (uint32_t)used * PLATEAU / 8 * scale * newer;
        }
        verify_efforts(builders, 2, &request, scale);
    }
}

void test_table_scratch(void) {
    each_format(sweep_scratch);
}

static uint64_t digest = UINT64_C(0xCBF29CE484222325);

/* FNV-1a. */
static void absorb_table(const TableAnswer *answer) {
    size_t size = table_bytes(answer->bits);
    for (size_t i = 0; i < size; i++) digest = (digest ^ answer->table[i]) * UINT64_C(0x100000001B3);
}

static void sweep_for_digest(uint32_t format) {
    static TableAnswer answer;
    for (size_t i = 0; i < 40; i++) {
        Random random = {.state = i * FORMAT_COUNT + format};
        note("on input %zu of %s", i, formats[format].name);
        draw_table_request(&random, &request, format);
        for (uint32_t effort = 0; effort <= (i % 8 == 0 ? 3 : 2); effort++) {
            verify_table(builders[effort], effort, &request, &answer);
            if (answer.status == LLHC_OK) absorb_table(&answer);
        }
    }
}

/*
 * A later release may find other tables, so this digest is printed and not frozen. It is the same at every --effort
 * and --seed, and `make check-cross` compares it between CPUs. A table decides its lengths and codewords.
 */
void test_table_digest(void) {
    each_format(sweep_for_digest);
    printf("table digest: 0x%016" PRIx64 "\n", digest);
}
