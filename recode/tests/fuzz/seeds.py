"""Usage: seeds.py FOLDER. Writes the fuzzer's first inputs: each kind that target.rs reads, at four levels."""

import gzip
import io
import pathlib
import struct
import sys
import zipfile
import zlib
from itertools import product


class Pipe(io.BytesIO):
    """zipfile writes data descriptors where it cannot seek."""

    def seek(self, offset: int, whence: int = 0) -> int:
        raise OSError


def archive(output: io.BytesIO, content: bytes, level: int, is_zip64: bool) -> bytes:
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=level) as writer:
        for name in "ab":
            with writer.open(name, "w", force_zip64=is_zip64) as entry:
                entry.write(content)
        writer.writestr("stored", "x", zipfile.ZIP_STORED)
    file = output.getvalue()
    if not is_zip64:
        return file
    # zipfile writes Zip64's end records only where they are needed.
    body, end = file[:-22], file[-22:]
    count, size, offset = struct.unpack_from("<HII", end, 10)
    record = struct.pack("<4sQHHIIQQQQ", b"PK\6\6", 44, 45, 45, 0, 0, count, count, size, offset)
    return body + record + struct.pack("<4sIQI", b"PK\6\7", 0, len(body), 1) + end


folder = pathlib.Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)
text = pathlib.Path(__file__).read_bytes()
# The high half of an input's first byte picks the recoder's effort.
for level, size, effort in [(0, 100, 0x00), (1, 20, 0xF0), (6, 60, 0x70), (9, 250, 0xB0)]:
    stream = zlib.compress(text[:size], level)
    chunks = [(0, stream[:5]), (0, stream[5:]), (2, bytes(4)), (1, b"\0\0\0\1" + stream)]
    seeds = {
        0: gzip.compress(text[:size], level) * 2,
        2: b"".join(bytes([name, len(data)]) + data for name, data in chunks),
        4: stream[2:-4],
    }
    for choice, seed in seeds.items():
        (folder / f"seed-{choice}-{level}").write_bytes(bytes([effort | choice]) + seed)
    for index, (prefix, is_zip64, output) in enumerate(product([b"", b"#!\n"], [False, True], [io.BytesIO, Pipe])):
        seed = prefix + archive(output(), text[:size], level, is_zip64)
        (folder / f"seed-zip-{index}-{level}").write_bytes(bytes([0x70 * (level % 2)]) + seed)
