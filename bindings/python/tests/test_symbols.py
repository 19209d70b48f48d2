import dataclasses
import pickle
import tracemalloc
import zlib

import numpy as np
import pytest

import llhc

TEXT = b"a length limit exists so that decoding can be one table lookup. " * 50
RESIDUALS = (np.random.default_rng(1).laplace(30000, 200, 100000)).astype(np.uint16)


@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview, lambda text: np.frombuffer(text, np.uint8)])
@pytest.mark.parametrize("text", [b"", b"x", b"x" * 300000, TEXT], ids=len)
def test_bytes_come_back(kind, text):
    back = llhc.decompress(kind(llhc.compress(kind(text))))
    assert type(back) is bytes and back == text


@pytest.mark.parametrize("words", [RESIDUALS, RESIDUALS[::-3], RESIDUALS.astype(">u2"), RESIDUALS[:0], RESIDUALS % 7])
def test_words_come_back(words):
    back = llhc.decompress(llhc.compress(words))
    assert back.dtype == np.uint16 and np.array_equal(back, words)


def test_a_message_is_near_the_entropy():
    shares = np.unique(RESIDUALS, return_counts=True)[1] / len(RESIDUALS)
    assert 8 * len(llhc.compress(RESIDUALS)) < 1.03 * len(RESIDUALS) * -(shares * np.log2(shares)).sum()


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_the_limit_comes_before_any_allocation(dtype):
    data = np.zeros(4_000_000, dtype)
    message = llhc.compress(data)
    assert len(llhc.decompress(message, max_size=data.nbytes)) == len(llhc.decompress(message, max_size=None))
    tracemalloc.start()
    with pytest.raises(llhc.Error, match=f"claims {data.nbytes} bytes"):
        llhc.decompress(message, max_size=data.nbytes - 1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 500_000


def test_only_a_whole_message_is_taken():
    message = llhc.compress(TEXT[:200])
    for size in range(len(message)):
        with pytest.raises(llhc.Error):
            llhc.decompress(message[:size])
    with pytest.raises(llhc.Error):
        llhc.decompress(message + b"\0")


@pytest.mark.parametrize("data", ["text", [1, 2], np.zeros(3, np.int16), np.zeros(3, np.uint32), np.zeros(3)])
def test_compress_guesses_no_width(data):
    with pytest.raises(TypeError):
        llhc.compress(data)


@pytest.mark.parametrize("flags", ["NONE", "DEFLATE", "JPEG", "ZSTD"])
@pytest.mark.parametrize("symbols", [np.frombuffer(TEXT, np.uint8), RESIDUALS[:3000]], ids=["bytes", "words"])
def test_a_stream_is_the_codewords(symbols, flags):
    flags = llhc.Flags[flags]
    counts = llhc.count(symbols)
    assert np.array_equal(counts, np.bincount(symbols))
    code = pickle.loads(pickle.dumps(llhc.build(counts, flags=flags)))
    words = [format(code.codes[symbol], f"0{code.lengths[symbol]}b") for symbol in symbols]
    is_low_first = flags & llhc.Flags.REVERSE_BITS
    bits = [int(bit) for word in words for bit in (word[::-1] if is_low_first else word)]
    stream = code.encode(symbols)
    assert stream == np.packbits(bits, bitorder="little" if is_low_first else "big").tobytes()

    reader = llhc.Code.from_lengths(code.lengths, flags=flags)
    back = reader.decode(stream, len(symbols))
    assert back.dtype == symbols.dtype and np.array_equal(back, symbols)
    assert np.array_equal(reader.decode(stream, 9, start=len(words[0])), symbols[1:10])


def test_zlibs_fixed_block_decodes():
    squeezer = zlib.compressobj(9, zlib.DEFLATED, -15, 9, zlib.Z_FIXED)
    block = squeezer.compress(b"plain") + squeezer.flush()
    fixed = llhc.Code.from_lengths([8] * 144 + [9] * 112 + [7] * 24 + [8] * 8, flags=llhc.Flags.DEFLATE)
    assert fixed.decode(block, start=3).tolist() == [*b"plain", 256]


def test_every_kind_of_built_code_encodes():
    codes = [llhc.build([2.5, 1, 1], None), llhc.build_bounded([9, 1, 1]), llhc.build_table([90, 1, 1], "bzip2", 0)]
    for code in codes:
        assert code.encode([0, 1, 2]) == bytes([0b0_10_11_000])
    assert len(dataclasses.astuple(codes[0])) == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: llhc.count([3], 3), "outside the alphabet"),
        (lambda: llhc.build([1, 0, 1]).encode([1]), "no code"),
        (lambda: llhc.build([1, 1]).encode([-1]), "not a whole number"),
        (lambda: llhc.build([1, 1]).decode(b"x", 2**60), "end too soon"),
        (lambda: llhc.build([1, 1]).decode(b"x", start=9), "at most 8"),
        (lambda: llhc.build([1, 0]).decode(b"\xff", 1), "no codeword"),
        (lambda: llhc.build([1, 1, 1], radix=3).encode([0]), "from_lengths"),
        (lambda: llhc.build([[1, 1], [1, 2]]).encode([0]), "from_lengths"),
        (lambda: llhc.build_table([0] * 320, "deflate").encode([256]), "from_lengths"),
        (lambda: llhc.build([1, 1], flags=llhc.Flags.FIRST_FREE).encode([0]), "FIRST_FREE"),
        (lambda: llhc.Code.from_lengths([1, 1, 1]), "over-subscribed"),
    ],
)
def test_errors(call, message):
    with pytest.raises(llhc.Error, match=message):
        call()
