/* Trials of the coder, and the codes and symbols that they draw. */
#ifndef TRIAL_CODER_H
#define TRIAL_CODER_H

#include "coder_twin.h"
#include "trials.h"

/* llhc_coder_set_code on any lengths and flags, and then each codeword both ways. */
Trial trial_coder_lengths;
/* llhc_encode and llhc_decode, on sound, damaged and random streams. */
Trial trial_coder_stream;
/* llhc_compress, and llhc_decompress on sound, damaged and random messages. */
Trial trial_coder_message;

/*
 * Fails unless the symbols come back from their message, through the library and through the second reader. Returns the
 * message in `bytes`, which has room for the bound, and its size.
 */
size_t verify_message(llhc_coder *coder, const uint16_t *symbols, size_t count, size_t width, uint8_t *bytes);

/* A code that is not over-subscribed: deep or flat, complete or not, dense or sparse. */
void draw_code(Random *random, uint8_t *lengths, size_t n);

typedef enum {
    /* Each codeword as often as its length suggests. */
    AS_EXPECTED,
    EVENLY,
    ONLY_LONGEST,
    /* One symbol over and over, and then another. */
    IN_RUNS,
    /* Each of the others for a while. */
    SHIFTING,
    MIX_COUNT,
} Mix;

/* Draws symbols that have a code and fit `width`. Returns false if there is none. */
bool draw_symbols(Random *random, const Twin *twin, Mix mix, size_t width, uint16_t *symbols, size_t count);

/* Moves a coder to any engine that the CPU has. */
void draw_engine(Random *random, llhc_coder *coder);

/* Mostly a small alphabet, and seldom the largest. */
size_t draw_alphabet(Random *random);

/* Changes a few of the bytes, most often early ones. */
void damage(Random *random, uint8_t *bytes, size_t size);

#endif
