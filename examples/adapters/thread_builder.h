/*
 * One builder for each thread.
 *
 * The functions that the adapters replace have no place to keep a handle, and their hosts may run on many threads.
 * Thread-local memory needs no lock, no malloc and no clean-up. If you can edit the compressor, keep a builder in its
 * own state instead.
 */
#ifndef ADAPTERS_THREAD_BUILDER_H
#define ADAPTERS_THREAD_BUILDER_H

#include <llhc.h>

/* The largest alphabet of the four compressors: Brotli's commands. */
enum { MAX_ALPHABET = 704 };

static inline llhc_builder *thread_builder(void) {
    static _Thread_local unsigned char memory[64 * MAX_ALPHABET + 8192]; /* The bound that llhc.h promises. */
    static _Thread_local llhc_builder *builder;
    if (!builder) builder = llhc_builder_init(memory, sizeof memory, MAX_ALPHABET);
    return builder;
}

#endif
