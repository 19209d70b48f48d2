#include "reference.h"

#include "check.h"

#include <llhc.h>
#include <stdlib.h>
#include <string.h>

/* No optimal code is deeper, so a longer limit changes nothing. The Fibonacci numbers pass 2^128 before this. */
#define DEEPEST 190

/* A 128-bit sum, which 32-bit compilers lack. */
typedef struct {
    uint64_t high, low;
} Wide;

typedef struct {
    uint64_t count;
    size_t symbol;
} Leaf;

Statuses reference_flag_faults(uint32_t flags) {
    const uint32_t conflict = LLHC_RESERVE_ALL_ONES | LLHC_LONGEST_FIRST;
    const uint32_t known = conflict | LLHC_REVERSE_BITS | LLHC_AT_LEAST_TWO | LLHC_CODE_UNUSED;
    return ((flags & ~known) != 0 ? ONLY(LLHC_ERROR_UNKNOWN_FLAGS) : 0) |
           ((flags & conflict) == conflict ? ONLY(LLHC_ERROR_CONFLICTING_FLAGS) : 0);
}

uint32_t tightest_limit(size_t symbols, uint32_t radix) {
    uint32_t limit = 1;
    for (uint64_t codewords = radix; codewords < symbols; codewords *= radix) limit++;
    return limit;
}

uint32_t widest_limit(unsigned bits, uint32_t radix) {
    uint64_t largest = UINT64_MAX >> (64 - bits), top_digit = radix - 1;
    uint32_t limit = 1;
    for (uint64_t code = top_digit; code <= (largest - top_digit) / radix; code = code * radix + top_digit) limit++;
    return limit;
}

static int by_rank(const void *left, const void *right) {
    const Leaf *a = left, *b = right;
    if (a->count != b->count) return a->count < b->count ? -1 : 1;
    return a->symbol < b->symbol ? -1 : a->symbol > b->symbol;
}

/* Lists the symbols that get a code, lightest first, and returns how many there are. */
static size_t list_leaves(const uint64_t *counts, size_t n, uint32_t flags, Leaf *leaves) {
    size_t used = 0;
    for (size_t i = 0; i < n; i++) {
        if (counts[i] > 0 || (flags & LLHC_CODE_UNUSED)) leaves[used++] = (Leaf){counts[i], i};
    }
    for (size_t i = 0; i < n && used < 2 && (flags & LLHC_AT_LEAST_TWO); i++) {
        if (counts[i] == 0 && !(flags & LLHC_CODE_UNUSED)) leaves[used++] = (Leaf){0, i};
    }
    qsort(leaves, used, sizeof *leaves, by_rank);
    return used;
}

/*
 * Larmore and Hirschberg's package-merge, for `n` sorted `weights` that fill a tree. Adds to zeroed `depths`.
 *
 * Each level's list is the leaves merged with the packages of the level below. A leaf goes before an equal package,
 * which holds more leaves and so would add more to the sum of lengths: that is the tie rule.
 */
static void package_merge(const uint64_t *weights, size_t n, size_t radix, size_t levels, uint8_t *depths) {
    bool *is_leaf = allocate(levels * 2 * n, sizeof *is_leaf);
    Wide *list = allocate(2 * n, sizeof *list), *packages = allocate(n, sizeof *packages);
    size_t package_count = 0;
    for (size_t level = levels; level-- > 0;) {
        size_t size = 0;
        for (size_t leaf = 0, package = 0; leaf < n || package < package_count; size++) {
            bool take_leaf = package == package_count ||
                             (leaf < n && (packages[package].high > 0 || weights[leaf] <= packages[package].low));
            is_leaf[level * 2 * n + size] = take_leaf;
            list[size] = take_leaf ? (Wide){0, weights[leaf++]} : packages[package++];
        }
        package_count = size / radix;
        for (size_t package = 0; package < package_count; package++) {
            Wide sum = {0, 0};
            for (size_t i = package * radix; i < (package + 1) * radix; i++) {
                sum.low += list[i].low;
                sum.high += list[i].high + (sum.low < list[i].low);
            }
            packages[package] = sum;
        }
    }

    size_t chosen = (n - 1) / (radix - 1) * radix;
    for (size_t level = 0; level < levels; level++) {
        size_t leaves = 0;
        for (size_t i = 0; i < chosen; i++) {
            if (is_leaf[level * 2 * n + i]) depths[leaves++]++;
        }
        chosen = (chosen - leaves) * radix;
    }
    CHECK(chosen == 0);
    free(is_leaf);
    free(list);
    free(packages);
}

bool reference_lengths(const uint64_t *counts, size_t n, uint32_t radix, uint32_t limit, uint32_t flags,
                       uint8_t *lengths) {
    Leaf *leaves = allocate(n, sizeof *leaves);
    size_t used = list_leaves(counts, n, flags, leaves);
    size_t dummies = (flags & LLHC_RESERVE_ALL_ONES) ? 1 : 0;
    bool fits = tightest_limit(used + dummies, radix) <= limit;
    memset(lengths, 0, n);
    if (used + dummies <= radix) {
        for (size_t i = 0; i < used; i++) lengths[leaves[i].symbol] = 1;
    } else if (fits) {
        while ((used + dummies - 1) % (radix - 1) != 0) dummies++;
        uint64_t *weights = allocate(dummies + used, sizeof *weights);
        uint8_t *depths = allocate(dummies + used, sizeof *depths);
        for (size_t i = 0; i < used; i++) weights[dummies + i] = leaves[i].count;
        package_merge(weights, dummies + used, radix, MIN(MIN(limit, DEEPEST), used), depths);
        for (size_t i = 0; i < used; i++) lengths[leaves[i].symbol] = depths[dummies + i];
        free(weights);
        free(depths);
    }
    free(leaves);
    return fits;
}

static uint64_t reversed(uint64_t code, unsigned length) {
    uint64_t result = 0;
    for (unsigned bit = 0; bit < length; bit++, code >>= 1) result = result << 1 | (code & 1);
    return result;
}

void reference_codes(const uint8_t *lengths, size_t n, uint32_t radix, uint32_t flags, uint64_t *codes) {
    unsigned longest = 0;
    for (size_t i = 0; i < n; i++) {
        longest = MAX(longest, lengths[i]);
        codes[i] = 0;
    }
    bool longest_first = flags & LLHC_LONGEST_FIRST;
    uint64_t next = 0;
    for (unsigned turn = 0; turn < longest; turn++) {
        unsigned length = longest_first ? longest - turn : turn + 1;
        for (size_t i = 0; i < n; i++) {
            if (lengths[i] != length) continue;
            codes[i] = (flags & LLHC_REVERSE_BITS) ? reversed(next, length) : next;
            next++;
        }
        /* Going up, a half-used parent is no longer free. */
        next = longest_first ? (next + 1) / 2 : next * radix;
    }
}

uint32_t reference_completeness(const uint8_t *lengths, size_t n, uint32_t radix) {
    uint64_t of_length[256] = {0}, vacant = 1;
    for (size_t i = 0; i < n; i++) of_length[lengths[i]]++;
    for (unsigned length = 1; length < 256; length++) {
        /* More vacant nodes than symbols can never fill up. */
        if (vacant > n) return LLHC_INCOMPLETE;
        if (of_length[length] > vacant * radix) return LLHC_OVERSUBSCRIBED;
        vacant = vacant * radix - of_length[length];
    }
    return vacant == 0 ? LLHC_COMPLETE : LLHC_INCOMPLETE;
}
