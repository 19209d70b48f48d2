#!/usr/bin/env bash
# Usage: check-recode-windows.sh TARGET_DIR, in the environment that `make check-recode-windows` gives it.
#
# Builds llhc-recode for Windows, with its standard library, and tries under wine what only that system's code does.
set -euo pipefail
mkdir -p "$1/startup"
target=$(cd "$1" && pwd)
# shellcheck source=scripts/samples.sh
source scripts/samples.sh

# cargo does not build the two objects that start and end every program.
for name in rsbegin rsend; do
    "$RUSTC" --target "$CARGO_BUILD_TARGET" --emit obj -o "$target/startup/$name.o" \
        "$("$RUSTC" --print sysroot)/lib/rustlib/src/rust/library/rtstartup/$name.rs"
done
cargo rustc --locked -p llhc-recode --bin llhc-recode -Zbuild-std=std --target-dir "$target" \
    -- -L "$target/startup"

cp "$target/$CARGO_BUILD_TARGET/debug/llhc-recode.exe" "$work"
gzip -1 <LICENSE-MIT >"$work/old"
cd "$work"
# Wine's shell looks for zlib among a program's DLLs. Wine 8 lacks the one from which Rust takes random numbers.
cp "$("$RUSTC" --print sysroot)/x86_64-w64-mingw32/lib/zlib1.dll" .
"$CC" -shared -x c - -o bcryptprimitives.dll -ladvapi32 <<'END'
unsigned char SystemFunction036(void *buffer, unsigned long size);
int ProcessPrng(void *buffer, unsigned long long size) { return SystemFunction036(buffer, size); }
END
mkdir -p folder/inner
for name in a.gz b.gz read-only hidden linked folder/c folder/inner/d; do cp old "$name"; done
ln linked other-name
chmod a-w read-only
# One batch file does all, since wine takes seconds to start.
cat >run.bat <<'END'
@echo off
llhc-recode -e 1 *.gz read-only linked
llhc-recode -e 1 -j 2 -r folder
llhc-recode -e 1 old -o NUL && echo NUL is written
llhc-recode -e 1 read-only -o copy
attrib +h hidden
llhc-recode -e 1 hidden
attrib hidden
END
read -ra run <<<"$CROSS_RUN"
"${run[@]}" cmd /c run.bat >report 2>&1 || true
cat report

is_recoded() {
    for name in "$@"; do
        (($(wc -c <"$name") < $(wc -c <old))) && cmp <(gzip -dc <"$name") <(gzip -dc <old) || return
    done
}

is_read_only() {
    is_recoded "$1" && [[ $(stat -c %A "$1") != *w* ]]
}

check "wildcards are expanded" is_recoded a.gz b.gz
check "a folder is walked" is_recoded folder/c folder/inner/d
check "a read-only file stays so" is_read_only read-only
check "a read-only file's copy is so too" is_read_only copy
check "a hidden file is recoded" is_recoded hidden
check "a hidden file stays so" grep -E '^[ A]*H .*hidden$' report
check "hard links are seen" grep -F "linked: left alone" report
check "NUL is an output" grep -F "NUL is written" report
check "no temporary file is left" test -z "$(find . -name '.llhc-recode-*')"
tally "recode under wine"
