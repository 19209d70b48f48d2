/*
 * How medians and paging choose among ties, on inputs that are full of ties and near ties. Small problems choose as
 * release 0.1.0 did, whether exact sums or rounding decide the tie. Large ones do so where no sum rounds, and otherwise
 * choose alike on every CPU.
 */
#include "suite.h"
#include "support/trials_partitions.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CASES = 2000, LARGE_CASES = 150, KINDS = 11 };

/* No product here is both rounded and added to, so every compiler makes the same numbers. */
static void fill_values(Random *random, double *values, size_t n) {
    size_t kind = below(random, KINDS);
    uint64_t range = 1 + log_uniform(random, 2000);
    int shift = (int)below(random, 45);
    for (size_t i = 0; i < n; i++) {
        double whole = (double)between(random, 0, range), fraction = ldexp((double)between(random, 0, 1ull << 53), -53);
        const double choices[KINDS] = {
            whole,
            (double)i,
            (double)(i % 2048) * 0.1,
            whole * 0.01,
            1.7e15 + whole,
            fraction,
            ldexp(fraction, (int)whole % 12),
            ldexp(floor(fraction * 8), shift) + ldexp(whole, -8),
            ldexp(floor(ldexp(fraction, shift)), -shift),
            /* Even steps, off by little more than rounding. */
            (double)(i % 2048) + ldexp(whole, -41 + shift / 4),
            i > 0 && fraction < 0.3 ? values[(size_t)whole % i] : fraction,
        };
        values[i] = choices[kind];
    }
}

/* Small whole numbers: at random, in even steps, in far clusters, or with a heavy tail. */
static void fill_exact_values(Random *random, double *values, size_t n, unsigned bits) {
    size_t kind = below(random, 4);
    uint64_t range = log_uniform(random, 1u << bits / 2);
    for (size_t i = 0; i < n; i++) {
        uint64_t whole = between(random, 0, range), tail = log_uniform(random, 1u << bits);
        const uint64_t choices[] = {whole, i % (range + 1), (tail % 4 << bits) + whole, tail};
        values[i] = (double)choices[kind];
    }
}

static uint64_t mix(uint64_t digest, uint64_t value) {
    digest = (digest ^ value) * 0x9e3779b97f4a7c15;
    return digest ^ digest >> 29;
}

typedef enum { SMALL, LARGE_EXACT, LARGE_ROUNDED } Family;

static uint64_t digest_of_case(uint64_t seed, Family family) {
    Random random = {.state = seed};
    size_t n = family == SMALL ? 6 + (size_t)log_uniform(&random, 500) : 400 + below(&random, 3000);
    size_t call = below(&random, 6), fewest = family == SMALL ? 3 : MOST_FOR_ROWS / n + 1;
    size_t k = fewest + (size_t)log_uniform(&random, MIN(n - fewest, family == SMALL ? 60 : 300));
    double *values = allocate(n, sizeof *values), *weights = allocate(n, sizeof *weights), total;
    size_t *centers = allocate(n, sizeof *centers);
    uint32_t *rounds = allocate(n, sizeof *rounds);
    if (family == LARGE_EXACT) {
        fill_exact_values(&random, values, n, call == 0 ? 20 : 28);
        fill_exact_values(&random, weights, n, 6);
    } else {
        fill_values(&random, values, n);
        fill_values(&random, weights, n);
    }
    llhc_solver *solver = llhc_solver_new(n);
    uint32_t flags = call < 4 ? 0 : LLHC_SERVE_FROM_LEFT;
    if (call == 0) CHECK(llhc_paging(solver, values, n, k, rounds, &total) == LLHC_OK);
    else CHECK(llhc_medians(solver, values, call % 2 ? weights : NULL, n, k, flags, centers, &total) == LLHC_OK);
    uint64_t digest;
    memcpy(&digest, &total, sizeof digest);
    for (size_t i = 0; i < n; i++) digest = mix(digest, centers[i] + rounds[i]);
    llhc_solver_free(solver);
    free(values);
    free(weights);
    free(centers);
    free(rounds);
    return digest;
}

static void verify_digest(Family family, uint64_t cases, uint64_t expected) {
    uint64_t digest = 0;
    for (uint64_t seed = 0; seed < cases; seed++) digest = mix(digest, digest_of_case(seed, family));
    if (digest != expected) FAIL("the digest is 0x%016llx", (unsigned long long)digest);
}

/* The digest of release 0.1.0. */
void test_released_choices(void) {
    verify_digest(SMALL, CASES, 0x5d996fa7efb39b0b);
}

/* The digest of release 0.1.1. */
void test_large_exact_choices(void) {
    verify_digest(LARGE_EXACT, LARGE_CASES, 0x98da80c227412684);
}

/* This digest holds the CPUs together, and no more: a change of method may change it. */
void test_large_rounded_choices(void) {
    verify_digest(LARGE_ROUNDED, LARGE_CASES, 0xc1f578c0ae53b7a5);
}
