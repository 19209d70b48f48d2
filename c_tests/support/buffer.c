#include "buffer.h"

#include "check.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static Placement current_placement = ON_HEAP;
static size_t current_gap;

void place_buffers(Placement placement, size_t gap) {
    current_placement = placement;
    current_gap = gap;
}

static size_t page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

Buffer buffer_new(size_t count, size_t item_size) {
    Buffer buffer = {.size = count * item_size};
    if (current_placement == ON_HEAP) {
        buffer.data = malloc(MAX(buffer.size, 1));
        CHECK(buffer.data != NULL);
        memset(buffer.data, PAINT, buffer.size);
        return buffer;
    }
    size_t page = page_size(), gap = current_gap - current_gap % item_size;
    buffer.pages_size = (MAX(buffer.size + gap, 1) + page - 1) / page * page;
    unsigned char *mapping = mmap(NULL, buffer.pages_size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(mapping != MAP_FAILED);
    buffer.pages = mapping + page;
    CHECK(mprotect(buffer.pages, buffer.pages_size, PROT_READ | PROT_WRITE) == 0);
    memset(buffer.pages, PAINT, buffer.pages_size);
    buffer.data = buffer.pages + (current_placement == AT_START_GUARD ? gap : buffer.pages_size - buffer.size - gap);
    return buffer;
}

Buffer buffer_copy(const void *items, size_t count, size_t item_size) {
    Buffer buffer = buffer_new(count, item_size);
    memcpy(buffer.data, items, buffer.size);
    return buffer;
}

void buffer_free(Buffer buffer) {
    if (buffer.pages == NULL) {
        free(buffer.data);
        return;
    }
    size_t start = (size_t)((unsigned char *)buffer.data - buffer.pages), end = start + buffer.size;
    CHECK(is_painted(buffer.pages, start));
    CHECK(is_painted(buffer.pages + end, buffer.pages_size - end));
    CHECK(munmap(buffer.pages - page_size(), buffer.pages_size + 2 * page_size()) == 0);
}

bool is_painted(const void *memory, size_t size) {
    const unsigned char *bytes = memory;
    return size == 0 || (bytes[0] == PAINT && memcmp(bytes, bytes + 1, size - 1) == 0);
}
