"""Huffman codes."""

import enum
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _convert, _native
from ._convert import are_whole, array, count, floats, unsigned, warn_of_column
from ._native import Error
from ._symbols import Bytes, Symbols, bytes_of, symbols_of

_MAX_U32 = 2**32 - 1

Format: TypeAlias = Literal["deflate", "brotli", "webp", "zstd", "bzip2", "jpeg"]


class Flags(enum.IntFlag):
    """Options that fit a code to a format, combined with `|`. The last five are presets."""

    NONE = 0
    """Canonical codewords: shorter codes first, then rising symbols; the first bit highest."""
    REVERSE_BITS = 1
    """Reverses each codeword, for writers that fill bytes from the low bit."""
    LONGEST_FIRST = 2
    """Makes the longest codes numerically first."""
    AT_LEAST_TWO = 4
    """With fewer than two used symbols, the lowest unused ones join to make two codes."""
    RESERVE_ALL_ONES = 8
    """Leaves the codeword of all ones free."""
    CODE_UNUSED = 16
    """Gives zero counts codes too."""
    FIRST_FREE = 64
    """Gives each symbol in turn the lowest free codeword of its length, as Vorbis does."""

    DEFLATE = REVERSE_BITS | AT_LEAST_TWO
    JPEG = RESERVE_ALL_ONES
    ZSTD = LONGEST_FIRST
    BZIP2 = CODE_UNUSED
    BROTLI = REVERSE_BITS


@dataclass(frozen=True, eq=False)
class Code:
    """A prefix code. Both arrays have the shape of the counts."""

    lengths: NDArray[np.uint8]
    """Each symbol's length, or 0 if it has no code."""
    codes: NDArray[np.unsignedinteger[Any]]
    """Each symbol's codeword, in its low `length` digits: uint32, or uint64 if the limit allows longer ones."""

    @staticmethod
    def from_lengths(lengths: ArrayLike, *, flags: Flags = Flags.NONE) -> "Code":
        """The code with given lengths of at most 32, as a decoder makes it from a stored table."""
        values = _lengths(lengths).copy()
        return _with_flags(Code(values, codes(values, flags=flags)), flags)

    def encode(self, symbols: ArrayLike | Bytes) -> bytes:
        """The symbols' codewords, one after another. The last byte is padded with zeros.

        With `Flags.REVERSE_BITS` bytes fill from the low bit, and otherwise from the high one. The code must be one
        binary code of at most 65536 symbols and 32 bits, without `Flags.FIRST_FREE`.
        """
        lengths, flags = self._for_streams()
        return _native.encode(lengths, flags, symbols_of(symbols, "symbols"))

    def decode(self, data: Bytes, count: int | None = None, *, start: int = 0) -> Symbols:
        """Reads `count` symbols from bit `start` of `data`: uint8, or uint16 if the code has over 256 lengths.

        With no `count` it reads every whole codeword, and so may take the last byte's padding for more symbols.
        """
        lengths, flags = self._for_streams()
        stream = bytes_of(data, "data")
        start = _convert.count(start, "start", most=8 * len(stream))
        # More than this cannot be there, so a false count allocates little, and then fails.
        room = (8 * len(stream) - start) // int(lengths.min(where=lengths > 0, initial=32)) + 1
        size = room if count is None else min(_convert.count(count, "count"), room)
        symbols: Symbols = np.empty(size, np.uint8) if len(lengths) <= 256 else np.empty(size, np.uint16)
        found = _native.decode(lengths, flags, stream, start, symbols, count is not None)
        return symbols if found == size else symbols[:found].copy()

    def _for_streams(self) -> tuple[NDArray[np.uint8], int]:
        """The lengths and flags, from which a coder makes the same codewords."""
        flags: Flags | None = self.__dict__.get("_flags")
        if flags is None or self.lengths.ndim != 1:
            raise Error("this is not one binary code with known flags: make one with Code.from_lengths")
        if flags & Flags.FIRST_FREE:
            raise Error("a code with Flags.FIRST_FREE cannot encode or decode")
        return _lengths(self.lengths), _bits(flags)


@dataclass(frozen=True, eq=False)
class Table(Code):
    """A code, with codewords ready for its format's bit writer, and the form in which that format stores it."""

    table: bytes
    """The stored code, from the first bit on, in the format's bit order. The last byte is padded with zeros."""
    table_bits: int
    """The exact size of `table`."""
    data_bits: int
    """The sum of count x length."""


_AnyCode = TypeVar("_AnyCode", bound=Code)

# A DEFLATE table holds two codes, so no one set of flags describes it.
_FLAGS_OF_TABLES = {
    "brotli": Flags.BROTLI,
    "webp": Flags.BROTLI,
    "zstd": Flags.ZSTD,
    "bzip2": Flags.BZIP2,
    "jpeg": Flags.JPEG,
}


def _with_flags(code: _AnyCode, flags: Flags | None) -> _AnyCode:
    """The flags are no field, since programs may rely on a code's fields, as `dataclasses.astuple` does."""
    code.__dict__["_flags"] = flags
    return code


def _bits(flags: Flags) -> int:
    return count(flags, "flags", most=_MAX_U32)


def _counts(counts: ArrayLike) -> NDArray[np.uint32]:
    return unsigned(array(counts, "counts"), "counts", np.uint32)


def _lengths(lengths: ArrayLike) -> NDArray[np.uint8]:
    return unsigned(array(lengths, "lengths"), "lengths", np.uint8)


def build(counts: ArrayLike, max_length: int | None = 15, *, flags: Flags = Flags.NONE, radix: int = 2) -> Code:
    """The prefix code with the least sum of count x length, and no codeword longer than `max_length`.

    `counts` is 1-D, or 2-D for a code for each row. Whole counts below 2**64 are solved exactly. Other counts are
    weights, solved to within 1e-9 of the least cost, and only in radix 2. `max_length` is at most what fits 64 bits,
    which is what `None` means. `flags` need radix 2.

    >>> code = build([1, 1, 2, 2, 2, 5, 9], max_length=4)
    >>> [format(word, f"0{length}b") for word, length in zip(code.codes, code.lengths)]
    ['1110', '1111', '100', '101', '110', '00', '01']
    """
    values = array(counts, "counts", (1, 2))
    warn_of_column(values, "counts")
    radix = count(radix, "radix", 2, _MAX_U32)
    if radix != 2 and flags:
        raise Error("flags need radix 2")
    longest = 64 if radix == 2 else max(length for length in range(1, 64) if radix**length <= 2**64)
    limit = longest if max_length is None else count(max_length, "max_length", 1, longest)
    is_narrow = radix**limit <= 2**32

    rows: NDArray[Any]
    if radix == 2 and is_narrow and are_whole(values, np.uint32):
        rows = unsigned(values, "counts", np.uint32)
    elif radix != 2 or values.dtype.kind in "biu" or are_whole(values, np.uint64):
        rows = unsigned(values, "counts", np.uint64)
    else:
        rows = floats(values, "counts")
    lengths = np.empty(values.shape, np.uint8)
    words = np.empty(values.shape, np.uint32 if rows.dtype == np.uint32 else np.uint64)
    _native.build((np.atleast_2d(rows), np.atleast_2d(words)), limit, _bits(flags), radix, np.atleast_2d(lengths))
    code = Code(lengths, words.astype(np.uint32, copy=False) if is_narrow else words)
    return _with_flags(code, flags if radix == 2 else None)


def build_bounded(
    counts: ArrayLike, min_lengths: ArrayLike | None = None, max_lengths: ArrayLike = 15, *, flags: Flags = Flags.NONE
) -> Code:
    """The cheapest prefix code with each length within its own bounds, of at most 32.

    Counts are below 2**32. Each bound is an array, or one number for all. A symbol gets a code if its count or its
    least length is above 0, and equal bounds pin a length.

    >>> build_bounded([9, 5, 1, 0], min_lengths=[0, 0, 0, 1], max_lengths=[3, 3, 2, 3]).lengths.tolist()
    [1, 3, 2, 3]
    """
    values = _counts(counts)

    def bounds(given: ArrayLike, name: str) -> NDArray[np.uint8]:
        result = unsigned(array(given, name, (0, 1)), name, np.uint8)
        return result if result.ndim else np.full(values.shape, result)

    least, greatest = (
        bounds(0 if min_lengths is None else min_lengths, "min_lengths"),
        bounds(max_lengths, "max_lengths"),
    )
    lengths, words = np.empty_like(values, np.uint8), np.empty_like(values)
    _native.build_bounded(values, least, greatest, _bits(flags), lengths, words)
    return _with_flags(Code(lengths, words), flags)


def build_table(
    counts: ArrayLike,
    format: Format,
    effort: int = 2,
    max_length: int | None = None,
) -> Table:
    """Searches for the code that makes the stored table and the data smallest together.

    Counts are below 2**32, and cover the format's alphabet: for "deflate", 288 literals and lengths, then 32 distances.
    `effort` is from 0, which does no search, to 3. `max_length` may lower the format's limit. A symbol of count 0 may
    get a code. The result is the same on every CPU, but a later release may find another.

    >>> result = build_table([5, 3, 1], "jpeg")
    >>> result.lengths.tolist(), result.table_bits, result.data_bits
    ([1, 2, 3], 152, 14)
    """
    values = _counts(counts)
    limit = _MAX_U32 if max_length is None else min(count(max_length, "max_length", 1), _MAX_U32)
    lengths, words = np.empty_like(values, np.uint8), np.empty_like(values)
    stored = _native.build_table(values, format, count(effort, "effort", 0, 3), limit, lengths, words)
    return _with_flags(Table(lengths, words, *stored), _FLAGS_OF_TABLES.get(format))


def codes(lengths: ArrayLike, *, flags: Flags = Flags.NONE) -> NDArray[np.uint32]:
    """The codewords for given lengths of at most 32, which must not be over-subscribed.

    >>> codes([2, 1, 3, 3]).tolist()
    [2, 0, 6, 7]
    """
    values = _lengths(lengths)
    words = np.empty_like(values, np.uint32)
    _native.codewords(values, _bits(flags), words)
    return words


def cost(counts: ArrayLike, lengths: ArrayLike, *, checked: bool = False) -> int:
    """The sum of count x length, for counts below 2**32.

    With `checked`, a used symbol of length 0 raises `Error`: that code cannot be reused for these counts.

    >>> cost([8, 4, 2], [1, 2, 2])
    20
    """
    return _native.cost(_counts(counts), _lengths(lengths), bool(checked))


def completeness(lengths: ArrayLike) -> Literal["incomplete", "complete", "oversubscribed"]:
    """Whether the Kraft sum of binary code lengths is below, at or above 1. A length of 0 is an unused symbol.

    >>> completeness([1, 2, 0, 2])
    'complete'
    """
    return _native.completeness(_lengths(lengths))
