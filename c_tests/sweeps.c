/* Every value of one parameter at a time, where a random draw might miss the one that matters. */
#include "suite.h"
#include "support/inputs.h"
#include "support/reference.h"

/* From one below the tightest limit to one past the unlimited depth, on deep trees, whose codes span many lengths. */
void test_every_limit(void) {
    static const Shape shapes[] = {FIBONACCI, DOUBLING, LOG_UNIFORM};
    uint64_t counts[300];
    uint8_t unlimited[COUNT_OF(counts)];
    for (size_t n = 2; n <= COUNT_OF(counts); n += (n < 100 ? 1 : 20) * stride()) {
        for (size_t kind = 0; kind < 3 * COUNT_OF(shapes); kind++) {
            Random random = seeded(n * 16 + kind);
            /* Counts that share a 32-bit key with their symbol, counts that do not, and 64-bit ones. */
            const uint64_t tops[] = {UINT32_MAX >> 9, UINT32_MAX, UINT64_MAX};
            if (kind % 3 == 2 && n % 4 != 0) continue;
            note("with %zu symbols of kind %zu", n, kind);
            fill_counts(&random, shapes[kind / 3], tops[kind % 3], counts, n);
            shuffle(&random, counts, n);
            CHECK(reference_lengths(counts, n, 2, LLHC_NO_LIMIT, 0, unlimited));
            uint32_t depth = 0;
            for (size_t i = 0; i < n; i++) depth = MAX(depth, unlimited[i]);
            for (uint32_t limit = tightest_limit(n, 2) - 1; limit <= depth + 1; limit++) {
                uint32_t flags = (uint32_t)between(&random, 0, LLHC_REVERSE_BITS | LLHC_LONGEST_FIRST);
                Request request = binary_request(kind % 3 == 2 ? BUILD_U64 : BUILD_U32, counts, n, limit, flags);
                verify_with_new_builder(&request);
            }
        }
    }
}

/* Limits far below the depth of a wide tree, where a builder cannot keep every row and has to split the problem. */
void test_wide_bands(void) {
    uint64_t counts[1500];
    for (uint32_t limit = 12; limit <= 60; limit += (uint32_t)stride()) {
        for (Entry entry = BUILD_U32; entry <= BUILD_U64; entry++) {
            Random random = seeded(limit * 2 + entry);
            size_t n = COUNT_OF(counts) - below(&random, COUNT_OF(counts) / 2);
            note("with limit %u", (unsigned)limit);
            fill_counts(&random, TOWER, largest_count(entry), counts, n);
            shuffle(&random, counts, n);
            Request request = binary_request(entry, counts, n, limit, LLHC_CODE_UNUSED);
            verify_with_new_builder(&request);
        }
    }
}

/* Totals past 32 bits in alphabets of up to 4096. Counts come in crowds, which are equal or nearly so. */
void test_heavy_alphabets(void) {
    static uint64_t counts[4096];
    for (size_t trial = 0; trial < scaled(300); trial++) {
        Random random = seeded(trial);
        size_t n = (size_t)between(&random, 500, one_in(&random, 4) ? COUNT_OF(counts) : 1100);
        size_t crowd = (size_t)log_uniform(&random, n - 1) + 1;
        uint64_t spread = log_uniform(&random, 1 << 15);
        note("in trial %lu", (unsigned long)trial);
        fill_counts(&random, (Shape)(trial % SHAPE_COUNT), UINT32_MAX, counts, n);
        for (size_t i = n; i-- > 0;) counts[i] = counts[i / crowd * crowd] ^ between(&random, 0, spread);
        shuffle(&random, counts, n);
        uint32_t flags = one_in(&random, 4) ? LLHC_JPEG : LLHC_DEFLATE;
        uint32_t limit = tightest_limit(n + 1, 2) + (uint32_t)below(&random, 6);
        Request request = binary_request(BUILD_U32, counts, n, one_in(&random, 8) ? LLHC_NO_LIMIT : limit, flags);
        request.with_codes = request.limit == limit;
        verify_with_new_builder(&request);
    }
}

/* Every combination of flags on every histogram of up to four counts from 0 to 2, where the special cases live. */
void test_every_flag(void) {
    uint64_t counts[4];
    for (size_t n = 0, histograms = 1; n <= COUNT_OF(counts); n++, histograms *= 3) {
        for (size_t histogram = 0; histogram < histograms; histogram += stride()) {
            for (size_t i = 0, digits = histogram; i < n; i++, digits /= 3) counts[i] = digits % 3;
            for (uint32_t flags = 0; flags < 2 * LLHC_CODE_UNUSED; flags++) {
                for (uint32_t limit = 1; limit <= 4; limit++) {
                    for (Entry entry = BUILD_U32; entry <= BUILD_F64; entry++) {
                        Request request = binary_request(entry, counts, n, limit, flags);
                        verify_with_new_builder(&request);
                    }
                }
            }
        }
    }
}

/* Counts around the most that 16-bit keys and sums hold, with each share of the alphabet in use. */
static void sweep_narrow_lanes(void) {
    static const size_t sizes[] = {3, 8, 15, 16, 17, 19, 24, 31, 32, 33, 47, 64, 65, 130, 288, 512, 704, 4096};
    static const uint64_t tops[] = {15, 16, 63, 64, 127, 128, 292, 293, 1023, 1024, 32766, 32767, 32768};
    static uint64_t counts[4096];
    for (size_t index = 0; index < 8 * COUNT_OF(sizes) * COUNT_OF(tops); index += stride()) {
        Random random = seeded(index);
        size_t n = sizes[index % COUNT_OF(sizes)], eighths = 1 + index / COUNT_OF(sizes) / COUNT_OF(tops), used = 0;
        uint64_t top = tops[index / COUNT_OF(sizes) % COUNT_OF(tops)], least = one_in(&random, 2) ? top - 2 : 1;
        note("with %zu symbols, about %zu eighths used, and counts up to %u", n, eighths, (unsigned)top);
        for (size_t i = 0; i < n; i++) {
            counts[i] = i + 1 == n ? top : below(&random, 8) < eighths ? between(&random, least, top) : 0;
            used += counts[i] > 0;
        }
        uint32_t flags = one_in(&random, 4) ? LLHC_CODE_UNUSED : LLHC_DEFLATE;
        uint32_t limit = tightest_limit(flags == LLHC_CODE_UNUSED ? n : used + 1, 2) + (uint32_t)below(&random, 8);
        Request request = binary_request(BUILD_U32, counts, n, limit, flags);
        verify_with_new_builder(&request);
    }
}

/* Few distinct counts, so that equal ones get two lengths. They are of every size up to 16 bits, where a sort key has
 * room for the symbol, for part of it or for none; and now and then one count is too large for such a key. */
static void sweep_tied_keys(void) {
    uint64_t counts[600];
    for (size_t trial = 0; trial < scaled(1500); trial++) {
        Random random = seeded(trial);
        size_t n = (size_t)between(&random, 33, one_in(&random, 8) ? COUNT_OF(counts) : 130);
        uint64_t values[6];
        note("in trial %lu of tied keys", (unsigned long)trial);
        for (size_t i = 0; i < COUNT_OF(values); i++) values[i] = log_uniform(&random, 33000);
        for (size_t i = 0; i < n; i++) counts[i] = values[below(&random, COUNT_OF(values))];
        if (one_in(&random, 3)) counts[below(&random, n)] = 32767 + log_uniform(&random, 1 << 30);
        uint32_t flags = one_in(&random, 3) ? LLHC_CODE_UNUSED : one_in(&random, 3) ? LLHC_JPEG : LLHC_DEFLATE;
        uint32_t limit = tightest_limit(n + 1, 2) + (uint32_t)below(&random, 14);
        Request request = binary_request(BUILD_U32, counts, n, limit, flags);
        verify_with_new_builder(&request);
    }
}

/* The largest count just below and at each power of two, with alphabets around each power of two. */
void test_key_widths(void) {
    uint64_t counts[1025];
    size_t index = 0;
    sweep_narrow_lanes();
    sweep_tied_keys();
    for (size_t power = 2; power < COUNT_OF(counts); power *= 2) {
        for (size_t n = power - 1; n <= power + 1; n++) {
            for (size_t edge = 12; edge <= 64; edge += stride()) {
                Random random = seeded(index++);
                uint64_t top = (UINT64_C(1) << edge / 2) - 1 + edge % 2;
                note("with %zu symbols and counts of %zu bits", n, (edge + 1) / 2);
                fill_counts(&random, one_in(&random, 2) ? EXTREMES : LOG_UNIFORM, top, counts, n);
                /* The last symbol makes the largest key, which a sentinel might equal. */
                counts[n - 1] = top;
                uint32_t limit = tightest_limit(n, 2) + (uint32_t)below(&random, 8);
                Request request = binary_request(BUILD_U32, counts, n, limit, LLHC_REVERSE_BITS);
                verify_with_new_builder(&request);
            }
        }
    }
}

/* One builder across entry points, sizes, flags and failures. */
void test_reuse(void) {
    uint64_t counts[400];
    llhc_builder *builder = llhc_builder_new(COUNT_OF(counts));
    for (size_t call = 0; call < scaled(3000); call++) {
        Random random = seeded(call);
        Entry entry = (Entry)below(&random, ENTRY_COUNT);
        Request request = draw_request(&random, entry, counts, (size_t)log_uniform(&random, COUNT_OF(counts)));
        note("in call %zu", call);
        verify_build(builder, &request);
    }
    llhc_builder_free(builder);
}

/*
 * Every array, and the builder's own memory, against a page that faults: at either end, at every size up to many
 * vectors, and then moved off the page by every odd alignment.
 */
void test_guard_pages(void) {
    static Trial *const others[] = {trial_lengths, trial_weights, trial_monge, trial_medians, trial_paging};
    for (size_t n = 0; n <= 530; n += stride()) {
        for (size_t variant = 0; variant < 4; variant++) {
            Random random = seeded(n * 4 + variant);
            note("with %zu symbols in variant %zu", n, variant);
            place_buffers(variant % 2 ? AT_END_GUARD : AT_START_GUARD, variant < 2 ? 0 : 1 + n % 63);
            trial_builder(&random, BUILD_U32, n);
            if (n > 140) continue;
            for (Entry entry = BUILD_U32; entry < ENTRY_COUNT; entry++) trial_builder(&random, entry, n);
            for (size_t i = 0; i < COUNT_OF(others); i++) others[i](&random);
        }
    }
}
