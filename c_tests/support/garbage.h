/* What a handle's memory holds before a call. */
#ifndef GARBAGE_H
#define GARBAGE_H

#include "buffer.h"
#include "random.h"

/* What comes before the scratch memory: HEADER in src/ffi/handle.rs. */
#define HANDLE_BYTES 128

/* Zeros and all ones pass for counts and sentinels, so they are tried as well as noise. */
void fill_with_garbage(Random *random, Buffer memory);

/*
 * Fills the scratch memory of a handle that _init has made, and cleared, within 64 bytes of the start of `memory`. The
 * first call then meets what any later one may.
 */
void spoil_scratch(Random *random, Buffer memory);

#endif
