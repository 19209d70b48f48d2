#include "bounded_calls.h"

#include "check.h"

#include <string.h>

static uint32_t counts[MOST_BOUNDED_SYMBOLS], codes[MOST_BOUNDED_SYMBOLS];
static uint8_t least[MOST_BOUNDED_SYMBOLS], greatest[MOST_BOUNDED_SYMBOLS], lengths[MOST_BOUNDED_SYMBOLS];

void make_bounded_calls(llhc_builder *builder, size_t n) {
    for (size_t i = 0; i < n; i++) counts[i] = (uint32_t)(i * i % 1000 + 1);
    memset(greatest, 15, n);
    CHECK(llhc_build_bounded(builder, counts, n, NULL, greatest, 0, lengths, codes) == LLHC_OK);

    /* Bounds that the plain code breaks; then a count whose sums saturate. */
    memset(least, 0, n);
    least[0] = 15;
    least[287] = 14;
    greatest[5] = 3;
    CHECK(llhc_build_bounded(builder, counts, n, least, greatest, 0, lengths, codes) == LLHC_OK);
    counts[1] = UINT32_MAX;
    CHECK(llhc_build_bounded(builder, counts, n, least, greatest, LLHC_FIRST_FREE, lengths, codes) == LLHC_OK);

    uint64_t bits;
    CHECK(llhc_build(builder, counts, n, 15, LLHC_FIRST_FREE, lengths, codes) == LLHC_OK);
    CHECK(llhc_codes(lengths, n, LLHC_FIRST_FREE, codes) == LLHC_OK);
    CHECK(llhc_cost_checked(counts, lengths, n, &bits) == LLHC_OK);
}
