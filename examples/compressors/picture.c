/* Draws a picture for the JPEG runs, as PPM: a fractal's sharp edges over a gradient with a little grain. */
#include <stdint.h>
#include <stdio.h>

enum { WIDTH = 1021, HEIGHT = 765, MAX_ITERATIONS = 100 };

int main(void) {
    printf("P6\n%d %d\n255\n", WIDTH, HEIGHT);
    uint32_t noise = 1;
    for (int row = 0; row < HEIGHT; row++) {
        for (int column = 0; column < WIDTH; column++) {
            double x = 3.0 * column / WIDTH - 1.5, y = 2.0 * row / HEIGHT - 1.0;
            int iterations = 0;
            for (; iterations < MAX_ITERATIONS && x * x + y * y < 4; iterations++) {
                double next_x = x * x - y * y - 0.8;
                y = 2 * x * y + 0.156;
                x = next_x;
            }
            noise = noise * 1664525 + 1013904223;
            int grain = (int)(noise >> 29);
            putchar(2 * iterations + grain);
            putchar(iterations + 140 * row / HEIGHT + grain);
            putchar(200 * column / WIDTH + grain);
        }
    }
    return fflush(stdout) != 0;
}
