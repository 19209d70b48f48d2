"""Turns arguments into the types that the native module takes, exactly or not at all."""

import decimal
import math
import numbers
import operator
import sys
import warnings
from collections.abc import Sequence
from typing import Any, SupportsIndex, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import Error

Unsigned = TypeVar("Unsigned", np.uint8, np.uint16, np.uint32, np.uint64)

# Every integer up to this is a float64.
_EXACT = 2**53


def count(value: SupportsIndex, name: str, least: int = 0, most: int = sys.maxsize) -> int:
    """An integer argument, within its range."""
    try:
        integer = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if not least <= integer <= most:
        raise Error(f"{name} must be {f'at least {least}' if integer < least else f'at most {most}'}, not {integer}")
    return integer


def _number(value: object, name: str) -> Any:
    """A number that compares exactly with Python's own, as NumPy's integers do not."""
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0 and value.dtype.kind in "biuf":
        value = value.item()
    if not isinstance(value, numbers.Real | decimal.Decimal):
        raise TypeError(f"{name}: expected a real number, not {type(value).__name__}")
    return value


def real(value: object, name: str) -> float:
    """One number as a float. NaN passes, for the library to refuse."""
    number = _number(value, name)
    try:
        result = float(number)
    except OverflowError:
        raise Error(f"{name}: a value is too large for a float64") from None
    if not math.isnan(result) and result != number:
        raise Error(f"{name}: {number!s} does not fit a float64 exactly; subtract an offset, or convert it to float")
    return result


def _whole(value: object, name: str, least: int, most: int) -> int:
    number = _number(value, name)
    try:
        result = int(number)
    except (OverflowError, ValueError):
        result = None
    if result is None or result != number or not least <= result <= most:
        raise Error(f"{name}: {number!s} is not a whole number from {least} to {most}")
    return result


def signed(value: object, name: str) -> int:
    """One number as a 64-bit integer."""
    return _whole(value, name, -(2**63), 2**63 - 1)


def _unmask(values: Any, depth: int) -> tuple[Any, NDArray[np.bool_] | None]:
    """The values with 0 for each masked one, and the mask if there is any such.

    NumPy drops the masks of a list's items, so this looks into `depth` levels of lists.
    """
    if isinstance(values, np.ma.MaskedArray):
        return (values.filled(0), np.ma.getmaskarray(values)) if np.any(values.mask) else (values, None)
    if depth == 0 or not isinstance(values, Sequence) or isinstance(values, str | bytes | memoryview):
        return values, None
    if not any(issubclass(kind, np.ma.MaskedArray | Sequence) for kind in set(map(type, values))):
        return values, None
    items = [_unmask(item, depth - 1) for item in values]
    if all(mask is None for _, mask in items):
        return values, None
    masks = [np.zeros(np.shape(item), bool) if mask is None else mask for item, mask in items]
    return [item for item, _ in items], np.array(masks)


def array(values: ArrayLike, name: str, dimensions: tuple[int, ...] = (1,)) -> NDArray[Any]:
    """An array with the same values, of a real type or of objects."""
    if _unmask(values, max(dimensions))[1] is not None:
        raise Error(f"{name} has masked values, which this call cannot leave out")
    return _array(values, name, dimensions)


def _array(values: ArrayLike, name: str, dimensions: tuple[int, ...]) -> NDArray[Any]:
    result = np.asarray(memoryview(values) if isinstance(values, bytes) else values)
    if result.dtype.kind not in "biufO":
        raise TypeError(f"{name} must hold real numbers, not {result.dtype}")
    if result.ndim not in dimensions:
        wanted = " or ".join(f"{number}-D" for number in dimensions)
        cure = f"; for a column, pass np.ravel({name})" if result.shape[1:] == (1,) else ""
        raise Error(f"{name} must be {wanted}, not {result.ndim}-D{cure}")
    # NumPy rounds a list's large integers when they stand beside floats, or beside integers of the other sign.
    may_round = not hasattr(values, "dtype") and result.dtype.kind == "f"
    if may_round and float(np.fmax.reduce(np.abs(result), axis=None, initial=0)) >= _EXACT:
        return np.asarray(values, dtype=object)
    return result


def warn_of_column(values: NDArray[Any], name: str) -> None:
    """A call that goes row by row takes a column as many problems of one value, which is seldom what was meant."""
    if values.shape[1:] == (1,) and len(values) > 1:
        warnings.warn(
            f"{name} has shape {values.shape}, so it is taken as {len(values)} separate rows of one value each; "
            f"to take its values together, pass {name}.ravel() or np.ravel({name})",
            stacklevel=3,
        )


def _native(values: NDArray[Any], dtype: type[np.generic]) -> NDArray[Any]:
    result = np.asarray(values, dtype, order="C")
    return result if result.flags.aligned else result.copy()


def floats(values: NDArray[Any], name: str) -> NDArray[np.float64]:
    """The result of `array` as contiguous float64."""
    if values.dtype.kind == "O":
        return np.array([real(value, name) for value in values.flat], np.float64).reshape(values.shape)
    with np.errstate(all="ignore"):
        result = _native(values, np.float64)
        if values.dtype.itemsize > 8 or (values.dtype.itemsize == 8 and values.dtype.kind != "f"):
            # The largest integers round up, out of their type, where the way back proves nothing.
            doubtful = result.astype(values.dtype) != values
            if values.dtype.kind != "f":
                doubtful |= result == float(np.iinfo(values.dtype).max)
            for value in values[doubtful]:
                real(value, name)
    return result


def floats_with_gaps(values: ArrayLike, name: str, dimensions: tuple[int, ...]) -> NDArray[np.float64]:
    """As `floats` of `array`, with NaN for each masked value."""
    values, mask = _unmask(values, max(dimensions))
    result = floats(_array(values, name, dimensions), name)
    return result if mask is None else _native(np.where(mask, np.nan, result), np.float64)


def are_whole(values: NDArray[Any], dtype: type[Unsigned]) -> bool:
    """Whether `dtype` holds every value in the result of `array`."""
    most = np.iinfo(dtype).max
    if values.dtype.kind == "O":
        try:
            for value in values.flat:
                _whole(value, "counts", 0, most)
        except Error:
            return False
        return True
    if values.size == 0 or np.can_cast(values.dtype, dtype):
        return True
    if values.dtype.kind == "f" and not np.all(np.isfinite(values) & (values == np.floor(values))):
        return False
    return int(values.min()) >= 0 and int(values.max()) <= most


def unsigned(values: NDArray[Any], name: str, dtype: type[Unsigned]) -> NDArray[Unsigned]:
    """The result of `array` as contiguous unsigned integers."""
    if values.dtype.kind == "O" or not are_whole(values, dtype):
        whole = [_whole(value, name, 0, np.iinfo(dtype).max) for value in values.flat]
        return np.array(whole, dtype).reshape(values.shape)
    return _native(values, dtype)
