# The C suite under AddressSanitizer, valgrind and qemu, and the fuzz targets. See docs/testing.md.
CLANG ?= clang
FUZZ_SECONDS ?= 300
FUZZ_TARGETS ?= $(basename $(notdir $(wildcard fuzz/*.c)))
CROSS_ROOT ?= $(BUILD)/cross-tools
CROSS_PLATFORMS ?= $(shell sed -n 's/^PLATFORMS=.\(.*\).$$/\1/p' scripts/platforms.sh)
CROSS_CHECKS := $(CROSS_PLATFORMS:%=check-cross-%)

HARDENING := $(BUILD)/hardening
SUPPORT_SOURCES := $(wildcard c_tests/support/*.c)
SUITE_SOURCES := $(wildcard c_tests/*.c) $(SUPPORT_SOURCES)
TEST_HEADERS := $(wildcard c_tests/*.h c_tests/support/*.h fuzz/*.h) include/llhc.h
FUZZERS := $(FUZZ_TARGETS:%=$(HARDENING)/fuzz-%)
# The sanitizer, valgrind and static cross builds each need malloc or the address space for themselves.
SUITE_CFLAGS := -std=gnu11 -g $(WARNINGS) -Iinclude -DKEEP_MALLOC $(call if_small,-DSMALL_BUILD)
WITHOUT_HEAP_TESTS := -no_allocation -failing_malloc -allocated_sizes -memory_cap
WITHOUT_MEASURES := -stack -table_stack -scratch
WITHOUT_REAL_DATA := -real_histograms -real_tables
# Long tests that reach no code which the others miss.
WITHOUT_REPEATS := -threads -table_savings -least_deflate -split_against_exact

.PHONY: check-slow check-asan check-fuzz-build check-valgrind check-small check-cross fetch-cross $(CROSS_CHECKS) fuzz
check-slow: check-valgrind check-cross fuzz fuzz-recode

# One instrumented library serves check-asan and the fuzzers: AddressSanitizer, edge coverage, overflow checks and
# debug assertions. RUSTC_BOOTSTRAP lets a stable compiler take -Z; naming the target keeps the flags off build scripts.
RUST_HOST = $(shell $(CARGO) -vV | sed -n 's/^host: //p')
INSTRUMENTED_LIB := $(HARDENING)/libllhc-instrumented.a
INSTRUMENT_RUST := -Zsanitizer=address -Coverflow-checks -Cdebug-assertions -Cdebuginfo=line-tables-only \
    -Cpasses=sancov-module \
    $(addprefix -Cllvm-args=-sanitizer-coverage-,level=4 inline-8bit-counters pc-table)
INSTRUMENT_C := -O1 -fsanitize=address,undefined -fno-sanitize-recover=all

$(INSTRUMENTED_LIB): $(LIB_SOURCES) mk/hardening.mk
	RUSTC_BOOTSTRAP=1 RUSTFLAGS='$(INSTRUMENT_RUST)' CARGO_PROFILE_RELEASE_LTO=off $(CARGO) rustc --locked \
	    -p llhc-capi --release --crate-type staticlib --target $(RUST_HOST) --target-dir $(HARDENING)/target
	cp $(HARDENING)/target/$(RUST_HOST)/release/libllhc.a $@

$(HARDENING)/obj/%.o: %.c $(TEST_HEADERS) mk/hardening.mk
	mkdir -p $(@D)
	$(CLANG) $(SUITE_CFLAGS) $(INSTRUMENT_C) -c $< -o $@

$(HARDENING)/suite-asan: $(SUITE_SOURCES:%.c=$(HARDENING)/obj/%.o) $(INSTRUMENTED_LIB)
	$(CLANG) $(INSTRUMENT_C) $^ -pthread -lm -o $@

check-asan: $(HARDENING)/suite-asan
	$< --effort=15 --seed=2 $(WITHOUT_HEAP_TESTS) $(WITHOUT_MEASURES) $(WITHOUT_REAL_DATA)

# Only the library has edge counters, so the fuzzers steer by its coverage and report no other.
$(FUZZERS): $(HARDENING)/fuzz-%: $(HARDENING)/obj/fuzz/%.o $(SUPPORT_SOURCES:%.c=$(HARDENING)/obj/%.o) \
    $(INSTRUMENTED_LIB)
	$(CLANG) $(INSTRUMENT_C) -fsanitize=fuzzer $^ -lm -o $@

check-fuzz-build: $(FUZZERS)

fuzz: check-fuzz-build
	printf '%s\n' $(FUZZ_TARGETS) | xargs -P 2 -n 1 scripts/fuzz.sh $(HARDENING) $(FUZZ_SECONDS)

$(HARDENING)/plain/%.o: %.c $(TEST_HEADERS) mk/hardening.mk $(CHOICE)
	mkdir -p $(@D)
	$(CC) $(SUITE_CFLAGS) -O2 -c $< -o $@

$(HARDENING)/suite: $(SUITE_SOURCES:%.c=$(HARDENING)/plain/%.o) $(STATIC_LIB)
	$(CC) $^ $(CROSS_LDFLAGS) $(call if_macro,__unix__,-pthread) -lm -o $@

check-valgrind: $(HARDENING)/suite
	valgrind --quiet --error-exitcode=1 --leak-check=full --fair-sched=try \
	    $< --effort=3 --seed=3 $(WITHOUT_HEAP_TESTS) $(WITHOUT_MEASURES) $(WITHOUT_REAL_DATA) $(WITHOUT_REPEATS)

# The small build keeps its sizes, passes the suite, and prints the same digests as the default one.
SMALL_BUILD := $(BUILD)/small
check-small: $(HARDENING)/suite
	$(MAKE) SMALL=yes BUILD=$(SMALL_BUILD) CARGO_TARGET_DIR=$(SMALL_BUILD)/target libs $(SMALL_BUILD)/hardening/suite
	scripts/check-libs.sh include/llhc.h $(SMALL_BUILD)/lib/libllhc.so $(SMALL_BUILD)/lib/libllhc.a small
	$(SMALL_BUILD)/hardening/suite --effort=30 --seed=5 $(WITHOUT_HEAP_TESTS) >$(SMALL_BUILD)/report; \
	    status=$$?; cat $(SMALL_BUILD)/report; exit $$status
	grep -qx 'engines: smawk portable' $(SMALL_BUILD)/report
	grep '^table digest: ' $(SMALL_BUILD)/report >$(SMALL_BUILD)/digest
	$< table_digest | grep -xFf $(SMALL_BUILD)/digest

fetch-cross:
	scripts/fetch-cross.sh $(CROSS_ROOT) $(CROSS_PLATFORMS)

check-cross: $(CROSS_CHECKS)

$(CROSS_CHECKS): check-cross-%: $(HARDENING)/suite fetch-cross
	@scripts/check-cross.sh $(CROSS_ROOT) $(BUILD) $* $(WITHOUT_HEAP_TESTS) $(WITHOUT_REAL_DATA)
