/* The tests of codes with stored tables. */
#ifndef TABLES_H
#define TABLES_H

#define TABLE_TESTS(X)                                                                                                 \
    /* table_sweeps.c */                                                                                               \
    X(tables) X(table_guard_pages) X(table_corners) X(table_limits) X(table_alphabets) X(table_scratch)                \
    X(table_digest)                                                                                                    \
    /* table_vectors.c */                                                                                              \
    X(known_tables) X(broken_tables) X(real_tables)                                                                    \
    /* table_savings.c */                                                                                              \
    X(table_savings)                                                                                                   \
    /* table_errors.c */                                                                                               \
    X(table_handles) X(table_errors)                                                                                   \
    /* table_least.c */                                                                                                \
    X(least_deflate) X(least_bzip2)                                                                                    \
    /* footprint.c */                                                                                                  \
    X(table_builder_size) X(table_stack)

#endif
