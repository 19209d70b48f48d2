#!/usr/bin/env bash
# Runs the programs at the top of examples/, the recipe of docs/blocks.md, and `make demo` as a user would.
# The argument is make's $(BUILD).
set -euo pipefail
build=$1
read -ra cc <<<"${CC:-cc} -std=c11 -O2 -Wall -Wextra -Werror"
# shellcheck source=scripts/samples.sh
source scripts/samples.sh

prints_expected() {
    "$build/examples/$1" | diff "examples/expected/$1.txt" -
}

# The caller's MAKEFLAGS could carry a FILE or an OUT of its own.
demo() {
    MAKEFLAGS='' make -s -o "$build/examples/gzip" BUILD="$build" demo "$@"
}

# adds_up OUT: the report has four efforts, each saving what it says and no less than the one before, and the last
# one's bits make up the file, with the blocks' headers and 18 bytes of gzip's own.
adds_up() {
    awk -v size=$(($(wc -c <"$1"))) '
        /whose headers take/ { headers = $(NF - 2) }
        $1 == rows + 0 && $5 ~ /%/ && $2 ~ /^[0-9]+$/ && $3 ~ /^[0-9]+$/ {
            bits = $2 + $3
            if (rows++ == 0) plain = bits
            if ($4 != plain - bits || $4 < saved) wrong = 1
            saved = $4
        }
        END { exit wrong || rows != 4 || int((bits + headers + 7) / 8) + 18 != size }
    ' "$work/report"
}

# restores IN OUT: gzip gives the input back, and the report has both sizes, the efforts and a picture.
restores() {
    demo FILE="$1" OUT="$2" >"$work/report" &&
        gzip -dc <"$2" | cmp - "$1" &&
        grep -F " $(($(wc -c <"$1"))) bytes  $1" "$work/report" &&
        grep -F " $(($(wc -c <"$2"))) bytes  $2" "$work/report" &&
        adds_up "$2" &&
        grep -E '^ +[0-9]+ +[0-9]+ \|.' "$work/report"
}

# splits IN: blocks of 64 KiB would take over 2% more bits.
splits() {
    demo FILE="$1" OUT="$work/split.gz" | awk '$1 == "llhc_split" && $2 > 2 && $4 > $3 / 50 { ok = 1 } END { exit !ok }'
}

# The manual's back end, as it stands there, with a driver that finds matches and has zlib read the stream.
build_recipe() {
    scripts/snippets.sh "$work/snippets" docs/blocks.md &&
        cp "$(grep -l 'deflate_tokens(' "$work"/snippets/*.c)" "$work/snippets/recipe.h" &&
        "${cc[@]}" -Iinclude -I"$work/snippets" examples/recipe/driver.c "$build/lib/libllhc.a" -lz -o "$work/recipe"
}

default_shrinks() {
    rm -f "$build/demo.gz"
    demo && gzip -dc "$build/demo.gz" | cmp - include/llhc.h &&
        (($(wc -c <"$build/demo.gz") * 4 < $(wc -c <include/llhc.h) * 3))
}

# refuses IN OUT MESSAGE: the demo fails with the message, and leaves $kept alone.
refuses() {
    ! demo FILE="$1" OUT="$2" 2>"$work/errors" && grep -F "$3" "$work/errors" && cmp "$kept" include/llhc.h
}

for source in examples/*.c; do
    name=$(basename "$source" .c)
    [[ $name == gzip ]] || check "$name" prints_expected "$name"
done

make_samples
cat "$samples"/{sources,program,incompressible,one-symbol,sources,deep-tree} >"$samples/large"
head -c $((1 << 20)) "$samples/large" >"$samples/one-full-piece"
head -c 65535 "$samples/incompressible" >"$samples/one-full-stored-block"
cp include/llhc.h "$samples/it's a \"\$name\"; with #spaces"
check "the recipe builds" build_recipe
check "the recipe against zlib" "$work/recipe" "$samples"/*
for sample in "$samples"/*; do
    check "demo on $sample" restores "$sample" "$sample.gz"
done
check "demo splits a program" splits "$samples/program"
check "demo with no arguments" default_shrinks

kept=$work/kept
cp include/llhc.h "$kept"
ln "$kept" "$work/hard-link"
ln -s "$kept" "$work/soft-link"
check "missing input" refuses "$work/missing" "$kept" "cannot read $work/missing: No such file"
check "directory as input" refuses "$work" "$kept" "cannot read $work: Is a directory"
check "directory as output" refuses "$kept" "$work" "cannot write $work: Is a directory"
check "output in a missing folder" refuses "$kept" "$work/missing/out" "cannot write $work/missing/out: No such file"
for alias in kept ./kept hard-link soft-link; do
    check "$alias as output" refuses "$kept" "$work/$alias" "it is the input file"
done
if [[ -c /dev/full ]]; then
    check "full disk while writing" refuses "$kept" /dev/full "No space left"
    check "full disk on closing" refuses "$samples/empty" /dev/full "No space left"
fi
tally examples
