#!/usr/bin/env bash
# Compresses with llhc inside real compressors, and decodes with the stock decoders. The argument is the folder of the
# programs that mk/examples.mk builds.
set -euo pipefail
programs=$1
# shellcheck source=scripts/samples.sh
source scripts/samples.sh
declare -A decoders=([zopfli]=gzip [bzip2]=bzip2 [brotli]=brotli [zstd]=zstd)
declare -A total_calls=()

# run PROGRAM SETTING PIECE THREADS IN: writes $work/PROGRAM, and sets $size and $calls.
run() {
    local result
    result=$("$programs/$1" "${@:2}" "$work/$1") && read -r _ size calls <<<"$result" && echo "$1: $result"
}

# restores NAME SETTING PIECE THREADS IN: the stock decoder gives the input back. For JPEG, whose codes are the only
# part that llhc changes, it gives the pixels of the stock encoder's file, with no warning.
restores() {
    run "$1-llhc" "${@:2}" || return
    total_calls[$1]=$((${total_calls[$1]:-0} + calls))
    if [[ $1 == jpeg ]]; then
        "$programs/jpeg-stock" "${@:2}" "$work/jpeg-stock" && djpeg "$work/jpeg-stock" >"$work/pixels" &&
            djpeg "$work/jpeg-llhc" | cmp - "$work/pixels"
    else
        "${decoders[$1]}" -dc <"$work/$1-llhc" | cmp - "$5"
    fi
}

# replaces NAME SETTING PIECE THREADS IN: only the adapted program calls llhc, and its file is no more than 1% larger.
replaces() {
    restores "$@" && ((calls > 0)) || return
    local llhc_size=$size
    run "$1-stock" "${@:2}" && ((calls == 0 && llhc_size * 100 <= size * 101))
}

# huff0_shrinks LIMIT IN: on a real file, only Huff0 blocks can save a tenth.
huff0_shrinks() {
    restores zstd "$1" 0 1 "$2" && ((calls > 0 && size * 10 < $(wc -c <"$2") * 9))
}

make_samples
for sample in "$samples"/*; do
    for compressor in "zopfli 1" "bzip2 1" "brotli "{0,1,3,6,10} "zstd 11"; do
        read -r name setting <<<"$compressor"
        check "$compressor on $sample" restores "$name" "$setting" 0 1 "$sample"
    done
done

for sample in "$samples"/{header,program}; do
    for compressor in "zopfli 15" "bzip2 9" "brotli "{1,3,6,11}; do
        read -r name setting <<<"$compressor"
        check "$compressor calls llhc on $sample" replaces "$name" "$setting" 0 1 "$sample"
    done
    for limit in 9 10 11; do check "Huff0 in $limit bits on $sample" huff0_shrinks "$limit" "$sample"; done
    for piece in 5 33 130 1001; do check "zstd in $piece-byte pieces" restores zstd 11 "$piece" 1 "$sample"; done
done

"$programs/compressors/picture" >"$work/fractal.ppm"
cjpeg -grayscale "$work/fractal.ppm" | djpeg >"$work/grey.pgm"
{ printf 'P6\n64 64\n255\n' && head -c $((64 * 64 * 3)) /dev/zero; } >"$work/flat.ppm"
{ printf 'P5\n64 64\n255\n' && head -c $((64 * 64)) "$samples/incompressible"; } >"$work/noise.pgm"
printf 'P5\n1 1\n255\nx' >"$work/one-pixel.pgm"
for picture in "$work"/*.p[gp]m; do
    for mode in baseline progressive; do check "$mode JPEG of $picture" replaces jpeg "$mode" 0 1 "$picture"; done
done

check "zopfli on threads" restores zopfli 1 8192 4 "$samples/header"
check "bzip2 on threads" restores bzip2 1 500 4 "$samples/sources"
check "Brotli on threads" restores brotli 6 0 4 "$samples/sources"
check "JPEG on threads" restores jpeg progressive 0 4 "$work/fractal.ppm"
check "corner cases of the adapters" "$programs/compressors/corners"

for name in zopfli bzip2 brotli jpeg zstd; do echo "$name called llhc ${total_calls[$name]:-0} times"; done
tally compressors
