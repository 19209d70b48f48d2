#!/usr/bin/env bash
# Times whole compressors with and without llhc. The arguments are the folder of the programs that mk/examples.mk
# builds, then any files. JPEG pictures are decoded and go to libjpeg, and other files to the other compressors.
set -euo pipefail
programs=$1
shift
# shellcheck source=scripts/samples.sh
source scripts/samples.sh

# Each row takes turns between the two programs, for at least MIN_ROUNDS and until either of the other limits.
MIN_ROUNDS=3
MAX_ROUNDS=25
ROW_MICROSECONDS=2000000
# zopfli and Brotli 11 need seconds for each megabyte.
SLOW_BYTES=$((256 * 1024))

# row LABEL NAME SETTING PIECE IN
row() {
    local round side result microseconds spent=0
    local -A best=() size=() calls=()
    for ((round = 0; round < MIN_ROUNDS || (round < MAX_ROUNDS && spent < ROW_MICROSECONDS); round++)); do
        for side in stock llhc; do
            result=$("$programs/$2-$side" "$3" "$4" 1 "$5" "$work/out")
            read -r microseconds "size[$side]" "calls[$side]" <<<"$result"
            spent=$((spent + microseconds))
            if ((round == 0 || microseconds < best[$side])); then best[$side]=$microseconds; fi
        done
    done
    echo "${best[stock]} ${best[llhc]} ${size[stock]} ${size[llhc]} ${calls[llhc]} $round $(wc -c <"$5")" |
        awk -v label="$1" '{
            printf "%-20s %9d %9.2f %9.2f %5.2fx %11d %10d %+7.3f%% %7d %6d\n",
                label, $7, $1 / 1000, $2 / 1000, ($2 ? $1 / $2 : 1), $3, $4, 100 * ($4 - $3) / $3, $5, $6
        }'
}

heading() {
    printf '\n%s\n%-20s %9s %9s %9s %6s %11s %10s %8s %7s %6s\n' "$1" \
        compressor input 'stock ms' 'llhc ms' speed 'stock bytes' 'llhc bytes' size calls rounds
}

# bench_data TITLE IN
bench_data() {
    heading "$1"
    head -c "$SLOW_BYTES" <"$2" >"$work/head"
    row "zopfli, 8 KB pieces" zopfli 15 8192 "$work/head"
    row "zopfli, whole" zopfli 15 0 "$work/head"
    row "bzip2 -9" bzip2 9 0 "$2"
    row "Brotli 6" brotli 6 0 "$2"
    row "Brotli 11" brotli 11 0 "$work/head"
}

# bench_picture TITLE: on $work/picture.
bench_picture() {
    heading "$1"
    row "JPEG, optimised" jpeg baseline 0 "$work/picture"
    row "JPEG, progressive" jpeg progressive 0 "$work/picture"
}

for file in "$@"; do
    if [[ ! -f $file || ! -r $file ]]; then
        echo "cannot read $file: it is not a readable file" >&2
        exit 1
    fi
done

echo "Whole compressors on one thread, best round of each. zopfli and Brotli 11 take a file's first $SLOW_BYTES bytes."
if (($# == 0)); then
    source_text >"$work/sources"
    bench_data "llhc's Rust sources" "$work/sources"
    "$programs/compressors/picture" >"$work/picture"
    bench_picture "A drawn picture"
fi
for file in "$@"; do
    if [[ $(head -c 2 <"$file" | od -An -tx1) == *'ff d8' ]]; then
        djpeg <"$file" >"$work/picture"
        bench_picture "$file"
    else
        bench_data "$file" "$file"
    fi
done
