"""Optimal length-limited Huffman codes, and exact clustering on a line.

Codes: `build`, `build_bounded` and `build_table`; `codes`, `cost` and `completeness` work on given lengths.
Blocks: `estimate` and `split`. Symbols: `count`, a code's `encode` and `decode`, and `compress` and `decompress`.
Points on a line: `means`, `medians` and `paging`. Your own cost: `partition`, `monge` and `find_violation`.

Arrays may be lists, or NumPy arrays of any numeric type, order or stride. A value that does not fit exactly raises
`Error`, a `ValueError`; anything that is not a real number raises `TypeError`. Calls without a callback release the GIL.
"""

from ._blocks import estimate, split
from ._callbacks import Partition, Path, Violation, find_violation, monge, partition
from ._codes import Code, Flags, Table, build, build_bounded, build_table, codes, completeness, cost
from ._line import Means, Medians, Paging, means, medians, paging
from ._native import VERSION as __version__
from ._native import Error
from ._symbols import compress, count, decompress

__all__ = [
    "Code",
    "Error",
    "Flags",
    "Means",
    "Medians",
    "Paging",
    "Partition",
    "Path",
    "Table",
    "Violation",
    "__version__",
    "build",
    "build_bounded",
    "build_table",
    "codes",
    "completeness",
    "compress",
    "cost",
    "count",
    "decompress",
    "estimate",
    "find_violation",
    "means",
    "medians",
    "monge",
    "paging",
    "partition",
    "split",
]
