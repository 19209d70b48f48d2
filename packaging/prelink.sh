#!/bin/sh
# Usage: prelink.sh ARCHIVE OBJECT
#
# Turns cargo's ELF archive into one object whose only global symbols are llhc_*. Cargo's archive also defines weak
# `sqrt`, `floor` and others, which can capture a program's own, and names that clash with other Rust archives.
# LD, OBJCOPY and READELF choose the tools.
set -eu

archive=$1
object=$2
trap 'rm -f "$object.tmp"' EXIT

# readelf, because nm hands members with embedded bitcode to an LLVM plugin that may be too old for them.
roots=$("${READELF:-readelf}" -sW "$archive" | awk '$5 == "GLOBAL" && $NF ~ /^llhc_/ { print "-u", $NF }')
if [ -z "$roots" ]; then
    echo "prelink.sh: found no llhc_ symbol in $archive" >&2
    exit 1
fi

# Rust's prebuilt helpers, such as wide division, name a personality routine that only std has. Nothing unwinds here.
# shellcheck disable=SC2086  # $roots is a list of arguments.
"${LD:-ld}" -r --gc-sections --defsym=rust_eh_personality=0 $roots "$archive" -o "$object.tmp"

# A section group would let the final link drop llhc's copy for another library's, whose symbols llhc cannot reach.
"${OBJCOPY:-objcopy}" --wildcard --keep-global-symbol='llhc_*' \
    --remove-section=.group --remove-section=.llvmbc --remove-section=.llvmcmd "$object.tmp"
# Dropped code leaves undefined symbols behind, which would be looked for at link time. Function names stay.
"${OBJCOPY:-objcopy}" --wildcard --strip-unneeded --keep-symbol='_ZN*' --keep-symbol='_R*' "$object.tmp" "$object"
