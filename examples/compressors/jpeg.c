/* libjpeg through its public API, on a PPM or PGM picture as djpeg writes it. The setting: baseline or progressive. */
#include "../common/driver.h"
#include <jpeglib.h>
#include <string.h>

enum { QUALITY = 90 };

void encode(const char *setting, const uint8_t *data, size_t size, FILE *out) {
    char kind;
    unsigned width, height;
    int header = 0;
    sscanf((const char *)data, "P%c %5u %5u 255%*c%n", &kind, &width, &height, &header);
    if (header == 0 || (kind != '5' && kind != '6')) fail("run", "libjpeg", "the input is not a PPM or PGM picture");
    int channels = kind == '6' ? 3 : 1;
    size_t stride = (size_t)width * (size_t)channels;
    if ((uint64_t)stride * height + (uint64_t)header > size) fail("run", "libjpeg", "the picture is cut short");

    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct compressor = {.err = jpeg_std_error(&errors)};
    jpeg_create_compress(&compressor);
    jpeg_stdio_dest(&compressor, out);
    compressor.image_width = width;
    compressor.image_height = height;
    compressor.input_components = channels;
    compressor.in_color_space = channels == 3 ? JCS_RGB : JCS_GRAYSCALE;
    jpeg_set_defaults(&compressor);
    jpeg_set_quality(&compressor, QUALITY, TRUE);
    compressor.optimize_coding = TRUE;
    if (strcmp(setting, "progressive") == 0) jpeg_simple_progression(&compressor);

    jpeg_start_compress(&compressor, TRUE);
    while (compressor.next_scanline < height) {
        JSAMPROW row = (JSAMPROW)data + header + stride * compressor.next_scanline;
        jpeg_write_scanlines(&compressor, &row, 1);
    }
    jpeg_finish_compress(&compressor);
    jpeg_destroy_compress(&compressor);
}
