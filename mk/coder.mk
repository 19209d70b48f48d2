# The coder against other people's streams and a second reader, and beside huff0. See docs/coder.md.
CODER_TOOLS := $(BUILD)/coder/tools
CODER_SAMPLES := $(BUILD)/coder/samples
CODER_PARTS ?= large small streams wide hard
# A .safetensors file of 32-bit floats. Without one, a small model is downloaded once.
WEIGHTS ?=

.PHONY: check-coder bench-coder

$(CODER_TOOLS)/installed: tests/coder/requirements.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet -r $<
	touch $@

check-coder: $(CODER_TOOLS)/installed $(SHARED_LIB)
	LLHC_LIBRARY=$(SHARED_LIB) $(CODER_TOOLS)/bin/python -B -m unittest discover -s tests/coder

$(CODER_SAMPLES)/fine.u16: bench/coder_samples.py $(WEIGHTS) | $(CODER_TOOLS)/installed
	$(if $(WEIGHTS),,$(CODER_TOOLS)/bin/python -m pip install --quiet huggingface_hub)
	$(CODER_TOOLS)/bin/python $< $(@D) $(WEIGHTS)

bench-coder: bench-build $(SHARED_LIB) $(if $(FILES),,$(CODER_SAMPLES)/fine.u16)
	@$(BENCH) $(SHARED_LIB) --coder "$(CODER_PARTS)" $(or $(FILES),$(CODER_SAMPLES)/*)
