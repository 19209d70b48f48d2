#!/usr/bin/env bash
# Lints and tests bindings/go, then follows docs/go.md. Run it with `make check-go`.
set -Eeuo pipefail
language=go
source scripts/binding-manual.sh
export GOPROXY=off GOTOOLCHAIN=local GOWORK=off CGO_CFLAGS="-O2 $WARNINGS"

# Some distributions of Go put only `go` on the PATH.
"$(go env GOROOT)/bin/gofmt" -s -d bindings/go "$work"/snippets/*.go | diff /dev/null -
install_llhc

# Go's cache ignores the C library but not the package's folder, so a copy in a new folder is always built afresh.
mkdir -p "$work/llhc/bindings" "$work/example"
cp -R bindings/go "$work/llhc/bindings"
LLHC=$work/llhc
cd "$LLHC/bindings/go"
go vet
go test -count=1

cd "$work/example"
follow 'go mod init'
run_programs 'go run'

first=$(block go 'builder.Build')
cp "$first" main.go
go mod tidy
follow extldflags
env -u LD_LIBRARY_PATH ./example >output
expect_output "$first"
