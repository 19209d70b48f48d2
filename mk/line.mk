# Means and medians beside PyPI's ckmeans and ckwrap, which go into a virtual environment of their own.
LINE_PYTHON ?= $(BUILD)/line-venv/bin/python
LINE_ROWS ?= means medians rows scaling ties
LINE_SHAPES ?= skewed uniform clustered

.PHONY: bench-line

$(BUILD)/line-venv/bin/python:
	$(PYTHON) -m venv $(BUILD)/line-venv
	$@ -m pip install --quiet numpy ckmeans==1.2.0 ckwrap==1.2.3 || { rm -r $(BUILD)/line-venv; exit 1; }

bench-line: $(SHARED_LIB) $(LINE_PYTHON)
	@$(LINE_PYTHON) bench/line.py $(SHARED_LIB) "$(LINE_ROWS)" "$(LINE_SHAPES)"
