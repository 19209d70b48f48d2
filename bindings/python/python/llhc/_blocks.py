"""Estimating a block's bits, and choosing where blocks end."""

import sys
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._codes import Format
from ._convert import array, count, unsigned


def estimate(counts: ArrayLike, format: Format, more: ArrayLike | None = None) -> int:
    """Guesses the `table_bits + data_bits` of `build_table` at effort 2, in a fraction of the time.

    `more` is added to the counts first, to price merging two histograms. A later release may guess otherwise.

    >>> first, second = [900, 900, 0, 0], [0, 0, 900, 900]
    >>> estimate(first, "brotli", second) > estimate(first, "brotli") + estimate(second, "brotli")
    True
    """
    added = None if more is None else unsigned(array(more, "more"), "more", np.uint32)
    return _native.estimate(unsigned(array(counts, "counts"), "counts", np.uint32), format, added)


def split(
    symbols: ArrayLike,
    format: Literal["deflate", "brotli", "zstd"],
    effort: int = 2,
    *,
    alphabet: int | None = None,
    max_block: int | None = None,
    block_bits: int = 0,
) -> NDArray[np.intp]:
    """Searches for the blocks with the fewest bits of tables and data in all, and returns their rising ends.

    For "deflate", a match is a length symbol followed by 288 plus its distance symbol, and the end-of-block symbol is
    left out. `alphabet` is the number of counts that `build_table` would get: by default 320 for "deflate", and
    otherwise 256. No block has more than `max_block` symbols, which is at least 64. Each also costs `block_bits`.

    >>> split(b"ab" * 1000 + b"cdef" * 1000, "zstd").tolist()
    [2000, 6000]
    """
    values = unsigned(array(symbols, "symbols"), "symbols", np.uint16)
    if alphabet is None:
        alphabet = 320 if format == "deflate" else 256
    ends = np.empty(len(values) // 16 + 1, np.uintp)
    found = _native.split(
        values,
        format,
        count(effort, "effort", 0, 3),
        count(alphabet, "alphabet"),
        sys.maxsize if max_block is None else count(max_block, "max_block", 64),
        count(block_bits, "block_bits", most=2**32 - 1),
        ends,
    )
    return ends[:found].astype(np.intp)
