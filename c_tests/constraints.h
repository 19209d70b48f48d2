/* The tests of codes under constraints. */
#ifndef CONSTRAINTS_H
#define CONSTRAINTS_H

#define CONSTRAINT_TESTS(X)                                                                                            \
    X(bounded_cases) X(bounded) X(bounded_shifts) X(bounded_memory) X(bounded_large) X(bounded_errors)                 \
    X(first_free_cases) X(first_free) X(first_free_errors) X(cost_checked) X(end_symbol)

#endif
