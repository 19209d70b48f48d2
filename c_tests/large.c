/*
 * Problems so large that a handle's fixed part no longer hides a shortage in its bytes for each item. Every handle is
 * of the exact size. The solver's answers are known in closed form, as the full table would take too long.
 */
#include "suite.h"
#include "support/inputs.h"
#include "support/reference.h"

#include <stdlib.h>

/* Past the sizes that sorting networks take, and past 16-bit symbols. */
void test_large_alphabets(void) {
    static const size_t sizes[] = {4095, 4096, 4097, 9000};
    uint64_t *counts = allocate(70000, sizeof *counts);
    for (size_t index = 0; index < SHAPE_COUNT * (COUNT_OF(sizes) + 1); index += stride()) {
        Random random = seeded(index);
        Shape shape = (Shape)(index % SHAPE_COUNT);
        bool huge = index >= SHAPE_COUNT * COUNT_OF(sizes);
        if (huge && shape != ZIPF && shape != LOG_UNIFORM && shape != TINY) continue;
        size_t n = huge ? 65535 + index % 3 : sizes[index / SHAPE_COUNT];
        note("with %zu symbols of shape %d", n, (int)shape);
        fill_counts(&random, shape, UINT32_MAX >> below(&random, 20), counts, n);
        shuffle(&random, counts, n);
        uint32_t limit = tightest_limit(n, 2) + (uint32_t)below(&random, 4);
        Request request = binary_request(BUILD_U32, counts, n, limit, (uint32_t)below(&random, 4));
        verify_with_new_builder(&request);
    }
    free(counts);
}

/* The radixes next to `n` and `n` / 2 need the most dummy symbols. */
void test_large_wide_alphabets(void) {
    enum { N = 20000 };
    static const uint32_t radixes[] = {2, 3, 256, N / 2, N / 2 + 1, N - 1};
    uint64_t *counts = allocate(N, sizeof *counts);
    for (size_t index = 0; index < 2 * (2 + COUNT_OF(radixes)); index += stride()) {
        Random random = seeded(index);
        Entry entry = (Entry)MIN(BUILD_U64 + index / 2, BUILD_RADIX);
        note("in case %zu", index);
        fill_counts(&random, LOG_UNIFORM, index % 2 ? largest_count(entry) : UINT32_MAX, counts, N);
        for (size_t i = 0; i < N; i++) counts[i] = MAX(counts[i], 1);
        Request request = binary_request(entry, counts, N, 0, 0);
        if (entry == BUILD_RADIX) request.radix = radixes[index / 2 - 2];
        request.limit = tightest_limit(N, request.radix) + (request.radix == 2 ? 8 : 1);
        verify_with_new_builder(&request);
    }
    free(counts);
}

static int64_t squared_stride(void *user, size_t step, size_t from, size_t to) {
    (void)user, (void)step;
    return (int64_t)(to - from) * (int64_t)(to - from);
}

/* Squared strides are cheapest when they differ by at most 1, and the smallest path takes the short ones first. */
void test_long_paths(void) {
    static const struct {
        size_t nodes, steps;
    } shapes[] = {{50000, 7}, {500, 400}, {4, 20000}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        size_t nodes = shapes[i].nodes, steps = shapes[i].steps, *path = allocate(steps + 1, sizeof *path);
        size_t shorter = (nodes - 1) / steps, short_steps = steps - (nodes - 1) % steps;
        int64_t total, sum = 0;
        note("with %zu nodes", nodes);
        llhc_solver *solver = llhc_solver_new(nodes);
        CHECK(llhc_monge_i64(solver, nodes, steps, squared_stride, NULL, NULL, path, &total) == LLHC_OK);
        for (size_t step = 1; step <= steps; step++) {
            CHECK(path[step] == path[step - 1] + shorter + (step > short_steps));
            sum += squared_stride(NULL, step, path[step - 1], path[step]);
        }
        CHECK(path[0] == 0 && total == sum);
        llhc_solver_free(solver);
        free(path);
    }
}

/* The numbers below `n` in random order, to be freed. */
static uint64_t *permutation(size_t n) {
    Random random = seeded(n);
    uint64_t *order = allocate(n, sizeof *order);
    for (size_t i = 0; i < n; i++) order[i] = i;
    shuffle(&random, order, n);
    return order;
}

/* Clusters of evenly spaced points, so far apart that each gets one centre: its middle point, or its first. */
static void verify_clusters(size_t clusters, size_t half, bool from_left) {
    const double distance = 1e12, spacing = 0.125;
    size_t size = 2 * half + 1, n = clusters * size, *centers = allocate(clusters, sizeof *centers);
    uint64_t *order = permutation(n);
    double *positions = allocate(n, sizeof *positions), total;
    for (size_t i = 0; i < n; i++) positions[order[i]] = (double)(i / size) * distance + (double)(i % size) * spacing;
    note("with %zu clusters", clusters);

    llhc_solver *solver = llhc_solver_new(n);
    uint32_t flags = from_left ? LLHC_SERVE_FROM_LEFT : 0;
    CHECK(llhc_medians(solver, positions, NULL, n, clusters, flags, centers, &total) == LLHC_OK);
    CHECK(total == (double)(clusters * half * (from_left ? size : half + 1)) * spacing);
    for (size_t c = 0; c < clusters; c++) CHECK(centers[c] == order[c * size + (from_left ? 0 : half)]);
    llhc_solver_free(solver);
    free(positions);
    free(order);
    free(centers);
}

void test_many_points(void) {
    for (int from_left = 0; from_left < 2; from_left++) {
        verify_clusters(5, 2000, from_left);
        verify_clusters(1000, 0, from_left);
    }
}

/* Equally likely cells are best cut into equal rounds. */
void test_many_cells(void) {
    const size_t rounds = 6, each = 5000, n = rounds * each;
    double *chances = allocate(n, sizeof *chances), total;
    uint32_t *round_of_cell = allocate(n, sizeof *round_of_cell);
    size_t *cells_in = allocate(rounds, sizeof *cells_in);
    for (size_t i = 0; i < n; i++) chances[i] = 0.5;
    llhc_solver *solver = llhc_solver_new(n);
    CHECK(llhc_paging(solver, chances, n, rounds, round_of_cell, &total) == LLHC_OK);
    CHECK(total == 0.5 * (double)(each * each * rounds * (rounds + 1) / 2));
    for (size_t i = 0; i < n; i++) CHECK(round_of_cell[i] < rounds && ++cells_in[round_of_cell[i]] <= each);
    llhc_solver_free(solver);
    free(cells_in);
    free(round_of_cell);
    free(chances);
}
