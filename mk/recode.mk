# llhc-recode, a member of the workspace: see docs/recode.md.
RECODE := --locked -p llhc-recode
# For the builds whose compiler or flags are not the workspace's.
RECODE_DIR := $(BUILD)/recode

.PHONY: lint-recode lint-recode-windows check-recode check-recode-windows fuzz-recode release-recode bench-recode \
    bench-recode-folders

# `make lint` covers this too.
lint-recode:
	$(CARGO) fmt -p llhc-recode --check
	$(call CLIPPY,-p llhc-recode --all-targets)

# Debian has no standard library for Windows of this compiler's version, so cargo builds one. Any platform but x86-64
# in CROSS_PLATFORMS brings the compiler and that source.
FOR_WINDOWS := RUSTC_BOOTSTRAP=1 CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0 \
    CARGO_TARGET_X86_64_PC_WINDOWS_GNU_LINKER=x86_64-w64-mingw32-gcc-win32 scripts/with-cross.sh $(CROSS_ROOT) windows

lint-recode-windows: fetch-cross
	$(FOR_WINDOWS) $(abspath $(CROSS_ROOT))/usr/bin/cargo-clippy clippy $(RECODE) --no-deps -Zbuild-std=std \
	    --target-dir $(RECODE_DIR)/windows -- -D warnings

check-recode:
	$(CARGO) test $(RECODE)
	PYTHON='$(PYTHON)' scripts/check-recode.sh $(CARGO_TARGET)/debug/llhc-recode

check-recode-windows:
	scripts/fetch-cross.sh $(CROSS_ROOT) windows
	$(FOR_WINDOWS) scripts/check-recode-windows.sh $(RECODE_DIR)/windows

# Built like the library's fuzzers. Its corpus starts with the program's three formats and a bare stream.
# `--cfg fuzzing` shrinks the stretches that a stream is held in, so that small inputs reach their ends.
fuzz-recode:
	RUSTC_BOOTSTRAP=1 RUSTFLAGS='$(INSTRUMENT_RUST) --cfg fuzzing' \
	    CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_STRIP=false \
	    $(CARGO) build $(RECODE) --release --example fuzz --target $(RUST_HOST) --target-dir $(RECODE_DIR)
	$(CLANG) -fsanitize=address,fuzzer $(RECODE_DIR)/$(RUST_HOST)/release/examples/libfuzz.a -lm \
	    -o $(RECODE_DIR)/fuzz-recode
	$(PYTHON) recode/tests/fuzz/seeds.py $(RECODE_DIR)/fuzzing/recode/corpus
	RAYON_NUM_THREADS=1 scripts/fuzz.sh $(RECODE_DIR) $(FUZZ_SECONDS) recode

release-recode:
	$(CARGO) build $(RECODE) --release

bench-recode: release-recode
	@$(PYTHON) recode/bench.py $(CARGO_TARGET)/release/llhc-recode $(RECODE_PARTS)

bench-recode-folders: release-recode
	@$(PYTHON) recode/folders.py $(CARGO_TARGET)/release/llhc-recode $(RECODE_PARTS)
