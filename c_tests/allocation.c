/*
 * What the library asks of malloc. The program defines the allocator's functions itself, which takes the library's
 * calls whichever way it is linked. -DKEEP_MALLOC turns that off, for tools that need those names for themselves.
 */
#include "corpus.h"
#include "suite.h"

#include <errno.h>
#include <stdlib.h>

#if defined(__GLIBC__) && !defined(KEEP_MALLOC)

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

static _Thread_local struct {
    size_t requests, bytes, frees;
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
    heap.requests = heap.bytes = heap.frees = 0;
}

#else

static struct {
    size_t requests, bytes, frees;
    bool failing;
} heap;

static void start_counting(void) {
    skip("this build cannot watch malloc");
}

#endif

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
}

void test_failing_malloc(void) {
    start_counting();
    heap.failing = true;
    llhc_builder *builder = llhc_builder_new(288);
    llhc_solver *solver = llhc_solver_new(288);
    heap.failing = false;
    CHECK(builder == NULL && solver == NULL && heap.requests >= 2);

    /* Past a stated limit, malloc is not even asked. */
    start_counting();
    CHECK(llhc_builder_new(LLHC_MAX_SYMBOLS + 1) == NULL && llhc_solver_new(LLHC_MAX_NODES + 1) == NULL);
    CHECK(heap.requests == 0);
}

void test_allocated_sizes(void) {
    for (size_t n = 0; n < 1000000; n += 1 + n / 4) {
        start_counting();
        llhc_builder_free(llhc_builder_new(n));
        CHECK(heap.bytes > 0 && heap.bytes <= 64 * n + 8192);
        start_counting();
        llhc_solver_free(llhc_solver_new(n));
        CHECK(heap.bytes > 0 && heap.bytes <= 84 * n + 8192);
    }
}
