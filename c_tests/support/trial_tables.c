#include "trial_tables.h"

#include "check.h"
#include "garbage.h"
#include "table_inputs.h"

#include <stdlib.h>

/* The builder's memory, which is empty if the builder is from malloc. */
static Buffer builder_new(Random *random, uint32_t format, uint32_t effort, llhc_table_builder **builder) {
    bool own_memory = !one_in(random, 4);
    size_t offset = below(random, 64);
    Buffer memory = buffer_new(own_memory ? offset + llhc_table_builder_size(format, effort) : 0, 1);
    *builder = own_memory ? llhc_table_builder_init((char *)memory.data + offset, memory.size - offset, format, effort)
                          : llhc_table_builder_new(format, effort);
    CHECK(*builder != NULL);
    spoil_scratch(random, memory);
    return memory;
}

/* Nothing carries over: after other requests, each builder answers as one does that is new, with other garbage. */
static void verify_fresh(Random *random, llhc_table_builder *used, uint32_t effort, const TableRequest *request) {
    llhc_table_builder *fresh;
    Buffer memory = builder_new(random, request->format, effort, &fresh);
    TableAnswer *answer = allocate(1, sizeof *answer);
    verify_table(fresh, effort, request, answer);
    verify_table_again(used, effort, request, answer, 0);
    free(answer);
    llhc_table_builder_free(fresh);
    buffer_free(memory);
}

void trial_tables_up_to(Random *random, uint32_t top) {
    uint32_t format = (uint32_t)below(random, FORMAT_COUNT);
    llhc_table_builder *builders[LLHC_MAX_EFFORT + 1];
    Buffer memories[LLHC_MAX_EFFORT + 1];
    for (uint32_t effort = 0; effort <= top; effort++) {
        memories[effort] = builder_new(random, format, effort, &builders[effort]);
    }
    TableRequest *request = allocate(1, sizeof *request);
    size_t calls = one_in(random, 4) ? 2 : 1;
    for (size_t call = 0; call < calls; call++) {
        size_t variant = below(random, 256);
        draw_table_request(random, request, format);
        verify_efforts(builders, top, request, variant);
    }
    if (calls > 1) verify_fresh(random, builders[top], top, request);
    free(request);
    for (uint32_t effort = 0; effort <= top; effort++) {
        llhc_table_builder_free(builders[effort]);
        buffer_free(memories[effort]);
    }
}

void trial_tables(Random *random) {
    trial_tables_up_to(random, one_in(random, 32) ? LLHC_MAX_EFFORT : (uint32_t)between(random, 1, 2));
}
