#!/bin/sh
# Usage: prelink.sh ARCHIVE OBJECT [PART]...
#
# Turns cargo's ELF or MinGW archive into one object whose only global symbols are llhc_*. Cargo's archive also defines
# `sqrt`, `floor` and others, which can capture a program's own, and names that clash with other Rust archives.
#
# OBJECT is for the shared library. Each PART makes a member for the installed archive, llhc-PART.o for an OBJECT of
# llhc.o:
#   A family  Its calls, as families.txt has them. For ELF only, as is the next.
#   heap      The _new functions, so that a program which calls none needs no malloc.
#   rest      What the parts before it lack. It comes last.
#
# LD, AR, OBJCOPY and READELF choose the tools. For MinGW, set NM in place of READELF.
set -eu

archive=$1
object=$2
shift 2
LD=${LD:-ld}
OBJCOPY=${OBJCOPY:-objcopy}
trap 'rm -f "$object.first" "$object.tmp"' EXIT

# Each line is a member and an llhc_ function that it defines. For ELF that takes readelf, because nm hands members
# with embedded bitcode to an LLVM plugin that may be too old for them.
if [ -n "${READELF-}" ] || [ -z "${NM-}" ]; then
    definitions=$("${READELF:-readelf}" -sW "$archive" | awk '
        $1 == "File:" { member = $0; sub(/.*\(/, "", member); sub(/\)$/, "", member) }
        $5 == "GLOBAL" && $(NF - 1) != "UND" && $NF ~ /^llhc_/ { print member, $NF }')
else
    definitions=$("$NM" --defined-only --extern-only "$archive" 2>/dev/null | awk '
        /:$/ { member = substr($0, 1, length($0) - 1) }
        $NF ~ /^_?llhc_/ { print member, $NF }')
fi
if [ -z "$definitions" ]; then
    echo "prelink.sh: found no llhc_ symbol in $archive. Are the C compiler and Rust set to the same target?" >&2
    exit 1
fi

# lld learns the CPU only from an object, not from an archive.
"${AR:-ar}" p "$archive" "${definitions%% *}" >"$object.first"

# Usage: link LINKER [OPTION]. Gathers what `functions` need.
link() {
    # Rust's prebuilt helpers, such as wide division, name a personality routine that only std has. Nothing unwinds.
    # shellcheck disable=SC2046,SC2086  # $functions is a list.
    "$@" -r --defsym=rust_eh_personality=0 $(printf -- '-u %s ' $functions) "$object.first" "$archive" -o "$object.tmp"
}

# Also drops all else, which takes GNU's own linker: gold refuses to do that with -r, and lld drops the unwind tables
# too. Where LD is one of those, GNU's is looked for beside it.
link_least() {
    stem=${LD%.gold}
    for linker in "$LD" "${stem%.lld}.bfd"; do
        if "$linker" -v 2>/dev/null | grep -q '^GNU ld' && link "$linker" --gc-sections; then return 0; fi
    done
    return 1
}

# Usage: finish OUTPUT [OBJCOPY_OPTION]. Leaves only `functions` global.
finish() {
    # A section group would let the final link drop llhc's copy for another library's, whose symbols llhc cannot reach.
    # shellcheck disable=SC2046,SC2086
    "$OBJCOPY" --wildcard $(printf -- '-G %s ' $functions) ${2:+"$2"} \
        --remove-section=.group --remove-section=.llvmbc --remove-section=.llvmcmd "$object.tmp"
    # Dropped code leaves undefined symbols behind, which would be looked for at link time. Function names stay.
    "$OBJCOPY" --wildcard --strip-unneeded --keep-symbol='_ZN*' --keep-symbol='_R*' "$object.tmp" "$1"
}

all=$(echo "$definitions" | cut -d ' ' -f 2)
functions=$all
link_least || link "$LD"
finish "$object"

rest=$all
for part; do
    member=${object%.o}-$part.o
    case $part in
        rest) strength=strong pattern='.*' ;;
        heap) strength=strong pattern='.*_new' ;;
        *)
            line=$(grep "^$part " "$(dirname "$0")/families.txt")
            pattern=${line##* } strength=$(echo "$line" | cut -d ' ' -f 2)
            ;;
    esac
    functions=$(echo "$rest" | grep -xE "_?llhc_($pattern)" || true)
    if [ "$functions" = "$all" ]; then
        cp "$object" "$member"
    elif [ -z "$functions" ] || ! link_least; then
        # With no linker to trim it, the part is empty.
        "$OBJCOPY" --strip-all --only-section=.note.GNU-stack "$object.first" "$member"
    elif [ "$strength" = weak ]; then
        finish "$member" '--weaken-symbol=llhc_*'
    else
        finish "$member"
        rest=$(echo "$rest" | grep -vxE "_?llhc_($pattern)" || true)
    fi
done
