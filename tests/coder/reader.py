"""A second reader of llhc_compress's messages. It follows "The message format" of docs/coder.md, and only that."""

from fractions import Fraction


class BadMessage(Exception):
    pass


def need(condition: bool, rule: str) -> None:
    if not condition:
        raise BadMessage(rule)


class Bytes:
    def __init__(self, data: bytes) -> None:
        self.data, self.at = data, 0

    def left(self) -> int:
        return len(self.data) - self.at

    def take(self, size: int) -> bytes:
        need(size <= self.left(), "the message ends too soon")
        self.at += size
        return self.data[self.at - size : self.at]

    def number(self) -> int:
        digits = [self.take(1)[0]]
        while digits[-1] & 0x80:
            digits.append(self.take(1)[0])
        number = sum((digit & 0x7F) << 7 * place for place, digit in enumerate(digits))
        need(digits[-1] != 0 or len(digits) == 1, "a number's last byte is not 0")
        need(number < 2**64, "a number is below 2^64")
        return number

    def symbols(self, count: int, width: int) -> list[int]:
        data = self.take(count * width)
        return [int.from_bytes(data[at : at + width], "little") for at in range(0, len(data), width)]


class Body:
    def __init__(self, data: bytes) -> None:
        self.bits, self.at = "".join(f"{byte:08b}" for byte in data), 0

    def field(self, size: int) -> int:
        need(self.at + size <= len(self.bits), "the body ends too soon")
        self.at += size
        return int("0" + self.bits[self.at - size : self.at], 2)

    def codeword(self, code: dict[str, int]) -> int:
        for end in range(self.at + 1, min(self.at + 32, len(self.bits)) + 1):
            value = code.get(self.bits[self.at : end])
            if value is not None:
                self.at = end
                return value
        raise BadMessage("bits start no codeword")


def canonical(lengths: dict[int, int]) -> dict[str, int]:
    """From each codeword to its value."""
    code, codeword, last_length = {}, -1, 0
    for length, value in sorted((length, value) for value, length in lengths.items() if length > 0):
        codeword = (codeword + 1) << (length - last_length)
        need(codeword < 2**length, "a code is not over-subscribed")
        code[f"{codeword:0{length}b}"] = value
        last_length = length
    return code


def read_table(body: Body, width: int) -> dict[int, int]:
    longest, gaps, relative = body.field(5) + 1, body.field(5), body.field(1)
    need(gaps <= 16, "G is at most 16")
    tokens = canonical({token: body.field(3) for token in range(longest + gaps)})
    lengths, symbol, base, total = {}, 0, 0, Fraction(0)
    while total < 1:
        token = body.codeword(tokens)
        if token < longest:
            need(symbol < 256**width, "a symbol fits the width")
            length = lengths[symbol] = (base + token) % longest + 1
            total += Fraction(1, 2**length)
            symbol += 1
            if relative:
                base = length
        else:
            symbol += 2 ** (token - longest) + body.field(token - longest)
    need(total == 1, "the sum does not pass 1")
    return lengths


def read_body(body: Body, count: int, width: int) -> list[int]:
    code = canonical(read_table(body, width))
    symbols = [body.codeword(code) for _ in range(count)]
    padding = body.bits[body.at :]
    need(len(padding) <= 7 and "1" not in padding, "up to 7 zeros end a body")
    return symbols


def read(data: bytes) -> tuple[int, list[int]]:
    """The width and the symbols."""
    message = Bytes(data)
    first = message.take(1)[0]
    need(first >> 4 == 0b1010 and first >> 1 & 7 == 1, "the signature and the version")
    width, total = 1 + (first & 1), message.number()
    symbols: list[int] = []
    while len(symbols) < total:
        stated, kind = divmod(message.number(), 8)
        count = stated or total - len(symbols)
        need(len(symbols) + count <= total, "a block holds no more than are left")
        if kind == 0:
            symbols += message.symbols(count, width)
        elif kind == 1:
            symbols += message.symbols(1, width) * count
        else:
            need(kind == 2, "a known kind")
            symbols += read_body(Body(message.take(message.number() if stated else message.left())), count, width)
    need(message.left() == 0, "nothing follows the blocks")
    return width, symbols
