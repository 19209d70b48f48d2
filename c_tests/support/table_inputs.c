#include "table_inputs.h"

#include "check.h"
#include "inputs.h"

#include <stdlib.h>
#include <string.h>

typedef enum { AT_START, AT_END, SPREAD, PLACE_COUNT } Place;
typedef enum { ONES, HUNDREDS, HUGE_COUNTS, GOLDEN, HUGE_AND_ONE, ONE_GIANT, KIND_COUNT } Kind;

/* 128 to 130 straddle the end of zstd's direct form. 15 lengths and an end of block are 16 equal DEFLATE codes. */
static const size_t amounts[] = {0, 1, 2, 3, 4, 5, 15, 16, 128, 129, 130, 256, SIZE_MAX};
const size_t corner_count = COUNT_OF(amounts) * PLACE_COUNT * KIND_COUNT;

static uint32_t corner_value(Kind kind, size_t rank) {
    switch (kind) {
    case ONES: return 1;
    case HUNDREDS: return 100;
    case HUGE_COUNTS: return UINT32_MAX;
    case HUGE_AND_ONE: return rank % 2 == 0 ? UINT32_MAX : 1;
    case ONE_GIANT: return rank == 1 ? UINT32_MAX : 1;
    default: {
        /* The 47th Fibonacci number is the last that fits. */
        uint32_t older = 0, newer = 1;
        for (size_t i = 0; i < rank % 47; i++) newer += older, older = newer - older;
        return newer;
    }
    }
}

static void fill_corner(uint32_t *counts, size_t n, size_t amount, Place place, Kind kind) {
    size_t used = MIN(amount, n);
    for (size_t rank = 0; rank < used; rank++) {
        size_t symbol = place == AT_START ? rank : place == AT_END ? n - used + rank : (2 * rank + 1) * n / (2 * used);
        counts[symbol] = corner_value(kind, rank);
    }
}

static void start_request(TableRequest *request, uint32_t format, size_t n) {
    memset(request, 0, sizeof *request);
    request->format = format;
    request->limit = formats[format].limit;
    request->n = n;
}

void make_corner(TableRequest *request, uint32_t format, size_t n, size_t corner) {
    size_t step = corner % COUNT_OF(amounts), style = corner / COUNT_OF(amounts);
    Place place = (Place)(style % PLACE_COUNT);
    Kind kind = (Kind)(style / PLACE_COUNT);
    start_request(request, format, n);
    if (format != LLHC_FORMAT_DEFLATE) {
        fill_corner(request->counts, n, amounts[step], place, kind);
        return;
    }
    /* Lengths at the end meet the next larger amount of distances at the start, to tempt a run to cross. */
    size_t distances = amounts[(step + (place == AT_END ? 1 : style)) % COUNT_OF(amounts)];
    fill_corner(request->counts, LITERALS_AND_LENGTHS, amounts[step], place, kind);
    fill_corner(request->counts + FIRST_DISTANCE, DISTANCES, distances, (Place)((place + 2) % PLACE_COUNT), kind);
}

/* Small counts most often: there the table is a large share of the bits, and the search has most to change. */
static void draw_stretch(Random *random, uint32_t *counts, size_t n) {
    static const uint64_t tops[] = {1, 3, 10, 40, 200, 2000, 65535, 65536, 1 << 23, INT32_MAX, UINT32_MAX};
    uint64_t *wide = allocate(n, sizeof *wide), top = PICK(random, tops);
    size_t used = one_in(random, 2) ? n : (size_t)log_uniform(random, n);
    Shape shape = (Shape)below(random, SHAPE_COUNT);
    fill_counts(random, shape, top, wide, used);
    if (one_in(random, 2)) shuffle(random, wide, n);
    size_t period = one_in(random, 8) ? 2 + below(random, 12) : 1;
    for (size_t i = 0; i < n; i++) counts[i] = i % period == 0 ? (uint32_t)wide[i] : 0;
    free(wide);
}

/* Real alphabets are stretches of like counts between stretches of zeros. */
static void draw_alphabet(Random *random, uint32_t *counts, size_t n) {
    if (one_in(random, 2)) {
        draw_stretch(random, counts, n);
        return;
    }
    for (size_t done = 0, size, stretches = 1 + below(random, 12); done < n && stretches-- > 0; done += size) {
        size = 1 + (size_t)log_uniform(random, n - done - 1);
        if (!one_in(random, 3)) draw_stretch(random, counts + done, size);
    }
}

void draw_table_counts(Random *random, TableRequest *request, uint32_t format, size_t n) {
    start_request(request, format, n);
    if (one_in(random, 8)) {
        make_corner(request, format, n, below(random, corner_count));
    } else if (format == LLHC_FORMAT_DEFLATE) {
        draw_alphabet(random, request->counts, LITERALS_AND_LENGTHS);
        draw_alphabet(random, request->counts + FIRST_DISTANCE, DISTANCES);
    } else {
        draw_alphabet(random, request->counts, n);
    }
    uint32_t tightest = tightest_table_limit(request), own = formats[format].limit;
    const uint32_t limits[] = {own, own, own + 1, 32, 33, 256, LLHC_NO_LIMIT};
    request->limit = one_in(random, 2) ? PICK(random, limits) : tightest + (uint32_t)log_uniform(random, 15);
}

void draw_table_request(Random *random, TableRequest *request, uint32_t format) {
    static const size_t usual[] = {18, 26, 40, 64, 129, 256, 256, 258, 280, 704, MOST_TABLE_SYMBOLS};
    static const size_t forbidden[] = {286, 287, 318, 319};
    size_t fewest = formats[format].fewest_symbols, most = formats[format].most_symbols;
    size_t n = one_in(random, 2) ? PICK(random, usual) : (size_t)log_uniform(random, most);
    draw_table_counts(random, request, format, MIN(MAX(n, fewest), most));
    if (!one_in(random, 16)) return;
    size_t fault = below(random, 4);
    if (fault == 0) request->limit = (uint32_t)below(random, tightest_table_limit(request));
    if (fault == 1) request->n = most + 1;
    if (fault == 2) request->n = below(random, request->n + 1);
    if (fault == 3) request->counts[PICK(random, forbidden)] = 1;
}
