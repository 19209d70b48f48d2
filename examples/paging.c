/* Paging: a network looks for a phone in one group of cells after another. More rounds page fewer cells. */
#include "common/fail.h"
#include <inttypes.h>

enum { CELLS = 8, MAX_ROUNDS = 4 };

int main(void) {
    const double probabilities[CELLS] = {0.05, 0.41, 0.02, 0.13, 0.01, 0.26, 0.08, 0.04};
    llhc_solver *solver = llhc_solver_new(CELLS);
    puts("rounds  cells paged  round of each cell");
    for (size_t rounds = 1; rounds <= MAX_ROUNDS; rounds++) {
        uint32_t round_of_cell[CELLS];
        double expected;
        must(llhc_paging(solver, probabilities, CELLS, rounds, round_of_cell, &expected));
        printf("%6zu  %11.2f ", rounds, expected);
        for (size_t cell = 0; cell < CELLS; cell++) printf(" %" PRIu32, round_of_cell[cell]);
        putchar('\n');
    }
    llhc_solver_free(solver);
    return 0;
}
