#include "check.h"
#include "graph.h"
#include "reference.h"
#include "trials.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The callbacks' view of a graph. Scaling its costs changes no path, and reaches the ends of both number types. */
typedef struct {
    Graph graph;
    int64_t factor;
    int exponent;
    /* The reference's answer, before scaling. */
    int64_t least;
    size_t *best_path;
    /* For cost_poisoned: what every edge of one cost gets instead. */
    int64_t poisoned_cost;
    double poison;
} Problem;

static int64_t checked_cost(const Problem *problem, size_t step, size_t from, size_t to) {
    CHECK(edge_allowed(&problem->graph, step, from, to));
    return edge_cost(&problem->graph, step, from, to);
}

static int64_t cost_i64(void *user, size_t step, size_t from, size_t to) {
    return checked_cost(user, step, from, to) * ((Problem *)user)->factor;
}

static double cost_f64(void *user, size_t step, size_t from, size_t to) {
    return ldexp((double)checked_cost(user, step, from, to), ((Problem *)user)->exponent);
}

static double cost_poisoned(void *user, size_t step, size_t from, size_t to) {
    const Problem *problem = user;
    int64_t cost = checked_cost(problem, step, from, to);
    return cost == problem->poisoned_cost ? problem->poison : (double)cost;
}

static void window(void *user, size_t step, size_t to, size_t *begin, size_t *end) {
    const Graph *graph = &((Problem *)user)->graph;
    CHECK(step >= 1 && step <= graph->steps && to < graph->nodes);
    *begin = edge_window(graph, step, to).begin;
    *end = edge_window(graph, step, to).end;
}

/* Fails unless `path` is a path of the graph. */
static int64_t total_of(const Problem *problem, const size_t *path) {
    const Graph *graph = &problem->graph;
    int64_t sum = 0;
    CHECK(path[0] == 0 && path[graph->steps] == graph->nodes - 1);
    for (size_t step = 1; step <= graph->steps; step++) sum += checked_cost(problem, step, path[step - 1], path[step]);
    return sum;
}

static Statuses allowed_statuses(const Problem *problem, bool in_doubles) {
    const Graph *graph = &problem->graph;
    Statuses statuses = graph->windows_keep_rule ? 0 : ONLY(LLHC_ERROR_BAD_WINDOW) | ONLY(LLHC_ERROR_NO_PATH);
    if (problem->least == UNREACHED) return statuses | ONLY(LLHC_ERROR_NO_PATH);
    if (in_doubles || problem->factor == 1) return statuses | ONLY(LLHC_OK);
    if (!graph->is_monge || !graph->windows_keep_rule) return statuses | ONLY(LLHC_OK) | ONLY(LLHC_ERROR_OVERFLOW);
    int64_t total;
    return __builtin_mul_overflow(problem->least, problem->factor, &total) ? ONLY(LLHC_ERROR_OVERFLOW) : ONLY(LLHC_OK);
}

static void verify_solve(llhc_solver *solver, Problem *problem, bool in_doubles, bool with_path) {
    const Graph *graph = &problem->graph;
    Buffer path = buffer_new(graph->steps + 1, sizeof(size_t)), total = buffer_new(1, sizeof(int64_t));
    size_t *nodes = with_path ? path.data : NULL;
    llhc_status status =
        in_doubles ? llhc_monge_f64(solver, graph->nodes, graph->steps, cost_f64, graph->windows ? window : NULL,
                                    problem, nodes, total.data)
                   : llhc_monge_i64(solver, graph->nodes, graph->steps, cost_i64, graph->windows ? window : NULL,
                                    problem, nodes, total.data);
    if (!IS_AMONG(status, allowed_statuses(problem, in_doubles))) {
        FAIL("unexpected status: %s", llhc_status_message(status));
    } else if (status != LLHC_OK) {
        CHECK(is_painted(path.data, path.size) && is_painted(total.data, total.size));
    } else {
        CHECK(in_doubles || *(int64_t *)total.data % problem->factor == 0);
        double found = in_doubles ? ldexp(*(double *)total.data, -problem->exponent)
                                  : (double)(*(int64_t *)total.data / problem->factor);
        CHECK(found >= (double)problem->least);
        CHECK(!with_path || found == (double)total_of(problem, nodes));
        if (graph->is_monge && graph->windows_keep_rule) {
            CHECK(found == (double)problem->least);
            CHECK(!with_path || memcmp(nodes, problem->best_path, path.size) == 0);
        }
    }
    buffer_free(path);
    buffer_free(total);
}

/* The solver need not look at every edge, so it may miss the poison. It may not hand it on. */
static void verify_poisoned(llhc_solver *solver, Problem *problem) {
    const Graph *graph = &problem->graph;
    Buffer path = buffer_new(graph->steps + 1, sizeof(size_t)), total = buffer_new(1, sizeof(double));
    llhc_status status = llhc_monge_f64(solver, graph->nodes, graph->steps, cost_poisoned,
                                        graph->windows ? window : NULL, problem, path.data, total.data);
    Statuses noticed = isnan(problem->poison) ? ONLY(LLHC_ERROR_NOT_A_NUMBER) : ONLY(LLHC_ERROR_OVERFLOW);
    CHECK(IS_AMONG(status, allowed_statuses(problem, true) | noticed));
    if (status == LLHC_OK) {
        CHECK(isfinite(*(double *)total.data) && total_of(problem, path.data) >= problem->least);
    } else {
        CHECK(is_painted(path.data, path.size) && is_painted(total.data, total.size));
    }
    buffer_free(path);
    buffer_free(total);
}

static bool violates(const Graph *graph, llhc_violation at, int64_t tolerance) {
    int64_t excess = 0;
    for (size_t corner = 0; corner < 4; corner++) {
        size_t down = corner / 2, across = corner % 2;
        if (!edge_allowed(graph, at.step, at.from + down, at.to + across)) return false;
        excess += (down == across ? 1 : -1) * edge_cost(graph, at.step, at.from + down, at.to + across);
    }
    return excess > tolerance;
}

static llhc_violation first_violation(const Graph *graph, int64_t tolerance) {
    llhc_violation at;
    for (at.step = 1; at.step <= graph->steps; at.step++) {
        for (at.to = 0; at.to < graph->nodes; at.to++) {
            for (at.from = 0; at.from < at.to; at.from++) {
                if (violates(graph, at, tolerance)) return at;
            }
        }
    }
    return (llhc_violation){0, 0, 0};
}

/* Only the check in doubles has a `tolerance`. */
static void verify_check(Problem *problem, bool in_doubles, int64_t tolerance) {
    const Graph *graph = &problem->graph;
    llhc_violation found, first = first_violation(graph, tolerance);
    memset(&found, PAINT, sizeof found);
    llhc_status status =
        in_doubles ? llhc_monge_check_f64(graph->nodes, graph->steps, cost_f64, graph->windows ? window : NULL, problem,
                                          ldexp((double)tolerance, problem->exponent), &found)
                   : llhc_monge_check_i64(graph->nodes, graph->steps, cost_i64, graph->windows ? window : NULL, problem,
                                          &found);
    CHECK(first.step == 0 || !graph->is_monge);
    if (status == LLHC_ERROR_BAD_WINDOW && !graph->windows_keep_rule) {
        CHECK(is_painted(&found, sizeof found));
    } else {
        CHECK(status == LLHC_OK && found.step == first.step && found.from == first.from && found.to == first.to);
    }
}

/* The factor that takes the costliest edge to the end of the 64-bit range. */
static int64_t largest_factor(const Graph *graph) {
    int64_t largest = 1;
    for (size_t i = 0; i < graph->steps * graph->nodes * graph->nodes; i++) {
        largest = MAX(largest, llabs(graph->costs[i]));
    }
    return INT64_MAX / largest;
}

void trial_monge(Random *random) {
    static const double poisons[] = {NAN, INFINITY, -INFINITY, DBL_MAX, -DBL_MAX};
    bool huge = one_in(random, 3);
    Problem problem = {.exponent = (int)below(random, 2000) - 1074};
    problem.poison = PICK(random, poisons);
    problem.poisoned_cost = (int64_t)log_uniform(random, 255) - 4;
    int64_t tolerance = (int64_t)log_uniform(random, 1000);
    Graph graph = problem.graph = graph_draw(random);
    problem.factor = huge ? largest_factor(&graph) : 1;
    problem.best_path = allocate(graph.steps + 1, sizeof(size_t));
    problem.least = cheapest_by_table(&graph, problem.best_path);

    if (graph.nodes <= 7 && graph.steps <= 5) {
        size_t lowest[6];
        CHECK(cheapest_by_brute_force(&graph, lowest) == problem.least);
        if (problem.least != UNREACHED && graph.is_monge && graph.windows_keep_rule) {
            CHECK(memcmp(lowest, problem.best_path, (graph.steps + 1) * sizeof *lowest) == 0);
        }
    }

    llhc_solver *solver = llhc_solver_new(graph.nodes);
    for (int in_doubles = 0; in_doubles < 2; in_doubles++) {
        verify_solve(solver, &problem, in_doubles, true);
        verify_solve(solver, &problem, in_doubles, false);
        verify_check(&problem, in_doubles, in_doubles ? tolerance : 0);
    }
    verify_poisoned(solver, &problem);
    llhc_solver_free(solver);
    free(problem.best_path);
    graph_free(graph);
}
