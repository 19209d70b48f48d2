#include "request.h"

#include "check.h"
#include "reference.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

uint64_t largest_count(Entry entry) {
    return entry == BUILD_U32 ? UINT32_MAX : entry == BUILD_F64 ? (UINT64_C(1) << 53) - 1 : UINT64_MAX;
}

unsigned codeword_bits(Entry entry) {
    return entry == BUILD_U32 ? 32 : 64;
}

Request binary_request(Entry entry, const uint64_t *counts, size_t n, uint32_t limit, uint32_t flags) {
    return (Request){.entry = entry, .counts = counts, .n = n, .radix = 2, .limit = limit, .flags = flags,
                     .with_codes = limit <= codeword_bits(entry)};
}

Arrays arrays_new(const Request *request) {
    size_t n = request->n, width = codeword_bits(request->entry) / 8;
    Arrays arrays = {buffer_new(n, width), buffer_new(n, 1), buffer_new(n, width)};
    for (size_t i = 0; i < n; i++) {
        uint64_t count = request->counts[i];
        CHECK(count <= largest_count(request->entry));
        if (request->entry == BUILD_U32) {
            ((uint32_t *)arrays.input.data)[i] = (uint32_t)count;
        } else if (request->entry == BUILD_F64) {
            ((double *)arrays.input.data)[i] = ldexp((double)count, request->exponent);
        } else {
            ((uint64_t *)arrays.input.data)[i] = count;
        }
    }
    return arrays;
}

void arrays_free(Arrays arrays) {
    buffer_free(arrays.input);
    buffer_free(arrays.lengths);
    buffer_free(arrays.codes);
}

bool use_engine(llhc_builder *builder, uint32_t engine) {
    llhc_status status = llhc_builder_set_engine(builder, engine);
    CHECK(status == LLHC_OK || (status == LLHC_ERROR_UNSUPPORTED_ENGINE && engine >= LLHC_ENGINE_AVX2));
    return status == LLHC_OK;
}

llhc_status call_build(llhc_builder *builder, const Request *request, const Arrays *arrays) {
    void *input = arrays->input.data, *lengths = arrays->lengths.data;
    void *codes = request->with_codes ? arrays->codes.data : NULL;
    switch (request->entry) {
    case BUILD_U32: return llhc_build(builder, input, request->n, request->limit, request->flags, lengths, codes);
    case BUILD_U64: return llhc_build_u64(builder, input, request->n, request->limit, request->flags, lengths, codes);
    case BUILD_F64: return llhc_build_f64(builder, input, request->n, request->limit, request->flags, lengths, codes);
    default: return llhc_build_radix(builder, input, request->n, request->radix, request->limit, lengths, codes);
    }
}

/* Returns the errors that `request` may get. If there are none, the outputs hold the answer. */
static Statuses expect(const Request *request, uint8_t *lengths, uint64_t *codes) {
    Statuses faults = reference_flag_faults(request->flags);
    if (request->limit == 0) faults |= ONLY(LLHC_ERROR_ZERO_LIMIT);
    if (request->n < 2 && (request->flags & LLHC_AT_LEAST_TWO)) faults |= ONLY(LLHC_ERROR_ALPHABET_TOO_SMALL);
    if (request->radix < 2) return faults | ONLY(LLHC_ERROR_BAD_RADIX);
    if (request->with_codes && request->limit > widest_limit(codeword_bits(request->entry), request->radix)) {
        faults |= ONLY(LLHC_ERROR_CODEWORD_TOO_WIDE);
    }
    if (request->limit > 0 &&
        !reference_lengths(request->counts, request->n, request->radix, request->limit, request->flags, lengths)) {
        faults |= ONLY(LLHC_ERROR_LIMIT_TOO_SMALL);
    }
    if (faults == 0 && request->with_codes) reference_codes(lengths, request->n, request->radix, request->flags, codes);
    return faults;
}

static void print_request(const Request *request, uint32_t engine) {
    static const char *const names[] = {"llhc_build", "llhc_build_u64", "llhc_build_f64", "llhc_build_radix"};
    const size_t most_shown = 400;
    fprintf(stderr, "%s, engine %" PRIu32 ", radix %" PRIu32 ", limit %" PRIu32 ", flags %" PRIu32 ", %s codes, ",
            names[request->entry], engine, request->radix, request->limit, request->flags,
            request->with_codes ? "with" : "no");
    fprintf(stderr, "%zu counts, each times 2^%d:", request->n, request->exponent);
    for (size_t i = 0; i < MIN(request->n, most_shown); i++) fprintf(stderr, " %" PRIu64, request->counts[i]);
    fputs(request->n > most_shown ? " ...\n" : "\n", stderr);
}

#define MISMATCH(...) (print_request(request, engine), FAIL(__VA_ARGS__))

static void compare(const Request *request, uint32_t engine, const Arrays *got, const uint8_t *lengths,
                    const uint64_t *codes) {
    for (size_t i = 0; i < request->n; i++) {
        uint8_t length = ((uint8_t *)got->lengths.data)[i];
        if (length != lengths[i]) MISMATCH("symbol %zu has length %d, not %d", i, length, lengths[i]);
    }
    for (size_t i = 0; i < request->n && request->with_codes; i++) {
        void *words = got->codes.data;
        uint64_t code = request->entry == BUILD_U32 ? ((uint32_t *)words)[i] : ((uint64_t *)words)[i];
        if (code != codes[i]) MISMATCH("symbol %zu has code %#" PRIx64 ", not %#" PRIx64, i, code, codes[i]);
    }
}

void verify_build(llhc_builder *builder, const Request *request) {
    uint8_t *lengths = allocate(request->n, sizeof *lengths);
    uint64_t *codes = allocate(request->n, sizeof *codes);
    Statuses faults = expect(request, lengths, codes);
    Arrays got = arrays_new(request);
    /* The first engine changes with the input, so that each one meets memory that no other has just prepared. */
    for (uint32_t turn = 0; turn < ENGINE_COUNT; turn++) {
        uint32_t engine = (turn + (uint32_t)request->n + request->limit % ENGINE_COUNT) % ENGINE_COUNT;
        if (!use_engine(builder, engine)) continue;
        memset(got.lengths.data, PAINT, got.lengths.size);
        memset(got.codes.data, PAINT, got.codes.size);
        llhc_status status = call_build(builder, request, &got);
        if (!IS_AMONG(status, faults != 0 ? faults : ONLY(LLHC_OK))) {
            MISMATCH("unexpected status: %s", llhc_status_message(status));
        } else if (status == LLHC_OK) {
            compare(request, engine, &got, lengths, codes);
        } else if (!is_painted(got.lengths.data, got.lengths.size) || !is_painted(got.codes.data, got.codes.size)) {
            MISMATCH("a failed call wrote output");
        }
    }
    arrays_free(got);
    free(lengths);
    free(codes);
}

void verify_with_new_builder(const Request *request) {
    llhc_builder *builder = llhc_builder_new(request->n);
    CHECK(builder != NULL);
    verify_build(builder, request);
    llhc_builder_free(builder);
}
