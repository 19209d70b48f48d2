/* T.81: a baseline grey picture with a block for each codeword, whose coefficients libjpeg must give back. */
#include "stream.h"

#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

enum { DC, AC, DC_SYMBOLS = 12, AC_SYMBOLS = 256, LARGEST_AC_SIZE = 10, END = 0x00, SIXTEEN_ZEROS = 0xF0 };
enum { SOF = 0xC0, DHT = 0xC4, SOI = 0xD8, EOI = 0xD9, SOS = 0xDA, DQT = 0xDB };

static JBLOCK blocks[AC_SYMBOLS + 1];
static size_t block_count;

/* Where the coefficient of a given rank in the zigzag lies. */
static size_t natural_place(size_t rank) {
    for (size_t diagonal = 0;; diagonal++) {
        for (size_t i = 0; i <= diagonal; i++) {
            size_t row = diagonal % 2 ? i : diagonal - i, column = diagonal - row;
            if (row < 8 && column < 8 && rank-- == 0) return 8 * row + column;
        }
    }
}

/* Writes the least magnitude of `size` bits, with the sign that keeps a sum of such values small. */
static int put_value(Stream *stream, unsigned size, bool negative) {
    if (size == 0) return 0;
    int magnitude = 1 << (size - 1);
    put(stream, (uint64_t)(negative ? magnitude - 1 : magnitude), size);
    return negative ? -magnitude : magnitude;
}

/* One coefficient or sixteen zeros, and the end of the block. */
static void put_block(Stream *stream, const Code *const *codes, size_t dc, size_t ac) {
    JCOEF *block = blocks[block_count], before = block_count > 0 ? blocks[block_count - 1][0] : 0;
    memset(block, 0, sizeof(JBLOCK));
    put_symbol(stream, codes[DC], dc);
    block[0] = (JCOEF)(before + put_value(stream, (unsigned)dc, before > 0));
    if (ac != END) {
        put_symbol(stream, codes[AC], ac);
        block[natural_place(1 + ac / 16)] = (JCOEF)put_value(stream, ac % 16, false);
    }
    put_symbol(stream, codes[AC], END);
    block_count++;
}

/* Returns the scan's size in `scan`, padded with ones and with a zero after each 0xFF. */
static size_t make_scan(const Code *const *codes, uint8_t *scan) {
    size_t dcs[DC_SYMBOLS], acs[AC_SYMBOLS], size = 0;
    size_t dc_count = coded_symbols(codes[DC], 0, DC_SYMBOLS, dcs);
    size_t ac_count = coded_symbols(codes[AC], 0, AC_SYMBOLS, acs);
    Stream stream = stream_new(true);
    block_count = 0;
    for (size_t i = 0; i < MAX(dc_count, ac_count); i++) {
        size_t ac = acs[i % ac_count];
        bool is_baseline = ac % 16 == 0 ? ac == SIXTEEN_ZEROS : ac % 16 <= LARGEST_AC_SIZE;
        put_block(&stream, codes, dcs[i % dc_count], is_baseline ? ac : END);
    }
    while (stream.bits % 8 != 0) put(&stream, 1, 1);
    for (size_t i = 0; i < stream_size(&stream); i++) {
        scan[size++] = stream.bytes[i];
        if (stream.bytes[i] == 0xFF) scan[size++] = 0;
    }
    return size;
}

static void put_segment(Stream *stream, unsigned marker, size_t size) {
    put(stream, 0xFF00 | marker, 16);
    put(stream, 2 + size, 16);
}

static void put_dht(Stream *stream, unsigned kind, unsigned slot, const Code *code) {
    put_segment(stream, DHT, 1 + table_bytes(code->bits));
    put(stream, kind << 4 | slot, 8);
    put_table(stream, code);
}

/* libjpeg ends the program on an error, and counts what it can recover from as warnings. */
static bool decodes_to_blocks(const Stream *stream) {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    jpeg.err = jpeg_std_error(&errors);
    jpeg_create_decompress(&jpeg);
    jpeg_mem_src(&jpeg, stream->bytes, stream_size(stream));
    jpeg_read_header(&jpeg, TRUE);
    jvirt_barray_ptr *components = jpeg_read_coefficients(&jpeg);
    JBLOCKARRAY rows = jpeg.mem->access_virt_barray((j_common_ptr)&jpeg, components[0], 0, 1, FALSE);
    bool agrees = memcmp(rows[0], blocks, block_count * sizeof(JBLOCK)) == 0;
    jpeg_finish_decompress(&jpeg);
    jpeg_destroy_decompress(&jpeg);
    return agrees && errors.num_warnings == 0;
}

/* A table that no block could use, for want of an end of block, is defined and left unused. */
static bool round_trip(unsigned kind, const Code *code) {
    static const uint8_t component[] = {1, 1, 0x11, 0}, whole_scan[] = {1, 1, 0, 0, 63, 0};
    static uint8_t scan[32 * AC_SYMBOLS];
    static Code helpers[2];
    make_helper(&helpers[DC], LLHC_FORMAT_JPEG, DC_SYMBOLS, 0, 3);
    make_helper(&helpers[AC], LLHC_FORMAT_JPEG, AC_SYMBOLS, END, 3);
    const Code *codes[] = {&helpers[DC], &helpers[AC]};
    size_t symbols[DC_SYMBOLS];
    if (coded_symbols(code, 0, kind == DC ? DC_SYMBOLS : END + 1, symbols) > 0) codes[kind] = code;
    size_t scan_size = make_scan(codes, scan);

    Stream stream = stream_new(true);
    put(&stream, 0xFF00 | SOI, 16);
    put_segment(&stream, DQT, 1 + DCTSIZE2);
    for (size_t i = 0; i <= DCTSIZE2; i++) put(&stream, i > 0, 8);
    put_segment(&stream, SOF, 5 + sizeof component);
    put(&stream, 8, 8);
    put(&stream, 8, 16);
    put(&stream, 8 * block_count, 16);
    put_bytes(&stream, component, sizeof component);
    put_dht(&stream, kind, 1, code);
    put_dht(&stream, DC, 0, codes[DC]);
    put_dht(&stream, AC, 0, codes[AC]);
    put_segment(&stream, SOS, sizeof whole_scan);
    put_bytes(&stream, whole_scan, sizeof whole_scan);
    put_bytes(&stream, scan, scan_size);
    put(&stream, 0xFF00 | EOI, 16);
    save_stream(&stream, "jpg");
    return decodes_to_blocks(&stream);
}

bool jpeg_dc(const Code *code, size_t n) {
    (void)n;
    return round_trip(DC, code);
}

bool jpeg_ac(const Code *code, size_t n) {
    (void)n;
    return round_trip(AC, code);
}
