# The programs in examples/: the demo, the checks, and llhc inside real compressors.
EXAMPLES := $(BUILD)/examples
EXAMPLE_INPUTS := include/llhc.h $(wildcard examples/*/*.h) mk/examples.mk $(STATIC_LIB)
LINK_EXAMPLE = mkdir -p $(@D) && \
	$(CC) -std=c11 -O2 $(WARNINGS) $(CFLAGS) -Iinclude -o $@ $(filter %.c,$^) $(STATIC_LIB) $(LDFLAGS)

.PHONY: demo check-examples check-compressors check-adapters bench-compressors

$(EXAMPLES)/%: examples/%.c $(EXAMPLE_INPUTS)
	$(LINK_EXAMPLE)

# The paths travel in the environment, so that neither make nor the shell reads anything into their characters.
demo: FILE := include/llhc.h
demo: OUT := $(BUILD)/demo.gz
demo: export DEMO_FILE = $(value FILE)
demo: export DEMO_OUT = $(value OUT)
demo: $(EXAMPLES)/gzip
	@$< "$$DEMO_FILE" "$$DEMO_OUT"

check-examples: $(patsubst examples/%.c,$(EXAMPLES)/%,$(wildcard examples/*.c))
	CC='$(CC)' scripts/check-examples.sh $(BUILD)

# Each compressor is linked twice from the same unmodified library: as it comes, and with its adapter.
COMPRESSORS := zopfli bzip2 brotli jpeg
LIBS_zopfli := -l:libzopfli.a -lm
LIBS_bzip2 := -l:libbz2.a
LIBS_brotli := -l:libbrotlienc.a -l:libbrotlicommon.a -lm
LIBS_jpeg := -ljpeg
WRAP_zopfli := -Wl,--wrap=ZopfliCalculateBlockSize,--wrap=ZopfliCalculateBlockSizeAutoType
WRAP_bzip2 := -Wl,--wrap=BZ2_hbMakeCodeLengths
WRAP_brotli := -Wl,--wrap=BrotliCreateHuffmanTree,--wrap=BrotliOptimizeHuffmanCountsForRle
DRIVER := examples/common/driver.c
DRIVER_FLAGS := -pthread -Wl,--wrap=llhc_build,--wrap=llhc_table_build
COMPRESSOR_PROGRAMS := $(foreach name,$(COMPRESSORS),$(EXAMPLES)/$(name)-stock $(EXAMPLES)/$(name)-llhc) \
	$(EXAMPLES)/compressors/picture

$(EXAMPLES)/%-stock: examples/compressors/%.c $(DRIVER) $(EXAMPLE_INPUTS)
	$(LINK_EXAMPLE) $(DRIVER_FLAGS) $(LIBS_$*)

$(EXAMPLES)/%-llhc: examples/compressors/%.c examples/adapters/%.c $(DRIVER) $(EXAMPLE_INPUTS)
	$(LINK_EXAMPLE) $(DRIVER_FLAGS) $(WRAP_$*) $(LIBS_$*)

$(EXAMPLES)/zstd-llhc: $(wildcard examples/zstd/*.c) $(DRIVER) $(EXAMPLE_INPUTS)
	$(LINK_EXAMPLE) $(DRIVER_FLAGS)

$(EXAMPLES)/compressors/corners: $(COMPRESSORS:%=examples/adapters/%.c)

check-compressors: $(COMPRESSOR_PROGRAMS) $(EXAMPLES)/zstd-llhc $(EXAMPLES)/compressors/corners
	scripts/check-compressors.sh $(EXAMPLES)

check-adapters: $(STATIC_LIB)
	CC='$(CC)' scripts/check-adapters.sh $(STATIC_LIB)

bench-compressors: $(COMPRESSOR_PROGRAMS) $(if $(FILES),,$(SAMPLES)/large)
	$(CARGO) build --locked $(RECODE_PACKAGE) --release
	@ONLY='$(ONLY)' scripts/bench-compressors.sh $(EXAMPLES) $(RECODE_DIR)/release/llhc-recode \
	    $(or $(FILES),--samples $(SAMPLES))
