# llhc-recode, a package of its own: see docs/recode.md.
RECODE_DIR := $(BUILD)/recode
RECODE_PACKAGE := -p llhc-recode --target-dir $(RECODE_DIR)

.PHONY: lint-recode check-recode fuzz-recode bench-recode

lint-recode:
	$(CARGO) fmt --manifest-path recode/Cargo.toml --check
	$(call CLIPPY,$(RECODE_PACKAGE) --all-targets)

check-recode:
	$(CARGO) test --locked $(RECODE_PACKAGE)
	scripts/check-recode.sh $(RECODE_DIR)/debug/llhc-recode

# Built like the library's fuzzers. Its corpus starts with the program's two formats and a bare stream.
fuzz-recode:
	RUSTC_BOOTSTRAP=1 RUSTFLAGS='$(INSTRUMENT_RUST)' CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_STRIP=false \
	    $(CARGO) build --locked $(RECODE_PACKAGE) --release --example fuzz --target $(RUST_HOST)
	$(CLANG) -fsanitize=address,fuzzer $(RECODE_DIR)/$(RUST_HOST)/release/examples/libfuzz.a -lm \
	    -o $(RECODE_DIR)/fuzz-recode
	$(PYTHON) recode/tests/fuzz/seeds.py $(RECODE_DIR)/fuzzing/recode/corpus
	scripts/fuzz.sh $(RECODE_DIR) $(FUZZ_SECONDS) recode

bench-recode:
	$(CARGO) build --locked $(RECODE_PACKAGE) --release
	@$(PYTHON) recode/bench.py $(RECODE_DIR)/release/llhc-recode $(RECODE_PARTS)
