#include "check.h"
#include "trials.h"
#include "trials_partitions.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define MOST_FOR_BRUTE_FORCE 5

/* A user who is found in some round has cost every cell of that round and of the rounds before. */
static double total_of(const double *chances, size_t n, const uint32_t *round_of_cell) {
    double total = 0;
    for (size_t cell = 0; cell < n; cell++) {
        size_t paged = 0;
        for (size_t other = 0; other < n; other++) paged += round_of_cell[other] <= round_of_cell[cell];
        total += chances[cell] * (double)paged;
    }
    return total;
}

/* Tries every round for each cell from `cell` on, so it does not assume that likely cells go first. */
static double least_by_brute_force(const double *chances, size_t n, size_t rounds, uint32_t *plan, size_t cell) {
    if (cell == n) return total_of(chances, n, plan);
    double least = INFINITY;
    for (plan[cell] = 0; plan[cell] < rounds; plan[cell]++) {
        least = fmin(least, least_by_brute_force(chances, n, rounds, plan, cell + 1));
    }
    return least;
}

static int likeliest_first(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return a > b ? -1 : a < b;
}

/* Sorts `chances`. Each round overwrites the row of the least costs of paging the first so many cells. */
static double least_by_table(double *chances, size_t n, size_t rounds) {
    qsort(chances, n, sizeof *chances, likeliest_first);
    double *row = allocate(n + 1, sizeof *row);
    for (size_t to = 1; to <= n; to++) row[to] = INFINITY;
    for (size_t round = 0; round < rounds; round++) {
        for (size_t to = n; to > 0; to--) {
            double found = 0;
            for (size_t from = to; from-- > 0;) {
                found += chances[from];
                row[to] = MIN(row[to], row[from] + found * (double)to);
            }
        }
    }
    double least = row[n];
    free(row);
    return least;
}

static double draw_chance(Random *random, size_t kind) {
    if (kind == 0) return (double)below(random, 4);
    if (kind == 1) return any_magnitude(random);
    return (double)(kind == 2 ? between(random, 0, 1000) : log_uniform(random, UINT32_MAX)) / 1e4;
}

void trial_paging(Random *random) {
    size_t kind = below(random, 4), n = 1 + (size_t)log_uniform(random, 150);
    size_t rounds = 1 + (size_t)log_uniform(random, n - 1);
    if (one_in(random, 128)) {
        n = 257 + below(random, 64);
        rounds = (size_t)between(random, MOST_FOR_ROWS / n + 1, n);
    }
    Buffer input = buffer_new(n, sizeof(double)), plan = buffer_new(n, sizeof(uint32_t));
    Buffer total = buffer_new(1, sizeof(double));
    double *chances = input.data;
    for (size_t i = 0; i < n; i++) chances[i] = draw_chance(random, kind);
    Buffer sorted = buffer_copy(chances, n, sizeof(double));
    double least = least_by_table(sorted.data, n, rounds), slack = 1e-9 * least;

    llhc_solver *solver = llhc_solver_new(n);
    llhc_status status = llhc_paging(solver, chances, n, rounds, plan.data, total.data);
    if (status == LLHC_ERROR_OVERFLOW && least > DBL_MAX * (1 - 1e-9)) {
        CHECK(is_painted(plan.data, plan.size) && is_painted(total.data, total.size));
    } else {
        uint32_t scratch[MOST_FOR_BRUTE_FORCE];
        CHECK(status == LLHC_OK && isfinite(*(double *)total.data));
        for (size_t i = 0; i < n; i++) CHECK(((uint32_t *)plan.data)[i] < rounds);
        CHECK(fabs(*(double *)total.data - least) <= slack);
        CHECK(fabs(total_of(chances, n, plan.data) - least) <= slack);
        CHECK(n > MOST_FOR_BRUTE_FORCE || fabs(least_by_brute_force(chances, n, rounds, scratch, 0) - least) <= slack);
    }
    llhc_solver_free(solver);
    buffer_free(input);
    buffer_free(sorted);
    buffer_free(plan);
    buffer_free(total);
}
