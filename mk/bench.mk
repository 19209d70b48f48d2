# The benchmarks: see docs/performance.md.
PYTHON ?= python3
HISTOGRAMS ?= $(wildcard ../shared/histograms)
PARTS ?= blocks large cliffs scaling
BENCH_PACKAGE := --manifest-path bench/Cargo.toml --target-dir $(BUILD)/bench
BENCH := $(BUILD)/bench/release/llhc-bench

ifneq ($(FILES),)
BENCH_INPUT = --files $(FILES)
else ifneq ($(HISTOGRAMS),)
BENCH_INPUT = --histograms "$(HISTOGRAMS)"
else
BENCH_INPUT = --files $(shell find src docs -type f) $(SHARED_LIB)
endif

# The compiler gives back the bare name of a library that it cannot find.
PEER_LIBS := libzopfli.a libbz2.a libbrotlienc.a libjpeg.so
MISSING_PEERS = $(filter $(PEER_LIBS),$(foreach lib,$(PEER_LIBS),$(shell $(CC) -print-file-name=$(lib))))

.PHONY: bench bench-build bench-codes bench-medians

# One part at a time, even under -j: they would disturb each other.
bench:
	$(MAKE) bench-codes
	$(MAKE) bench-medians
	$(if $(MISSING_PEERS),@echo "Whole compressors are left out: no $(MISSING_PEERS)",$(MAKE) bench-compressors)

bench-build:
	$(CARGO) build --release $(BENCH_PACKAGE)

bench-codes: bench-build $(SHARED_LIB)
	@$(BENCH) $(SHARED_LIB) "$(PARTS)" $(BUILD)/speed.svg $(BENCH_INPUT)

bench-medians: $(SHARED_LIB)
	@$(PYTHON) bench/medians.py $(SHARED_LIB)
