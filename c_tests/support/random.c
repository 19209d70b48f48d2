#include "random.h"

#include <float.h>
#include <string.h>

/* Two steps of a linear congruential generator, of which only the high halves are random enough. */
static uint64_t generate(Random *random) {
    uint64_t value = 0;
    for (int half = 0; half < 2; half++) {
        random->state = random->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
        value = value << 32 | random->state >> 32;
    }
    return value;
}

uint64_t between(Random *random, uint64_t low, uint64_t high) {
    uint64_t span = high - low;
    uint64_t value = random->script_size == 0 ? generate(random) : 0;
    for (uint64_t rest = span; rest != 0 && random->script_size > 0; rest >>= 8) {
        value = value << 8 | *random->script++;
        random->script_size--;
    }
    return low + (span == UINT64_MAX ? value : value % (span + 1));
}

size_t below(Random *random, size_t bound) {
    return (size_t)between(random, 0, bound - 1);
}

bool one_in(Random *random, size_t odds) {
    return below(random, odds) == odds - 1;
}

uint64_t log_uniform(Random *random, uint64_t high) {
    size_t width = 64 - (size_t)__builtin_clzll(high | 1);
    return between(random, 0, high >> below(random, width));
}

double any_magnitude(Random *random) {
    double value = DBL_MAX;
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits = between(random, 0, bits);
    memcpy(&value, &bits, sizeof bits);
    return value;
}

void shuffle(Random *random, uint64_t *values, size_t n) {
    for (; n > 1; n--) {
        size_t other = below(random, n);
        uint64_t last = values[n - 1];
        values[n - 1] = values[other];
        values[other] = last;
    }
}
