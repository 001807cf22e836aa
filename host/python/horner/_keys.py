"""From the keys of rows to the numbers of a curve's functions."""

import itertools
from typing import Any

import numpy as np

from ._arrays import Array, from_dlpack, is_masked
from ._labels import LONG_INTEGER, is_categorical, may_be_rounded
from ._status import InputWarning, counted, warn

UNKNOWN = -1


def key_array(given: Any) -> Array:
    """numpy would round the long integers of a list or a nullable array that has a gap."""
    keys = np.asarray(from_dlpack(given))
    if isinstance(given, np.ndarray | float) or not may_be_rounded(keys):
        return keys
    # pyarrow's arrays pass through floats even on their way to objects.
    return np.array(
        given.to_pylist() if hasattr(given, "to_pylist") else from_dlpack(given), object
    )


def _by_dict(keys: Array, known: Array) -> Array:
    """Python compares numbers of different types exactly."""
    numbers = dict(zip(known.tolist(), itertools.count()))
    found = map(numbers.get, keys.ravel().tolist(), itertools.repeat(UNKNOWN))
    return np.fromiter(found, np.int32, keys.size).reshape(keys.shape)


def _by_number(keys: Array, count: int) -> Array:
    if keys.dtype.kind == "O" and not any(isinstance(key, str | bytes) for key in keys.flat):
        return _by_dict(keys, np.arange(count))
    if keys.dtype.kind not in "iuf":
        raise TypeError("the curve was made with no key=, so a key is the number of its row")
    is_known = (keys >= 0) & (keys < count)
    if keys.dtype.kind == "f":
        is_known &= keys == np.floor(keys)
    return np.where(is_known, keys, np.int32(UNKNOWN)).astype(np.int32)


def _by_bisection(keys: Array, known: Array) -> Array:
    places = np.minimum(np.searchsorted(known, keys), len(known) - 1)
    return np.where(known[places] == keys, places, UNKNOWN).astype(np.int32)


def _by_table(keys: Array, known: Array) -> Array:
    """For whole numbers that lie close together. The entry at each end is for those beyond it."""
    before, after = int(known[0]) - 1, int(known[-1]) + 1
    table = np.full(after - before + 1, UNKNOWN, np.int32)
    table[known.astype(np.int64) - before] = np.arange(len(known))
    places: Array = table[np.clip(keys.astype(np.int64), before, after) - before]
    return places


def _by_label(keys: Array, known: Array) -> Array:
    kinds = {keys.dtype.kind, known.dtype.kind}
    largest = max(abs(int(known[0])), abs(int(known[-1]))) if known.dtype.kind in "iu" else None
    if kinds == {"i"} and largest is not None and largest < 2**62:
        is_dense = int(known[-1]) - int(known[0]) < keys.size
        return _by_table(keys, known) if is_dense else _by_bisection(keys, known)
    are_exact_floats = kinds <= set("iuf") and largest is not None and largest < LONG_INTEGER
    if are_exact_floats or (len(kinds) == 1 and kinds != {"O"}):
        return _by_bisection(keys, known)
    return _by_dict(keys, known)


def function_numbers(given: Any, known: Array | None, count: int) -> Array:
    """`known` ascends. If it is None, the keys are the numbers from 0 to below `count`."""
    if is_categorical(given):
        # The code of a missing key is -1, which takes the last entry.
        table = function_numbers(given.categories, known, count)
        by_code: Array = np.append(table, np.int32(UNKNOWN)).take(given.codes)
        return by_code
    keys = key_array(given)
    found = _by_number(keys, count) if known is None else _by_label(keys, known)
    return (
        np.where(np.ma.getmaskarray(given), np.int32(UNKNOWN), found) if is_masked(given) else found
    )


def warn_of_unknown(given: Any, found: Array) -> None:
    """A masked key passes in silence, as its masked result says enough."""
    is_unknown = found == UNKNOWN
    if is_masked(given):
        is_unknown = is_unknown & ~np.ma.getmaskarray(given)
    if is_unknown.any():
        unknown = (given if is_categorical(given) else key_array(given))[is_unknown]
        warn(
            f"{counted(unknown.size, 'row')} gave NaN for an unknown key, such as "
            f"{unknown[:1].tolist()[0]!r}",
            InputWarning,
        )
