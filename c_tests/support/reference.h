/* What the code builder must answer, worked out in the plainest way and with no call to the library. */
#ifndef REFERENCE_H
#define REFERENCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A call with several faults may report any of them, so the reference answers with a set of statuses. */
typedef uint32_t Statuses;
#define ONLY(status) ((Statuses)1 << (status))
#define IS_AMONG(status, statuses) ((uint32_t)(status) < 32 && (ONLY(status) & (statuses)) != 0)

/* The faults of `flags` alone. Empty if there are none. */
Statuses reference_flag_faults(uint32_t flags);

/* The shortest limit that has `symbols` codewords. */
uint32_t tightest_limit(size_t symbols, uint32_t radix);

/* The longest limit whose codewords fit `bits` bits, which are 32 or 64. */
uint32_t widest_limit(unsigned bits, uint32_t radix);

/* Writes the optimal lengths under the tie rule, by package-merge. Returns false if the limit is too small. */
bool reference_lengths(const uint64_t *counts, size_t n, uint32_t radix, uint32_t limit, uint32_t flags,
                       uint8_t *lengths);

/* Writes the canonical codewords of `lengths`, which form a prefix code. */
void reference_codes(const uint8_t *lengths, size_t n, uint32_t radix, uint32_t flags, uint64_t *codes);

/* LLHC_INCOMPLETE, LLHC_COMPLETE or LLHC_OVERSUBSCRIBED. */
uint32_t reference_completeness(const uint8_t *lengths, size_t n, uint32_t radix);

#endif
