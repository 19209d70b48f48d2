/* The tests of partitions and means. */
#ifndef PARTITIONS_H
#define PARTITIONS_H

#define PARTITION_TESTS(X)                                                                                             \
    X(partition) X(means) X(known_means) X(many_parts) X(partition_errors) X(means_errors) X(released_choices)    \
    X(large_exact_choices) X(large_rounded_choices)

#endif
