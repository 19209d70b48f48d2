#!/usr/bin/env bash
# Usage: fuzz.sh FOLDER SECONDS TARGET
#
# Runs the fuzzer FOLDER/fuzz-TARGET, and prints its run count and coverage. Its corpus, log and findings stay in
# FOLDER/fuzzing/TARGET, so the next run goes on from there.
set -euo pipefail

folder=$1 seconds=$2 target=$3
work=$folder/fuzzing/$target
mkdir -p "$work/corpus"

if ! "$folder/fuzz-$target" -max_total_time="$seconds" -timeout=60 -max_len=4096 -len_control=20 \
    -entropic_scale_per_exec_time=1 -artifact_prefix="$work/" "$work/corpus" >"$work/log" 2>&1; then
    grep -v '^#[0-9]*[[:space:]]' "$work/log" | tail -n 80
    echo "$target: FAILED. To see it again, give the input named above to $folder/fuzz-$target." >&2
    exit 1
fi
awk -v target="$target" '
    $2 == "DONE" { printf "%s: %s runs, %s edges, %s features\n", target, substr($1, 2), $4, $6; done = 1 }
    END { exit !done }
' "$work/log"
