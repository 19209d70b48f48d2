/* Medians on a line: which towns along a road should get the depots, for the least distance driven? */
#include "common/fail.h"

enum { TOWNS = 8, DEPOTS = 3 };

/* The towns may come in any order. */
static const double kilometres[TOWNS] = {42, 0, 95, 7, 51, 12, 88, 60};
static const double deliveries[TOWNS] = {30, 5, 12, 20, 8, 9, 25, 10};

static void place_depots(llhc_solver *solver, const char *name, uint32_t flags) {
    size_t depots[DEPOTS];
    double total;
    must(llhc_medians(solver, kilometres, deliveries, TOWNS, DEPOTS, flags, depots, &total));
    printf("%s: depots at km", name);
    for (size_t i = 0; i < DEPOTS; i++) printf(" %g", kilometres[depots[i]]);
    printf(", %g km driven\n", total);
}

int main(void) {
    llhc_solver *solver = llhc_solver_new(TOWNS);
    place_depots(solver, "two-way road", 0);
    place_depots(solver, "one-way road", LLHC_SERVE_FROM_LEFT);
    llhc_solver_free(solver);
    return 0;
}
