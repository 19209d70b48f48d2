# The programs in examples/: the demo, the checks, and llhc inside real compressors.
EXAMPLES := $(BUILD)/examples
EXAMPLE_INPUTS := include/llhc.h $(wildcard examples/*/*.h) mk/examples.mk $(STATIC_LIB)
LINK_EXAMPLE = mkdir -p $(@D) && \
	$(CC) -std=c11 -O2 $(WARNINGS) $(CFLAGS) -Iinclude -o $@ $(filter %.c,$^) $(STATIC_LIB) $(LDFLAGS)

.PHONY: demo check-examples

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
	scripts/check-examples.sh $(BUILD)
