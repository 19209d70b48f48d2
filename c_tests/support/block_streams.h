/* Streams of symbols for llhc_split, and their price as llhc.h defines it. */
#ifndef BLOCK_STREAMS_H
#define BLOCK_STREAMS_H

#include "random.h"
#include "table_request.h"

extern const uint32_t split_formats[3];

typedef struct {
    uint32_t format, block_bits;
    size_t n, max_block, count;
    uint16_t *symbols;
} Stream;

/* An empty stream with room for `room` symbols, of the format's largest alphabet, with no bound on a block. */
Stream symbols_new(uint32_t format, size_t room);

/*
 * Adds `count` symbols of one new source, whose frequencies fall off from a favourite symbol as those of real data do.
 * DEFLATE gets whole matches among them.
 */
void add_source(Random *random, Stream *stream, size_t count);

/* Sets `n` counts to those of the symbols from `start` to `end`, with DEFLATE's end of block. */
void count_block(const Stream *stream, size_t start, size_t end, uint32_t *counts);

bool can_end_at(const Stream *stream, size_t place);

/* The table and the data together. zstd's lone symbol is a byte. */
uint64_t table_price(llhc_table_builder *builder, const uint32_t *counts, size_t n);

/* The bits of a block in its cheapest form. A stored one has `padding` bits after its first header. */
uint64_t block_price(llhc_table_builder *builder, const Stream *stream, size_t start, size_t end, unsigned padding);

/* The bits of all the blocks, with the most padding. */
uint64_t blocks_price(llhc_table_builder *builder, const Stream *stream, const size_t *ends, size_t found);

/*
 * Splits the stream, from and into buffers of the exact size, and fails unless the ends keep every promise of llhc.h.
 * Copies them to `ends`, and returns how many they are.
 */
size_t verify_split(llhc_table_builder *builder, uint32_t effort, const Stream *stream, size_t *ends);

#endif
