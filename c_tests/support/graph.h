/* Random layered graphs with tabulated costs and windows, and their cheapest paths by plain methods. */
#ifndef GRAPH_H
#define GRAPH_H

#include "random.h"

typedef struct {
    size_t begin, end;
} Window;

typedef struct {
    size_t nodes, steps;
    /* Small enough that every sum is exact, in a double too. */
    int64_t *costs;
    /* NULL allows every edge. */
    Window *windows;
    bool is_monge, windows_keep_rule;
} Graph;

#define UNREACHED INT64_MAX

Graph graph_draw(Random *random);
void graph_free(Graph graph);

int64_t edge_cost(const Graph *graph, size_t step, size_t from, size_t to);
Window edge_window(const Graph *graph, size_t step, size_t to);
/* False also for a step or a node that the graph does not have. */
bool edge_allowed(const Graph *graph, size_t step, size_t from, size_t to);

/* Both return the least total or UNREACHED, and for a Monge graph write the pointwise smallest cheapest path. */
int64_t cheapest_by_table(const Graph *graph, size_t *path);
int64_t cheapest_by_brute_force(const Graph *graph, size_t *path);

#endif
