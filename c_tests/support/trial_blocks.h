/* The trials of llhc_estimate and llhc_split. */
#ifndef TRIAL_BLOCKS_H
#define TRIAL_BLOCKS_H

#include "table_request.h"
#include "trials.h"

/*
 * Fails unless the estimate of a valid request is within a wide margin of effort 2, which `builder` has, and is the
 * same when a part of the counts comes as `more`.
 */
void verify_estimate(Random *random, llhc_table_builder *builder, const TableRequest *request);

Trial trial_estimate;
/* One stream, at one effort and on every engine, on a builder that starts out full of garbage. */
Trial trial_split;

/* Both calls, on a stream of several blocks and on a faulty one. It allocates nothing, and takes next to no stack. */
void make_block_calls(llhc_table_builder *builder, uint32_t format);

#endif
