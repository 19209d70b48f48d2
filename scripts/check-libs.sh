#!/usr/bin/env bash
# Usage: check-libs.sh HEADER SHARED_LIBRARY ARCHIVE
#
# Checks what docs/install.md promises of the installed libraries.
set -euo pipefail

header=$1
shared=$2
archive=$3
stripped=$(mktemp)
trap 'rm -f "$stripped"' EXIT

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

dynamic_entries() {
    readelf -d "$shared" | sed -n "s/.*($1).*\[\(.*\)\]/\1/p" | xargs
}

defined_symbols() {
    nm --defined-only --extern-only "$@" | awk 'NF == 3 { print $3 }' | sort
}

strip -o "$stripped" "$shared"
size=$(wc -c <"$stripped")
((size <= 200000)) || fail "the stripped libllhc.so is $size bytes, over 200 KB"

[[ $(dynamic_entries NEEDED) =~ ^libc\.so[.0-9]*$ ]] || fail "libllhc.so needs $(dynamic_entries NEEDED)"
[[ $(dynamic_entries SONAME) == libllhc.so.0 ]] || fail "the SONAME is '$(dynamic_entries SONAME)'"
[[ -L $shared && $shared -ef $shared.0 ]] || fail "libllhc.so is not a link to libllhc.so.0"

declared=$(cc -E -P "$header" | grep -oE '\bllhc_[a-z0-9_]+\(' | tr -d '(' | sort)
diff <(echo "$declared") <(defined_symbols -D "$shared") || fail "libllhc.so must define just the header's functions"
diff <(echo "$declared") <(defined_symbols "$archive") || fail "libllhc.a must define just the header's functions"

if nm --undefined-only "$archive" | grep -E 'rust|_Unwind'; then
    fail "libllhc.a wants Rust's runtime"
fi
echo "the stripped libllhc.so is $size bytes and needs only libc; both libraries define only llhc_*"
