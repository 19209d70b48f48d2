#!/usr/bin/env bash
# Usage: check-libs.sh HEADER SHARED_LIBRARY ARCHIVE [small]
#
# Checks what docs/install.md promises of the installed libraries, in the default build or the small one.
set -euo pipefail

header=$1
shared=$2
archive=$3
kind=${4:-default}
scripts=$(dirname "$0")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

dynamic_entries() {
    readelf -d "$shared" | sed -n "s/.*($1).*\[\(.*\)\]/\1/p" | xargs
}

defined_symbols() {
    nm --defined-only --extern-only "$@" | awk 'NF == 3 { print $3 }' | sort -u
}

strip -o "$scratch/stripped" "$shared"
size=$(wc -c <"$scratch/stripped")
((size < 450000)) || fail "the stripped libllhc.so is $size bytes, and must be under 450 KB"

[[ $(dynamic_entries NEEDED) =~ ^libc\.so[.0-9]*$ ]] || fail "libllhc.so needs $(dynamic_entries NEEDED)"
[[ $(dynamic_entries SONAME) == libllhc.so.0 ]] || fail "the SONAME is '$(dynamic_entries SONAME)'"
[[ -L $shared && $shared -ef $shared.0 ]] || fail "libllhc.so is not a link to libllhc.so.0"

declared=$("$scripts/declared-functions.sh" "$header")
diff <(echo "$declared") <(defined_symbols -D "$shared") || fail "libllhc.so must define just the header's functions"
diff <(echo "$declared") <(defined_symbols "$archive") || fail "libllhc.a must define just the header's functions"

if nm --undefined-only "$archive" | grep -E 'rust|_Unwind'; then
    fail "libllhc.a wants Rust's runtime"
fi

# code_size PROGRAM LINKER_OPTION: what `size` calls its text, which is instructions, constants and unwind tables.
code_size() {
    cc -O2 -Wall -Wextra -Werror -I"$(dirname "$header")" "$scripts/../tests/consumers/$1.c" "$archive" \
        "-Wl,$2" -o "$scratch/main" &&
        "$scratch/main" && size "$scratch/main" | awk 'NR == 2 { print $1 }'
}

# stays_small PROGRAM FUNCTION [MOST_BYTES]
stays_small() {
    local trimmed
    trimmed=$(code_size "$1" --gc-sections)
    ((trimmed <= ${3:-trimmed})) || fail "$2 alone takes $trimmed bytes of code, and may take $3"
    echo "a program that calls only $2 has $trimmed bytes of code"
}

if [[ $kind == small ]]; then
    stays_small build_only llhc_build 30000
    stays_small table_only llhc_table_build 85000
else
    stays_small build_only llhc_build 90000
    stays_small table_only llhc_table_build
fi
extra=$(($(code_size build_only --no-gc-sections) - $(code_size build_only --gc-sections)))
((extra < 1500)) || fail "llhc_build alone takes $extra bytes more without --gc-sections"

# links FUNCTIONS MODULES: with no flag, a program that calls the functions has code from just these of the large modules.
links() {
    local wanted found
    read -ra wanted <<<"$1"
    cc "${wanted[@]/#/-Wl,-u,llhc_}" -x c - -x none "$archive" -o "$scratch/main" <<<'int main(void) { return 0; }'
    # The functions keep their mangled names, which spell out their modules.
    found=$(nm "$scratch/main" | grep -oP '4llhc\d+\K(coder|line|table(?=6search))' | sort -u | xargs || true)
    [[ $found == "$2" ]] || fail "a program that calls $1 links '$found', and not '$2'"
}

links 'builder_new build build_u64 build_bounded codes status_message' ''
links estimate ''
links 'table_builder_new table_build split' table
links 'solver_new means' line
links 'coder_new count encode decode' coder
links 'coder_new compress decompress' coder
echo "a static program links only the families that it calls"
echo "the stripped libllhc.so is $size bytes and needs only libc; both libraries define only llhc_*"
