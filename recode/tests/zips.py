"""Python's zipfile as a writer and a reader, for scripts/check-recode.sh.

Usage: zips.py plain|zip64|many FOLDER   writes an archive of FOLDER's files to standard output
       zips.py compare OLD NEW           fails unless NEW has OLD's entries, content and comment
"""

import struct
import sys
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path

# The password that check-recode.sh gives to zip.
PASSWORD = b"secret"
ZIP64_BLOCK = 1


def write(form: str, folder: Path) -> None:
    """Into a pipe, zipfile writes data descriptors."""
    warnings.filterwarnings("ignore", "Duplicate name")
    with zipfile.ZipFile(sys.stdout.buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = b"a comment"
        archive.writestr("mimetype", "application/epub+zip", zipfile.ZIP_STORED)
        # bsdtar cannot stream bzip2 with a descriptor.
        if sys.stdout.buffer.seekable():
            archive.writestr("repeated", "in another method " * 9, zipfile.ZIP_BZIP2)
        for path in sorted(folder.iterdir()):
            with archive.open("repeated", "w", force_zip64=form == "zip64") as entry:
                entry.write(path.read_bytes())
        for index in range(66_000 if form == "many" else 0):
            archive.writestr(str(index), str(index), zipfile.ZIP_STORED if index % 100 else zipfile.ZIP_DEFLATED)


def lasting_blocks(extra: bytes) -> Iterator[bytes]:
    """An extra field's blocks, but for the one with sizes and offsets."""
    while extra:
        kind, size = struct.unpack_from("<HH", extra)
        if kind != ZIP64_BLOCK:
            yield extra[: 4 + size]
        extra = extra[4 + size :]


def contents(path: str) -> Iterator[object]:
    with zipfile.ZipFile(path) as archive:
        yield archive.comment
        for entry in archive.infolist():
            yield entry.filename, entry.date_time, entry.comment, entry.external_attr, entry.internal_attr
            yield entry.flag_bits, entry.compress_type, entry.create_system, list(lasting_blocks(entry.extra))
            yield archive.read(entry, PASSWORD)


if sys.argv[1] != "compare":
    write(sys.argv[1], Path(sys.argv[2]))
elif any(old != new for old, new in zip(contents(sys.argv[2]), contents(sys.argv[3]), strict=True)):
    sys.exit("zipfile finds a difference")
