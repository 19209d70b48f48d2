#!/usr/bin/env bash
# Usage: snippets.sh FOLDER PAGE...
#
# Writes each tagged fenced block of the Markdown pages to FOLDER/PAGE-LINE.TAG, such as install-0042.cmake.
set -euo pipefail

folder=$1
shift
mkdir -p "$folder"

for page in "$@"; do
    awk -v stem="$folder/$(basename "$page" .md)" '
        !inside && /^ *```/ {
            inside = FNR
            indent = index($0, "`")
            tag = $0
            sub(/^ *`+ */, "", tag)
            sub(/[ ,].*/, "", tag)
            file = tag == "" ? "/dev/null" : sprintf("%s-%04d.%s", stem, FNR, tag == "c++" ? "cpp" : tag)
            next
        }
        inside && /^ *```+ *$/ { inside = 0; close(file); next }
        inside { print substr($0, indent) > file }
        END { if (inside) { print FILENAME ":" inside ": this block is never closed" > "/dev/stderr"; exit 1 } }
    ' "$page"
done
