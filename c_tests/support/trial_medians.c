/* The references add up only non-negative terms, so they stay accurate where prefix sums would cancel. */
#include "check.h"
#include "trials.h"
#include "trials_partitions.h"

#include <math.h>
#include <stdlib.h>

typedef enum {
    SMALL_INTEGERS,
    FRACTIONS,
    TIMESTAMPS,
    FAR_CLUSTERS,
    SKEWED,
    OUTLIERS,
    FAR_APART,
    ANY_DOUBLES,
    LAYOUT_COUNT
} Layout;

typedef struct {
    double position, weight;
} Point;

typedef struct {
    /* By rising position. */
    Point *points;
    size_t n, k;
    /* The call gets each point this often. That multiplies every total, and makes a large problem of a small one. */
    size_t copies;
    bool from_left;
} Line;

static double far_apart(Random *random) {
    return ldexp(1, (int)below(random, 512) - 256);
}

static double draw_position(Random *random, Layout layout) {
    double fraction = (double)below(random, 4096) / 4096;
    switch (layout) {
    case SMALL_INTEGERS: return floor(fraction * 12) - 4;
    case FRACTIONS: return fraction / 3 - 0.1;
    case TIMESTAMPS: return 1.7e15 + fraction * 1024;
    case FAR_CLUSTERS: return ((double)below(random, 4) - 1) * 1e12 + fraction;
    case SKEWED: return ldexp(1 + fraction, (int)below(random, 40));
    case OUTLIERS: return one_in(random, 8) ? (fraction - 0.5) * far_apart(random) : floor(fraction * 1000) / 100;
    case FAR_APART: return (fraction - 0.5) * far_apart(random);
    default: return fraction < 0.5 ? -any_magnitude(random) : any_magnitude(random);
    }
}

static double draw_weight(Random *random, Layout layout) {
    if (layout == ANY_DOUBLES) return any_magnitude(random);
    if (layout == FAR_APART || (layout == OUTLIERS && one_in(random, 8))) {
        return one_in(random, 4) ? 0 : far_apart(random) / 3;
    }
    return layout == SMALL_INTEGERS ? (double)below(random, 4) : (double)log_uniform(random, 1000000) / 1000;
}

static int by_position(const void *left, const void *right) {
    double a = ((const Point *)left)->position, b = ((const Point *)right)->position;
    return a < b ? -1 : a > b;
}

/* What `point` pays between centres at `left` and `right`. A side without a centre is infinitely far. */
static double charge(const Line *line, Point point, double left, double right) {
    if (left == -INFINITY && line->from_left) return INFINITY;
    double distance = line->from_left ? point.position - left : fmin(point.position - left, right - point.position);
    return point.weight == 0 ? 0 : point.weight * distance;
}

/* The total for `k` rising `centers`. */
static double total_of(const Line *line, const double *centers) {
    double total = 0;
    size_t next = 0;
    for (size_t i = 0; i < line->n; i++) {
        while (next < line->k && centers[next] <= line->points[i].position) next++;
        total += charge(line, line->points[i], next > 0 ? centers[next - 1] : -INFINITY,
                        next < line->k ? centers[next] : INFINITY);
    }
    return total;
}

static double least_by_brute_force(const Line *line) {
    double least = INFINITY, centers[16];
    for (unsigned chosen = 0; chosen < 1u << line->n; chosen++) {
        size_t count = 0;
        for (size_t i = 0; i < line->n; i++) {
            if (chosen >> i & 1) centers[count++] = line->points[i].position;
        }
        if (count == line->k) least = fmin(least, total_of(line, centers));
    }
    return least;
}

/* The cost of the points `begin..end`, with centres on the two points around them, where there are such. */
static double gap_cost(const Line *line, size_t begin, size_t end) {
    double total = 0, left = begin > 0 ? line->points[begin - 1].position : -INFINITY;
    double right = end < line->n ? line->points[end].position : INFINITY;
    for (size_t i = begin; i < end; i++) total += charge(line, line->points[i], left, right);
    return total;
}

/* Cell (i, c) is the least cost of the points before point i, with c centres among them and one more on point i. */
static double least_by_table(const Line *line) {
    size_t width = line->k + 1;
    double *table = allocate((line->n + 1) * width, sizeof *table);
    for (size_t i = 0; i <= line->n; i++) {
        double *row = &table[i * width];
        for (size_t c = 0; c < width; c++) row[c] = c == 0 ? gap_cost(line, 0, i) : INFINITY;
        for (size_t before = 0; before < i; before++) {
            double gap = gap_cost(line, before + 1, i);
            for (size_t c = 1; c < width; c++) row[c] = MIN(row[c], table[before * width + c - 1] + gap);
        }
    }
    double least = table[line->n * width + line->k];
    free(table);
    return least;
}

static void verify_centers(const Line *line, const double *positions, const size_t *centers, double total,
                           Layout layout) {
    double *places = allocate(line->k, sizeof *places);
    for (size_t c = 0; c < line->k; c++) {
        CHECK(centers[c] < line->n * line->copies);
        places[c] = positions[centers[c]];
        CHECK(c == 0 || places[c - 1] <= places[c]);
        for (size_t before = 0; before < c; before++) CHECK(centers[before] != centers[c]);
    }
    CHECK(!line->from_left || places[0] == line->points[0].position);
    CHECK(isfinite(total) && total >= 0);
    /* No fixed precision finds the optimum among numbers 600 orders of magnitude apart. */
    if (layout != ANY_DOUBLES) {
        double least = least_by_table(line);
        total /= (double)line->copies;
        CHECK(line->n > 9 || fabs(least_by_brute_force(line) - least) <= 1e-12 * least);
        if (!(fabs(total - least) <= 1e-9 * least)) FAIL("the total is %.17g, and the least is %.17g", total, least);
        CHECK(fabs(total_of(line, places) - total) <= 1e-9 * total);
    }
    free(places);
}

void trial_medians(Random *random) {
    Layout layout = (Layout)below(random, LAYOUT_COUNT);
    size_t n = 1 + (size_t)log_uniform(random, one_in(random, 16) ? 200 : 60);
    Line line = {.points = allocate(n, sizeof(Point)), .n = n, .k = 1 + (size_t)log_uniform(random, n - 1)};
    line.from_left = one_in(random, 2);
    line.copies = line.k >= 4 && one_in(random, 8) ? MOST_FOR_ROWS / (n * line.k) + 1 : 1;
    size_t all = n * line.copies;
    bool weighted = one_in(random, 2);
    Buffer positions = buffer_new(all, sizeof(double)), weights = buffer_new(all, sizeof(double));
    Buffer centers = buffer_new(line.k, sizeof(size_t)), total = buffer_new(1, sizeof(double));
    for (size_t i = 0; i < n; i++) {
        line.points[i].position = draw_position(random, layout);
        line.points[i].weight = weighted ? draw_weight(random, layout) : 1;
    }
    for (size_t i = 0; i < all; i++) {
        ((double *)positions.data)[i] = line.points[i % n].position;
        ((double *)weights.data)[i] = line.points[i % n].weight;
    }
    qsort(line.points, n, sizeof *line.points, by_position);

    llhc_solver *solver = llhc_solver_new(all);
    llhc_status status = llhc_medians(solver, positions.data, weighted ? weights.data : NULL, all, line.k,
                                      line.from_left ? LLHC_SERVE_FROM_LEFT : 0, centers.data, total.data);
    if (status == LLHC_ERROR_OVERFLOW && layout == ANY_DOUBLES) {
        CHECK(is_painted(centers.data, centers.size) && is_painted(total.data, total.size));
    } else {
        CHECK(status == LLHC_OK);
        verify_centers(&line, positions.data, centers.data, *(double *)total.data, layout);
    }
    llhc_solver_free(solver);
    buffer_free(positions);
    buffer_free(weights);
    buffer_free(centers);
    buffer_free(total);
    free(line.points);
}
