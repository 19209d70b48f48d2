#include "graph.h"

#include "check.h"

#include <stdlib.h>

int64_t edge_cost(const Graph *graph, size_t step, size_t from, size_t to) {
    return graph->costs[((step - 1) * graph->nodes + from) * graph->nodes + to];
}

Window edge_window(const Graph *graph, size_t step, size_t to) {
    return graph->windows != NULL ? graph->windows[(step - 1) * graph->nodes + to] : (Window){0, to + 1};
}

bool edge_allowed(const Graph *graph, size_t step, size_t from, size_t to) {
    if (step < 1 || step > graph->steps || from > to || to >= graph->nodes) return false;
    Window window = edge_window(graph, step, to);
    return window.begin <= from && from < window.end;
}

/*
 * A matrix is Monge when no 2 x 2 block has a positive mixed difference, so this draws those differences, and adds a
 * term for each row and each column. Sparse differences make many ties. `bend` adds a squared stride, which pulls
 * cheapest paths away from the graph's borders.
 */
static void draw_costs(Random *random, size_t nodes, int64_t *costs) {
    size_t sparseness = 1 + (size_t)log_uniform(random, 255), spread = (size_t)log_uniform(random, 63);
    int64_t bend = (int64_t)below(random, 3);
    for (size_t from = 0; from < nodes; from++) {
        for (size_t to = 0; to < nodes; to++) {
            int64_t *cost = &costs[from * nodes + to], stride = (int64_t)to - (int64_t)from;
            if (from == 0 || to == 0) {
                *cost = bend * stride * stride + (int64_t)below(random, 2 * spread + 1) - (int64_t)spread;
            } else {
                const int64_t *above = cost - nodes;
                *cost = above[0] + cost[-1] - above[-1] - 2 * bend - one_in(random, sparseness);
            }
        }
    }
}

/* Ends that rise by fits and starts, so that some windows are empty, and some reach past `to`. */
static void draw_windows(Random *random, size_t nodes, Window *windows) {
    size_t reach = 1 + below(random, nodes), haste = 1 + below(random, 4);
    bool open_ended = one_in(random, 8);
    Window window = {0, 0};
    for (size_t to = 0; to < nodes; to++) {
        if (one_in(random, haste)) {
            size_t end = below(random, to + 3);
            window.end = open_ended ? SIZE_MAX : MAX(window.end, end);
        }
        if (one_in(random, haste)) {
            size_t back = below(random, reach + 1);
            window.begin = MAX(window.begin, to + 1 - MIN(back, to + 1));
        }
        windows[to] = window;
    }
}

/* Widens the windows just enough to let one random path through. They still keep their rule. */
static void plant_path(Random *random, Graph *graph) {
    size_t from = 0, last = graph->nodes - 1;
    for (size_t step = 1; step <= graph->steps; step++) {
        size_t left = last - from, stride = below(random, 2 * left / (graph->steps - step + 1) + 2);
        size_t target = step == graph->steps ? last : from + MIN(stride, left);
        Window *windows = &graph->windows[(step - 1) * graph->nodes];
        for (size_t to = 0; to <= target; to++) windows[to].begin = MIN(windows[to].begin, from);
        for (size_t to = target; to <= last; to++) windows[to].end = MAX(windows[to].end, from + 1);
        from = target;
    }
}

static void break_rules(Random *random, Graph *graph) {
    size_t cells = graph->steps * graph->nodes;
    for (size_t i = graph->is_monge ? 0 : 1 + log_uniform(random, cells * graph->nodes); i > 0; i--) {
        size_t edge = below(random, cells * graph->nodes);
        graph->costs[edge] += (int64_t)below(random, 2001) - 1000;
    }
    for (size_t i = graph->windows_keep_rule ? 0 : 1 + log_uniform(random, cells); i > 0; i--) {
        Window *window = &graph->windows[below(random, cells)];
        size_t *end = one_in(random, 2) ? &window->begin : &window->end;
        *end = one_in(random, 8) ? SIZE_MAX : below(random, graph->nodes + 1);
    }
}

Graph graph_draw(Random *random) {
    static const struct {
        size_t nodes, steps;
    } most[] = {{7, 5}, {7, 5}, {7, 5}, {20, 8}, {20, 8}, {40, 12}, {6, 70}, {150, 4}};
    size_t kind = below(random, COUNT_OF(most)), nodes = 1 + below(random, most[kind].nodes);
    Graph graph = {.nodes = nodes, .steps = below(random, most[kind].steps + 1)};
    graph.costs = allocate(graph.steps * nodes * nodes, sizeof *graph.costs);
    graph.windows = one_in(random, 3) ? NULL : allocate(graph.steps * nodes, sizeof *graph.windows);
    graph.is_monge = graph.steps == 0 || !one_in(random, 5);
    graph.windows_keep_rule = graph.steps == 0 || graph.windows == NULL || !one_in(random, 5);
    if (graph.windows != NULL) {
        for (size_t step = 0; step < graph.steps; step++) draw_windows(random, nodes, &graph.windows[step * nodes]);
        for (size_t paths = below(random, 4); paths > 0; paths--) plant_path(random, &graph);
    }
    for (size_t step = 0; step < graph.steps; step++) draw_costs(random, nodes, &graph.costs[step * nodes * nodes]);
    break_rules(random, &graph);
    return graph;
}

void graph_free(Graph graph) {
    free(graph.costs);
    free(graph.windows);
}

int64_t cheapest_by_table(const Graph *graph, size_t *path) {
    size_t nodes = graph->nodes, cells = (graph->steps + 1) * nodes;
    int64_t *least = allocate(cells, sizeof *least);
    size_t *source = allocate(cells, sizeof *source);
    for (size_t cell = 1; cell < cells; cell++) {
        size_t step = cell / nodes, to = cell % nodes;
        least[cell] = UNREACHED;
        for (size_t from = 0; from <= to; from++) {
            if (!edge_allowed(graph, step, from, to) || least[(step - 1) * nodes + from] == UNREACHED) continue;
            int64_t sum = least[(step - 1) * nodes + from] + edge_cost(graph, step, from, to);
            if (sum < least[cell]) {
                least[cell] = sum;
                source[cell] = from;
            }
        }
    }
    int64_t total = least[cells - 1];
    path[graph->steps] = nodes - 1;
    for (size_t step = graph->steps; step > 0; step--) path[step - 1] = source[step * nodes + path[step]];
    free(least);
    free(source);
    return total;
}

/* Tries every way on from `walk[step]`. `lowest` keeps each step's lowest node among the cheapest paths so far. */
static void explore(const Graph *graph, size_t *walk, size_t step, int64_t sum, int64_t *least, size_t *lowest) {
    if (step < graph->steps) {
        for (size_t to = walk[step]; to < graph->nodes; to++) {
            if (!edge_allowed(graph, step + 1, walk[step], to)) continue;
            walk[step + 1] = to;
            explore(graph, walk, step + 1, sum + edge_cost(graph, step + 1, walk[step], to), least, lowest);
        }
    } else if (walk[step] == graph->nodes - 1 && sum <= *least) {
        for (size_t i = 0; i <= step; i++) lowest[i] = sum < *least ? walk[i] : MIN(lowest[i], walk[i]);
        *least = sum;
    }
}

int64_t cheapest_by_brute_force(const Graph *graph, size_t *path) {
    size_t *walk = allocate(graph->steps + 1, sizeof *walk);
    int64_t least = UNREACHED;
    explore(graph, walk, 0, 0, &least, path);
    free(walk);
    return least;
}
