"""Usage: folders.py PROGRAM [PART...]. Measures llhc-recode on folders; the parts are after and threads.

Needs Debian's libcommons-lang3-java and adwaita-icon-theme. `after` uses those of oxipng, zopflipng and advzip that
are installed.
"""

import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PROGRAM = str(Path(sys.argv[1]).resolve())
JAR = Path("/usr/share/java/commons-lang3.jar")


def icons(count: int) -> list[Path]:
    """An even sample of the distinct icons of 0.3 to 4 KB."""
    paths = sorted(Path("/usr/share/icons/Adwaita").rglob("*.png"))
    distinct = {path.read_bytes(): path for path in paths if 300 <= path.stat().st_size <= 4000}
    return random.Random(1).sample(list(distinct.values()), count)


@contextmanager
def copies(files: list[Path]) -> Iterator[list[Path]]:
    """Copies of the files, in a folder of their own."""
    with tempfile.TemporaryDirectory() as folder:
        yield [Path(shutil.copyfile(file, Path(folder, f"{index}{file.suffix}"))) for index, file in enumerate(files)]


def size(files: list[Path]) -> int:
    return sum(file.stat().st_size for file in files)


def saving(before: int, after: int) -> str:
    return f"{100 - 100 * after / before:5.2f}%"


def recode(files: list[Path], *options: str) -> float:
    """Recodes the files' folder, and returns the seconds that passed."""
    start = time.perf_counter()
    subprocess.run([PROGRAM, "--quiet", "--recursive", *options, files[0].parent], check=True)
    return time.perf_counter() - start


def after() -> None:
    print("What a tool saves, and what llhc-recode then saves of the rest")
    pictures = icons(200)
    for name, originals, command in [
        ("200 icons", pictures, ""),
        ("200 icons", pictures, "oxipng --quiet -o 4 {}"),
        ("200 icons", pictures, "zopflipng -y {} {}"),
        ("A jar", [JAR], ""),
        ("A jar", [JAR], "advzip --quiet -z -3 {}"),
    ]:
        tool = command.split()[0] if command else "no tool"
        if command and not shutil.which(tool):
            print(f"{name:<12}{tool:<12}is not installed")
            continue
        with copies(originals) as files:
            for file in files if command else []:
                subprocess.run([word.format(file) for word in command.split()], check=True, stdout=subprocess.DEVNULL)
            between = size(files)
            recode(files)
            print(f"{name:<12}{tool:<12}{saving(size(originals), between)}  {saving(between, size(files))}", flush=True)


def threads() -> None:
    """The better of two runs, which take turns."""
    originals, best = icons(1000), {1: float("inf"), 2: float("inf")}
    for count in [*best, *best]:
        with copies(originals) as files:
            best[count] = min(best[count], recode(files, f"--threads={count}"))
    print(f"1000 icons in place: {best[1]:.2f} s on one thread, {best[2]:.2f} s on two, {best[1] / best[2]:.2f}x")


PARTS = {"after": after, "threads": threads}
for part in sys.argv[2:] or PARTS:
    PARTS[part]()
    print()
