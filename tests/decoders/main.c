/*
 * Usage: decoders [DRAWS [FOLDER]]
 *
 * Has each format's stock decoder read streams that are written with llhc's tables and codewords: for every corner of
 * the C suite, and for DRAWS random histograms in each place that a code can have. DEFLATE's and JPEG's streams are
 * saved in FOLDER.
 */
#include "../../c_tests/support/table_inputs.h"
#include "stream.h"

#include <stdio.h>
#include <stdlib.h>

#define USUAL_DRAWS 100

static const struct Place {
    const char *name;
    RoundTrip *round_trip;
    uint32_t format;
    size_t n;
    /* The forms that the place's tables must have among them. */
    unsigned features;
} places[] = {
    {"zlib", zlib_block, LLHC_FORMAT_DEFLATE, DEFLATE_SYMBOLS, REPEATED_ZERO},
    {"libdeflate", libdeflate_block, LLHC_FORMAT_DEFLATE, DEFLATE_SYMBOLS, REPEATED_ZERO},
    {"Brotli literals", brotli_literals, LLHC_FORMAT_BROTLI, 256, SIMPLE_FORM | LONE_TOKEN | COMPOUND_RUN},
    {"Brotli commands", brotli_commands, LLHC_FORMAT_BROTLI, 704, SIMPLE_FORM | LONE_TOKEN | COMPOUND_RUN},
    {"Brotli distances", brotli_distances, LLHC_FORMAT_BROTLI, 64, SIMPLE_FORM},
    {"Brotli distances", brotli_distances, LLHC_FORMAT_BROTLI, 65, SIMPLE_FORM},
    {"Brotli distances", brotli_distances, LLHC_FORMAT_BROTLI, 520, SIMPLE_FORM},
    {"Brotli distances, large window", brotli_distances, LLHC_FORMAT_BROTLI, LARGE_WINDOW_DISTANCES, SIMPLE_FORM},
    {"libwebp green", webp_green, LLHC_FORMAT_WEBP, 280, SIMPLE_FORM | LONE_TOKEN | COUNTED_TOKENS},
    {"libwebp green", webp_green, LLHC_FORMAT_WEBP, MOST_TABLE_SYMBOLS, SIMPLE_FORM | COUNTED_TOKENS},
    {"libwebp red", webp_red, LLHC_FORMAT_WEBP, 256, SIMPLE_FORM | LONE_TOKEN},
    {"libwebp distances", webp_distances, LLHC_FORMAT_WEBP, 40, SIMPLE_FORM},
    {"libzstd", zstd_literals, LLHC_FORMAT_ZSTD, 256, DIRECT_WEIGHTS | FSE_WEIGHTS},
    {"libzstd", zstd_literals, LLHC_FORMAT_ZSTD, 20, DIRECT_WEIGHTS | FSE_WEIGHTS},
    {"libbz2", bzip2_block, LLHC_FORMAT_BZIP2, 3, 0},
    {"libbz2", bzip2_block, LLHC_FORMAT_BZIP2, 32, 0},
    {"libbz2", bzip2_block, LLHC_FORMAT_BZIP2, 258, 0},
    {"libjpeg DC", jpeg_dc, LLHC_FORMAT_JPEG, 12, 0},
    {"libjpeg AC", jpeg_ac, LLHC_FORMAT_JPEG, 256, 0},
};

static TableRequest request;
static Code code;

/* The corners, and then the draws, of which JPEG's all get the end of block that a scan needs. */
static void make_request(const struct Place *place, size_t index) {
    Random random = {.state = index * COUNT_OF(places) + (size_t)(place - places)};
    size_t allowed = place->n == LARGE_WINDOW_DISTANCES ? ALLOWED_DISTANCES : place->n;
    if (index < corner_count) {
        make_corner(&request, place->format, allowed, index);
    } else {
        draw_table_counts(&random, &request, place->format, allowed);
    }
    request.n = place->n;
    if (index < corner_count || place->round_trip != jpeg_ac) return;
    request.counts[0] = MAX(request.counts[0], 1);
    request.limit = MAX(request.limit, tightest_table_limit(&request));
}

/* Every request runs at effort 0, and at one of the others in turn. */
static void try_place(const struct Place *place, size_t draws) {
    llhc_table_builder *builders[LLHC_MAX_EFFORT + 1];
    size_t streams = 0;
    unsigned features = 0;
    table_builders_new(place->format, builders);
    for (size_t index = 0; index < corner_count + draws; index++) {
        const uint32_t efforts[] = {0, 1 + (uint32_t)(index + index / 3 + place->n) % LLHC_MAX_EFFORT};
        make_request(place, index);
        for (size_t i = 0; i < COUNT_OF(efforts); i++) {
            verify_table(builders[efforts[i]], efforts[i], &request, &code);
            if (code.status != LLHC_OK) continue;
            if (!place->round_trip(&code, place->n)) {
                print_table_request(&request, efforts[i]);
                FAIL("%s: the decoder disagrees", place->name);
            }
            features |= code.code.features;
            streams++;
        }
    }
    table_builders_free(builders);
    if (place->features & ~features) FAIL("%s: no table has form %u", place->name, place->features & ~features);
    printf("%s, %zu symbols: %zu streams decoded\n", place->name, place->n, streams);
    fflush(stdout);
}

int main(int argc, char **argv) {
    size_t draws = USUAL_DRAWS;
    if (argc > 3 || (argc > 1 && sscanf(argv[1], "%zu", &draws) != 1)) {
        fprintf(stderr, "usage: %s [DRAWS [FOLDER]]\n", argv[0]);
        return 2;
    }
    save_folder = argc > 2 ? argv[2] : NULL;
    for (size_t i = 0; i < COUNT_OF(places); i++) try_place(&places[i], draws);
    return EXIT_SUCCESS;
}
