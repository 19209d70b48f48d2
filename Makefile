CARGO ?= cargo
# Everything that make builds, apart from cargo's own output.
BUILD ?= build
WARNINGS := -Wall -Wextra -Werror

.DEFAULT_GOAL := libs
include mk/libs.mk
include $(filter-out mk/libs.mk,$(sort $(wildcard mk/*.mk)))

.PHONY: test header

test:
	$(CARGO) test

# Regenerates the committed header from src/ffi.
header:
	LLHC_UPDATE_HEADER=1 $(CARGO) test --test header
