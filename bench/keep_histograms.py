"""Writes a few histograms of each recorded set as C, for c_tests/table_savings.c.

The arguments are the folder that `llhc-bench --record` filled, and the file to write.
"""

import itertools
import sys
from pathlib import Path

KEPT = 32
HEADING = """\
/*
 * Written by `make table-histograms`. Each line has the bits that an encoder spent on a table and its data, and then
 * the counts that it built that code from, with -N for N zeros.
 *
 * The encoders are libdeflate, zopfli, Brotli, libwebp, libzstd, bzip2 and libjpeg-turbo, as bench/peers runs them.
 * Their input was bench/samples.py's choice of a Debian system's files: its manual pages and shared objects, the Python
 * Software Foundation's standard library, and the GNOME Project's Adwaita icons. Only counts of symbols are kept.
 */
"""


def shorten(line: str) -> str:
    encoder_bits, _, *counts = line.split()
    words = [encoder_bits]
    for is_zero, group in itertools.groupby(counts, lambda count: count == "0"):
        run = list(group)
        words += [f"-{len(run)}"] if is_zero and len(run) > 1 else run
    return " ".join(words)


def main() -> None:
    text = HEADING
    for path in sorted(Path(sys.argv[1]).glob("*.txt")):
        lines = path.read_text().splitlines()
        if len(lines) < KEPT:
            sys.exit(f"{path} has only {len(lines)} histograms")
        text += f"\nstatic const char *const {path.stem.replace('-', '_')}_lines[] = {{\n"
        text += "".join(f'"{shorten(lines[index * len(lines) // KEPT])}",\n' for index in range(KEPT)) + "NULL};\n"
    Path(sys.argv[2]).write_text(text)


if __name__ == "__main__":
    main()
