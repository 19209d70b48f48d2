#!/usr/bin/env bash
# Usage: check-cross.sh TOOLS BUILD PLATFORM [SUITE_ARGUMENT]...
#
# Builds the libraries for one platform of platforms.sh, by make and by CMake, and runs the C suite on it. The corpus
# test compares its output with the frozen digests, and this script compares its tables with this machine's. TOOLS is
# a folder from fetch-cross.sh, and BUILD already holds the native suite.
set -Eeuo pipefail
source scripts/platforms.sh

tools=$(cd "$1" && pwd) native=$(cd "$2" && pwd) platform=$3
shift 3
describe_platform "$tools" "$platform"
[[ -v CROSS_RUN ]] || exec scripts/with-cross.sh "$tools" "$platform" "$0" "$tools" "$native" "$platform" "$@"

arguments=(--effort=10 --seed=4 "$@" "${suite_options[@]}")
out=$native/cross/$platform
export CARGO_TARGET_DIR=$native/cross/target
unset MAKEFLAGS MAKELEVEL
read -ra compile <<<"$CC"
read -ra link_flags <<<"$CROSS_LDFLAGS"
read -ra run <<<"$CROSS_RUN"
mkdir -p "$out"
exec 3>&1 >"$out/log" 2>&1
trap '(($? == 0)) || cat "$out/log" >&3' EXIT
trap 'echo "FAILED on $platform at line $LINENO: $BASH_COMMAND"' ERR

say() {
    echo "$platform: $*" >&3
}

# has_engines VECTOR_ENGINES COMMAND...: the command runs the suite, which passes on just those and the scalar ones.
has_engines() {
    "${@:2}" | tee "$out/report"
    grep -qx "engines: smawk portable${1:+ $1}" "$out/report"
}

# passes TITLE VECTOR_ENGINES COMMAND...: the same for the whole suite, with a summary.
passes() {
    has_engines "${@:2}" "${arguments[@]}"
    grep -qx 'corpus: ok' "$out/report"
    diff <("$native/hardening/suite" table_digest | grep '^table digest: ' || echo none) \
        <(grep '^table digest: ' "$out/report")
    say "$1: $(tail -n 1 "$out/report"), with the digests; $(grep '^engines: ' "$out/report")"
    sed -En "/skipped, as|^there is no/s/^/$platform:     /p" "$out/report" >&3
    say "    left out: $(printf '%s\n' "${arguments[@]}" | sed -n 's/^-\([a-z]\)/\1/p' | xargs)"
}

# build_by_make [VARIABLE=VALUE]... Apple's install_name_tool is not at hand, so `true` stands in, here and for CMake.
build_by_make() {
    make --silent BUILD="$out" "$@" libs "$out/hardening/suite"
    rm -rf "$out/installed"
    make --silent BUILD="$out" "$@" install PREFIX="$out/installed" CARGO=false INSTALL_NAME_TOOL=true
    is_lean "$out"/lib/* "$out"/installed/lib/libllhc.*
    make --silent BUILD="$out" "$@" uninstall PREFIX="$out/installed"
    [[ -z $(find "$out/installed" ! -type d) ]]
    suite=$out/hardening/suite
    [[ $platform != windows ]] || suite+=.exe
}

# build_by_cmake SYSTEM [OPTION]...: installs into $prefix. It shares cargo's folder with make, to save time.
build_by_cmake() {
    prefix=$out/prefix
    rm -rf "$out/cmake" "$prefix"
    mkdir "$out/cmake"
    ln -s "$CARGO_TARGET_DIR" "$out/cmake/cargo"
    cmake -S . -B "$out/cmake" -DCMAKE_SYSTEM_NAME="$1" -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY \
        -DCMAKE_INSTALL_LIBDIR=lib "${@:2}"
    cmake --build "$out/cmake"
    cmake --install "$out/cmake" --prefix "$prefix"
    is_lean "$prefix"/lib/libllhc.*
}

# link_suite LIBRARY: makes $suite from the objects that make has compiled.
link_suite() {
    local objects
    mapfile -t objects < <(find "$out/hardening/plain" -name '*.o')
    suite=$out/linked.exe
    "${compile[@]}" "${objects[@]}" "$1" "${link_flags[@]}" -lm -o "$suite"
}

# is_lean FILE...: Rust's standard library, which reads this variable when it panics, is in none of them.
is_lean() {
    ls "$@"
    if grep -l RUST_BACKTRACE "$@"; then false; fi
}

# cmake_archive_runs VECTOR_ENGINES SYSTEM [OPTION]...
cmake_archive_runs() {
    build_by_cmake "${@:2}"
    link_suite "$prefix/lib/libllhc.a"
    has_engines "$1" "${run[@]}" "$suite" known_cases
}

check_x86_64() {
    local suite=$native/hardening/suite avx2=Nehalem,+xsave,+avx,+avx2,+bmi1,+bmi2
    passes 'without AVX' '' qemu-x86_64 -cpu Nehalem "$suite"
    passes 'with AVX2 and without AVX-512' avx2 qemu-x86_64 -cpu "$avx2" "$suite"
    for feature in xsave avx2 bmi1 bmi2 popcnt; do
        has_engines '' qemu-x86_64 -cpu "$avx2,-$feature" "$suite" known_cases
    done
    say 'a CPU that lacks any one feature of the AVX2 engine does not get it'
}

# check_linux VECTOR_ENGINES
check_linux() {
    build_by_make
    passes "$rust_target under ${run[0]}" "$1" "${run[@]}" "$suite"
    cmake_archive_runs "$1" Linux
}

# The suite itself needs a C library, so wasm32-unknown-unknown's archive is linked beside WASI's.
check_wasm() {
    build_by_make
    passes "$rust_target under node" simd128 "${run[@]}" "$suite"
    cmake_archive_runs simd128 Generic
    if [[ $platform == wasm ]]; then
        "${compile[@]}" --target=wasm32 -std=c11 -O2 -Wall -Wextra -Werror -ffreestanding -nostdlib -Iinclude \
            tests/cross/no_libc.c "$out/lib/libllhc.a" -Wl,--no-entry,--export=main -o "$out/no-libc.wasm"
        "${run[@]}" "$out/no-libc.wasm"
        say 'a module with no C library and no imports runs'

        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-14 CARGO_PROFILE_LEAN_OPT_LEVEL=1 \
            cargo build --locked -p llhc-capi --features lean --profile lean
        node -p 'WebAssembly.Module.imports(new WebAssembly.Module(fs.readFileSync(0))).map(i => i.name).sort().join()' \
            <"$CARGO_TARGET_DIR/$rust_target/lean/llhc.wasm" | grep -x free,malloc
    else
        build_by_make WASM_SIMD=no
        passes 'the same with WASM_SIMD=no' '' "${run[@]}" "$suite"
        cmake_archive_runs '' Generic -DLLHC_WASM_SIMD=OFF
    fi
}

check_cortex_m4() {
    build_by_make
    passes "$rust_target under qemu-system-arm" '' "${run[@]}" "$suite"
    cmake_archive_runs '' Generic
    for archive in "$out/lib/libllhc.a" "$prefix/lib/libllhc.a"; do
        "${compile[@]}" -std=gnu11 -O2 -Wall -Wextra -Werror -ffreestanding -nostdlib -Iinclude \
            -T tests/cross/mps2.ld tests/cross/{cortex_m4,no_libc}.c "$archive" -o "$out/no-libc.elf"
        "${run[@]}" "$out/no-libc.elf"
    done
    say 'firmware with _init handles, no malloc and no C library runs'
}

# imports FILE: the DLLs that it needs.
imports() {
    x86_64-w64-mingw32-objdump -p "$1" | sed -n 's/^\tDLL Name: //p' | sort -f | xargs
}

# windows_libraries_hold ARCHIVE DLL IMPORT_LIBRARY
windows_libraries_hold() {
    local declared
    declared=$(scripts/declared-functions.sh include/llhc.h)
    is_lean "$@"
    [[ $(imports "$2") == 'KERNEL32.dll msvcrt.dll' ]]
    diff <(echo "$declared") <(x86_64-w64-mingw32-nm -g --defined-only "$1" | awk 'NF == 3 { print $3 }' | sort)
    diff <(echo "$declared") <(x86_64-w64-mingw32-objdump -p "$2" | sed -n 's/^\t\[ *[0-9]*\] \([^+ ]*\)$/\1/p' | sort)
    link_suite "$3"
    [[ $(imports "$suite") == *llhc.dll* ]]
    cp "$2" "$out"
}

check_windows() {
    local engines
    engines=$("$native/hardening/suite" known_cases | sed -n 's/^engines: smawk portable *//p')
    build_by_make
    passes "$rust_target under wine, static" "$engines" "${run[@]}" "$suite"
    windows_libraries_hold "$out"/lib/{libllhc.a,llhc.dll,libllhc.dll.a}
    passes 'the same with the DLL' "$engines" "${run[@]}" "$suite"

    cmake_archive_runs "$engines" Windows
    [[ ! -e $prefix/bin ]]
    build_by_cmake Windows -DBUILD_SHARED_LIBS=ON
    windows_libraries_hold "$prefix"/{lib/libllhc.a,bin/llhc.dll,lib/libllhc.dll.a}
    has_engines "$engines" "${run[@]}" "$suite" known_cases
}

check_macos() {
    build_by_make
    link_suite "$out/lib/libllhc.dylib"
    build_by_cmake Darwin -DBUILD_SHARED_LIBS=ON -DCMAKE_INSTALL_NAME_TOOL=true
    link_suite "$prefix/lib/libllhc.a"
    link_suite "$prefix/lib/libllhc.dylib"
    say "$rust_target: the suite links with the archive and with the dylib. It was NOT RUN."
}

case $platform in
    aarch64) check_linux neon ;;
    i686 | s390x) check_linux '' ;;
    wasi | wasm) check_wasm ;;
    *) "check_${platform//-/_}" ;;
esac

lint() {
    "$tools/usr/bin/cargo-clippy" clippy --locked -p llhc-capi --features lean --profile lean -- -D warnings
}

# Only these targets compile their own engine, or none, and their own part of the C boundary.
if [[ -n $rust_target ]]; then
    lint
    [[ $rust_target != wasm* ]] || RUSTFLAGS=-Ctarget-feature=+simd128 lint
    say 'clippy has no warning'
fi
