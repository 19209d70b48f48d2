/*
 * The general solver: breaks a paragraph into exactly LINES lines of at most WIDTH columns, as evenly as possible.
 *
 * Node i is the gap before word i, and the edge from -> to is a line that holds the words from..to-1.
 */
#include "common/fail.h"
#include <inttypes.h>
#include <string.h>

enum { WIDTH = 30, LINES = 5, WORDS = 23, NODES = WORDS + 1 };

static const char *const words[WORDS] = {
    "A", "greedy", "typesetter", "fills", "each", "line", "to", "the", "brim", "and", "leaves", "what",
    "is", "over", "to", "the", "last,", "instead", "of", "sharing", "the", "spare", "room.",
};

/* `starts[i]` is the column of word i if the whole paragraph were one line. */
static int64_t slack(const int64_t *starts, size_t from, size_t to) {
    return WIDTH - (starts[to] - starts[from] - 1);
}

/* A convex function of a difference of prefix sums is Monge. */
static int64_t squared_slack(void *starts, size_t line, size_t from, size_t to) {
    (void)line;
    return slack(starts, from, to) * slack(starts, from, to);
}

/* A cap breaks the convexity. */
static int64_t capped_slack(void *starts, size_t line, size_t from, size_t to) {
    int64_t cost = squared_slack(starts, line, from, to);
    return cost < 100 ? cost : 100;
}

/* A line has at least one word, and fits. */
static void fitting_lines(void *starts, size_t line, size_t to, size_t *begin, size_t *end) {
    (void)line;
    *begin = *end = to;
    while (*begin > 0 && slack(starts, *begin - 1, to) >= 0) --*begin;
}

static void report(const char *name, llhc_violation at) {
    if (at.step == 0) {
        printf("%s: Monge\n", name);
    } else {
        printf("%s: not Monge at step %zu, from %zu, to %zu\n", name, at.step, at.from, at.to);
    }
}

int main(void) {
    int64_t starts[NODES] = {0};
    for (size_t i = 0; i < WORDS; i++) starts[i + 1] = starts[i] + (int64_t)strlen(words[i]) + 1;

    /* The solver trusts the cost, so test it on a small input. */
    llhc_violation violation;
    must(llhc_monge_check_i64(NODES, LINES, squared_slack, fitting_lines, starts, &violation));
    report("squared slack", violation);
    must(llhc_monge_check_i64(NODES, LINES, capped_slack, fitting_lines, starts, &violation));
    report("capped slack", violation);

    llhc_solver *solver = llhc_solver_new(NODES);
    size_t path[LINES + 1];
    int64_t total;
    must(llhc_monge_i64(solver, NODES, LINES, squared_slack, fitting_lines, starts, path, &total));
    llhc_solver_free(solver);

    for (size_t line = 0; line < LINES; line++) {
        for (size_t i = path[line]; i < path[line + 1]; i++) printf("%s%s", i == path[line] ? "|" : " ", words[i]);
        printf("%*s|\n", (int)slack(starts, path[line], path[line + 1]), "");
    }
    printf("total squared slack: %" PRId64 "\n", total);
    return 0;
}
