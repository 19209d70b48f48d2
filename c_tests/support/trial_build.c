#include "check.h"
#include "garbage.h"
#include "inputs.h"
#include "trials.h"

#include <stdlib.h>
#include <string.h>

void trial_builder(Random *random, Entry entry, size_t max_symbols) {
    bool own_memory = !one_in(random, 4);
    Buffer memory = buffer_new(own_memory ? llhc_builder_size(max_symbols) : 0, 1);
    llhc_builder *builder =
        own_memory ? llhc_builder_init(memory.data, memory.size, max_symbols) : llhc_builder_new(max_symbols);
    CHECK(builder != NULL);
    spoil_scratch(random, memory);

    uint64_t *counts = allocate(max_symbols, sizeof *counts);
    size_t calls = one_in(random, 4) ? 3 : 1;
    for (size_t call = 0; call < calls; call++) {
        Request request = draw_request(random, entry, counts, call == 1 ? below(random, max_symbols + 1) : max_symbols);
        verify_build(builder, &request);
    }
    free(counts);
    llhc_builder_free(builder);
    buffer_free(memory);
}

void trial_build(Random *random) {
    trial_builder(random, BUILD_U32, draw_size(random));
}

void trial_build_wide(Random *random) {
    Entry entry = (Entry)between(random, BUILD_U64, BUILD_RADIX);
    trial_builder(random, entry, draw_size(random));
}

void trial_handles(Random *random) {
    size_t max_symbols = (size_t)log_uniform(random, one_in(random, 2) ? 300 : SIZE_MAX);
    size_t needed = llhc_builder_size(max_symbols);
    Buffer memory = buffer_new(below(random, 40000), 1);
    llhc_builder *builder = llhc_builder_init(memory.data, memory.size, max_symbols);
    CHECK((builder != NULL) == (needed != 0 && needed <= memory.size));

    uint32_t engine = (uint32_t)log_uniform(random, UINT32_MAX);
    if (builder == NULL) {
        CHECK(is_painted(memory.data, memory.size));
    } else if (engine < ENGINE_COUNT) {
        use_engine(builder, engine);
    } else {
        CHECK(llhc_builder_set_engine(builder, engine) == LLHC_ERROR_UNKNOWN_ENGINE);
    }
    buffer_free(memory);
    CHECK(strlen(llhc_status_message((llhc_status)log_uniform(random, UINT32_MAX))) > 0);
    CHECK(llhc_version() == LLHC_VERSION_NUMBER);
}
