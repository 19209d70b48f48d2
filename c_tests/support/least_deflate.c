/*
 * With a price for each token, the best lengths and parse are a shortest path over (position, last length, Kraft sum).
 * The search branches on the code-length code, a level at a time. A token that has no length yet is priced at the
 * least that it can still get, so the path is a lower bound, and is exact once the code-length code is complete.
 */
#include "least.h"

#include "check.h"
#include "table_reader.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST = LEAST_DEFLATE_LIMIT, FULL = 1 << LONGEST, LANES = FULL + 8, NEVER = 10000 };
/* The tokens are the lengths from 0, and then DEFLATE's 16, 17 and 18. */
enum { REPEAT = LONGEST + 1, SHORT_ZEROS, LONG_ZEROS, TOKENS, LONGEST_TOKEN = 7 };

/* The fewest bits for each Kraft sum that is still free, in units of 2^-LONGEST. Past FULL all are NEVER. */
typedef struct {
    int16_t bits[LANES + FULL];
} Row;

typedef struct {
    size_t size, used_end;
    /* By the number of symbols done: the sum of their counts, and the paths that far. */
    int sums[LITERALS_AND_LENGTHS + 1];
    struct {
        Row by_last[LONGEST + 1], any;
        /* The least `any` of this position and the seven before it, as far back as the counts are zero. */
        Row recent;
    } at[LITERALS_AND_LENGTHS + 1];
} Alphabet;

typedef struct {
    Alphabet literals, distances;
    /* The bits before the tokens, and the least total so far. */
    int preamble, least;
} Search;

/* A code-length code in the making. `room` is its free Kraft sum, in units of 2^-LONGEST_TOKEN. */
typedef struct {
    int prices[TOKENS], room;
    bool is_settled[TOKENS];
} Partial;

static int weight(int length) {
    return length == 0 ? 0 : FULL >> length;
}

/* The data bits of symbols `from` to `to` at one length, or NEVER if that leaves a used one without a code. */
static int data_bits(const Alphabet *alphabet, size_t from, size_t to, int length) {
    int sum = alphabet->sums[to] - alphabet->sums[from];
    return length == 0 && sum > 0 ? NEVER : sum * length;
}

static void clear(Row *row, size_t lanes) {
    for (size_t lane = 0; lane < lanes; lane++) row->bits[lane] = NEVER;
}

static void relax(Row *restrict to, const Row *restrict from, int taken, int bits) {
    if (taken > FULL || bits >= NEVER) return;
    const int16_t *source = from->bits + taken;
    for (size_t lane = 0; lane < LANES; lane++) {
        int16_t through = (int16_t)(source[lane] + bits);
        to->bits[lane] = MIN(to->bits[lane], through);
    }
}

static void clear_paths(Alphabet *alphabet, size_t lanes) {
    for (size_t end = 0; end <= alphabet->size; end++) {
        for (int length = 0; length <= LONGEST; length++) clear(&alphabet->at[end].by_last[length], lanes);
        clear(&alphabet->at[end].any, lanes);
        clear(&alphabet->at[end].recent, lanes);
    }
}

/* Extends the empty path by every token that lies within the alphabet. */
static void extend_paths(Alphabet *alphabet, const int *prices) {
    for (size_t end = 0, zeros = 0; end <= alphabet->size; end++) {
        Row *rows = alphabet->at[end].by_last;
        zeros = end > 0 && alphabet->sums[end] == alphabet->sums[end - 1] ? zeros + 1 : 0;
        for (int length = 0; length <= LONGEST && end > 0; length++) {
            int bits = prices[length] + data_bits(alphabet, end - 1, end, length);
            relax(&rows[length], &alphabet->at[end - 1].any, weight(length), bits);
            for (size_t run = 3; run <= MIN(6, end); run++) {
                bits = prices[REPEAT] + 2 + data_bits(alphabet, end - run, end, length);
                relax(&rows[length], &alphabet->at[end - run].by_last[length], (int)run * weight(length), bits);
            }
        }
        /* No repeat may follow a run of zeros, so such a path joins no row of `by_last`. */
        Row *any = &alphabet->at[end].any;
        if (zeros >= 3) relax(any, &alphabet->at[end - 3].recent, 0, prices[SHORT_ZEROS] + 3);
        for (size_t run = 11; run <= MIN(138, zeros); run += 8) {
            relax(any, &alphabet->at[end - run].recent, 0, prices[LONG_ZEROS] + 7);
        }
        for (int length = 0; length <= LONGEST; length++) relax(any, &rows[length], 0, 0);
        for (size_t back = 0; back <= MIN(7, zeros); back++) {
            relax(&alphabet->at[end].recent, &alphabet->at[end - back].any, 0, 0);
        }
    }
}

/* The fewest bits of one code, which may list any number of symbols from its last used one on. */
static int cheapest_code(Alphabet *alphabet, const int *prices) {
    clear_paths(alphabet, LANES);
    alphabet->at[0].any.bits[FULL] = 0;
    extend_paths(alphabet, prices);
    int least = NEVER;
    for (size_t count = alphabet->used_end; count <= alphabet->size; count++) {
        least = MIN(least, alphabet->at[count].any.bits[0]);
    }
    return least;
}

static int cheapest(Search *search, const int *prices) {
    return search->preamble + cheapest_code(&search->literals, prices) + cheapest_code(&search->distances, prices);
}

/* Raises each open token's price to a length that fits. Returns false if they cannot complete the code. */
static bool fit_open_tokens(Partial *code) {
    int most = 0;
    for (int token = 0; token < TOKENS; token++) {
        int *price = &code->prices[token];
        if (code->is_settled[token]) continue;
        while (*price <= LONGEST_TOKEN && 1 << (LONGEST_TOKEN - *price) > code->room) ++*price;
        if (*price > LONGEST_TOKEN) {
            *price = NEVER;
            code->is_settled[token] = true;
        } else {
            most += 1 << (LONGEST_TOKEN - *price);
        }
    }
    return most >= code->room;
}

/* `bound` is the cheapest path under `bound_prices`. */
static void branch(Search *search, Partial code, const int *bound_prices, int bound) {
    if (!fit_open_tokens(&code)) return;
    if (bound_prices == NULL || memcmp(bound_prices, code.prices, sizeof code.prices) != 0) {
        bound = cheapest(search, code.prices);
    }
    if (bound >= search->least) return;
    if (code.room == 0) {
        search->least = bound;
        return;
    }
    int next = -1;
    for (int token = 0; token < TOKENS; token++) {
        if (!code.is_settled[token] && (next < 0 || code.prices[token] <= code.prices[next])) next = token;
    }
    Partial settled = code, dearer = code;
    settled.is_settled[next] = true;
    settled.room -= 1 << (LONGEST_TOKEN - code.prices[next]);
    branch(search, settled, code.prices, bound);
    dearer.prices[next]++;
    branch(search, dearer, code.prices, bound);
}

static void start_alphabet(Alphabet *alphabet, const uint32_t *counts, size_t size) {
    alphabet->size = size;
    for (size_t i = 0; i < size; i++) {
        alphabet->sums[i + 1] = alphabet->sums[i] + (int)counts[i];
        if (counts[i] > 0) alphabet->used_end = i + 1;
    }
    clear_paths(alphabet, LANES + FULL);
}

uint32_t least_deflate(const uint32_t *counts, uint32_t bound) {
    Search *search = allocate(1, sizeof *search);
    start_alphabet(&search->literals, counts, LITERALS_AND_LENGTHS);
    start_alphabet(&search->distances, counts + FIRST_DISTANCE, DISTANCES);
    CHECK(counts[END_OF_BLOCK] > 0 && bound < NEVER);
    search->least = (int)bound;
    /* HCLEN follows from the shortest length, which is at most 4 in a complete code of 30 distances. */
    for (int shortest = 4; shortest >= 1; shortest--) {
        Partial code = {.room = 1 << LONGEST_TOKEN};
        for (int token = 0; token < TOKENS; token++) code.prices[token] = token > 0 && token < shortest ? NEVER : 1;
        search->preamble = 5 + 5 + 4 + 3 * (20 - 2 * shortest);
        branch(search, code, NULL, 0);
    }
    uint32_t least = (uint32_t)search->least;
    free(search);
    return least;
}
