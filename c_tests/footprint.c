/* The memory and the stack that a call may use, and what happens past the stated limits. */
#include "suite.h"
#include "support/bounded_calls.h"
#include "support/coder_calls.h"
#include "support/garbage.h"
#include "support/inputs.h"
#include "support/reference.h"
#include "support/table_inputs.h"
#include "support/trial_blocks.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if HAS_POSIX
#include <pthread.h>
#include <sys/resource.h>
#endif

#define STACK_BOUND 8192
/* llhc_split builds tables from within its own search. */
#define SPLIT_STACK_BOUND (STACK_BOUND + 2048)
#define PAGE 4096

void test_builder_size(void) {
    /* A 32-bit address space ends before LLHC_MAX_SYMBOLS does. */
    size_t most = sizeof(size_t) > 4 ? LLHC_MAX_SYMBOLS : LLHC_MAX_SYMBOLS / 4;
    for (size_t n = most;; n -= 1 + n / 16) {
        CHECK(llhc_builder_size(n) > 0 && llhc_builder_size(n) <= 64 * (uint64_t)n + 8192);
        if (n == 0) break;
    }
    for (size_t n = LLHC_MAX_SYMBOLS; n != 0; n *= 2) CHECK(llhc_builder_size(n + 1) == 0);
    CHECK(llhc_builder_size(SIZE_MAX) == 0);
}

void test_table_builder_size(void) {
    for (uint32_t format = 0; format < FORMAT_COUNT; format++) {
        for (uint32_t effort = 0; effort <= LLHC_MAX_EFFORT; effort++) {
            size_t size = llhc_table_builder_size(format, effort), bound = effort < 3 ? 64 << 10 : 4 << 20;
            if (size > 0 && size <= bound) continue;
            FAIL("%s at effort %u takes %zu bytes", formats[format].name, (unsigned)effort, size);
        }
    }
}

/* Past the handle itself, _init must have cleared its `size` bytes, and left the spare ones after them alone. */
static void check_cleared(const void *handle, Buffer memory, size_t size) {
    const unsigned char *bytes = memory.data;
    CHECK(handle != NULL && is_painted(bytes + size, memory.size - size));
    for (size_t i = HANDLE_BYTES; i < size; i++) CHECK(bytes[i] == 0);
    buffer_free(memory);
}

/* The library may not even load a byte that was never written. */
void test_cleared_memory(void) {
    const size_t spare = 100;
    Buffer memory = buffer_new(llhc_builder_size(288) + spare, 1);
    check_cleared(llhc_builder_init(memory.data, memory.size, 288), memory, memory.size - spare);
    memory = buffer_new(llhc_table_builder_size(LLHC_FORMAT_WEBP, 2) + spare, 1);
    check_cleared(llhc_table_builder_init(memory.data, memory.size, LLHC_FORMAT_WEBP, 2), memory, memory.size - spare);
    memory = buffer_new(llhc_coder_size(256) + spare, 1);
    check_cleared(llhc_coder_init(memory.data, memory.size, 256), memory, memory.size - spare);
}

/* The bytes of the pages that a call writes, which is what the system has to commit for a builder from _new. */
static size_t scratch_touched(const Request *request, const Arrays *arrays, uint32_t engine) {
    Buffer memory = buffer_new(llhc_builder_size(request->n), 1);
    llhc_builder *builder = llhc_builder_init(memory.data, memory.size, request->n);
    /* _init clears the memory. The handle itself is in the first page, which then counts as touched. */
    memset((char *)memory.data + PAGE, PAINT, memory.size - PAGE);
    if (use_engine(builder, engine)) CHECK(call_build(builder, request, arrays) == LLHC_OK);
    size_t touched = 0;
    for (size_t start = 0; start < memory.size; start += PAGE) {
        if (!is_painted((char *)memory.data + start, MIN(PAGE, memory.size - start))) touched += PAGE;
    }
    buffer_free(memory);
    return touched;
}

/* On alphabets of words, the tuned engines touch at most half of the builder's 64 bytes a symbol. */
void test_scratch(void) {
    static const struct {
        size_t n;
        uint64_t top;
    } texts[] = {{34000, 90000}, {520000, 60000}, {520000, 100000000}};
    double most = 0;
    place_buffers(AT_START_GUARD, 0);
    for (size_t text = 0; text < COUNT_OF(texts); text++) {
        Random random = seeded(text);
        size_t n = texts[text].n;
        uint64_t *counts = allocate(n, sizeof *counts);
        fill_counts(&random, ZIPF, texts[text].top, counts, n);
        shuffle(&random, counts, n);
        Request request = {.entry = BUILD_U32, .counts = counts, .n = n, .radix = 2, .with_codes = true};
        Arrays arrays = arrays_new(&request);
        for (request.limit = tightest_limit(n, 2); request.limit <= tightest_limit(n, 2) + 2; request.limit++) {
            for (uint32_t engine = LLHC_ENGINE_PORTABLE; engine < ENGINE_COUNT; engine++) {
                double each = (double)scratch_touched(&request, &arrays, engine) / (double)n;
                note("with %zu symbols, limit %u and engine %u", n, (unsigned)request.limit, (unsigned)engine);
                if (each > 32) FAIL("touched %.1f bytes a symbol", each);
                most = MAX(most, each);
            }
        }
        arrays_free(arrays);
        free(counts);
    }
    printf("scratch: at most %.1f bytes a symbol\n", most);
}

#if HAS_POSIX

/* Runs `call` on a painted stack, and keeps the most that any call has used. */
typedef struct {
    Buffer stack;
    void (*call)(const void *arguments);
    const void *arguments;
    size_t deepest;
} Probe;

static Probe probe_new(void) {
    place_buffers(AT_START_GUARD, 0);
    Probe probe = {.stack = buffer_new(MAX(PTHREAD_STACK_MIN, 4 * STACK_BOUND), 1)};
    place_buffers(ON_HEAP, 0);
    return probe;
}

/* Measures before it returns, because ending a thread uses the stack too. */
static void *call_and_measure(void *argument) {
    Probe *probe = argument;
    const unsigned char *frame = __builtin_frame_address(0), *lowest = probe->stack.data;
    probe->call(probe->arguments);
    while (*lowest == PAINT) lowest++;
    probe->deepest = MAX(probe->deepest, (size_t)(frame - lowest));
    return NULL;
}

static bool stays_in_bound(Probe *probe, void (*call)(const void *), const void *arguments) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(pthread_attr_init(&attributes) == 0);
    CHECK(pthread_attr_setstack(&attributes, probe->stack.data, probe->stack.size) == 0);
    memset(probe->stack.data, PAINT, probe->stack.size);
    probe->call = call;
    probe->arguments = arguments;
    CHECK(pthread_create(&thread, &attributes, call_and_measure, probe) == 0 && pthread_join(thread, NULL) == 0);
    pthread_attr_destroy(&attributes);
    return probe->deepest <= STACK_BOUND;
}

typedef struct {
    llhc_builder *builder;
    const Request *request;
    Arrays arrays;
} BuildCall;

static void build_and_check(const void *arguments) {
    const BuildCall *call = arguments;
    const Arrays *arrays = &call->arrays;
    uint32_t completeness;
    if (call_build(call->builder, call->request, arrays) == LLHC_OK) {
        llhc_codes(arrays->lengths.data, call->request->n, call->request->flags, arrays->codes.data);
        llhc_completeness(arrays->lengths.data, call->request->n, &completeness);
    }
}

static void probe_request(Probe *probe, const Request *request) {
    /* With no memory to spare, the builder has to take its recursive routes. */
    BuildCall call = {llhc_builder_new(request->n), request, arrays_new(request)};
    for (uint32_t engine = 0; engine < ENGINE_COUNT; engine++) {
        if (use_engine(call.builder, engine) && !stays_in_bound(probe, build_and_check, &call)) {
            FAIL("entry point %d on engine %u used %zu bytes of stack for %zu symbols", (int)request->entry,
                 (unsigned)engine, probe->deepest, request->n);
        }
    }
    llhc_builder_free(call.builder);
    arrays_free(call.arrays);
}

typedef struct {
    llhc_builder *builder;
    size_t n;
} BoundedCalls;

static void build_within_bounds(const void *arguments) {
    const BoundedCalls *calls = arguments;
    make_bounded_calls(calls->builder, calls->n);
}

static void probe_bounds(Probe *probe, size_t n) {
    BoundedCalls calls = {llhc_builder_new(n), n};
    for (uint32_t engine = 0; engine < ENGINE_COUNT; engine++) {
        if (use_engine(calls.builder, engine) && !stays_in_bound(probe, build_within_bounds, &calls)) {
            FAIL("bounds on engine %u used %zu bytes of stack for %zu symbols", (unsigned)engine, probe->deepest, n);
        }
    }
    llhc_builder_free(calls.builder);
}

static void call_coder(const void *arguments) {
    make_coder_calls(*(llhc_coder *const *)arguments);
}

void test_stack(void) {
    const size_t most_symbols = 1 << 16;
    uint64_t *counts = allocate(most_symbols, sizeof *counts);
    Probe probe = probe_new();
    for (size_t trial = 0; trial < scaled(600); trial++) {
        Random random = seeded(trial);
        note("in trial %zu", trial);
        Request request = draw_request(&random, (Entry)(trial % ENTRY_COUNT), counts, draw_size(&random));
        probe_request(&probe, &request);
    }
    /* Recursion is deepest with many symbols, or with many levels under a limit that binds. */
    static const struct {
        size_t n;
        uint32_t limit;
    } deep[] = {{1 << 16, 18}, {4096, 26}, {1500, 22}, {1500, 50}};
    for (size_t i = 0; i < ENTRY_COUNT * COUNT_OF(deep); i++) {
        Random random = seeded(i);
        Entry entry = (Entry)(i % ENTRY_COUNT);
        size_t n = deep[i / ENTRY_COUNT].n;
        uint32_t flags = entry == BUILD_RADIX ? 0 : LLHC_CODE_UNUSED;
        note("with %zu symbols", n);
        fill_counts(&random, TOWER, largest_count(entry), counts, n);
        Request request = binary_request(entry, counts, n, deep[i / ENTRY_COUNT].limit, flags);
        probe_request(&probe, &request);
    }
    probe_bounds(&probe, 288);
    probe_bounds(&probe, MOST_BOUNDED_SYMBOLS);
    llhc_coder *coder = llhc_coder_new(65536);
    if (!stays_in_bound(&probe, call_coder, &coder)) FAIL("the coder used %zu bytes of stack", probe.deepest);
    llhc_coder_free(coder);
    printf("stack: at most %zu bytes\n", probe.deepest);
    buffer_free(probe.stack);
    free(counts);
}

typedef struct {
    Buffer memory;
    uint32_t effort, engine;
    bool splits;
    TableRequest request;
} TableCall;

/* Makes the builder too, which must not pass its scratch memory through the stack. */
static void init_and_build_table(const void *arguments) {
    const TableCall *call = arguments;
    llhc_table_builder *builder =
        llhc_table_builder_init(call->memory.data, call->memory.size, call->request.format, call->effort);
    if (!use_table_engine(builder, call->engine)) return;
    if (call->splits) {
        make_block_calls(builder, call->request.format);
    } else {
        build_table_unchecked(builder, &call->request);
    }
}

void test_table_stack(void) {
    static TableCall call;
    Probe probe = probe_new(), split_probe = probe_new();
    for (size_t trial = 0; trial < FORMAT_COUNT * scaled(24); trial++) {
        Random random = seeded(trial);
        uint32_t format = (uint32_t)(trial % FORMAT_COUNT);
        note("in trial %zu", trial);
        draw_table_request(&random, &call.request, format);
        call.effort = trial / FORMAT_COUNT % 8 == 0 ? LLHC_MAX_EFFORT : (uint32_t)(trial / FORMAT_COUNT % 3);
        call.memory = buffer_new(llhc_table_builder_size(format, call.effort), 1);
        for (call.engine = 0; call.engine < ENGINE_COUNT; call.engine++) {
            call.splits = true;
            stays_in_bound(&split_probe, init_and_build_table, &call);
            if (split_probe.deepest > SPLIT_STACK_BOUND) FAIL("a split used %zu bytes of stack", split_probe.deepest);
            call.splits = false;
            if (stays_in_bound(&probe, init_and_build_table, &call)) continue;
            print_table_request(&call.request, call.effort);
            FAIL("engine %u used %zu bytes of stack", (unsigned)call.engine, probe.deepest);
        }
        buffer_free(call.memory);
    }
    printf("table stack: at most %zu bytes, and %zu for a split\n", probe.deepest, split_probe.deepest);
    buffer_free(split_probe.stack);
    buffer_free(probe.stack);
}

static int64_t never_called(void *user, size_t step, size_t from, size_t to) {
    FAIL("asked for the cost of step %zu from %zu to %zu, for %p", step, from, to, user);
}

/* A refusal is quick if it does no work in proportion to the size, so the arrays here fault on the first access. */
void test_memory_cap(void) {
#ifndef __linux__
    skip("only Linux is known to enforce a cap on the address space");
#endif
    const struct rlimit cap = {256 << 20, 256 << 20};
    CHECK(setrlimit(RLIMIT_AS, &cap) == 0);
    place_buffers(AT_END_GUARD, 0);
    void *trap = buffer_new(0, 1).data;
    llhc_builder *builder = llhc_builder_new(1000);
    llhc_solver *solver = llhc_solver_new(1000);
    CHECK(builder != NULL && solver != NULL);

    const size_t sizes[] = {LLHC_MAX_SYMBOLS, LLHC_MAX_SYMBOLS + 1, LLHC_MAX_NODES,   LLHC_MAX_NODES + 1,
                            SIZE_MAX / 80 + 1, SIZE_MAX / 64 + 1,   SIZE_MAX / 2 + 1, SIZE_MAX};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        size_t n = sizes[i];
        int64_t sum;
        double total;
        llhc_violation violation;
        note("with %zu items", n);
        CHECK(llhc_builder_new(n) == NULL && llhc_solver_new(n) == NULL);
        for (Entry entry = BUILD_U32; entry < ENTRY_COUNT; entry++) {
            Request request = {.entry = entry, .n = n, .radix = 2, .limit = 32, .with_codes = true};
            Arrays arrays = {{.data = trap}, {.data = trap}, {.data = trap}};
            CHECK(call_build(builder, &request, &arrays) == LLHC_ERROR_CAPACITY);
        }
        CHECK(llhc_monge_i64(solver, n, 2, never_called, NULL, NULL, trap, &sum) == LLHC_ERROR_CAPACITY);
        CHECK(llhc_medians(solver, trap, trap, n, 2, 0, trap, &total) == LLHC_ERROR_CAPACITY);
        CHECK(llhc_paging(solver, trap, n, 2, trap, &total) == LLHC_ERROR_CAPACITY);
        if (n > LLHC_MAX_SYMBOLS) CHECK(llhc_builder_init(trap, SIZE_MAX, n) == NULL);
        if (n > LLHC_MAX_NODES) {
            CHECK(llhc_monge_check_i64(n, 2, never_called, NULL, NULL, &violation) == LLHC_ERROR_CAPACITY);
        }
    }
    uint32_t completeness;
    uint64_t bits;
    CHECK(llhc_codes(trap, SIZE_MAX, 0, trap) == LLHC_ERROR_CAPACITY);
    CHECK(llhc_completeness(trap, SIZE_MAX, &completeness) == LLHC_ERROR_CAPACITY);
    CHECK(llhc_cost(trap, trap, SIZE_MAX, &bits) == LLHC_ERROR_CAPACITY);
}

#else

void test_stack(void) {
    skip("there are no POSIX threads to run on a painted stack");
}

void test_table_stack(void) {
    test_stack();
}

void test_memory_cap(void) {
    skip("there is no setrlimit to cap the address space");
}

#endif
