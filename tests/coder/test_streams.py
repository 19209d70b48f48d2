"""Other people's streams: zlib's Huffman-only blocks, and HPACK's strings by the hpack package."""

# hpack is installed only where the tests run.
# mypy: disable-error-code="import-not-found"

import random
import unittest
import zlib
from collections.abc import Iterator
from pathlib import Path

import library
from hpack.huffman import HuffmanEncoder
from hpack.huffman_constants import REQUEST_CODES, REQUEST_CODES_LENGTH
from hpack.huffman_table import decode_huffman

END_OF_BLOCK = 256
# RFC 1951, 3.2.6 and 3.2.7.
FIXED_LENGTHS = [8] * 144 + [9] * 112 + [7] * 24 + [8] * 8
PRECODE_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]
# zlib ends a block before so many literals.
MOST_IN_A_BLOCK = 1 << 16


def samples() -> Iterator[bytes]:
    draw = random.Random(1)
    text = b"".join(path.read_bytes() for path in sorted(Path("docs").glob("*.md")))
    yield from (text[:size] for size in (1, 20, 300, 5000, 150_000))
    yield Path(library.llhc._name).read_bytes()[:150_000]
    yield bytes(min(255, int(draw.expovariate(0.6))) for _ in range(100_000))
    yield bytes(draw.randrange(200) for _ in range(50_000))


class Inflater:
    """Reads the blocks' headers itself, and every codeword with llhc."""

    def __init__(self, data: bytes) -> None:
        self.data, self.position = data, 0
        self.kinds: set[int] = set()

    def field(self, size: int) -> int:
        word = int.from_bytes(self.data[self.position // 8 :][:4], "little") >> self.position % 8
        self.position += size
        return word % (1 << size)

    def symbols(self, count: int, width: int) -> list[int]:
        symbols, self.position = library.decode(self.data, self.position, count, width)
        return symbols

    def dynamic_lengths(self) -> list[int]:
        literals, distances, stored = self.field(5) + 257, self.field(5) + 1, self.field(4) + 4
        precode = [0] * 19
        for symbol in PRECODE_ORDER[:stored]:
            precode[symbol] = self.field(3)
        library.set_code(precode, library.REVERSE_BITS)
        lengths: list[int] = []
        while len(lengths) < literals + distances:
            (token,) = self.symbols(1, 1)
            if token < 16:
                lengths.append(token)
            elif token == 16:
                lengths += lengths[-1:] * (3 + self.field(2))
            else:
                lengths += [0] * (3 + self.field(3) if token == 17 else 11 + self.field(7))
        return lengths[:literals]

    def coded_block(self, lengths: list[int]) -> bytes:
        library.set_code(lengths, library.REVERSE_BITS)
        start = self.position
        wide = library.decode(self.data, start, MOST_IN_A_BLOCK, 2)[0]
        literals = self.symbols(wide.index(END_OF_BLOCK), 1)
        assert literals + self.symbols(1, 2) == wide[: len(literals) + 1]

        # Writing the block again gives zlib's own bits.
        again, end = library.encode([*literals, END_OF_BLOCK], 2, self.data[: start // 8 + 1], start)
        assert end == self.position
        assert int.from_bytes(again, "little") == int.from_bytes(self.data, "little") % (1 << end)
        return bytes(literals)

    def stored_block(self) -> bytes:
        self.position += -self.position % 8
        size, _ = self.field(16), self.field(16)
        self.position += 8 * size
        return self.data[self.position // 8 - size : self.position // 8]

    def inflate(self) -> bytes:
        content, last = b"", 0
        while not last:
            last, kind = self.field(1), self.field(2)
            self.kinds.add(kind)
            if kind == 0:
                content += self.stored_block()
            else:
                content += self.coded_block(FIXED_LENGTHS if kind == 1 else self.dynamic_lengths())
        return content


class Streams(unittest.TestCase):
    def test_zlib_huffman_only(self) -> None:
        kinds: set[int] = set()
        for content in samples():
            for memory_level in (5, 9):
                deflater = zlib.compressobj(6, zlib.DEFLATED, -15, memory_level, zlib.Z_HUFFMAN_ONLY)
                part = content if memory_level == 9 else content[:20_000]
                inflater = Inflater(deflater.compress(part) + deflater.flush())
                self.assertEqual(inflater.inflate(), part)
                kinds |= inflater.kinds
        self.assertLessEqual({1, 2}, kinds)

    def test_hpack_strings(self) -> None:
        draw, theirs = random.Random(2), HuffmanEncoder(REQUEST_CODES, REQUEST_CODES_LENGTH)
        strings = [b"", bytes(range(256)), *(content[:6000] for content in samples())]
        strings += [bytes(draw.choices(range(32, 127), k=size)) for size in range(200)]
        strings += [draw.randbytes(size) for size in range(100)]
        library.set_code(REQUEST_CODES_LENGTH, 0)
        for string in strings:
            written, end = library.encode(string, 1)
            padding = (1 << -end % 8) - 1
            written = (int.from_bytes(written, "big") | padding).to_bytes(len(written), "big")
            self.assertEqual(decode_huffman(written), string)
            self.assertEqual(written, theirs.encode(string))
            self.assertEqual(library.decode(theirs.encode(string), 0, 2 * len(written), 1), (list(string), end))

    def test_hpack_end_of_string_is_refused(self) -> None:
        library.set_code(REQUEST_CODES_LENGTH, 0)
        with self.assertRaisesRegex(library.Refused, "too large"):
            library.decode(b"\xff" * 4, 0, 8, 1)
