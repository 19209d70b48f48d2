# The lean libraries, in $(LIB_DIR).
LIB_DIR := $(BUILD)/lib
STATIC_LIB := $(LIB_DIR)/libllhc.a
SHARED_LIB := $(LIB_DIR)/libllhc.so
CARGO_OUT := $(or $(CARGO_TARGET_DIR),target)/lean

.PHONY: libs
libs: $(STATIC_LIB) $(SHARED_LIB)

$(STATIC_LIB) $(SHARED_LIB) &: $(shell find src capi -type f) Cargo.toml
	$(CARGO) build -p llhc-capi --features lean --profile lean
	mkdir -p $(LIB_DIR)
	cp $(CARGO_OUT)/libllhc.a $(CARGO_OUT)/libllhc.so $(LIB_DIR)
