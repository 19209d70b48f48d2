import numpy as np
import pytest

import llhc


@pytest.mark.parametrize("format", ["brotli", "webp", "zstd", "bzip2", "jpeg"])
def test_the_estimate_is_near_and_adds_without_overflow(format):
    counts = np.random.default_rng(1).integers(1, 30, 200) ** 2
    table = llhc.build_table(counts, format)
    assert llhc.estimate(counts, format) == pytest.approx(table.table_bits + table.data_bits, rel=0.03)
    assert llhc.estimate(counts, format, counts) == llhc.estimate(2 * counts, format)
    assert llhc.estimate([2**32 - 1] * 4, format, [2**32 - 1] * 4) >= 2**36 * 0.99


@pytest.mark.parametrize("format", ["deflate", "brotli", "zstd"])
def test_unlike_halves_are_cut_apart(format):
    symbols = np.arange(8000) % 16 + np.repeat([0, 128], 4000)
    assert llhc.split(symbols, format).tolist() == [4000, 8000]
    assert llhc.split(symbols, format, block_bits=100000).tolist() == [8000]
    assert np.diff(llhc.split(symbols, format, 0, max_block=500), prepend=0).max() <= 500
    assert llhc.split([], format).tolist() == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: llhc.estimate([1], "deflate"), "no alphabet"),
        (lambda: llhc.estimate([1, 1], "zstd", [1]), "wrong length"),
        (lambda: llhc.estimate([1, 1], "lzma"), "format must be"),
        (lambda: llhc.split([1], "jpeg"), "does not serve"),
        (lambda: llhc.split([256], "brotli"), "outside the alphabet"),
        (lambda: llhc.split([65536], "brotli", alphabet=704), "not a whole number"),
        (lambda: llhc.split([257], "deflate"), "as a pair"),
        (lambda: llhc.split([1], "zstd", max_block=63), "at least 64"),
    ],
)
def test_errors(call, message):
    with pytest.raises(llhc.Error, match=message):
        call()
