# shellcheck shell=bash
# Sourced from the repository's root by the scripts that run examples/: a scratch folder, inputs and a tally.

export LC_ALL=C
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
passed=0
failed=0

# check NAME COMMAND...: counts the command's result, and shows its output if it fails.
check() {
    if "${@:2}" >"$work/log" 2>&1; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "FAILED: $1"
        cat "$work/log"
    fi
}

# tally NAME: prints the counts, and fails if any check did.
tally() {
    echo "$1: $passed passed, $failed failed"
    ((failed == 0))
}

# Prints the library's Rust sources, as one real text.
source_text() {
    find src -name '*.rs' -print0 | sort -z | xargs -0 cat
}

# Fills $samples with real files and edge cases.
make_samples() {
    samples=$work/samples
    mkdir "$samples"
    cp include/llhc.h "$samples/header"
    cp /bin/cat "$samples/program"
    source_text >"$samples/sources"
    gzip -n <"$samples/sources" >"$samples/incompressible"
    : >"$samples/empty"
    printf x >"$samples/one-byte"
    printf '\0\377%.0s' {1..500} >"$samples/two-symbols"
    head -c 140000 /dev/zero >"$samples/one-symbol"
    printf '%b' "$(printf '\\x%02x' {0..255})" >"$samples/every-byte"
    # Shuffled letters with Fibonacci counts: an unlimited code would be 20 bits deep.
    awk 'BEGIN {
        a = 1; b = 2
        for (letter = 65; letter < 86; letter++) { for (i = 0; i < a; i++) text[n++] = letter; b += a; a = b - a }
        for (srand(1); n > 0; text[i] = text[--n]) { i = int(rand() * n); printf "%c", text[i] }
    }' >"$samples/deep-tree"
}
