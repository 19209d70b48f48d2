#!/usr/bin/env bash
# Usage: check-cross.sh TOOLS BUILD [SUITE_ARGUMENT]...
#
# Runs the C suite under qemu on four other CPUs. Its corpus test compares each CPU's output with the frozen digests,
# as it does natively first. TOOLS is a folder from fetch-cross.sh, and BUILD already holds the native suite.
set -euo pipefail

tools=$(cd "$1" && pwd) build=$2
shift 2
arguments=(--effort=10 --seed=4 "$@")

# Usage: cross_build RUST_TARGET GCC_PREFIX [C_FLAGS]
cross_build() {
    PATH=$tools/usr/bin:$PATH LD_LIBRARY_PATH=$tools/usr/lib/x86_64-linux-gnu \
        RUSTC=$tools/usr/bin/rustc RUSTFLAGS="--sysroot=$tools/usr" CARGO_BUILD_TARGET=$1 \
        "${MAKE:-make}" --no-print-directory --silent "$build/$1/hardening/suite" BUILD="$build/$1" \
        CARGO_TARGET_DIR="$build/$1/target" CC="$2-gcc --sysroot=$tools ${3:-}" SUITE_LDFLAGS=-static \
        LD="$2-ld" AR="$2-ar" OBJCOPY="$2-objcopy" READELF="$2-readelf"
}

echo "== this CPU"
"$build/hardening/suite" corpus

echo "== x86-64 without AVX"
qemu-x86_64 -cpu Nehalem "$build/hardening/suite" "${arguments[@]}"

echo "== x86-64 with AVX2 and without AVX-512"
qemu-x86_64 -cpu Nehalem,+xsave,+avx,+avx2,+bmi1,+bmi2 "$build/hardening/suite" "${arguments[@]}"

echo "== aarch64"
cross_build aarch64-unknown-linux-gnu aarch64-linux-gnu
qemu-aarch64 "$build/aarch64-unknown-linux-gnu/hardening/suite" "${arguments[@]}"

# The tests' own doubles must be rounded as on every other CPU, which the x87 unit would not do.
echo "== 32-bit x86"
cross_build i686-unknown-linux-gnu i686-linux-gnu "-msse2 -mfpmath=sse"
qemu-i386 "$build/i686-unknown-linux-gnu/hardening/suite" "${arguments[@]}"
