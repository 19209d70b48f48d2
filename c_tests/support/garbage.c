#include "garbage.h"

#include "check.h"

#include <string.h>

void fill_with_garbage(Random *random, Buffer memory) {
    size_t kind = below(random, 3), period = MIN(memory.size, 1021);
    Random noise = {.state = memory.size};
    unsigned char *bytes = memory.data;
    for (size_t i = 0; i < period; i++) bytes[i] = kind == 0 ? 0 : kind == 1 ? 0xFF : (uint8_t)below(&noise, 256);
    for (size_t i = period; i < memory.size; i += period) memcpy(bytes + i, bytes, MIN(period, memory.size - i));
}

void spoil_scratch(Random *random, Buffer memory) {
    const size_t kept = 64 + HANDLE_BYTES;
    if (memory.size <= kept) return;
    fill_with_garbage(random, (Buffer){.data = (char *)memory.data + kept, .size = memory.size - kept});
}
