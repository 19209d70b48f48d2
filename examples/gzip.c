/*
 * Writes a gzip file with llhc's blocks, codes and tables: `gzip IN OUT.gz`, or `make demo FILE=IN OUT=OUT.gz`.
 *
 * Every byte is a literal, so all of the saving comes from those. The formats are RFC 1951 and RFC 1952.
 */
#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include "common/bits.h"
#include "common/fail.h"
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

enum { END_OF_BLOCK = 256, LITERALS = 257, SYMBOLS = 320, MAX_LENGTH = 15, MAX_STORED = 65535 };
/* The file is read and split a piece at a time. The report compares its blocks with those of a plain size. */
enum { PIECE_SIZE = 1 << 20, PLAIN_SIZE = 1 << 16 };
/* Effort 3 would take several times as long on a large file, to move few ends. */
enum { SPLIT_EFFORT = 2 };

/* A block in its cheapest form. The forms are numbered as its header has them. */
struct block {
    enum { STORED, FIXED, DYNAMIC } form;
    llhc_bits bits;
    uint8_t lengths[SYMBOLS], table[LLHC_MAX_TABLE_BYTES];
    uint32_t codes[SYMBOLS];
};

static llhc_table_builder *builders[LLHC_MAX_EFFORT + 1];

/* What the report needs. */
static struct {
    llhc_bits efforts[LLHC_MAX_EFFORT + 1];
    uint64_t blocks, header_bits, plain_blocks, plain_bits;
    uint8_t first_lengths[SYMBOLS];
} seen;

static uint64_t sum(llhc_bits bits) {
    return bits.table + bits.data;
}

static void choose_form(struct block *block, unsigned effort, const uint8_t *data, size_t size) {
    uint32_t counts[SYMBOLS];
    must(llhc_count(data, size, 1, counts, SYMBOLS));
    counts[END_OF_BLOCK] = 1;
    block->form = DYNAMIC;
    must(llhc_table_build(builders[effort], counts, SYMBOLS, MAX_LENGTH, block->lengths, block->codes, block->table,
                          sizeof block->table, &block->bits));

    uint8_t fixed_lengths[288];
    for (int i = 0; i < 288; i++) fixed_lengths[i] = i < 144 || i >= 280 ? 8 : i < 256 ? 9 : 7;
    llhc_bits fixed = {0}, stored = {.table = 32 * (size / MAX_STORED + 1), .data = 8 * (uint64_t)size};
    must(llhc_cost(counts, fixed_lengths, 288, &fixed.data));
    if (sum(fixed) < sum(block->bits)) {
        block->form = FIXED, block->bits = fixed;
        memcpy(block->lengths, fixed_lengths, sizeof fixed_lengths);
        must(llhc_codes(fixed_lengths, 288, LLHC_REVERSE_BITS, block->codes));
    }
    if (sum(stored) < sum(block->bits)) {
        block->form = STORED, block->bits = stored;
        memset(block->lengths, 0, SYMBOLS);
        memset(block->lengths, 8, END_OF_BLOCK);
    }
}

static void put_header(struct bits *out, int is_last, unsigned form) {
    put(out, (uint32_t)is_last | form << 1, 3);
    seen.header_bits += 3;
}

/* A stored block holds little, so this may take several. */
static void put_stored(struct bits *out, const uint8_t *data, size_t size, int is_last) {
    for (size_t start = 0; start <= size; start += MAX_STORED) {
        uint32_t length = (uint32_t)(size - start < MAX_STORED ? size - start : MAX_STORED);
        put_header(out, is_last && length < MAX_STORED, STORED);
        seen.header_bits += (8 - out->pending_count) % 8;
        pad(out);
        put(out, length | ~length << 16, 32);
        for (size_t i = 0; i < length; i++) put(out, data[start + i], 8);
    }
}

static void put_block(struct bits *out, const uint8_t *data, size_t size, int is_last) {
    /* An encoder needs one effort. The demo tries each, to compare them, and writes the last. */
    struct block block;
    for (unsigned effort = 0; effort <= LLHC_MAX_EFFORT; effort++) {
        choose_form(&block, effort, data, size);
        seen.efforts[effort].table += block.bits.table;
        seen.efforts[effort].data += block.bits.data;
    }
    if (seen.blocks++ == 0) memcpy(seen.first_lengths, block.lengths, SYMBOLS);
    if (block.form == STORED) {
        put_stored(out, data, size, is_last);
        return;
    }
    put_header(out, is_last, block.form);
    for (uint64_t at = 0; at < block.bits.table; at += 8) {
        put(out, block.table[at / 8], block.bits.table - at < 8 ? block.bits.table - at : 8);
    }
    for (size_t i = 0; i < size; i++) put(out, block.codes[data[i]], block.lengths[data[i]]);
    put(out, block.codes[END_OF_BLOCK], block.lengths[END_OF_BLOCK]);
}

static void put_piece(struct bits *out, const uint8_t *data, size_t size, int is_last) {
    static uint16_t symbols[PIECE_SIZE];
    static size_t ends[PIECE_SIZE / 16 + 1];
    size_t found;
    for (size_t i = 0; i < size; i++) symbols[i] = data[i];
    must(llhc_split(builders[SPLIT_EFFORT], symbols, size, SYMBOLS, SIZE_MAX, 0, ends, &found));
    /* No symbols give no blocks, but the stream needs a last one. */
    if (found == 0) ends[found++] = 0;
    for (size_t i = 0, start = 0; i < found; start = ends[i++]) {
        put_block(out, data + start, ends[i] - start, is_last && i + 1 == found);
    }

    for (size_t start = 0; start < size || start == 0; start += PLAIN_SIZE, seen.plain_blocks++) {
        struct block block;
        choose_form(&block, SPLIT_EFFORT, data + start, size - start < PLAIN_SIZE ? size - start : PLAIN_SIZE);
        seen.plain_bits += 3 + sum(block.bits);
    }
}

static void put_saving(uint64_t before, uint64_t after) {
    const int64_t saved = (int64_t)before - (int64_t)after;
    printf(" %12" PRId64 " (%.2f%%)", saved, 100.0 * (double)saved / (double)before);
}

static void compare(void) {
    const uint64_t split_bits = 3 * seen.blocks + sum(seen.efforts[SPLIT_EFFORT]);
    printf("\nWhere blocks end, at effort %d\n", SPLIT_EFFORT);
    printf("%-12s %6s %12s %12s\n", "ends", "blocks", "bits", "bits saved");
    printf("%-12s %6" PRIu64 " %12" PRIu64 "\n", "every 64 KiB", seen.plain_blocks, seen.plain_bits);
    printf("%-12s %6" PRIu64 " %12" PRIu64, "llhc_split", seen.blocks, split_bits);
    put_saving(seen.plain_bits, split_bits);

    printf("\n\nThe codes of those blocks, whose headers take %" PRIu64 " bits more\n", seen.header_bits);
    printf("%6s %12s %12s %12s\n", "effort", "table bits", "data bits", "bits saved");
    for (unsigned effort = 0; effort <= LLHC_MAX_EFFORT; effort++) {
        printf("%6u %12" PRIu64 " %12" PRIu64, effort, seen.efforts[effort].table, seen.efforts[effort].data);
        put_saving(sum(seen.efforts[0]), sum(seen.efforts[effort]));
        puts(effort == LLHC_MAX_EFFORT ? ", as written" : "");
    }
}

static uint32_t extend_crc(uint32_t crc, const uint8_t *data, size_t size) {
    crc = ~crc;
    for (size_t i = 0; i < size; i++) {
        crc ^= data[i];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    }
    return ~crc;
}

/* Draws a row for each length, with a mark for each symbol that has it. */
static void draw(const uint8_t lengths[LITERALS]) {
    enum { WIDTH = 64 };
    puts("\nThe first block's code (_ is a space, . is not printable)\nbits  symbols");
    for (int length = 1; length <= MAX_LENGTH; length++) {
        char row[LITERALS];
        int count = 0;
        for (int symbol = 0; symbol < LITERALS; symbol++) {
            if (lengths[symbol] != length) continue;
            row[count++] = (char)(symbol == ' ' ? '_' : symbol != END_OF_BLOCK && isgraph(symbol) ? symbol : '.');
        }
        if (count == 0) continue;
        printf("%4d  %3d |%.*s%s\n", length, count, count < WIDTH ? count : WIDTH, row, count > WIDTH ? " >" : "");
    }
}

static size_t read_piece(FILE *file, const char *path, uint8_t data[PIECE_SIZE]) {
    size_t size = fread(data, 1, PIECE_SIZE, file);
    if (ferror(file)) fail("read", path, strerror(errno));
    return size;
}

/* Opening empties a file, so this first makes sure that `path` is not the input under any name. */
static FILE *open_output(const char *path, FILE *input) {
    struct stat in, out;
    if (fstat(fileno(input), &in) == 0 && stat(path, &out) == 0 && in.st_dev == out.st_dev && in.st_ino == out.st_ino) {
        fail("write", path, "it is the input file");
    }
    FILE *file = fopen(path, "wb");
    if (!file) fail("write", path, strerror(errno));
    return file;
}

int main(int argc, char **argv) {
    if (argc != 3) fail("run", argv[0], "the arguments are IN OUT.gz");
    const char *in_path = argv[1], *out_path = argv[2];
    static uint8_t data[PIECE_SIZE], coded[2 * PIECE_SIZE]; /* No block is much larger than its bytes. */

    FILE *input = fopen(in_path, "rb");
    if (!input) fail("read", in_path, strerror(errno));
    size_t size = read_piece(input, in_path, data);
    FILE *output = open_output(out_path, input);

    struct bits out = {.bytes = coded};
    static const uint8_t header[] = {0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 255};
    for (size_t i = 0; i < sizeof header; i++) put(&out, header[i], 8);

    for (unsigned i = 0; i <= LLHC_MAX_EFFORT; i++) builders[i] = llhc_table_builder_new(LLHC_FORMAT_DEFLATE, i);
    uint64_t in_total = 0, out_total = 0;
    for (uint32_t crc = 0;; size = read_piece(input, in_path, data)) {
        int is_last = size < PIECE_SIZE;
        put_piece(&out, data, size, is_last);
        crc = extend_crc(crc, data, size);
        in_total += size;
        if (is_last) {
            pad(&out);
            put(&out, crc, 32);
            put(&out, (uint32_t)in_total, 32);
        }
        if (fwrite(coded, 1, out.size, output) != out.size) fail("write", out_path, strerror(errno));
        out_total += out.size;
        out.size = 0;
        if (is_last) break;
    }
    for (unsigned i = 0; i <= LLHC_MAX_EFFORT; i++) llhc_table_builder_free(builders[i]);
    fclose(input);
    if (fclose(output) != 0) fail("write", out_path, strerror(errno));

    printf("%12" PRIu64 " bytes  %s\n%12" PRIu64 " bytes  %s", in_total, in_path, out_total, out_path);
    if (in_total > 0) printf(" (%.1f%%)", 100.0 * (double)out_total / (double)in_total);
    putchar('\n');
    compare();
    draw(seen.first_lengths);
    return 0;
}
