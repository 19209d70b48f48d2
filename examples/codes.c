/* Codes beyond 32-bit binary: three letters, 64-bit counts, and probabilities. */
#include "common/fail.h"

enum { SYMBOLS = 6, MAX_LENGTH = 4 };

/* A codeword is a number. Its `length` digits in base `radix` are the letters, the highest first. */
static void print_code(const char *name, const uint8_t *lengths, const uint64_t *codes, unsigned radix) {
    printf("%-13s", name);
    for (size_t symbol = 0; symbol < SYMBOLS; symbol++) {
        char letters[MAX_LENGTH + 1] = {0};
        uint64_t rest = codes[symbol];
        for (size_t i = lengths[symbol]; i-- > 0; rest /= radix) letters[i] = (char)('0' + rest % radix);
        printf(" %s", lengths[symbol] ? letters : "-");
    }
    putchar('\n');
}

int main(void) {
    llhc_builder *builder = llhc_builder_new(SYMBOLS);
    uint8_t lengths[SYMBOLS];
    uint64_t codes[SYMBOLS];

    /* With no limit, the two rarest symbols would take three letters. */
    const uint64_t counts[SYMBOLS] = {40, 30, 12, 9, 2, 1};
    must(llhc_build_radix(builder, counts, SYMBOLS, 3, 2, lengths, codes));
    print_code("ternary", lengths, codes, 3);

    /* Even the sum of the counts need not fit 64 bits. */
    const uint64_t huge[SYMBOLS] = {UINT64_MAX, UINT64_MAX / 2, UINT64_C(1) << 40, UINT64_C(1) << 33, 7, 1};
    must(llhc_build_u64(builder, huge, SYMBOLS, MAX_LENGTH, 0, lengths, codes));
    print_code("64-bit", lengths, codes, 2);

    /* Any positive weight gets a codeword, however small. Zero gets none. */
    const double probabilities[SYMBOLS] = {0.6, 0.25, 0.1, 0.05, 1e-300, 0.0};
    must(llhc_build_f64(builder, probabilities, SYMBOLS, MAX_LENGTH, 0, lengths, codes));
    print_code("probabilities", lengths, codes, 2);

    llhc_builder_free(builder);
    return 0;
}
