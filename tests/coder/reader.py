"""A second reader of llhc's messages, written from "The message format" in docs/coder.md alone."""

from collections.abc import Mapping
from fractions import Fraction

RAW, REPEATED, CODED = range(3)


class BadMessage(Exception):
    """The bytes break the stated rule."""


def expect(holds: bool, rule: str) -> None:
    if not holds:
        raise BadMessage(rule)


class Bits:
    """Bytes, read from the high bit of each."""

    def __init__(self, data: bytes) -> None:
        self.text = "".join(f"{byte:08b}" for byte in data)
        self.at = 0

    def left(self) -> int:
        return len(self.text) - self.at

    def field(self, size: int) -> int:
        expect(size <= self.left(), "the bytes end too soon")
        self.at += size
        return int("0" + self.text[self.at - size : self.at], 2)

    def take(self, size: int) -> bytes:
        return self.field(8 * size).to_bytes(size, "big")

    def number(self) -> int:
        groups = [self.field(8)]
        while groups[-1] >= 128:
            groups.append(self.field(8))
        expect(groups[-1] != 0 or len(groups) == 1, "a number's last byte is not 0")
        value = sum(group % 128 << 7 * place for place, group in enumerate(groups))
        expect(value < 2**64, "a number is below 2^64")
        return value


class Code:
    """The canonical code of some values' lengths."""

    def __init__(self, lengths: Mapping[int, int]) -> None:
        self.values: dict[tuple[int, int], int] = {}
        word, self.longest = -1, 0
        for length, value in sorted((length, value) for value, length in lengths.items() if length > 0):
            word, self.longest = word + 1 << length - self.longest, length
            expect(word < 2**length, "a code is not over-subscribed")
            self.values[length, word] = value

    def read(self, bits: Bits) -> int:
        word = 0
        for length in range(1, self.longest + 1):
            word = 2 * word + bits.field(1)
            if (length, word) in self.values:
                return self.values[length, word]
        raise BadMessage("bits start a codeword")


def read_table(bits: Bits, width: int) -> Code:
    longest, gaps, is_relative = bits.field(5) + 1, bits.field(5), bits.field(1)
    expect(gaps <= 16, "at most 16 tokens stand for gaps")
    tokens = Code({token: bits.field(3) for token in range(longest + gaps)})
    lengths: dict[int, int] = {}
    symbol, base, kraft_sum = 0, 0, Fraction(0)
    while kraft_sum < 1:
        token = tokens.read(bits)
        if token >= longest:
            symbol += 2 ** (token - longest) + bits.field(token - longest)
            continue
        expect(symbol < 256**width, "a symbol fits the width")
        lengths[symbol] = length = (base + token) % longest + 1
        kraft_sum += Fraction(1, 2**length)
        symbol, base = symbol + 1, length if is_relative else base
    return Code(lengths)


def read_block(message: Bits, left: int, width: int) -> list[int]:
    stated, kind = divmod(message.number(), 8)
    expect(kind <= CODED and stated <= left, "a block has a known kind, and no more symbols than are left")
    count = stated or left
    if kind == RAW:
        return [int.from_bytes(message.take(width), "little") for _ in range(count)]
    if kind == REPEATED:
        return [int.from_bytes(message.take(width), "little")] * count
    body = Bits(message.take(message.number() if stated else message.left() // 8))
    code = read_table(body, width)
    symbols = [code.read(body) for _ in range(count)]
    expect(body.left() < 8 and body.field(body.left()) == 0, "a body ends with 0 to 7 zero bits")
    return symbols


def read(data: bytes) -> tuple[int, list[int]]:
    """The width and the symbols."""
    message = Bits(data)
    expect(message.field(4) == 0b1010 and message.field(3) == 1, "the signature and version 1 come first")
    width, count = message.field(1) + 1, message.number()
    symbols: list[int] = []
    while len(symbols) < count:
        symbols += read_block(message, count - len(symbols), width)
    expect(message.left() == 0, "nothing follows the blocks")
    return width, symbols
