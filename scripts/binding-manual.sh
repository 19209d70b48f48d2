# shellcheck shell=bash
# Sourced from the root of the source, with `language` set: the means to follow docs/$language.md as a new user would,
# in the temporary folder $work. Make has built the libraries.

export LLHC=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "FAILED: ${BASH_SOURCE[0]}:$LINENO: $BASH_COMMAND" >&2' ERR
unset MAKEFLAGS MAKELEVEL DESTDIR LIBDIR INCLUDEDIR PKG_CONFIG_PATH LD_LIBRARY_PATH

# Each block is a file named after its page and line, so a sorted list is in reading order.
pages=(docs/*.md)
[[ ! -e README.md ]] || pages+=(README.md)
scripts/snippets.sh "$work/snippets" "${pages[@]}"

# block TAG TEXT: prints the name of the page's first such block that contains TEXT.
block() {
    local files
    files=$(grep -lF -e "$2" "$work/snippets/${language:?}"-*".$1") || return
    echo "${files%%$'\n'*}"
}

# follow TEXT: runs the page's commands that contain TEXT.
follow() {
    local file
    file=$(block sh "$1")
    # shellcheck source=/dev/null
    source "$file"
}

# expect_output PROGRAM: the file `output` is what the manual shows after the block PROGRAM.
expect_output() {
    local file
    for file in "${1%-*}"-*.text; do
        if [[ $file > $1 ]]; then
            diff "$file" output
            echo "ok: ${1##*/}"
            return
        fi
    done
    echo "the manual shows no output for ${1##*/}" >&2
    return 1
}

# run_programs TEXT: runs each program of the manual as main.$language, by the page's commands that contain TEXT.
run_programs() {
    local program
    for program in "$work/snippets"/*".$language"; do
        # A build.zig is no program: it is what builds them.
        if grep -qF 'std.Build' "$program"; then continue; fi
        cp "$program" "main.$language"
        follow "$1" >output
        expect_output "$program"
    done
}

install_llhc() {
    HOME=$work follow 'install PREFIX' >/dev/null
}
