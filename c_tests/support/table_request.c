#include "table_request.h"

#include "check.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const Format formats[FORMAT_COUNT] = {
    [LLHC_FORMAT_DEFLATE] = {"DEFLATE", DEFLATE_SYMBOLS, DEFLATE_SYMBOLS, 15, LLHC_DEFLATE},
    [LLHC_FORMAT_BROTLI] = {"Brotli", 1, 1128, 15, LLHC_BROTLI},
    [LLHC_FORMAT_WEBP] = {"WebP", 1, MOST_TABLE_SYMBOLS, 15, LLHC_BROTLI},
    [LLHC_FORMAT_ZSTD] = {"zstd", 0, 256, 11, LLHC_ZSTD},
    [LLHC_FORMAT_BZIP2] = {"bzip2", 3, 258, 20, LLHC_BZIP2},
    [LLHC_FORMAT_JPEG] = {"JPEG", 0, 256, 16, LLHC_JPEG},
};

/* These need `request` and `effort` in scope. */
#define WRONG(...) (print_table_request(request, effort), FAIL(__VA_ARGS__))
#define EXPECT(condition) ((condition) ? (void)0 : WRONG("not true: %s", #condition))

/* A call's arrays, each of its exact size. An output that is left out stays painted. */
typedef struct {
    Buffer counts, lengths, codes, table, bits;
    llhc_status status;
} Call;

enum { WITH_CODES = 1, WITH_TABLE = 2 };

uint64_t total_bits(llhc_bits bits) {
    return bits.table + bits.data;
}

size_t table_bytes(llhc_bits bits) {
    return (size_t)((bits.table + 7) / 8);
}

void print_table_request(const TableRequest *request, uint32_t effort) {
    fprintf(stderr, "%s at effort %" PRIu32 " and limit %" PRIu32 ", with %zu symbols and these symbol:count pairs:\n",
            formats[request->format].name, effort, request->limit, request->n);
    for (size_t i = 0; i < request->n; i++) {
        if (request->counts[i] > 0) fprintf(stderr, "%zu:%" PRIu32 " ", i, request->counts[i]);
    }
    fputc('\n', stderr);
}

/* The symbol after the last one with a count. */
static size_t used_end(const TableRequest *request) {
    size_t end = request->n;
    while (end > 0 && request->counts[end - 1] == 0) end--;
    return end;
}

/* The count from which effort 0 builds: a symbol that must have a code counts at least once. */
static uint32_t raised_count(const TableRequest *request, size_t symbol) {
    bool needs_code = request->format == LLHC_FORMAT_BZIP2;
    needs_code |= request->format == LLHC_FORMAT_DEFLATE && symbol == END_OF_BLOCK;
    needs_code |= request->format == LLHC_FORMAT_JPEG && symbol == 0 && used_end(request) == 0;
    return MAX(request->counts[symbol], (uint32_t)needs_code);
}

static size_t used_symbols(const TableRequest *request, size_t from, size_t to) {
    size_t used = 0;
    for (size_t i = from; i < to; i++) used += raised_count(request, i) > 0;
    return used;
}

/* Where the first alphabet ends. Only DEFLATE has a second. */
static size_t first_alphabet(const TableRequest *request) {
    return request->format == LLHC_FORMAT_DEFLATE ? MIN(request->n, FIRST_DISTANCE) : request->n;
}

uint32_t tightest_table_limit(const TableRequest *request) {
    size_t split = first_alphabet(request);
    size_t first = used_symbols(request, 0, split), second = used_symbols(request, split, request->n);
    return tightest_limit(MAX(MAX(first + (request->format == LLHC_FORMAT_JPEG), second), 2), 2);
}

Statuses table_faults(const TableRequest *request) {
    const Format *format = &formats[request->format];
    Statuses faults = 0;
    if (request->n < format->fewest_symbols || request->n > format->most_symbols) {
        faults |= ONLY(LLHC_ERROR_BAD_ALPHABET);
    } else if (request->format == LLHC_FORMAT_DEFLATE) {
        size_t forbidden = used_symbols(request, LITERALS_AND_LENGTHS, FIRST_DISTANCE) +
                           used_symbols(request, FIRST_DISTANCE + DISTANCES, DEFLATE_SYMBOLS);
        if (forbidden > 0) faults |= ONLY(LLHC_ERROR_FORBIDDEN_SYMBOL);
    }
    if (request->format == LLHC_FORMAT_ZSTD && used_symbols(request, 0, request->n) < 2) {
        faults |= ONLY(LLHC_ERROR_TOO_FEW_SYMBOLS);
    }
    if (request->limit < tightest_table_limit(request)) {
        faults |= ONLY(request->limit == 0 ? LLHC_ERROR_ZERO_LIMIT : LLHC_ERROR_LIMIT_TOO_SMALL);
    }
    return faults;
}

bool use_table_engine(llhc_table_builder *builder, uint32_t engine) {
    llhc_status status = llhc_table_builder_set_engine(builder, engine);
    CHECK(status == LLHC_OK || (status == LLHC_ERROR_UNSUPPORTED_ENGINE && engine >= LLHC_ENGINE_AVX2));
    return status == LLHC_OK;
}

llhc_status build_table_unchecked(llhc_table_builder *builder, const TableRequest *request) {
    static uint8_t lengths[COUNT_OF(request->counts)], table[LLHC_MAX_TABLE_BYTES];
    static uint32_t codes[COUNT_OF(request->counts)];
    llhc_bits bits;
    return llhc_table_build(builder, request->counts, request->n, request->limit, lengths, codes, table, sizeof table,
                            &bits);
}

static Call call_new(llhc_table_builder *builder, const TableRequest *request, unsigned outputs, size_t capacity) {
    size_t n = request->n;
    Call call = {.counts = buffer_copy(request->counts, n, sizeof(uint32_t)),
                 .lengths = buffer_new(n, 1),
                 .codes = buffer_new(n, sizeof(uint32_t)),
                 .table = buffer_new(capacity, 1),
                 .bits = buffer_new(1, sizeof(llhc_bits))};
    call.status = llhc_table_build(builder, call.counts.data, n, request->limit, call.lengths.data,
                                   (outputs & WITH_CODES) ? call.codes.data : NULL,
                                   (outputs & WITH_TABLE) ? call.table.data : NULL, capacity, call.bits.data);
    CHECK(memcmp(call.counts.data, request->counts, call.counts.size) == 0);
    return call;
}

static void call_free(Call call) {
    const Buffer buffers[] = {call.counts, call.lengths, call.codes, call.table, call.bits};
    for (size_t i = 0; i < COUNT_OF(buffers); i++) buffer_free(buffers[i]);
}

static bool is_untouched(Buffer buffer) {
    return is_painted(buffer.data, buffer.size);
}

static bool wrote_nothing(const Call *call) {
    return is_untouched(call->lengths) && is_untouched(call->codes) && is_untouched(call->table) &&
           is_untouched(call->bits);
}

static bool holds(Buffer buffer, const void *expected) {
    return memcmp(buffer.data, expected, buffer.size) == 0;
}

/* Whether `lengths` are those that llhc_build promises, which the reference works out. */
static bool is_plain_code(const TableRequest *request, uint32_t limit, const uint8_t *lengths) {
    size_t n = request->n, split = first_alphabet(request);
    uint32_t preset = formats[request->format].preset;
    uint64_t *counts = allocate(n, sizeof *counts);
    uint8_t *plain = allocate(n, 1);
    for (size_t i = 0; i < n; i++) counts[i] = raised_count(request, i);
    CHECK(reference_lengths(counts, split, 2, limit, preset, plain));
    CHECK(split == n || reference_lengths(counts + split, n - split, 2, limit, preset, plain + split));
    bool same = memcmp(lengths, plain, n) == 0;
    free(plain);
    free(counts);
    return same;
}

/* The rules that are llhc's and not the format's. */
static void verify_code(uint32_t effort, const TableRequest *request, const TableAnswer *answer) {
    const StoredCode *code = &answer->code;
    uint32_t limit = MIN(request->limit, formats[request->format].limit);
    bool has_lone_form = request->format == LLHC_FORMAT_BROTLI || request->format == LLHC_FORMAT_WEBP;
    bool is_lone = has_lone_form && used_symbols(request, 0, request->n) < 2;
    EXPECT(is_lone == (code->lone != NO_SYMBOL));
    /* Only DEFLATE's alphabets are known to have no forbidden symbols at the top. */
    size_t coded_end = request->format == LLHC_FORMAT_DEFLATE ? request->n : used_end(request);
    uint64_t data = 0;
    for (size_t i = 0; i < request->n; i++) {
        EXPECT(code->lengths[i] <= limit);
        EXPECT(raised_count(request, i) == 0 || code->lengths[i] > 0 || code->lone == i);
        EXPECT(i < coded_end || raised_count(request, i) > 0 || code->lengths[i] == 0);
        data += (uint64_t)request->counts[i] * code->lengths[i];
    }
    EXPECT(answer->bits.data == data);
    EXPECT(answer->bits.table == code->bits);
    bool searches = effort > 0 && request->format != LLHC_FORMAT_JPEG;
    EXPECT(searches || is_lone || is_plain_code(request, limit, code->lengths));
}

void verify_table(llhc_table_builder *builder, uint32_t effort, const TableRequest *request, TableAnswer *answer) {
    Statuses faults = table_faults(request);
    Call call = call_new(builder, request, WITH_CODES | WITH_TABLE, LLHC_MAX_TABLE_BYTES);
    answer->status = call.status;
    if (!IS_AMONG(call.status, faults != 0 ? faults : ONLY(LLHC_OK))) {
        WRONG("the call gave: %s", llhc_status_message(call.status));
    }
    if (call.status == LLHC_OK) {
        memcpy(&answer->bits, call.bits.data, sizeof answer->bits);
        EXPECT(answer->bits.table <= 8 * LLHC_MAX_TABLE_BYTES);
        size_t size = table_bytes(answer->bits);
        memcpy(answer->table, call.table.data, call.table.size);
        EXPECT(is_painted(answer->table + size, LLHC_MAX_TABLE_BYTES - size));
        const char *broken = read_table(request->format, request->n, answer->table, size, &answer->code);
        if (broken != NULL) WRONG("the table breaks this rule: %s", broken);
        EXPECT(holds(call.lengths, answer->code.lengths));
        EXPECT(holds(call.codes, answer->code.codes));
        verify_code(effort, request, answer);
    } else {
        EXPECT(wrote_nothing(&call));
    }
    call_free(call);
}

/* Whether a call with just enough room for `outputs` gives `answer` again. */
static bool repeats(llhc_table_builder *builder, const TableRequest *request, const TableAnswer *answer,
                    unsigned outputs) {
    bool succeeded = answer->status == LLHC_OK;
    size_t capacity = succeeded && (outputs & WITH_TABLE) ? table_bytes(answer->bits) : 0;
    Call call = call_new(builder, request, outputs, capacity);
    bool same = succeeded ? call.status == LLHC_OK && holds(call.bits, &answer->bits) &&
                                holds(call.lengths, answer->code.lengths) && holds(call.table, answer->table) &&
                                (!(outputs & WITH_CODES) || holds(call.codes, answer->code.codes))
                          : IS_AMONG(call.status, table_faults(request)) && wrote_nothing(&call);
    call_free(call);
    return same;
}

void verify_table_again(llhc_table_builder *builder, uint32_t effort, const TableRequest *request,
                        const TableAnswer *answer, size_t variant) {
    for (uint32_t engine = LLHC_ENGINE_AUTO + 1; engine < ENGINE_COUNT; engine++) {
        if (use_table_engine(builder, engine) && !repeats(builder, request, answer, WITH_CODES | WITH_TABLE)) {
            WRONG("engine %" PRIu32 " gives another answer", engine);
        }
    }
    use_table_engine(builder, LLHC_ENGINE_AUTO);
    unsigned outputs = (unsigned)(variant % 5);
    if (outputs < (WITH_CODES | WITH_TABLE)) {
        if (!repeats(builder, request, answer, outputs)) WRONG("outputs %u alone give another answer", outputs);
    } else if (answer->status == LLHC_OK) {
        size_t size = table_bytes(answer->bits), capacity = outputs == 3 ? size - 1 : variant / 5 % size;
        Call call = call_new(builder, request, WITH_CODES | WITH_TABLE, capacity);
        EXPECT(call.status == LLHC_ERROR_TABLE_CAPACITY && wrote_nothing(&call));
        call_free(call);
    }
}

void verify_efforts(llhc_table_builder *const *builders, uint32_t top, const TableRequest *request, size_t variant) {
    TableAnswer *answer = allocate(1, sizeof *answer);
    uint64_t before = UINT64_MAX;
    for (uint32_t effort = 0; effort <= top; effort++) {
        verify_table(builders[effort], effort, request, answer);
        verify_table_again(builders[effort], effort, request, answer, variant + effort);
        if (answer->status != LLHC_OK) continue;
        uint64_t total = total_bits(answer->bits);
        if (total > before) WRONG("%" PRIu64 " bits, but %" PRIu64 " at the effort below", total, before);
        before = total;
    }
    free(answer);
}

void table_builders_new(uint32_t format, llhc_table_builder *builders[LLHC_MAX_EFFORT + 1]) {
    for (uint32_t effort = 0; effort <= LLHC_MAX_EFFORT; effort++) {
        builders[effort] = llhc_table_builder_new(format, effort);
        CHECK(builders[effort] != NULL);
    }
}

void table_builders_free(llhc_table_builder *builders[LLHC_MAX_EFFORT + 1]) {
    for (uint32_t effort = 0; effort <= LLHC_MAX_EFFORT; effort++) llhc_table_builder_free(builders[effort]);
}
