"""Messages, through the library and through the second reader."""

import hashlib
import random
import re
import unittest
from collections.abc import Iterator
from pathlib import Path

import library
import reader

MESSAGES = Path(__file__).parent / "messages"


def digest(width: int, symbols: list[int]) -> str:
    return hashlib.sha256(b"".join(symbol.to_bytes(width, "little") for symbol in symbols)).hexdigest()


def contents() -> Iterator[tuple[int, list[int]]]:
    draw, text = random.Random(3), list(Path("docs/coder.md").read_bytes())
    for width in (1, 2):
        yield from ((width, text[:size]) for size in (0, 1, 2, 40, 100, 1000, len(text)))
        yield width, list(draw.randbytes(300))
    yield 1, [7] * 131072 + list(draw.randbytes(131072)) + text
    yield 2, [round(draw.gauss(0, 300)) % 65536 for _ in range(70_000)]
    yield 2, draw.choices(draw.sample(range(65536), 400), k=5000)


class Messages(unittest.TestCase):
    def test_stored_messages_still_open(self) -> None:
        """Add to these, and never change one."""
        listed = [line.split() for line in (MESSAGES / "contents.txt").read_text().splitlines() if line[0] != "#"]
        self.assertEqual(sorted(name for name, *_ in listed), sorted(path.name for path in MESSAGES.glob("*.llhc")))
        for name, *facts in listed:
            for read in (library.decompress, reader.read):
                width, symbols = read((MESSAGES / name).read_bytes())
                self.assertEqual([str(width), str(len(symbols)), digest(width, symbols)], facts, name)

    def test_the_reader_opens_what_is_written(self) -> None:
        for width, symbols in contents():
            self.assertEqual(reader.read(library.compress(symbols, width)), (width, symbols))

    def test_both_judge_each_changed_bit_alike(self) -> None:
        for width, symbols in [(1, list(b"abracadabra" * 6)), (2, [0, 0, 1, 700, 65535, 0] * 9)]:
            message = library.compress(symbols, width)
            for bit in range(8 * len(message)):
                damaged = (int.from_bytes(message, "big") ^ 1 << bit).to_bytes(len(message), "big")
                try:
                    content = reader.read(damaged)
                except reader.BadMessage:
                    self.assertRaises(library.Refused, library.decompress, damaged)
                else:
                    self.assertEqual(library.decompress(damaged), content)

    def test_the_manual_s_example(self) -> None:
        example = Path("docs/coder.md").read_text().split("### An example")[1]
        rows = "".join(re.findall(r"^\| `([01 ]+)` \|", example, re.MULTILINE)).replace(" ", "")
        message = bytes.fromhex(re.findall(r"`((?:[0-9A-F]{2} )+[0-9A-F]{2})`", example)[0])
        self.assertEqual(rows, "".join(f"{byte:08b}" for byte in message))
        for read in (library.decompress, reader.read):
            self.assertEqual(read(message), (1, list(b"abracadabra")))
