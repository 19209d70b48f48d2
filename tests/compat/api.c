/*
 * The C API as released. This file must compile against llhc.h, link against libllhc.so and exit with 0, for good.
 * Add a line for each addition to the API. Never change or remove one.
 */
#include <llhc.h>

#define HAS_TYPE(expression, ...) _Generic(expression, __VA_ARGS__: 1, default: 0)

#define CONSTANT(name, value) _Static_assert((name) == (value), #name " has changed")

/* The pointer makes the linker look for the function. */
#define FUNCTION(name, result, ...) \
    _Static_assert(HAS_TYPE(&name, result (*)(__VA_ARGS__)), #name " has changed"); \
    result (*const address_of_##name)(__VA_ARGS__) = name

#define FIELD(type, name, field_type, offset) \
    _Static_assert(HAS_TYPE(&((type *)0)->name, field_type *) && offsetof(type, name) == (offset), \
                   #type "." #name " has changed")

/* The version may only rise, and must stay usable by the preprocessor. */
#if LLHC_VERSION_NUMBER < 100 || \
    LLHC_VERSION_NUMBER != LLHC_VERSION_MAJOR * 10000 + LLHC_VERSION_MINOR * 100 + LLHC_VERSION_PATCH || \
    !defined(LLHC_VERSION_MAJOR) || !defined(LLHC_VERSION_MINOR) || !defined(LLHC_VERSION_PATCH)
#error "the version macros have changed"
#endif

CONSTANT(LLHC_MAX_SYMBOLS, 67108864);
CONSTANT(LLHC_MAX_NODES, 1073741824);
CONSTANT(LLHC_NO_LIMIT, 4294967295);
CONSTANT(LLHC_REVERSE_BITS, 1);
CONSTANT(LLHC_LONGEST_FIRST, 2);
CONSTANT(LLHC_AT_LEAST_TWO, 4);
CONSTANT(LLHC_RESERVE_ALL_ONES, 8);
CONSTANT(LLHC_CODE_UNUSED, 16);
CONSTANT(LLHC_DEFLATE, 5);
CONSTANT(LLHC_JPEG, 8);
CONSTANT(LLHC_ZSTD, 2);
CONSTANT(LLHC_BZIP2, 16);
CONSTANT(LLHC_BROTLI, 1);
CONSTANT(LLHC_ENGINE_AUTO, 0);
CONSTANT(LLHC_ENGINE_SMAWK, 1);
CONSTANT(LLHC_ENGINE_PORTABLE, 2);
CONSTANT(LLHC_ENGINE_AVX2, 3);
CONSTANT(LLHC_ENGINE_AVX512, 4);
CONSTANT(LLHC_INCOMPLETE, 0);
CONSTANT(LLHC_COMPLETE, 1);
CONSTANT(LLHC_OVERSUBSCRIBED, 2);
CONSTANT(LLHC_SERVE_FROM_LEFT, 32);
CONSTANT(LLHC_OK, 0);
CONSTANT(LLHC_ERROR_NULL_POINTER, 1);
CONSTANT(LLHC_ERROR_CAPACITY, 2);
CONSTANT(LLHC_ERROR_ZERO_LIMIT, 3);
CONSTANT(LLHC_ERROR_LIMIT_TOO_SMALL, 4);
CONSTANT(LLHC_ERROR_CODEWORD_TOO_WIDE, 5);
CONSTANT(LLHC_ERROR_UNKNOWN_FLAGS, 6);
CONSTANT(LLHC_ERROR_CONFLICTING_FLAGS, 7);
CONSTANT(LLHC_ERROR_ALPHABET_TOO_SMALL, 8);
CONSTANT(LLHC_ERROR_UNKNOWN_ENGINE, 9);
CONSTANT(LLHC_ERROR_UNSUPPORTED_ENGINE, 10);
CONSTANT(LLHC_ERROR_OVERSUBSCRIBED, 11);
CONSTANT(LLHC_ERROR_BAD_RADIX, 12);
CONSTANT(LLHC_ERROR_NOT_A_NUMBER, 13);
CONSTANT(LLHC_ERROR_INFINITE, 14);
CONSTANT(LLHC_ERROR_NEGATIVE, 15);
CONSTANT(LLHC_ERROR_OUT_OF_RANGE, 16);
CONSTANT(LLHC_ERROR_NO_PATH, 17);
CONSTANT(LLHC_ERROR_OVERFLOW, 18);
CONSTANT(LLHC_ERROR_BAD_WINDOW, 19);

CONSTANT(HAS_TYPE((llhc_status)0, int32_t), 1);
CONSTANT(HAS_TYPE((llhc_builder *)0, struct llhc_builder *), 1);
CONSTANT(HAS_TYPE((llhc_solver *)0, struct llhc_solver *), 1);
CONSTANT(HAS_TYPE((llhc_violation *)0, struct llhc_violation *), 1);

/* Callers allocate this struct, so even a new field would break them. */
CONSTANT(sizeof(llhc_violation), 3 * sizeof(size_t));
CONSTANT(_Alignof(llhc_violation), _Alignof(size_t));
FIELD(llhc_violation, step, size_t, 0);
FIELD(llhc_violation, from, size_t, sizeof(size_t));
FIELD(llhc_violation, to, size_t, 2 * sizeof(size_t));

typedef int64_t (*cost_i64)(void *, size_t, size_t, size_t);
typedef double (*cost_f64)(void *, size_t, size_t, size_t);
typedef void (*window)(void *, size_t, size_t, size_t *, size_t *);

FUNCTION(llhc_version, uint32_t, void);
FUNCTION(llhc_status_message, const char *, llhc_status);
FUNCTION(llhc_builder_new, llhc_builder *, size_t);
FUNCTION(llhc_builder_free, void, llhc_builder *);
FUNCTION(llhc_builder_size, size_t, size_t);
FUNCTION(llhc_builder_init, llhc_builder *, void *, size_t, size_t);
FUNCTION(llhc_builder_set_engine, llhc_status, llhc_builder *, uint32_t);
FUNCTION(llhc_build, llhc_status, llhc_builder *, const uint32_t *, size_t, uint32_t, uint32_t, uint8_t *, uint32_t *);
FUNCTION(llhc_build_u64, llhc_status, llhc_builder *, const uint64_t *, size_t, uint32_t, uint32_t, uint8_t *,
         uint64_t *);
FUNCTION(llhc_build_f64, llhc_status, llhc_builder *, const double *, size_t, uint32_t, uint32_t, uint8_t *,
         uint64_t *);
FUNCTION(llhc_build_radix, llhc_status, llhc_builder *, const uint64_t *, size_t, uint32_t, uint32_t, uint8_t *,
         uint64_t *);
FUNCTION(llhc_codes, llhc_status, const uint8_t *, size_t, uint32_t, uint32_t *);
FUNCTION(llhc_completeness, llhc_status, const uint8_t *, size_t, uint32_t *);
FUNCTION(llhc_cost, llhc_status, const uint32_t *, const uint8_t *, size_t, uint64_t *);
FUNCTION(llhc_solver_new, llhc_solver *, size_t);
FUNCTION(llhc_solver_free, void, llhc_solver *);
FUNCTION(llhc_monge_i64, llhc_status, llhc_solver *, size_t, size_t, cost_i64, window, void *, size_t *, int64_t *);
FUNCTION(llhc_monge_f64, llhc_status, llhc_solver *, size_t, size_t, cost_f64, window, void *, size_t *, double *);
FUNCTION(llhc_monge_check_i64, llhc_status, size_t, size_t, cost_i64, window, void *, llhc_violation *);
FUNCTION(llhc_monge_check_f64, llhc_status, size_t, size_t, cost_f64, window, void *, double, llhc_violation *);
FUNCTION(llhc_medians, llhc_status, llhc_solver *, const double *, const double *, size_t, size_t, uint32_t, size_t *,
         double *);
FUNCTION(llhc_paging, llhc_status, llhc_solver *, const double *, size_t, size_t, uint32_t *, double *);

/* Since 0.1.1. */
CONSTANT(LLHC_FIRST_FREE, 64);
CONSTANT(LLHC_ENGINE_NEON, 5);
CONSTANT(LLHC_ENGINE_SIMD128, 6);
CONSTANT(LLHC_FORMAT_DEFLATE, 0);
CONSTANT(LLHC_FORMAT_BROTLI, 1);
CONSTANT(LLHC_FORMAT_WEBP, 2);
CONSTANT(LLHC_FORMAT_ZSTD, 3);
CONSTANT(LLHC_FORMAT_BZIP2, 4);
CONSTANT(LLHC_FORMAT_JPEG, 5);
CONSTANT(LLHC_MAX_EFFORT, 3);
CONSTANT(LLHC_MAX_TABLE_BYTES, 2048);
CONSTANT(LLHC_ANY_PARTS, 0);
CONSTANT(LLHC_ERROR_BAD_ALPHABET, 20);
CONSTANT(LLHC_ERROR_FORBIDDEN_SYMBOL, 21);
CONSTANT(LLHC_ERROR_TOO_FEW_SYMBOLS, 22);
CONSTANT(LLHC_ERROR_TABLE_CAPACITY, 23);
CONSTANT(LLHC_ERROR_BAD_BOUNDS, 24);
CONSTANT(LLHC_ERROR_MISSING_CODE, 25);

CONSTANT(HAS_TYPE((llhc_table_builder *)0, struct llhc_table_builder *), 1);
CONSTANT(HAS_TYPE((llhc_bits *)0, struct llhc_bits *), 1);
CONSTANT(sizeof(llhc_bits), 16);
FIELD(llhc_bits, table, uint64_t, 0);
FIELD(llhc_bits, data, uint64_t, 8);

FUNCTION(llhc_build_bounded, llhc_status, llhc_builder *, const uint32_t *, size_t, const uint8_t *, const uint8_t *,
         uint32_t, uint8_t *, uint32_t *);
FUNCTION(llhc_cost_checked, llhc_status, const uint32_t *, const uint8_t *, size_t, uint64_t *);
FUNCTION(llhc_table_builder_new, llhc_table_builder *, uint32_t, uint32_t);
FUNCTION(llhc_table_builder_free, void, llhc_table_builder *);
FUNCTION(llhc_table_builder_size, size_t, uint32_t, uint32_t);
FUNCTION(llhc_table_builder_init, llhc_table_builder *, void *, size_t, uint32_t, uint32_t);
FUNCTION(llhc_table_builder_set_engine, llhc_status, llhc_table_builder *, uint32_t);
FUNCTION(llhc_table_build, llhc_status, llhc_table_builder *, const uint32_t *, size_t, uint32_t, uint8_t *, uint32_t *,
         uint8_t *, size_t, llhc_bits *);
FUNCTION(llhc_partition_f64, llhc_status, llhc_solver *, size_t, size_t, size_t, size_t,
         double (*)(void *, size_t, size_t), void *, size_t *, size_t *, double *);
FUNCTION(llhc_means, llhc_status, llhc_solver *, const double *, const double *, size_t, size_t, uint32_t *, double *,
         size_t *, double *);

/* Since 0.1.2. */
CONSTANT(LLHC_ERROR_BAD_FORMAT, 26);
CONSTANT(LLHC_ERROR_BAD_SYMBOL, 27);
CONSTANT(LLHC_ERROR_BROKEN_MATCH, 28);
CONSTANT(LLHC_ERROR_BAD_MAX_BLOCK, 29);
CONSTANT(LLHC_ERROR_BAD_WIDTH, 30);
CONSTANT(LLHC_ERROR_OUTPUT_FULL, 31);
CONSTANT(LLHC_ERROR_TRUNCATED, 32);
CONSTANT(LLHC_ERROR_BAD_CODEWORD, 33);
CONSTANT(LLHC_ERROR_BAD_MESSAGE, 34);
CONSTANT(LLHC_ERROR_NEWER_MESSAGE, 35);
CONSTANT(LLHC_ERROR_MESSAGE_MISMATCH, 36);

CONSTANT(HAS_TYPE((llhc_coder *)0, struct llhc_coder *), 1);

FUNCTION(llhc_estimate, llhc_status, uint32_t, const uint32_t *, const uint32_t *, size_t, uint64_t *);
FUNCTION(llhc_split, llhc_status, llhc_table_builder *, const uint16_t *, size_t, size_t, size_t, uint32_t, size_t *,
         size_t *);
FUNCTION(llhc_coder_new, llhc_coder *, size_t);
FUNCTION(llhc_coder_size, size_t, size_t);
FUNCTION(llhc_coder_init, llhc_coder *, void *, size_t, size_t);
FUNCTION(llhc_coder_free, void, llhc_coder *);
FUNCTION(llhc_coder_set_engine, llhc_status, llhc_coder *, uint32_t);
FUNCTION(llhc_count, llhc_status, const void *, size_t, size_t, uint32_t *, size_t);
FUNCTION(llhc_coder_set_code, llhc_status, llhc_coder *, const uint8_t *, size_t, uint32_t);
FUNCTION(llhc_encode, llhc_status, llhc_coder *, const void *, size_t, size_t, uint8_t *, size_t, uint64_t *);
FUNCTION(llhc_decode, llhc_status, llhc_coder *, const uint8_t *, size_t, uint64_t *, void *, size_t, size_t, size_t *);
FUNCTION(llhc_compress_bound, size_t, size_t, size_t);
FUNCTION(llhc_compress, llhc_status, llhc_coder *, const void *, size_t, size_t, uint8_t *, size_t, size_t *);
FUNCTION(llhc_compressed_info, llhc_status, const uint8_t *, size_t, size_t *, size_t *);
FUNCTION(llhc_decompress, llhc_status, llhc_coder *, const uint8_t *, size_t, void *, size_t, size_t);

int main(void) { return llhc_version() != LLHC_VERSION_NUMBER; }
