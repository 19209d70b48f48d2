#!/usr/bin/env bash
# Lints bindings/zig, then follows docs/zig.md, which runs its tests. Run it with `make check-zig`.
set -Eeuo pipefail
language=zig
source scripts/binding-manual.sh

# Zig compiles its build system and its C translator on first use. Without optimisation that takes seconds, not minutes.
export ZIG_DEBUG_CMD=1

zig fmt --check bindings/zig/build.zig bindings/zig/build.zig.zon bindings/zig/src "$work"/snippets/*.zig
build_file=$(block zig 'std.Build')
first=$(block zig 'builder.build')

# new_project NAME: enters a new folder for a project.
new_project() {
    mkdir -p "$work/$1/example"
    cd "$work/$1/example"
}

echo "From the checkout, with nothing installed"
cd "$LLHC/bindings/zig"
ZIG_BUILD_SUMMARY=line follow 'zig build test'
new_project by-path
zig init --minimal
sed -i "/\.version = /r $(block zon '.path')" build.zig.zon
ln -s "$LLHC" llhc
cp "$build_file" build.zig
cp "$first" main.zig
follow 'zig build run' >output
expect_output "$first"

echo "Installed, by pkg-config"
install_llhc
cd "$LLHC/bindings/zig"
ZIG_BUILD_SUMMARY=line follow '--release'
new_project fetched
follow 'zig fetch'
cp "$build_file" build.zig
run_programs 'zig build run'

echo "Installed, by prefix"
unset PKG_CONFIG_PATH
cp "$first" main.zig
# The manual's home is $work, but Zig should keep its cache.
ZIG_GLOBAL_CACHE_DIR=$(zig env | sed -n 's/^ *\.global_cache_dir = "\(.*\)",$/\1/p') HOME=$work \
    follow '-Dllhc-prefix' >output
expect_output "$first"
