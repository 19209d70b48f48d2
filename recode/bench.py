"""Measures llhc-recode. Every result is read back by stock decoders.

Needs gzip, libdeflate-gzip, zopfli, pngfix and GNU time; Debian's manual pages, adwaita-icon-theme, gimp-help-en,
libguava-java and libcommons-lang3-java; and the crates that cargo has cached.
"""

import argparse
import gzip
import os
import random
import resource
import struct
import subprocess
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

MB = 1_000_000
SMALL = range(300, 4001)


def run(*command: str | Path) -> bytes:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout


def timed(*command: str | Path) -> float:
    """The seconds of CPU that a command takes, on all its threads."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(*command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def recode(
    files: list[bytes], effort: int, suffix: str = ".gz", program: Path | None = None
) -> tuple[list[bytes], float, float]:
    """Recodes the files in one run, checks them, and returns them with the seconds of CPU and the peak MB."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{index}{suffix}") for index in range(len(files))]
        for path, file in zip(paths, files, strict=True):
            path.write_bytes(file)
        peak = Path(folder, "peak")
        before = content(paths)
        # An earlier release has one thread, and no option for it.
        command = [str(program.resolve())] if program else [str(OPTIONS.program.resolve()), "-j1"]
        seconds = timed("time", "-o", peak, "-f", "%M", *command, f"--effort={effort}", *paths)
        if content(paths) != before:
            sys.exit("a stock decoder found other content")
        return [path.read_bytes() for path in paths], seconds, int(peak.read_text()) * 1024 / MB


def content(paths: list[Path]) -> object:
    """What stock decoders find: libpng's verdict and zlib's rows, a ZIP's entries, or two gunzips' digests."""
    if paths[0].suffix == ".png":
        verdict = subprocess.run(["pngfix", "--quiet", *paths], check=False).returncode
        return verdict, [zlib.crc32(zlib.decompress(b"".join(image_data(path.read_bytes())))) for path in paths]
    if paths[0].suffix == ".jar":
        return [entries(path) for path in paths]
    decoders = ["gzip", "libdeflate-gzip"]
    return [run("bash", "-c", f'set -o pipefail; {name} -dc "$@" | cksum', "-", *paths) for name in decoders]


def entries(path: Path) -> list[tuple[str, bytes]]:
    with zipfile.ZipFile(path) as archive:
        return [(entry.filename, archive.read(entry)) for entry in archive.infolist()]


def image_data(png: bytes) -> Iterator[bytes]:
    at = 8
    while at < len(png):
        size, name = struct.unpack_from(">I4s", png, at)
        if name == b"IDAT":
            yield png[at + 8 : at + 8 + size]
        at += 12 + size


def sample(folder: str | Path, pattern: str, sizes: range, most: int) -> list[bytes]:
    """An even sample of the distinct files of those sizes."""
    paths = sorted(path for path in Path(folder).rglob(pattern) if not path.is_symlink())
    files = list(dict.fromkeys(path.read_bytes() for path in paths if path.stat().st_size in sizes))
    if not files:
        sys.exit(f"there is no {pattern} of {sizes.start} to {sizes[-1]} bytes in {folder}")
    return random.Random(1).sample(files, min(most, OPTIONS.sample, len(files)))


def saving(old: list[bytes], new: list[bytes]) -> str:
    return f"{100 - 100 * sum(map(len, new)) / sum(map(len, old)):5.2f}%"


def each_effort(name: str, files: list[bytes], suffix: str = ".gz", against: Path | None = None) -> None:
    cells = []
    for effort in range(4):
        new, seconds, _ = recode(files, effort, suffix)
        cells.append(f"{saving(files, new)} {1000 * seconds / len(files):6.2f} ms")
    if against:
        new, other_seconds, _ = recode(files, 3, suffix, against)
        cells.append(f"| the other build: {saving(files, new)}; effort 3 takes {seconds / other_seconds:.2f}x its time")
    print(f"{name:<34}{len(files):5} files  " + "  ".join(cells), flush=True)


def real() -> None:
    print("Whole files: the saving, and CPU time a file, at efforts 0 to 3")
    crates = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"), "registry", "cache")
    for name, folder, suffix, sizes in [
        ("Manual pages, 0.3 to 4 KB", Path("/usr/share/man"), ".gz", SMALL),
        ("adwaita-icon-theme, 0.3 to 4 KB", Path("/usr/share/icons/Adwaita"), ".png", SMALL),
        ("gimp-help-en, 5 to 300 KB", Path("/usr/share/gimp/2.0/help/en"), ".png", range(5000, 300_001)),
        ("Cached crates, 20 to 500 KB", crates, ".crate", range(20_000, 500_001)),
    ]:
        each_effort(name, sample(folder, f"*{suffix}", sizes, 2000), suffix, OPTIONS.against)


def jars() -> None:
    print("Debian's jars, in the same form")
    for name in ["guava.jar", "commons-lang3.jar"]:
        each_effort(name, [Path("/usr/share/java", name).read_bytes()], ".jar")


def speed() -> None:
    print("Large files from gzip -6: the saving at effort 1, and its CPU time over gzip's, each the best of three")
    pictures = sample("/usr/share/gimp/2.0/help/en", "*.png", range(5000, 300_001), 30)
    contents = {
        "Manual pages": text(8 * MB),
        "A program": OPTIONS.program.read_bytes(),
        "Pictures' rows": b"".join(zlib.decompress(b"".join(image_data(picture))) for picture in pictures),
        "Noise": random.Random(1).randbytes(4 * MB),
    }
    for name, plain in contents.items():
        with tempfile.NamedTemporaryFile() as source:
            Path(source.name).write_bytes(plain)
            command = ["gzip", "-6nc", source.name]
            file = run(*command)
            runs = [(timed(*command), recode([file], 1)) for _ in range(3)]
        ratio = min(seconds for _, (_, seconds, _) in runs) / min(seconds for seconds, _ in runs)
        print(f"{name:<34}{len(plain) / MB:6.1f} MB  {saving([file], runs[0][1][0])} {ratio:5.2f}x", flush=True)


def encoders() -> None:
    print("Manual pages from each encoder, in the same form")
    pages = [gzip.decompress(file) for file in sample("/usr/share/man", "*.gz", SMALL, 200)]
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, str(index)) for index in range(len(pages))]
        for path, page in zip(paths, pages, strict=True):
            path.write_bytes(page)
        for encoder in ["gzip -9n", "libdeflate-gzip -6", "libdeflate-gzip -12", "zopfli"]:
            each_effort(encoder, [run(*encoder.split(), "-c", path) for path in paths])


def text(size: int) -> bytes:
    """Manual pages, joined."""
    joined = bytearray()
    for path in sorted(Path("/usr/share/man").rglob("*.gz")):
        if len(joined) < size and path.is_file():
            joined += gzip.decompress(path.read_bytes())
    return bytes(joined[:size])


def stream_of(pieces: list[bytes], size: int) -> bytes:
    """One member of about `size` bytes: the pieces, each flushed, over and over."""
    encoder = zlib.compressobj(6, wbits=-15)
    blocks, plain = bytearray(), bytearray()
    for piece in pieces:
        if len(blocks) < size:
            blocks += encoder.compress(piece) + encoder.flush(zlib.Z_SYNC_FLUSH)
            plain += piece
    repeats, crc = round(size / len(blocks)), 0
    for _ in range(repeats):
        crc = zlib.crc32(plain, crc)
    trailer = struct.pack("<II", crc, len(plain) * repeats % 2**32)
    return gzip.compress(b"")[:10] + bytes(blocks) * repeats + b"\3\0" + trailer


def cut(data: bytes, size: int) -> list[bytes]:
    return [data[at : at + size] for at in range(0, len(data), size)]


def one_file(name: str, file: bytes, effort: int) -> None:
    new, seconds, peak = recode([file], effort)
    size = f"{len(file) / MB:6.1f} MB"
    print(f"{name:<34}{size}, effort {effort}: {saving([file], new)} {seconds:6.2f} s, peak {peak:5.1f} MB", flush=True)


def scale() -> None:
    print("One file: its size, the saving, CPU time and memory")
    pages = text(8 * MB)
    for size in [MB, 10 * MB]:
        file = stream_of(cut(pages, 250_000), size)
        for effort in [1, 2, 3]:
            one_file("text", file, effort)
    for piece, sizes in [(1, [MB, 10 * MB]), (60, [MB, 10 * MB]), (1000, [MB, 10 * MB])]:
        for size in sizes:
            one_file(f"text, flushed every {piece} bytes", stream_of(cut(pages[: piece * 2000], piece), size), 3)


def memory() -> None:
    print("A highly compressible file, in the same form")
    one_file("1 GB of zeros", stream_of([bytes(50 * MB)], 20 * len(zlib.compress(bytes(50 * MB)))), 3)


PARTS = {part.__name__: part for part in [real, jars, speed, encoders, scale, memory]}
PARSER = argparse.ArgumentParser(description=__doc__)
PARSER.add_argument("program", type=Path)
PARSER.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; by default, all")
PARSER.add_argument("--sample", type=int, default=sys.maxsize, metavar="N", help="take at most N files of each kind")
PARSER.add_argument("--against", type=Path, metavar="PROGRAM", help="in `real`, compare with another build at effort 3")
OPTIONS = PARSER.parse_intermixed_args()
if unknown := set(OPTIONS.parts) - set(PARTS):
    PARSER.error(f"there is no part {unknown.pop()}")
for part in OPTIONS.parts or PARTS:
    PARTS[part]()
    print()
