#!/usr/bin/env bash
# Usage: run-wine.sh TOOLS PROGRAM [ARGUMENT]...
#
# Runs a Windows program with the wine that fetch-cross.sh has unpacked in TOOLS, and leaves nothing behind.
set -euo pipefail

tools=$1
# Wine's folder links to the root of the file system. Inside the project, cargo would follow that link and fail.
WINEPREFIX=$(mktemp -d)
export WINEPREFIX WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
export WINELOADER=$tools/usr/lib/wine/wine64 WINESERVER=$tools/usr/lib/wine/wineserver64

trap '"$WINESERVER" --wait; rm -rf "$WINEPREFIX"' EXIT
"$WINELOADER" "${@:2}" </dev/null | tr -d '\r'
