#!/bin/sh
# Usage, from the root of the source: dist.sh NAME FOLDER
#
# Writes FOLDER/NAME.tar.gz, which holds the source under NAME/. In a checkout that is the files that git tracks, as
# they are now. The archive carries their list as MANIFEST, so that it can be packed again without git.
set -eu

name=$1
folder=$2
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$folder" "$stage/$name"
manifest=$stage/$name/MANIFEST

if [ -f MANIFEST ]; then
    cp MANIFEST "$manifest"
elif [ -e .git ]; then
    git -c core.quotePath=false ls-files >"$manifest"
else
    echo "dist.sh: this is neither a git checkout nor an archive from 'make dist'" >&2
    exit 1
fi

tar -cf "$stage/files.tar" -T "$manifest"
tar -xf "$stage/files.tar" -C "$stage/$name"
tar -czf "$stage/$name.tar.gz" --owner=0 --group=0 --numeric-owner -C "$stage" "$name"
mv "$stage/$name.tar.gz" "$folder"
echo "wrote $folder/$name.tar.gz"
