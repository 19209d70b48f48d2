/* The source of every choice that a test makes. */
#ifndef RANDOM_H
#define RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * Choices come from `script` while it lasts, and then from a generator seeded with `state`. The suite gives only a
 * seed and a fuzzer only a script, so both drive the same trials.
 *
 * Draw once in an expression: C leaves the order of operands open, and a seed must mean the same to every compiler.
 */
typedef struct {
    uint64_t state;
    const uint8_t *script;
    size_t script_size;
} Random;

/* From `low` to `high`, both included. */
uint64_t between(Random *random, uint64_t low, uint64_t high);
size_t below(Random *random, size_t bound);
bool one_in(Random *random, size_t odds);
/* From 0 to `high`, with every number of bits about as likely. */
uint64_t log_uniform(Random *random, uint64_t high);
/* Any finite double from +0 up, subnormals included. */
double any_magnitude(Random *random);
void shuffle(Random *random, uint64_t *values, size_t n);

#define PICK(random, array) ((array)[below(random, sizeof(array) / sizeof *(array))])

#endif
