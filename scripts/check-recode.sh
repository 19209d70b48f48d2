#!/usr/bin/env bash
# Usage: check-recode.sh PROGRAM
#
# Recodes the files of stock gzip and ZIP writers, and has stock readers read them back.
set -euo pipefail
recode=$(realpath "$1")
root=$PWD
# shellcheck source=scripts/samples.sh
source scripts/samples.sh

# round_trip FILE ENCODER...: leaves the encoder's file in $work/old.gz, and the recoded one in $work/new.gz.
round_trip() {
    "${@:2}" -c "$1" >"$work/old.gz" &&
        "$recode" "$work/old.gz" -o "$work/new.gz" &&
        gzip -dc "$work/new.gz" | cmp - "$1" &&
        libdeflate-gunzip -c "$work/new.gz" | cmp - "$1"
}

shrinks() {
    round_trip "$@" && (($(wc -c <"$work/new.gz") < $(wc -c <"$work/old.gz")))
}

make_samples
for encoder in "gzip -9" "gzip --rsyncable" "libdeflate-gzip -12" "zopfli --i1"; do
    read -ra command <<<"$encoder"
    for sample in "$samples"/*; do
        # zopfli takes seconds for a long file.
        [[ $encoder != zopfli* ]] || (($(wc -c <"$sample") < 100000)) || continue
        check "$encoder on $sample" round_trip "$sample" "${command[@]}"
    done
    check "$encoder gets smaller" shrinks /bin/cat "${command[@]}"
done

mkdir "$work/tree"
cp LICENSE-* Cargo.toml "$samples"/{empty,one-byte,every-byte} "$work/tree"
printf '#!/bin/sh\nexec java -jar "%s"\n' "\$0" >"$work/launcher"

zips() { "${PYTHON:-python3}" "$root/recode/tests/zips.py" "$@"; }

# The writers, each of which leaves ../old.zip from inside the tree. Through `cat`, they write data descriptors.
by_zip() { zip -qr "$@" ../old.zip .; }
by_piped() { "$@" | cat >../old.zip; }
by_python() { zips "$1" . >../old.zip; }
by_partly_encrypting() { by_zip -9 && zip -q -P secret ../old.zip LICENSE-MIT; }
by_prefixing() { "$@" && cat ../launcher ../old.zip >../both && mv ../both ../old.zip; }
by_adjusting() { by_prefixing by_zip && zip -qA ../old.zip; }

# same_reading COMMAND...: the command, given each archive as its input and by the name `it.zip`, prints the same.
same_reading() {
    for age in old new; do
        ln -sf "$age.zip" it.zip
        # shellcheck disable=SC2002  # A pipe cannot seek.
        cat it.zip | { "$@" && cat >/dev/null; } >"$age.read" || return
    done
    [[ -s new.read ]] && cmp old.read new.read
}

# unzip warns, with the status 1, of a prefix that the offsets leave out.
by_unzip() {
    unzip -P secret -p it.zip || { (($? == 1)) && [[ $writer == by_prefixing* ]]; }
}

# zip_round_trip WRITER...: the archive shrinks, and three readers find it the same. From a pipe, bsdtar goes by the
# local headers alone, and so cannot skip a prefix.
zip_round_trip() (
    cd "$work" && rm -f old.zip && (cd tree && "$@") &&
        "$recode" --effort 1 old.zip -o new.zip && (($(wc -c <new.zip) < $(wc -c <old.zip))) &&
        zips compare old.zip new.zip && same_reading by_unzip &&
        { [[ $(head -c 2 old.zip) != PK ]] || same_reading bsdtar --passphrase secret -xOf -; }
)

for writer in by_zip "by_zip -fz" "by_piped zip -qr - ." by_partly_encrypting "by_prefixing by_zip" by_adjusting \
    "by_python plain" "by_python zip64" "by_python many" "by_piped zips plain ." \
    "by_piped zips zip64 ." "by_piped bsdtar --format zip -cf - ." \
    "by_piped bsdtar --format zip --options zip64 -cf - ."; do
    read -ra command <<<"$writer"
    check "a ZIP $writer" zip_round_trip "${command[@]}"
done

splits_stay() {
    zip -qj -s 64k "$work/split.zip" "$samples/sources" &&
        (($("$recode" "$work"/split.{z01,zip} | grep -c 'left alone: it is part of a split archive') == 2))
}

check "a split archive is left alone" splits_stay

# on_terminal ARGUMENTS: what the program shows when a terminal is its input and both its outputs.
on_terminal() {
    script -qec "$recode $1" /dev/null </dev/null || true
}

shows() {
    on_terminal "$1" >"$work/screen" && grep -aF "$2" "$work/screen"
}

check "no input but a terminal" shows "" "give a file"
check "no output to a terminal" shows "$work/old.gz -o -" "not written to a terminal"
# The input comes late, so the work has lasted by the first block.
mkfifo "$work/late"
{ sleep 1 && cat "$work/old.gz"; } >"$work/late" &
check "progress on a terminal" shows "$work/late -o $work/new.gz" "recoding file 1 of 1"
check "examples in the help" shows --help "llhc-recode -r"
tally recode
