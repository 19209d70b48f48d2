"""Counting symbols, and compressing them in one call."""

import sys
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _convert, _native
from ._native import Error

Symbols: TypeAlias = NDArray[np.uint8] | NDArray[np.uint16]
Bytes: TypeAlias = bytes | bytearray | memoryview | NDArray[np.uint8]


def symbols_of(values: ArrayLike | Bytes, name: str) -> Symbols:
    """Bytes as they are, and any other whole numbers in 16 bits."""
    given = _convert.array(values, name)
    if given.dtype == np.uint8:
        return _convert.unsigned(given, name, np.uint8)
    return _convert.unsigned(given, name, np.uint16)


def bytes_of(values: Bytes, name: str) -> NDArray[np.uint8]:
    """A view of the bytes."""
    given = _convert.array(values, name)
    if given.dtype != np.uint8:
        raise TypeError(f"{name} must be bytes or an array of uint8, not of {given.dtype}")
    return _convert.unsigned(given, name, np.uint8)


def count(symbols: ArrayLike | Bytes, alphabet: int | None = None) -> NDArray[np.uint32]:
    """How often each symbol below `alphabet` occurs. By default that ends after the greatest symbol.

    >>> count([2, 0, 2]).tolist()
    [1, 0, 2]
    """
    values = symbols_of(symbols, "symbols")
    if alphabet is None:
        alphabet = int(values.max()) + 1 if values.size else 0
    counts = np.empty(_convert.count(alphabet, "alphabet", most=2**16), np.uint32)
    _native.count(values, counts)
    return counts


def compress(data: Bytes | NDArray[np.uint16]) -> bytes:
    """One message in llhc's own format, for bytes or a 1-D array of uint8 or uint16.

    It is Huffman coding alone, which finds no repeats, and it has no checksum.

    >>> len(compress(b"abab" * 1000)) < 520
    True
    """
    values = _convert.array(data, "data")
    if values.dtype.kind != "u" or values.dtype.itemsize > 2:
        raise TypeError(f"data must be bytes or an array of uint8 or uint16, not of {values.dtype}")
    return _native.compress(symbols_of(values, "data"))


def decompress(message: Bytes, *, max_size: int | None = 2**30) -> bytes | NDArray[np.uint16]:
    """What `compress` was given: `bytes` for bytes or uint8, and an array for uint16.

    A few bytes can claim any size. So a message that claims more than `max_size` bytes, by default 1 GiB, raises
    `Error` before anything is allocated. `None` means no limit.

    >>> decompress(compress(b"abracadabra"))
    b'abracadabra'
    """
    values = bytes_of(message, "message")
    limit = sys.maxsize if max_size is None else _convert.count(max_size, "max_size")
    symbols, width = _native.compressed_info(values)
    if symbols * width > limit:
        raise Error(f"the message claims {symbols * width} bytes, which is more than max_size, {limit}")
    if width == 1:
        return _native.decompress_bytes(values, symbols)
    words = np.empty(symbols, np.uint16)
    _native.decompress_words(values, words)
    return words
