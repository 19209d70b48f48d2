/* The trials of partitions and means, and what those of medians and paging share. */
#ifndef TRIALS_PARTITIONS_H
#define TRIALS_PARTITIONS_H

#include "trials.h"

/* llhc_partition_f64, also with costs that are not Monge. */
Trial trial_partition;
Trial trial_means;

/* Medians and paging change their method where n x k is more than this. */
#define MOST_FOR_ROWS 65536

#endif
