/* A libFuzzer target that lets the fuzzer's bytes make every choice of the C suite's trials. */
#ifndef TARGET_H
#define TARGET_H

#include "../c_tests/support/trials.h"

#define FUZZ_TARGET(...)                                                                                               \
    int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {                                                     \
        static Trial *const trials[] = {__VA_ARGS__};                                                                  \
        Random random = {.script = data, .script_size = size};                                                         \
        PICK(&random, trials)(&random);                                                                                \
        return 0;                                                                                                      \
    }

#endif
