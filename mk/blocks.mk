# The estimate and the search for block ends: see docs/blocks.md.
SPLIT_FILES ?= $(or $(wildcard ../shared/blocks/*.gz),$(BUILD)/split/sources.gz $(BUILD)/split/objects.gz)
FIT := $(BUILD)/fit
PICTURE ?= $(BUILD)/split/ls.gz
BENCH_SPLIT = $(BENCH) $(SHARED_LIB) --split

.PHONY: bench-blocks bench-estimate bench-split blocks-picture fit-estimate

bench-blocks:
	@$(MAKE) --no-print-directory bench-estimate
	@$(MAKE) --no-print-directory bench-split

bench-estimate: bench-build libs $(BUILD)/recorded/zstd.txt
	@$(BENCH_SPLIT) estimate $(BUILD)/recorded $(TABLES) $(HISTOGRAMS)

bench-split: bench-build libs $(SPLIT_FILES)
	@for part in files bytes exact; do echo && $(BENCH_SPLIT) $$part $(SPLIT_FILES) || exit; done

blocks-picture: bench-build libs $(PICTURE)
	$(BENCH_SPLIT) picture $(PICTURE) $(BUILD)/blocks.svg

$(BUILD)/split/sources.gz: $(SAMPLES)/large
	mkdir -p $(@D)
	gzip -6n <$< >$@

$(BUILD)/split/objects.gz: $(SAMPLES)/large
	mkdir -p $(@D)
	cat $(SAMPLES)/small/shared-objects/* | gzip -6n >$@

$(BUILD)/split/ls.gz:
	mkdir -p $(@D)
	gzip -6n </bin/ls >$@

$(FIT)/recorded: bench/fit_samples.py bench/samples.py | bench-build
	$(PYTHON) -B $< $(FIT)/files
	for batch in $(FIT)/files/*; do $(BENCH) --record $(FIT)/batches/$${batch##*/} $$batch/* || exit; done
	touch $@

# Prints the lines of src/blocks/estimate/weights.rs.
fit-estimate: $(FIT)/recorded
	FIT_FOLDERS="$$(echo $(FIT)/batches/*)" $(CARGO) test --locked -p llhc --lib -- --ignored --nocapture print_weights
