"""The coder's C API, from the shared library that LLHC_LIBRARY names."""

import ctypes
import os
from array import array
from collections.abc import Sequence
from ctypes import byref, c_size_t, c_uint64, c_void_p

REVERSE_BITS = 1

llhc = ctypes.CDLL(os.path.abspath(os.environ["LLHC_LIBRARY"]))
llhc.llhc_coder_new.restype = c_void_p
llhc.llhc_compress_bound.restype = c_size_t
llhc.llhc_status_message.restype = ctypes.c_char_p
coder = c_void_p(llhc.llhc_coder_new(c_size_t(65536)))


class Refused(Exception):
    pass


def call(name: str, *arguments: object) -> None:
    """Passes each plain integer as a size_t."""
    status = getattr(llhc, name)(*(c_size_t(value) if isinstance(value, int) else value for value in arguments))
    if status != 0:
        raise Refused(llhc.llhc_status_message(status).decode())


def packed(symbols: Sequence[int], width: int) -> bytes:
    return array("BH"[width - 1], list(symbols)).tobytes()


def unpacked(data: bytes, width: int) -> list[int]:
    return array("BH"[width - 1], data).tolist()


def set_code(lengths: Sequence[int], flags: int) -> None:
    call("llhc_coder_set_code", coder, bytes(lengths), len(lengths), ctypes.c_uint32(flags))


def encode(symbols: Sequence[int], width: int, before: bytes = b"", position: int = 0) -> tuple[bytes, int]:
    """The bytes, which start as `before`, and the position after the symbols."""
    output, end = ctypes.create_string_buffer(before, len(before) + 4 * len(symbols) + 1), c_uint64(position)
    call("llhc_encode", coder, packed(symbols, width), len(symbols), width, output, len(output), byref(end))
    return output.raw[: (end.value + 7) // 8], end.value


def decode(data: bytes, position: int, count: int, width: int) -> tuple[list[int], int]:
    """Up to `count` symbols, and the position after them."""
    output, end, found = ctypes.create_string_buffer(count * width), c_uint64(position), c_size_t()
    call("llhc_decode", coder, data, len(data), byref(end), output, count, width, byref(found))
    return unpacked(output.raw[: found.value * width], width), end.value


def compress(symbols: Sequence[int], width: int) -> bytes:
    output = ctypes.create_string_buffer(llhc.llhc_compress_bound(c_size_t(len(symbols)), c_size_t(width)))
    size = c_size_t()
    call("llhc_compress", coder, packed(symbols, width), len(symbols), width, output, len(output), byref(size))
    return output.raw[: size.value]


def decompress(message: bytes) -> tuple[int, list[int]]:
    """The width and the symbols."""
    count, width = c_size_t(), c_size_t()
    call("llhc_compressed_info", message, len(message), byref(count), byref(width))
    output = ctypes.create_string_buffer(count.value * width.value)
    call("llhc_decompress", coder, message, len(message), output, count, width)
    return width.value, unpacked(output.raw, width.value)
