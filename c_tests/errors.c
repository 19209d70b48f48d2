/* Each cause of failure gets its own status, writes no output, and leaves the handle usable. */
#include "suite.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define N 4

/* Every output of every call. */
static struct {
    uint8_t lengths[N];
    uint32_t words[N];
    uint64_t wide[N];
    size_t indices[N];
    int64_t sum;
    double total;
    llhc_violation violation;
} out;

/* A call must fail with LLHC_ERROR_`cause`, and write nothing. */
#define REFUSED(cause, call)                                                                                           \
    do {                                                                                                               \
        memset(&out, PAINT, sizeof out);                                                                               \
        llhc_status status = call;                                                                                     \
        if (status != LLHC_ERROR_##cause) FAIL("expected %s, but got: %s", #cause, llhc_status_message(status));       \
        CHECK(is_painted(&out, sizeof out));                                                                           \
    } while (0)

static const uint32_t counts[N] = {1, 1, 2, 4};
static const uint64_t wide_counts[N] = {1, 1, 2, 4};
static const uint8_t lengths[N] = {3, 3, 2, 1};
static const double weights[N] = {1, 1, 2, 4};
static const double with_nan[N] = {1, 1, 2, NAN}, with_negative[N] = {1, 1, 2, -DBL_MIN};
static const double with_infinity[N] = {1, 1, 2, INFINITY}, largest[N] = {DBL_MAX, DBL_MAX, DBL_MAX, DBL_MAX};

static bool cpu_has(uint32_t engine) {
#ifdef SMALL_BUILD
    /* It has no vector engine. */
#elif defined __x86_64__
    if (engine == LLHC_ENGINE_AVX2) return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
    if (engine == LLHC_ENGINE_AVX512) {
        return __builtin_cpu_supports("avx512vpopcntdq") && __builtin_cpu_supports("avx512vl");
    }
#elif defined __aarch64__ && defined __ARM_NEON && !defined __ARM_BIG_ENDIAN
    if (engine == LLHC_ENGINE_NEON) return true;
#elif defined __wasm_simd128__
    if (engine == LLHC_ENGINE_SIMD128) return true;
#elif defined __wasm__
    /* A program without simd128 may link a library of either kind. `make check-cross` knows which it is. */
    if (engine == LLHC_ENGINE_SIMD128) {
        llhc_builder *builder = llhc_builder_new(N);
        bool has = use_engine(builder, engine);
        llhc_builder_free(builder);
        return has;
    }
#endif
    return engine < LLHC_ENGINE_AVX2;
}

void test_handle_errors(void) {
    Buffer memory = buffer_new(llhc_builder_size(N), 1);
    CHECK(llhc_builder_init(NULL, memory.size, N) == NULL);
    for (size_t size = 0; size < memory.size; size++) CHECK(llhc_builder_init(memory.data, size, N) == NULL);
    CHECK(llhc_builder_init(memory.data, SIZE_MAX, LLHC_MAX_SYMBOLS + 1) == NULL);
    CHECK(is_painted(memory.data, memory.size));
    llhc_builder_free(NULL);
    llhc_solver_free(NULL);

    llhc_builder *builder = llhc_builder_init(memory.data, memory.size, N);
    REFUSED(NULL_POINTER, llhc_builder_set_engine(NULL, LLHC_ENGINE_AUTO));
    REFUSED(UNKNOWN_ENGINE, llhc_builder_set_engine(builder, ENGINE_COUNT));
    REFUSED(UNKNOWN_ENGINE, llhc_builder_set_engine(builder, UINT32_MAX));
    /* The other tests pass over an engine that is refused, so this one makes sure that none is refused wrongly. */
    for (uint32_t engine = 0; engine < ENGINE_COUNT; engine++) {
        CHECK(llhc_builder_set_engine(builder, engine) == (cpu_has(engine) ? LLHC_OK : LLHC_ERROR_UNSUPPORTED_ENGINE));
        CHECK(llhc_build(builder, counts, N, 3, 0, out.lengths, NULL) == LLHC_OK && !memcmp(out.lengths, lengths, N));
    }
    if (!cpu_has(LLHC_ENGINE_AVX2)) puts("the AVX2 engine is skipped in every test, as this CPU lacks it");
    if (!cpu_has(LLHC_ENGINE_AVX512)) puts("the AVX-512 engine is skipped in every test, as this CPU lacks it");
    buffer_free(memory);
}

static void refuse_builds(llhc_builder *builder, Entry entry) {
    const void *const inputs[ENTRY_COUNT] = {counts, wide_counts, weights, wide_counts};
    const Arrays arrays = {{.data = (void *)inputs[entry]}, {.data = out.lengths}, {.data = out.wide}};
    const Arrays no_input = {.lengths = arrays.lengths}, no_lengths = {.input = arrays.input}, nothing = {0};
#define REQUEST(...) (&(Request){.entry = entry, .radix = 2, .with_codes = true, __VA_ARGS__})
    REFUSED(NULL_POINTER, call_build(NULL, REQUEST(.n = N, .limit = 3), &arrays));
    REFUSED(NULL_POINTER, call_build(builder, REQUEST(.n = N, .limit = 3), &no_input));
    REFUSED(NULL_POINTER, call_build(builder, REQUEST(.n = N, .limit = 3), &no_lengths));
    REFUSED(CAPACITY, call_build(builder, REQUEST(.n = N + 1, .limit = 3), &arrays));
    REFUSED(ZERO_LIMIT, call_build(builder, REQUEST(.n = N, .limit = 0), &arrays));
    REFUSED(LIMIT_TOO_SMALL, call_build(builder, REQUEST(.n = N, .limit = 1), &arrays));
    REFUSED(CODEWORD_TOO_WIDE, call_build(builder, REQUEST(.n = N, .limit = codeword_bits(entry) + 1), &arrays));
    REFUSED(CODEWORD_TOO_WIDE, call_build(builder, REQUEST(.n = N, .limit = LLHC_NO_LIMIT), &arrays));
    if (entry != BUILD_RADIX) {
        for (uint32_t flag = 2 * LLHC_CODE_UNUSED; flag != 0; flag *= 2) {
            if (flag == LLHC_FIRST_FREE) continue;
            REFUSED(UNKNOWN_FLAGS, call_build(builder, REQUEST(.n = N, .limit = 3, .flags = flag), &arrays));
        }
        const uint32_t conflict = LLHC_JPEG | LLHC_ZSTD;
        REFUSED(CONFLICTING_FLAGS, call_build(builder, REQUEST(.n = N, .limit = 3, .flags = conflict), &arrays));
        REFUSED(ALPHABET_TOO_SMALL, call_build(builder, REQUEST(.n = 1, .limit = 3, .flags = LLHC_DEFLATE), &arrays));
        REFUSED(LIMIT_TOO_SMALL, call_build(builder, REQUEST(.n = N, .limit = 2, .flags = LLHC_JPEG), &arrays));
    }
    CHECK(call_build(builder, REQUEST(.n = 0, .limit = 3), &nothing) == LLHC_OK);
    CHECK(call_build(builder, REQUEST(.n = N, .limit = 3), &arrays) == LLHC_OK && !memcmp(out.lengths, lengths, N));
}

void test_build_errors(void) {
    llhc_builder *builder = llhc_builder_new(N);
    for (uint32_t engine = 0; engine < ENGINE_COUNT; engine++) {
        if (!use_engine(builder, engine)) continue;
        REFUSED(NOT_A_NUMBER, llhc_build_f64(builder, with_nan, N, 3, 0, out.lengths, out.wide));
        REFUSED(INFINITE, llhc_build_f64(builder, with_infinity, N, 3, 0, out.lengths, out.wide));
        REFUSED(NEGATIVE, llhc_build_f64(builder, with_negative, N, 3, 0, out.lengths, out.wide));
        REFUSED(BAD_RADIX, llhc_build_radix(builder, wide_counts, N, 0, 3, out.lengths, out.wide));
        REFUSED(BAD_RADIX, llhc_build_radix(builder, wide_counts, N, 1, 3, out.lengths, out.wide));
        REFUSED(LIMIT_TOO_SMALL, llhc_build_radix(builder, wide_counts, N, 3, 1, out.lengths, out.wide));
        REFUSED(CODEWORD_TOO_WIDE, llhc_build_radix(builder, wide_counts, N, 3, 41, out.lengths, out.wide));
        REFUSED(CODEWORD_TOO_WIDE, llhc_build_radix(builder, wide_counts, N, 256, 9, out.lengths, out.wide));
        for (Entry entry = BUILD_U32; entry < ENTRY_COUNT; entry++) {
            note("on engine %u, entry point %d", (unsigned)engine, (int)entry);
            refuse_builds(builder, entry);
        }
    }
    llhc_builder_free(builder);
}

void test_lengths_errors(void) {
    REFUSED(NULL_POINTER, llhc_codes(NULL, N, 0, out.words));
    REFUSED(NULL_POINTER, llhc_codes(lengths, N, 0, NULL));
    REFUSED(UNKNOWN_FLAGS, llhc_codes(lengths, N, LLHC_SERVE_FROM_LEFT, out.words));
    REFUSED(CONFLICTING_FLAGS, llhc_codes(lengths, N - 1, LLHC_JPEG | LLHC_ZSTD, out.words));
    REFUSED(CODEWORD_TOO_WIDE, llhc_codes((const uint8_t[]){1, 33}, 2, 0, out.words));
    REFUSED(OVERSUBSCRIBED, llhc_codes((const uint8_t[]){1, 1, 32}, 3, 0, out.words));
    REFUSED(OVERSUBSCRIBED, llhc_codes(lengths, N, LLHC_JPEG, out.words));
    REFUSED(NULL_POINTER, llhc_completeness(NULL, N, out.words));
    REFUSED(NULL_POINTER, llhc_completeness(lengths, N, NULL));
    REFUSED(NULL_POINTER, llhc_cost(NULL, lengths, N, out.wide));
    REFUSED(NULL_POINTER, llhc_cost(counts, NULL, N, out.wide));
    REFUSED(NULL_POINTER, llhc_cost(counts, lengths, N, NULL));
    CHECK(llhc_codes(NULL, 0, 0, NULL) == LLHC_OK);
    CHECK(llhc_completeness(NULL, 0, out.words) == LLHC_OK && out.words[0] == LLHC_INCOMPLETE);
    CHECK(llhc_cost(NULL, NULL, 0, out.wide) == LLHC_OK && out.wide[0] == 0);
}

void test_cost_overflow(void) {
    /* Bytes of all ones are both the largest counts and the largest lengths. */
    const uint64_t term = (uint64_t)UINT32_MAX * UINT8_MAX;
    size_t most = (size_t)(UINT64_MAX / term);
    void *ones = memset(allocate(most + 1, sizeof(uint32_t)), 0xFF, (most + 1) * sizeof(uint32_t));
    CHECK(llhc_cost(ones, ones, most, out.wide) == LLHC_OK && out.wide[0] == most * term);
    REFUSED(OVERFLOW, llhc_cost(ones, ones, most + 1, out.wide));
    free(ones);
}

/* `user` points to each step's cost. */
static int64_t step_i64(void *user, size_t step, size_t from, size_t to) {
    (void)from, (void)to;
    return ((const int64_t *)user)[step - 1];
}

static double step_f64(void *user, size_t step, size_t from, size_t to) {
    (void)from, (void)to;
    return ((const double *)user)[step - 1];
}

static void one_back(void *user, size_t step, size_t to, size_t *begin, size_t *end) {
    (void)user, (void)step;
    *begin = to - (to > 0);
    *end = to;
}

static void falling(void *user, size_t step, size_t to, size_t *begin, size_t *end) {
    (void)user, (void)step;
    *begin = to == 2 ? 1 : 0;
    *end = to + 1;
}

/* A window that never answers the same way twice. */
static void fickle(void *user, size_t step, size_t to, size_t *begin, size_t *end) {
    (void)step;
    *begin = one_in(user, 40) ? below(user, to + 2) : 0;
    *end = one_in(user, 40) ? below(user, to + 2) : to + 1;
}

static int64_t fickle_cost(void *user, size_t step, size_t from, size_t to) {
    CHECK(step >= 1 && step < N && from <= to && to < N);
    return (int64_t)below(user, 9);
}

static void survive_fickle_callbacks(llhc_solver *solver) {
    for (size_t trial = 0; trial < scaled(5000); trial++) {
        Random random = seeded(trial);
        memset(&out, PAINT, sizeof out);
        llhc_status status = llhc_monge_i64(solver, N, N - 1, fickle_cost, fickle, &random, out.indices, &out.sum);
        if (status == LLHC_OK) {
            CHECK(out.indices[0] == 0 && out.indices[N - 1] == N - 1);
            for (size_t step = 1; step < N; step++) CHECK(out.indices[step - 1] <= out.indices[step]);
        } else {
            CHECK((status == LLHC_ERROR_BAD_WINDOW || status == LLHC_ERROR_NO_PATH) && is_painted(&out, sizeof out));
        }
    }
}

void test_monge_errors(void) {
    llhc_solver *solver = llhc_solver_new(N);
    int64_t ones[] = {1, 1, 1}, high[] = {INT64_MAX, 1, -1}, low[] = {INT64_MIN, -1};
    double fine[] = {1, 1}, nan[] = {1, NAN}, infinite[] = {1, INFINITY}, huge[] = {DBL_MAX, DBL_MAX};
    REFUSED(OUT_OF_RANGE, llhc_monge_i64(solver, N, SIZE_MAX, step_i64, NULL, ones, out.indices, &out.sum));
    for (int with_path = 0; with_path < 2; with_path++) {
        size_t *path = with_path ? out.indices : NULL;
        REFUSED(NULL_POINTER, llhc_monge_i64(NULL, N, 2, step_i64, NULL, ones, path, &out.sum));
        REFUSED(NULL_POINTER, llhc_monge_i64(solver, N, 2, NULL, NULL, ones, path, &out.sum));
        REFUSED(NULL_POINTER, llhc_monge_i64(solver, N, 2, step_i64, NULL, ones, path, NULL));
        REFUSED(NULL_POINTER, llhc_monge_f64(NULL, N, 2, step_f64, NULL, fine, path, &out.total));
        REFUSED(NULL_POINTER, llhc_monge_f64(solver, N, 2, NULL, NULL, fine, path, &out.total));
        REFUSED(NULL_POINTER, llhc_monge_f64(solver, N, 2, step_f64, NULL, fine, path, NULL));
        REFUSED(CAPACITY, llhc_monge_i64(solver, N + 1, 2, step_i64, NULL, ones, path, &out.sum));
        REFUSED(OUT_OF_RANGE, llhc_monge_i64(solver, 0, 2, step_i64, NULL, ones, path, &out.sum));
        REFUSED(NO_PATH, llhc_monge_i64(solver, N, 0, step_i64, NULL, ones, path, &out.sum));
        REFUSED(NO_PATH, llhc_monge_i64(solver, N, 2, step_i64, one_back, ones, path, &out.sum));
        REFUSED(BAD_WINDOW, llhc_monge_i64(solver, N, 2, step_i64, falling, ones, path, &out.sum));
        REFUSED(OVERFLOW, llhc_monge_i64(solver, N, 2, step_i64, NULL, high, path, &out.sum));
        REFUSED(OVERFLOW, llhc_monge_i64(solver, N, 2, step_i64, NULL, low, path, &out.sum));
        REFUSED(NOT_A_NUMBER, llhc_monge_f64(solver, N, 2, step_f64, NULL, nan, path, &out.total));
        REFUSED(OVERFLOW, llhc_monge_f64(solver, N, 2, step_f64, NULL, infinite, path, &out.total));
        REFUSED(OVERFLOW, llhc_monge_f64(solver, N, 2, step_f64, NULL, huge, path, &out.total));
        /* Only the total has to fit, not the sums on the way. */
        CHECK(llhc_monge_i64(solver, N, 3, step_i64, NULL, high, path, &out.sum) == LLHC_OK && out.sum == INT64_MAX);
    }
    survive_fickle_callbacks(solver);
    llhc_solver_free(solver);

    REFUSED(NULL_POINTER, llhc_monge_check_i64(N, 2, NULL, NULL, ones, &out.violation));
    REFUSED(NULL_POINTER, llhc_monge_check_i64(N, 2, step_i64, NULL, ones, NULL));
    REFUSED(NULL_POINTER, llhc_monge_check_f64(N, 2, NULL, NULL, fine, 0, &out.violation));
    REFUSED(NULL_POINTER, llhc_monge_check_f64(N, 2, step_f64, NULL, fine, 0, NULL));
    REFUSED(CAPACITY, llhc_monge_check_i64(LLHC_MAX_NODES + 1, 2, step_i64, NULL, ones, &out.violation));
    REFUSED(BAD_WINDOW, llhc_monge_check_i64(N, 2, step_i64, falling, ones, &out.violation));
    REFUSED(NOT_A_NUMBER, llhc_monge_check_f64(N, 2, step_f64, NULL, nan, 0, &out.violation));
    REFUSED(OVERFLOW, llhc_monge_check_f64(N, 2, step_f64, NULL, infinite, 0, &out.violation));
    REFUSED(NOT_A_NUMBER, llhc_monge_check_f64(N, 2, step_f64, NULL, fine, NAN, &out.violation));
    REFUSED(INFINITE, llhc_monge_check_f64(N, 2, step_f64, NULL, fine, INFINITY, &out.violation));
    REFUSED(NEGATIVE, llhc_monge_check_f64(N, 2, step_f64, NULL, fine, -1, &out.violation));
}

/* Medians and paging. */
void test_line_errors(void) {
    const double places[N] = {0, 10, 20, 30};
    llhc_solver *solver = llhc_solver_new(N);
    for (uint32_t flags = 0; flags <= LLHC_SERVE_FROM_LEFT; flags += LLHC_SERVE_FROM_LEFT) {
        REFUSED(NULL_POINTER, llhc_medians(NULL, places, NULL, N, 2, flags, out.indices, &out.total));
        REFUSED(NULL_POINTER, llhc_medians(solver, NULL, NULL, N, 2, flags, out.indices, &out.total));
        REFUSED(NULL_POINTER, llhc_medians(solver, places, NULL, N, 2, flags, NULL, &out.total));
        REFUSED(NULL_POINTER, llhc_medians(solver, places, NULL, N, 2, flags, out.indices, NULL));
        REFUSED(CAPACITY, llhc_medians(solver, places, NULL, N + 1, 2, flags, out.indices, &out.total));
        REFUSED(UNKNOWN_FLAGS, llhc_medians(solver, places, NULL, N, 2, flags | 1, out.indices, &out.total));
        REFUSED(OUT_OF_RANGE, llhc_medians(solver, places, NULL, N, 0, flags, out.indices, &out.total));
        REFUSED(OUT_OF_RANGE, llhc_medians(solver, places, NULL, N, N + 1, flags, out.indices, &out.total));
        REFUSED(OUT_OF_RANGE, llhc_medians(solver, NULL, NULL, 0, 0, flags, NULL, &out.total));
        REFUSED(NOT_A_NUMBER, llhc_medians(solver, with_nan, NULL, N, 2, flags, out.indices, &out.total));
        REFUSED(NOT_A_NUMBER, llhc_medians(solver, places, with_nan, N, 2, flags, out.indices, &out.total));
        REFUSED(INFINITE, llhc_medians(solver, with_infinity, NULL, N, 2, flags, out.indices, &out.total));
        REFUSED(INFINITE, llhc_medians(solver, places, with_infinity, N, 2, flags, out.indices, &out.total));
        REFUSED(NEGATIVE, llhc_medians(solver, places, with_negative, N, 2, flags, out.indices, &out.total));
        REFUSED(OVERFLOW, llhc_medians(solver, places, largest, N, 2, flags, out.indices, &out.total));
        CHECK(llhc_medians(solver, places, NULL, N, 2, flags, out.indices, &out.total) == LLHC_OK && out.total == 20);
    }
    REFUSED(NULL_POINTER, llhc_paging(NULL, weights, N, 2, out.words, &out.total));
    REFUSED(NULL_POINTER, llhc_paging(solver, NULL, N, 2, out.words, &out.total));
    REFUSED(NULL_POINTER, llhc_paging(solver, weights, N, 2, NULL, &out.total));
    REFUSED(NULL_POINTER, llhc_paging(solver, weights, N, 2, out.words, NULL));
    REFUSED(CAPACITY, llhc_paging(solver, weights, N + 1, 2, out.words, &out.total));
    REFUSED(OUT_OF_RANGE, llhc_paging(solver, weights, N, 0, out.words, &out.total));
    REFUSED(OUT_OF_RANGE, llhc_paging(solver, weights, N, N + 1, out.words, &out.total));
    REFUSED(OUT_OF_RANGE, llhc_paging(solver, NULL, 0, 0, NULL, &out.total));
    REFUSED(NOT_A_NUMBER, llhc_paging(solver, with_nan, N, 2, out.words, &out.total));
    REFUSED(INFINITE, llhc_paging(solver, with_infinity, N, 2, out.words, &out.total));
    REFUSED(NEGATIVE, llhc_paging(solver, with_negative, N, 2, out.words, &out.total));
    REFUSED(OVERFLOW, llhc_paging(solver, largest, N, 2, out.words, &out.total));
    CHECK(llhc_paging(solver, weights, N, 2, out.words, &out.total) == LLHC_OK && out.total == 20);
    llhc_solver_free(solver);
}

void test_messages(void) {
    /* Every status has a text of its own, and so has the first number that is none. */
    for (llhc_status status = LLHC_OK; status <= LLHC_ERROR_MESSAGE_MISMATCH + 1; status++) {
        const char *message = llhc_status_message(status);
        CHECK(message[0] != '\0');
        for (llhc_status other = LLHC_OK; other < status; other++) CHECK(strcmp(message, llhc_status_message(other)));
    }
    CHECK(strcmp(llhc_status_message(INT32_MIN), llhc_status_message(INT32_MAX)) == 0);
}
