/*
 * What the library asks of malloc. The program defines the allocator's functions itself, which takes the library's
 * calls whichever way it is linked. -DKEEP_MALLOC turns that off, for tools that need those names for themselves.
 */
#include "corpus.h"
#include "suite.h"
#include "support/bounded_calls.h"
#include "support/coder_calls.h"
#include "support/table_request.h"
#include "support/trial_blocks.h"

#include <errno.h>
#include <stdlib.h>

#if defined(__GLIBC__) && !defined(KEEP_MALLOC)

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

static _Thread_local struct {
    size_t requests, bytes, zeroed_bytes, frees;
    bool failing;
} heap;

static bool grant(size_t size) {
    heap.requests++;
    heap.bytes += size;
    return !heap.failing;
}

void *malloc(size_t size) {
    return grant(size) ? __libc_malloc(size) : NULL;
}

void *calloc(size_t count, size_t size) {
    heap.zeroed_bytes += count * size;
    return grant(count * size) ? __libc_calloc(count, size) : NULL;
}

void *realloc(void *block, size_t size) {
    return grant(size) ? __libc_realloc(block, size) : NULL;
}

void *aligned_alloc(size_t alignment, size_t size) {
    return grant(size) ? __libc_memalign(alignment, size) : NULL;
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    *block = aligned_alloc(alignment, size);
    return *block != NULL ? 0 : ENOMEM;
}

void free(void *block) {
    heap.frees += block != NULL;
    __libc_free(block);
}

static void start_counting(void) {
    heap.requests = heap.bytes = heap.zeroed_bytes = heap.frees = 0;
}

#else

static struct {
    size_t requests, bytes, zeroed_bytes, frees;
    bool failing;
} heap;

static void start_counting(void) {
    skip("this build cannot watch malloc");
}

#endif

static void bounds_allocate_nothing(size_t n) {
    llhc_builder *builder = llhc_builder_new(n);
    start_counting();
    for (uint32_t engine = 0; engine < ENGINE_COUNT; engine++) {
        if (use_engine(builder, engine)) make_bounded_calls(builder, n);
    }
    CHECK(heap.requests == 0);
    llhc_builder_free(builder);
}

static double squared_size(void *user, size_t from, size_t to) {
    (void)user;
    return (double)((to - from) * (to - from)) + 50;
}

/* Enough points for each cluster that the price is first sought on a thinned graph. */
static void partitions_allocate_nothing(void) {
    enum { POINTS = 600, PARTS = 3 };
    static double positions[POINTS], weights[POINTS];
    static uint32_t clusters[POINTS];
    static size_t ends[POINTS];
    double centers[PARTS], total;
    size_t found;
    for (size_t i = 0; i < POINTS; i++) positions[i] = (double)(i * i % 1009), weights[i] = (double)(i % 7);
    llhc_solver *solver = llhc_solver_new(POINTS + 1);
    start_counting();
    for (int turn = 0; turn < 2; turn++) {
        CHECK(llhc_means(solver, positions, turn ? weights : NULL, POINTS, PARTS, clusters, centers, &found, &total) ==
              LLHC_OK);
        CHECK(llhc_partition_f64(solver, POINTS, turn ? LLHC_ANY_PARTS : PARTS, 1, POINTS, squared_size, NULL, ends,
                                 &found, &total) == LLHC_OK);
    }
    CHECK(heap.requests == 0);
    llhc_solver_free(solver);
}

/* From _init on, with a request that is met and one that is refused. */
static void tables_allocate_nothing(uint32_t format, uint32_t effort) {
    static TableRequest request;
    Buffer memory = buffer_new(llhc_table_builder_size(format, effort), 1);
    start_counting();
    llhc_table_builder *builder = llhc_table_builder_init(memory.data, memory.size, format, effort);
    for (uint32_t engine = 0; engine < ENGINE_COUNT; engine++) {
        if (!use_table_engine(builder, engine)) continue;
        request = (TableRequest){.format = format, .limit = LLHC_NO_LIMIT, .n = formats[format].most_symbols};
        for (size_t i = 0; i < 200; i++) request.counts[i] = (uint32_t)(i * i % 23 * (i % 5));
        CHECK(build_table_unchecked(builder, &request) == LLHC_OK);
        request.limit = 1;
        CHECK(build_table_unchecked(builder, &request) == LLHC_ERROR_LIMIT_TOO_SMALL);
        make_block_calls(builder, format);
    }
    llhc_table_builder_free(builder);
    CHECK(heap.requests == 0 && heap.frees == 0);
    buffer_free(memory);
}

/* A builder from _new takes its stated size at most, and gives all back. */
static void table_builder_keeps_size(uint32_t format, uint32_t effort) {
    start_counting();
    llhc_table_builder_free(llhc_table_builder_new(format, effort));
    CHECK(heap.bytes > 0 && heap.bytes <= llhc_table_builder_size(format, effort) && heap.frees == heap.requests);
}

static void each_table_builder(void (*check)(uint32_t format, uint32_t effort)) {
    for (uint32_t format = 0; format < FORMAT_COUNT; format++) {
        for (uint32_t effort = 0; effort <= LLHC_MAX_EFFORT; effort++) check(format, effort);
    }
}

static void coder_allocates_nothing(void) {
    Buffer memory = buffer_new(llhc_coder_size(65536), 1);
    start_counting();
    llhc_coder *coder = llhc_coder_init(memory.data, memory.size, 65536);
    make_coder_calls(coder);
    llhc_coder_free(coder);
    CHECK(heap.requests == 0 && heap.frees == 0);
    buffer_free(memory);
}

void test_no_allocation(void) {
    static unsigned char memory[64 * 19 + 8192];
    start_counting();
    llhc_builder *builder = llhc_builder_init(memory, sizeof memory, 19);
    CHECK(builder != NULL && llhc_status_message(LLHC_ERROR_CAPACITY) != NULL);
    llhc_builder_free(builder);
    CHECK(heap.requests == 0 && heap.frees == 0);

    Corpus *corpus = corpus_new();
    size_t requests = heap.requests;
    for (uint32_t engine = 0; engine < ENGINE_COUNT; engine++) corpus_verify(corpus, engine);
    CHECK(heap.requests == requests);
    corpus_free(corpus);
    CHECK(heap.frees == requests);
    bounds_allocate_nothing(288);
    bounds_allocate_nothing(MOST_BOUNDED_SYMBOLS);
    partitions_allocate_nothing();
    coder_allocates_nothing();
    each_table_builder(tables_allocate_nothing);
}

void test_failing_malloc(void) {
    start_counting();
    heap.failing = true;
    llhc_builder *builder = llhc_builder_new(288);
    llhc_solver *solver = llhc_solver_new(288);
    llhc_table_builder *table_builder = llhc_table_builder_new(LLHC_FORMAT_DEFLATE, 1);
    llhc_coder *coder = llhc_coder_new(256);
    heap.failing = false;
    CHECK(builder == NULL && solver == NULL && table_builder == NULL && coder == NULL && heap.requests >= 4);

    /* Past a stated limit, malloc is not even asked. */
    start_counting();
    CHECK(llhc_builder_new(LLHC_MAX_SYMBOLS + 1) == NULL && llhc_solver_new(LLHC_MAX_NODES + 1) == NULL);
    CHECK(heap.requests == 0);
}

void test_allocated_sizes(void) {
    for (size_t n = 0; n < 1000000; n += 1 + n / 4) {
        start_counting();
        llhc_builder_free(llhc_builder_new(n));
        CHECK(heap.bytes > 0 && heap.bytes <= 64 * n + 8192 && heap.zeroed_bytes == heap.bytes);
        start_counting();
        llhc_solver_free(llhc_solver_new(n));
        CHECK(heap.bytes > 0 && heap.bytes <= 84 * n + 8192 && heap.zeroed_bytes == heap.bytes);
    }
    each_table_builder(table_builder_keeps_size);
}
