#!/usr/bin/env bash
# Usage: check-docs.sh FOLDER ARCHIVE PAGE...
#
# Compiles every c, cpp and rust block of the pages in FOLDER, and runs those that have a main. ARCHIVE is libllhc.a.
# Make sets CC, CXX, WARNINGS and RUSTC_WITH_LLHC.
set -euo pipefail
shopt -s nullglob

folder=$1
archive=$2
shift 2
rm -rf "$folder"
scripts/snippets.sh "$folder" "$@"

read -ra c <<<"$CC -std=c11 $WARNINGS -O1 -Iinclude"
read -ra cpp <<<"$CXX -std=c++17 $WARNINGS -O1 -Iinclude"
read -ra rust <<<"$RUSTC_WITH_LLHC --crate-name snippet"

check() {
    local source=$1 program=$1.out
    if grep -Eq '\bmain *\(' "$source"; then
        case $source in
            *.c) "${c[@]}" "$source" "$archive" -lm -o "$program" ;;
            *.cpp) "${cpp[@]}" "$source" "$archive" -o "$program" ;;
            *.rust) "${rust[@]}" "$source" -o "$program" ;;
        esac && "$program" </dev/null >/dev/null
    else
        case $source in
            *.c) "${c[@]}" -c "$source" -o "$program" ;;
            *.cpp) "${cpp[@]}" -c "$source" -o "$program" ;;
            *.rust) "${rust[@]}" --crate-type lib "$source" -o "$program" ;;
        esac
    fi
}

passed=0
failed=0
for source in "$folder"/*.{c,cpp,rust}; do
    if check "$source"; then
        passed=$((passed + 1))
    else
        echo "FAILED: $source (named after its page and line)" >&2
        failed=$((failed + 1))
    fi
done
echo "docs: $passed passed, $failed failed"
((passed > 0 && failed == 0))
