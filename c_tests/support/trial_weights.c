/* Weights that no integer type holds have no one right code, so the answer is held to its promises instead. */
#include "check.h"
#include "inputs.h"
#include "reference.h"
#include "trials.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double draw_weight(Random *random, size_t kind) {
    if (one_in(random, 8)) return one_in(random, 2) ? 0.0 : -0.0;
    if (kind == 0) return any_magnitude(random);
    double fraction = (double)between(random, 1, 1000000) / 1e6;
    return kind == 1 ? fraction : ldexp(fraction, -(int)below(random, kind == 2 ? 40 : 200));
}

/* Rounds the weights up to 62-bit counts, and returns the exponent that brings them all below 1. */
static int round_to_counts(const double *weights, size_t n, uint64_t *counts) {
    double heaviest = 0;
    int exponent;
    for (size_t i = 0; i < n; i++) heaviest = MAX(heaviest, weights[i]);
    frexp(heaviest, &exponent);
    for (size_t i = 0; i < n; i++) counts[i] = weights[i] > 0 ? (uint64_t)ldexp(weights[i], 62 - exponent) + 1 : 0;
    return -exponent;
}

static void verify_nearly_optimal(const double *weights, size_t n, int exponent, uint32_t limit, const uint8_t *lengths,
                                  const uint8_t *best_lengths) {
    double cost = 0, best = 0;
    for (size_t i = 0; i < n; i++) {
        CHECK(lengths[i] <= limit && (lengths[i] > 0) == (best_lengths[i] > 0));
        cost += ldexp(weights[i], exponent) * lengths[i];
        best += ldexp(weights[i], exponent) * best_lengths[i];
        for (size_t later = i + 1; later < n && lengths[i] > 0; later++) {
            if (lengths[later] == 0) continue;
            CHECK(weights[i] <= weights[later] ? lengths[i] >= lengths[later] : lengths[i] <= lengths[later]);
        }
    }
    CHECK(reference_completeness(lengths, n, 2) == reference_completeness(best_lengths, n, 2));
    CHECK(fabs(cost - best) <= 1e-9 * best);
}

void trial_weights(Random *random) {
    size_t n = 2 + (size_t)log_uniform(random, 300), kind = below(random, 4);
    uint32_t flags = draw_flags(random);
    if (reference_flag_faults(flags) != 0) flags = 0;
    uint32_t limit = tightest_limit(n + 1, 2) + (uint32_t)log_uniform(random, 100);
    Buffer input = buffer_new(n, sizeof(double)), lengths = buffer_new(n, 1), codes = buffer_new(n, sizeof(uint64_t));
    double *weights = input.data;
    for (size_t i = 0; i < n; i++) {
        weights[i] = i > 0 && one_in(random, 8) ? weights[below(random, i)] : draw_weight(random, kind);
    }

    uint64_t *counts = allocate(n, sizeof *counts), *right_codes = allocate(n, sizeof *right_codes);
    uint8_t *best_lengths = allocate(n, 1), *first_lengths = allocate(n, 1);
    int exponent = round_to_counts(weights, n, counts);
    CHECK(reference_lengths(counts, n, 2, limit, flags, best_lengths));

    llhc_builder *builder = llhc_builder_new(n);
    CHECK(llhc_build_f64(builder, weights, n, limit, flags, first_lengths, NULL) == LLHC_OK);
    verify_nearly_optimal(weights, n, exponent, limit, first_lengths, best_lengths);
    reference_codes(first_lengths, n, 2, flags, right_codes);
    for (uint32_t engine = 0; engine < ENGINE_COUNT; engine++) {
        if (!use_engine(builder, engine)) continue;
        memset(lengths.data, PAINT, lengths.size);
        memset(codes.data, PAINT, codes.size);
        uint64_t *words = limit <= 64 ? codes.data : NULL;
        CHECK(llhc_build_f64(builder, weights, n, limit, flags, lengths.data, words) == LLHC_OK);
        CHECK(memcmp(lengths.data, first_lengths, n) == 0);
        CHECK(words == NULL || memcmp(words, right_codes, codes.size) == 0);
    }
    llhc_builder_free(builder);
    arrays_free((Arrays){input, lengths, codes});
    free(counts);
    free(right_codes);
    free(best_lengths);
    free(first_lengths);
}
