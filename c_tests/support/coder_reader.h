/* A strict reader of llhc_compress's messages that shares nothing with the library: the judge of damaged ones. */
#ifndef CODER_READER_H
#define CODER_READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    bool sound;
    size_t count, width;
    /* One past the largest symbol in any block or table. */
    size_t alphabet;
    /* To be released with free, even if the message is not sound. */
    uint16_t *symbols;
} Message;

/* A message of over `most_symbols` does not count as sound. */
Message read_message(const uint8_t *bytes, size_t size, size_t most_symbols);

#endif
