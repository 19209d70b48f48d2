# `make check` is everything that CI runs. The parts that are not defined here are in the other files of this folder.
# The long ones come first, so that none is left running alone at the end.
CHECKS := check-install test check-python lint check-recode check-asan check-valgrind check-small \
    check-zig check-go bench-build lint-python \
    check-compressors check-compat check-cpp check-docs check-detection check-examples check-adapters \
    check-decoders check-coder check-fuzz-build
CHECK_JOBS ?= 2
RUSTC ?= rustc
CHECK_DIR := $(BUILD)/check

.PHONY: check lint check-install check-cpp check-docs check-compat check-detection rust-lib

# PASSED names the parts that the caller has just run, and ALSO any to add. Cargo and the scripts' own makes would find
# the job server in MAKEFLAGS and warn that it is closed to them.
check:
	@scripts/check-tools.sh
	$(MAKE) --jobs=$(CHECK_JOBS) --output-sync --eval='unexport MAKEFLAGS MFLAGS' \
	    $(ALSO) $(filter-out $(PASSED),$(CHECKS))

# The source files with a given ending, found without git so that an unpacked archive has them too.
sources = $(shell find . \( -name target -o -name '.?*' -o -name zig-pkg -o -path './$(BUILD)' \) -prune \
    -o -name '*.$(1)' -print)
CLIPPY = $(CARGO) clippy --locked $(1) -- -D warnings
# Only a benchmark builds four_lanes.c, which includes libdeflate's source from this crate.
LIBDEFLATE_SOURCE = $(shell $(CARGO) metadata --format-version 1 --locked --manifest-path bench/Cargo.toml | \
    grep -o '/[^"]*/libdeflate-sys-[^"/]*/' | head -n 1)libdeflate/lib

lint: export RUSTDOCFLAGS := -D warnings
lint:
	$(CARGO) fmt --all --check
	$(CARGO) fmt --manifest-path bench/Cargo.toml --check
	rustfmt --check --edition 2024 $(wildcard tests/compat/*.rs tests/consumers/*.rs)
	$(call CLIPPY,--workspace --all-targets)
	$(call CLIPPY,-p llhc)
	$(call CLIPPY,-p llhc --no-default-features)
	$(call CLIPPY,-p llhc-capi --features lean --profile lean)
	$(call CLIPPY,-p llhc --features small)
	$(call CLIPPY,$(BENCH_PACKAGE) --all-targets)
	$(CARGO) doc --locked --no-deps -p llhc
	$(CARGO) doc --locked --no-deps -p llhc --no-default-features
	$(CC) $(WARNINGS) -fsyntax-only -Iinclude -isystem '$(LIBDEFLATE_SOURCE)' bench/four_lanes.c
	shellcheck -x .ci/run $(call sources,sh)
	printf '%s\n' $(call sources,mjs) | xargs -n 1 node --check
	zig fmt --check build.zig build.zig.zon
	ruff check --no-cache --line-length 120 $(call sources,py)
	ruff format --no-cache --line-length 120 --diff $(call sources,py)
	mypy --strict --cache-dir $(CHECK_DIR)/mypy $(filter-out ./bindings/python/%,$(call sources,py))

check-install: dist
	tests/consumers/run.sh $(BUILD)/llhc-$(VERSION).tar.gz

# A header is compiled with its users' warnings, so it is held to more than the project's own.
CPP_TEST := $(WARNINGS) -pedantic -Wshadow -Wconversion -Wold-style-cast -Iinclude tests/cpp/wrapper.cpp $(STATIC_LIB)
run_cpp_test = $(1) $(CPP_TEST) -o $(CHECK_DIR)/cpp && $(CHECK_DIR)/cpp

check-cpp: $(STATIC_LIB) | $(CHECK_DIR)
	$(call run_cpp_test,g++ -std=c++17 -fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all)
	$(call run_cpp_test,g++ -std=c++20 -O2 -fno-exceptions -fno-rtti)
	$(call run_cpp_test,clang++ -std=c++20 -O2)
	$(call run_cpp_test,clang++ -std=c++17 -fno-exceptions -fno-rtti)

# The crate as its users get it, in a folder where no build with other features replaces it. Only short examples
# run on it, so it is not optimised.
RUST_LIB_DIR := $(CHECK_DIR)/cargo/debug
RUSTC_WITH_LLHC := $(RUSTC) --edition 2024 -D warnings --extern llhc=$(RUST_LIB_DIR)/libllhc.rlib \
    -L $(RUST_LIB_DIR)/deps

rust-lib:
	CARGO_PROFILE_DEV_OPT_LEVEL=0 $(CARGO) build --locked -p llhc --no-default-features --features alloc \
	    --target-dir $(CHECK_DIR)/cargo

check-docs: $(STATIC_LIB) rust-lib
	CC='$(CC)' CXX='$(CXX)' WARNINGS='$(WARNINGS)' RUSTC_WITH_LLHC='$(RUSTC_WITH_LLHC)' \
	    scripts/check-docs.sh $(CHECK_DIR)/docs $(STATIC_LIB) $(wildcard README.md docs/*.md)

check-detection: rust-lib
	RUSTC='$(RUSTC)' scripts/check-detection.sh $(RUST_LIB_DIR)/deps

# size_t and uint64_t are one type on x86-64, so the C API is also checked for a 32-bit target.
check-compat: $(SHARED_LIB) rust-lib | $(CHECK_DIR)
	$(CC) -std=c11 $(WARNINGS) -Iinclude tests/compat/api.c $(SHARED_LIB) -o $(CHECK_DIR)/api-c
	LD_LIBRARY_PATH=$(LIB_DIR) $(CHECK_DIR)/api-c
	clang -std=c11 $(WARNINGS) -Iinclude --target=i686-linux-gnu -ffreestanding -fsyntax-only tests/compat/api.c
	$(CXX) -std=c++17 $(WARNINGS) -Iinclude tests/compat/api.cpp $(SHARED_LIB) -o $(CHECK_DIR)/api-cpp
	$(RUSTC_WITH_LLHC) --emit metadata --out-dir $(CHECK_DIR) tests/compat/api.rs
	@grep -oE '^#define LLHC_[A-Z0-9_]+ |llhc_[a-z0-9_]+\(' include/llhc.h | grep -oiE 'llhc_[a-z0-9_]+' | sort -u | \
	    while read -r name; do \
	        grep -qw $$name tests/compat/api.c || echo "note: $$name is new; add it to tests/compat/api.c"; \
	    done

$(CHECK_DIR):
	mkdir -p $@
