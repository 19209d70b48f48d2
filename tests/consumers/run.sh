#!/usr/bin/env bash
# Usage, from the root of the source: run.sh ARCHIVE [CASE]...
#
# Adopts llhc in each way that the manual shows, with the manual's own snippets, in a temporary folder that stands in
# for a new user's home. ARCHIVE comes from `make dist`, and also fills the git repository that is depended on.
set -Eeuo pipefail

root=$PWD
archive=$(realpath "$1")
work=$(mktemp -d)
exec 3>&1 >"$work/log" 2>&1
trap '(($? == 0)) || cat "$work/log" >&3; rm -rf "$work"' EXIT
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND"' ERR

# The settings of the make that called this must not reach the builds here. Cargo keeps its downloads and its
# configuration, but checks out the temporary repository in a temporary place.
unset MAKEFLAGS MAKELEVEL BUILD PREFIX LIBDIR INCLUDEDIR DESTDIR CARGO_TARGET_DIR
mkdir "$work/cargo"
for kept in "${CARGO_HOME:-$HOME/.cargo}"/{registry,config,config.toml}; do
    [[ ! -e $kept ]] || ln -s "$kept" "$work/cargo"
done
export CARGO_HOME=$work/cargo RUSTUP_HOME=${RUSTUP_HOME:-$HOME/.rustup} LLHC_GIT_URL=file://$work/repository

source=$work/$(basename "$archive" .tar.gz)
scripts/snippets.sh "$work/snippets" docs/{install,c,rust,go,zig}.md

# snippet PAGE TAG TEXT: prints the first such block of the manual that contains TEXT.
snippet() {
    local files
    files=$(grep -lF -e "$3" "$work/snippets/$1"-*".$2")
    cat "${files%%$'\n'*}"
}

# follow PAGE TEXT: runs the commands of the manual that contain TEXT.
follow() {
    local commands
    commands=$(snippet "$1" sh "$2")
    eval "$commands"
}

# prints_the_code PROGRAM [PAGE]: the program prints what the page says it does.
prints_the_code() {
    "$1" >output
    snippet "${2:-c}" text '0: ' | diff - output
}

# links_llhc static|shared PROGRAM
links_llhc() {
    local how=static
    if [[ $(readelf -d "$2") == *'[libllhc.so.0]'* ]]; then how=shared; fi
    [[ $how == "$1" ]]
}

# cmake_project TEXT OPTION...: builds and runs the manual's CMake project that contains TEXT.
cmake_project() {
    snippet install cmake "$1" >CMakeLists.txt
    cmake -S . -B build "${@:2}"
    cmake --build build
    LD_LIBRARY_PATH='' prints_the_code build/main
}

# use_prefix PREFIX: builds and runs the C program by pkg-config and by find_package.
use_prefix() {
    PKG_CONFIG_PATH=$1/lib/pkgconfig follow install '--libs llhc'
    LD_LIBRARY_PATH=$1/lib prints_the_code ./main
    rm -rf build
    cmake_project find_package -DCMAKE_PREFIX_PATH="$1"
    grep -F "llhc_DIR:PATH=$1/lib/cmake/llhc" build/CMakeCache.txt
}

# quickly COMMAND...: for a build whose speed and size do not matter.
quickly() {
    CARGO_PROFILE_LEAN_OPT_LEVEL=1 CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off "$@"
}

# Later cases use what this one installs, and the variables that it exports.
install_from_the_archive() {
    tar -xzf "$archive" -C "$work"
    cp -R "$source" "$work/repository"
    git -C "$work/repository" init -q -b main
    git -C "$work/repository" add -A -f
    git -C "$work/repository" -c user.name=test -c user.email= -c commit.gpgSign=false commit -q -m 'Import llhc'

    cd "$source"
    HOME=$work follow install 'make install PREFIX'
    scripts/check-libs.sh "$work"/.local/{include/llhc.h,lib/libllhc.so,lib/libllhc.a} >&3
}

the_archive_packs_itself_again() {
    make -C "$source" dist BUILD="$PWD"
    diff <(tar -tzf "$archive" | sort) <(tar -tzf llhc-*.tar.gz | sort)
}

pkg_config() {
    follow install '--libs llhc'
    links_llhc shared main
    prints_the_code ./main

    follow install '/libllhc.a'
    links_llhc static main
    prints_the_code ./main

    snippet c cpp llhc::Builder >main.cpp
    read -ra flags <<<"$(pkg-config --cflags --libs llhc)"
    c++ -std=c++17 main.cpp "${flags[@]}" -o main
    prints_the_code ./main
    [[ $source == */llhc-$(pkg-config --modversion llhc) ]]
}

beside_another_rust_archive() {
    local ours=$work/.local/lib/libllhc.a
    local link=(cc -Wall -Wextra -Werror -I"$work/.local/include" "$root/tests/consumers/neighbour.c" -o main)
    rustc --edition 2024 --crate-type staticlib "$root/tests/consumers/neighbour.rs"
    "${link[@]}" "$ours" libneighbour.a -lpthread -ldl
    ./main
    "${link[@]}" libneighbour.a "$ours" -lpthread -ldl
    ./main
}

staged_moved_and_uninstalled() {
    local variables=(DESTDIR="$PWD/a stage" PREFIX=/opt/llhc LIBDIR=/opt/llhc/lib/nested)
    # With nothing changed, installing must not need cargo.
    make -C "$source" install "${variables[@]}" CARGO=false
    if grep -rF 'a stage' 'a stage'; then false; fi

    cp -R 'a stage/opt/llhc' moved
    [[ $(PKG_CONFIG_PATH=moved/lib/nested/pkgconfig pkg-config --variable=libdir llhc) == /opt/llhc/lib/nested ]]
    make -C "$source" uninstall "${variables[@]}"
    [[ -z $(find 'a stage' ! -type d) ]]
    cmake_project find_package -Dllhc_DIR="$PWD/moved/lib/nested/cmake/llhc"
    grep -rF "$PWD/moved/include" build/CMakeFiles/main.dir
}

a_changed_source_is_rebuilt() {
    sed -i 's/unknown flag bits/a changed message/' "$source/src/error.rs"
    quickly make -C "$source" install PREFIX="$PWD/prefix"
    grep -F 'a changed message' prefix/lib/libllhc.a
    grep -F 'a changed message' prefix/lib/libllhc.so
}

cargo_output_where_not_elf() {
    CARGO_TARGET_DIR=$PWD/target quickly make -C "$source" install ELF=no BUILD="$PWD/out" PREFIX="$PWD/prefix"
    cmp target/release/libllhc.so prefix/lib/libllhc.so
    use_prefix "$PWD/prefix"
}

# Gold and lld each refused something that prelinking asks of GNU's linker.
other_linkers() {
    local lld
    lld=$(rustc --print target-libdir)/../bin/gcc-ld/ld.lld
    mkdir alone
    ln -s "$(command -v ld.gold)" alone/ld
    # Cargo's archive is up to date, so only the prelinking is done again.
    for linker in ld.gold "$PWD/alone/ld" "$lld"; do
        rm -rf out
        make -C "$source" BUILD="$PWD/out" LD="$linker" LDFLAGS=-fuse-ld=gold
        for library in libllhc.a libllhc.so; do
            cc -fuse-ld=gold -I"$source/include" main.c "out/lib/$library" -o main
            LD_LIBRARY_PATH=out/lib prints_the_code ./main
        done
        diff <("$root/scripts/declared-functions.sh" "$source/include/llhc.h") \
            <(nm -g --defined-only out/lib/libllhc.a | awk 'NF == 3 { print $3 }' | sort -u)
        readelf -S out/obj/llhc.o | grep -F .eh_frame
    done
}

source tests/consumers/cmake.sh
source tests/consumers/languages.sh

cases=(
    the_archive_packs_itself_again pkg_config beside_another_rust_archive other_linkers find_package
    staged_moved_and_uninstalled go_by_url zig_by_git_url zig_by_archive_with_nothing_installed
    a_changed_source_is_rebuilt cargo_output_where_not_elf fetch_content_and_cmake_install small_by_cmake
    rust_with_std rust_without_std_or_alloc cargo_package
)
(($# == 1)) || cases=("${@:2}")
cases=(install_from_the_archive "${cases[@]}")
for case in "${cases[@]}"; do
    echo "${case//_/ }" >&3
    exec >"$work/log" 2>&1
    mkdir "$work/$case"
    cd "$work/$case"
    snippet c c llhc_builder_new >main.c
    "$case"
done
echo "consumers: ${#cases[@]} passed, 0 failed" >&3
