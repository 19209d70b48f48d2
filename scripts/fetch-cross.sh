#!/usr/bin/env bash
# Usage: fetch-cross.sh FOLDER
#
# Unpacks Debian's Rust and C compilers for aarch64 and 32-bit x86 into FOLDER, for `make check-cross`. It needs an
# x86-64 Debian 12, but not root: apt keeps its lists in a scratch folder, and nothing is installed.
set -euo pipefail

mkdir -p "${1:?usage: fetch-cross.sh FOLDER}"
folder=$(cd "$1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch/lists/partial" "$scratch/archives/partial"

private_apt() {
    apt-get -qq -o Dir::State::lists="$scratch/lists" -o Dir::Cache="$scratch" -o Debug::NoLocking=1 \
        -o APT::Architectures=amd64,arm64,i386 -o APT::Sandbox::User="$(id -un)" "$@"
}

private_apt update
# Of what these packages depend on, apt takes only what the machine lacks.
private_apt install --download-only --reinstall --no-install-recommends --yes \
    rustc-web gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-i686-linux-gnu libc6-dev-i386-cross
(cd "$scratch/archives" && private_apt download libstd-rust-web-dev:arm64 libstd-rust-web-dev:i386)
for package in "$scratch"/archives/*.deb; do
    dpkg-deb --extract "$package" "$folder"
done
