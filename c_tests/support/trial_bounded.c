#include "bounded.h"
#include "check.h"
#include "first_free.h"
#include "garbage.h"
#include "inputs.h"

#include <stdlib.h>

/* How a trial's bounds depart from 0 and the limit. */
typedef struct {
    /* One symbol in so many gets a greatest length of its own; a least length; a code although it is unused. */
    size_t lower_odds, raise_odds, code_odds;
    /* How far those lengths lie from the plain code's. */
    int reach;
    uint8_t limit;
} Style;

static size_t draw_odds(Random *random, size_t n) {
    const size_t odds[] = {0, 0, 1, 2, 8, n + 1};
    return PICK(random, odds);
}

static bool happens(Random *random, size_t odds) {
    return odds > 0 && one_in(random, odds);
}

static uint8_t draw_near(Random *random, int length, int reach, int low, int high) {
    length += (int)between(random, 0, 2 * (uint64_t)reach) - reach;
    return (uint8_t)MAX(low, MIN(length, high));
}

/* Mostly loosens the greatest lengths until a code fits, and now and then spoils a bound. */
static void draw_bounds(Random *random, Style style, const uint8_t *plain, size_t n, uint8_t *least,
                        uint8_t *greatest) {
    uint64_t kraft = 0;
    for (size_t i = 0; i < n; i++) {
        bool coded = plain[i] > 0 || happens(random, style.code_odds);
        int usual = plain[i] > 0 ? plain[i] : style.limit;
        greatest[i] = style.limit;
        if (happens(random, style.lower_odds)) {
            greatest[i] = coded ? draw_near(random, usual, style.reach, 1, style.limit) : 0;
        }
        least[i] = coded && plain[i] == 0;
        if (coded && happens(random, style.raise_odds)) {
            least[i] = draw_near(random, usual, style.reach, 1, greatest[i]);
        }
        if (coded) kraft += UINT64_C(1) << (32 - greatest[i]);
    }
    for (size_t round = 0; round < 32 && !one_in(random, 30); round++) {
        for (size_t i = 0; i < n && kraft > UINT64_C(1) << 32; i++) {
            if ((plain[i] > 0 || least[i] > 0) && greatest[i] < 32) kraft -= UINT64_C(1) << (32 - ++greatest[i]);
        }
        if (kraft <= UINT64_C(1) << 32) break;
    }
    if (n > 0 && one_in(random, 20)) {
        uint8_t *spoiled = one_in(random, 2) ? least : greatest;
        size_t symbol = below(random, n);
        spoiled[symbol] = (uint8_t)log_uniform(random, 255);
    }
}

llhc_status trial_bounded_of(Random *random, size_t n) {
    Buffer counts = buffer_new(n, sizeof(uint32_t)), least = buffer_new(n, 1), greatest = buffer_new(n, 1);
    uint64_t *wide = allocate(n, sizeof *wide);
    uint8_t *plain = allocate(n, 1);
    Request request = draw_request(random, BUILD_U32, wide, n);
    for (size_t i = 0; i < n; i++) ((uint32_t *)counts.data)[i] = (uint32_t)wide[i];

    Bounded call = {counts.data, n, least.data, greatest.data, draw_any_order(random), true};
    call.with_codes = !one_in(random, 8);
    Style style = {.limit = (uint8_t)MAX(1, MIN(request.limit, 32)), .reach = (int)log_uniform(random, 15)};
    style.lower_odds = draw_odds(random, n);
    style.raise_odds = draw_odds(random, n);
    style.code_odds = draw_odds(random, n);
    while (!reference_lengths(wide, n, 2, style.limit, call.flags, plain)) style.limit++;
    draw_bounds(random, style, plain, n, least.data, greatest.data);
    if (one_in(random, 6)) call.least = NULL;

    Buffer memory = buffer_new(llhc_builder_size(n), 1);
    llhc_builder *builder = llhc_builder_init(memory.data, memory.size, n);
    spoil_scratch(random, memory);
    llhc_status status = verify_bounded(builder, &call);
    buffer_free(memory);
    buffer_free(counts);
    buffer_free(least);
    buffer_free(greatest);
    free(wide);
    free(plain);
    return status;
}

void trial_bounded(Random *random) {
    trial_bounded_of(random, draw_size(random));
}
