"""Arguments and results as arrays. The native module comes here for all but the plainest cases."""

import math
import sys
from typing import Any, Literal

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._status import InputWarning, warn

Array = NDArray[Any]

_HUGE_PAGE = 2 << 20
# DLPack's devices that numpy reads: the CPU, and CUDA's and ROCm's pinned and managed memory.
_HOST_MEMORY = 1, 3, 11, 13


def from_dlpack(value: Any) -> Any:
    """A view of an array that offers nothing but DLPack; anything else as it is."""
    if not hasattr(value, "__dlpack__") or hasattr(value, "__array__"):
        return value
    if hasattr(value, "__dlpack_device__") and value.__dlpack_device__()[0] not in _HOST_MEMORY:
        raise TypeError(f"a {type(value).__name__} is on a device; copy it to the CPU first")
    return np.from_dlpack(value)


def warn_of_unit(name: str, value: object) -> None:
    """For astropy's quantities and columns. pint gives a warning of its own."""
    unit = getattr(value, "unit", None) if isinstance(value, np.ndarray) else None
    if unit is not None and str(unit):
        warn(
            f"the unit of {name}, {unit}, is dropped; convert to the unit that the coefficients "
            "expect with .to_value(unit)",
            InputWarning,
        )


def numbers(name: str, value: Any) -> Array:
    """The argument as an array of a numeric type, with NaN where it is masked."""
    warn_of_unit(name, value)
    array = np.asarray(from_dlpack(value))
    if array.dtype.kind == "O":
        # Fractions, decimals and very large integers. astype would also take None and text.
        if not all(hasattr(n, "__float__") or hasattr(n, "__complex__") for n in array.flat):
            raise TypeError(f"{name} must hold numbers alone")
        is_complex = any(isinstance(n, complex | np.complexfloating) for n in array.flat)
        array = array.astype(complex if is_complex else float)
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} must hold numbers, not {array.dtype}")
    if is_masked(value):
        return np.where(np.ma.getmaskarray(value), np.float32("nan"), array)
    return array


def _is_astropy_masked(value: object) -> bool:
    return isinstance(value, np.ndarray) and hasattr(value, "unmasked")


def is_masked(value: object) -> bool:
    """The test of an attribute spares most programs the import of numpy.ma."""
    is_numpys = hasattr(value, "recordmask") and isinstance(value, np.ma.MaskedArray)
    return is_numpys or _is_astropy_masked(value)


def _axis_count(entry: Any) -> int:
    return 0 if isinstance(entry, int | float | complex | str) else np.ndim(from_dlpack(entry))


def is_mixed_list(p: object) -> bool:
    """Whether `p` is like [1, b, c], for arrays b and c. Rows of unequal lengths are not."""
    if not isinstance(p, list | tuple) or set(map(type, p)) in ({list}, {float}, {int}):
        return False
    return len(set(map(_axis_count, p))) > 1


def is_tck(p: object) -> bool:
    """Whether `p` is like scipy's (t, c, k): rising knots, coefficients and a degree that fit."""
    if not (isinstance(p, list | tuple) and len(p) == 3 and isinstance(p[2], int | np.integer)):
        return False
    if _axis_count(p[0]) != 1 or _axis_count(p[1]) == 0:
        return False
    knots, degree, shape = np.asarray(p[0]), int(p[2]), np.shape(p[1])
    if knots.dtype.kind not in "iuf" or not 0 <= degree < len(knots) // 2:
        return False
    count = len(knots) - degree - 1
    is_rising = np.all(knots[:-1] <= knots[1:]) and knots[degree] < knots[count]
    # FITPACK pads its coefficients to the length of the knots.
    return bool(is_rising and {shape[0], shape[-1]} & {count, len(knots)})


def warn_of_tck(p: Any) -> None:
    """Rising numbers, others and an integer may well be a batch. A spline has one more sign."""
    if not is_tck(p):
        return
    knots, weights, degree = np.asarray(p[0]), np.asarray(p[1]), p[2]
    is_clamped = degree > 0 and knots[0] == knots[degree]
    if is_clamped or not weights[..., -degree - 1 :].any():
        warn(
            "p looks like scipy's (t, c, k), but is read as three coefficients; "
            "horner.Curve(p), with no order=, reads it as a spline",
            InputWarning,
        )


def coefficient_array(p: Any, axis: int) -> Array:
    """`p` as an array. Each entry of a mixed list is one coefficient, and is put along `axis`."""
    if not is_mixed_list(p):
        return numbers("p", p)
    warn_of_tck(p)
    entries = [numbers("p", entry) for entry in p]
    # As in numpy, a Python number does not widen the arrays beside it.
    weighed = [
        given if type(given) in (int, float, complex) else entry.dtype
        for given, entry in zip(p, entries, strict=True)
    ]
    dtype = np.result_type(*weighed)
    planes = np.stack(np.broadcast_arrays(*entries))
    planes = planes.astype(dtype if dtype.kind in "fc" else float, copy=False)
    return np.moveaxis(planes, 0, axis)


def numbered(shape: tuple[int, ...]) -> Array:
    """The number of each polynomial of a batch."""
    return np.arange(math.prod(shape), dtype=np.int32).reshape(shape)


def packed(array: Any, dtype: DTypeLike) -> Array:
    """As the library takes a table. An array that was unpickled out of band may be unaligned."""
    table: Array = np.require(array, dtype, ["C", "A"])
    return table


def expanded(array: Array, dtype: DTypeLike, shape: tuple[int, ...]) -> Array:
    return np.array(np.broadcast_to(array, shape), dtype, order="C")


def allocated(shape: tuple[int, ...], dtype: np.dtype[Any], order: Literal["C", "F"]) -> Array:
    """Page faults are half the time of a large job, so its result lies on whole huge pages."""
    size = math.prod(shape) * dtype.itemsize
    if size < 16 * _HUGE_PAGE:
        return np.empty(shape, dtype, order)
    room = np.empty(size + 2 * _HUGE_PAGE, np.uint8)
    return np.ndarray(shape, dtype, room.data, -room.ctypes.data % _HUGE_PAGE, order=order)


def check_out(out: object, shape: tuple[int, ...], dtype: np.dtype[Any], may_round: bool) -> None:
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be a numpy array, not {type(out).__name__}")
    if out.shape != shape:
        raise ValueError(f"out has the shape {out.shape}, not {shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
    if not np.can_cast(dtype, out.dtype, "same_kind" if may_round else "safe"):
        raise TypeError(f"out is {out.dtype}, which cannot hold results in {dtype}")


def masked_like(result: Array, *points: Any) -> Array:
    """The result, masked wherever any of the points is."""
    masks = [np.ma.getmaskarray(given) for given in points if is_masked(given)]
    if not masks:
        return result
    mask = np.broadcast_to(np.any(np.broadcast_arrays(*masks), axis=0), np.shape(result))
    masked: Array
    if any(map(_is_astropy_masked, points)):
        masked = sys.modules["astropy.utils.masked"].Masked(np.asarray(result), mask.copy())
    else:
        masked = np.ma.MaskedArray(result, mask.copy())[()]
    return masked


def delivered(result: Array, out: Array | None, points: Any = None) -> Array:
    """The first result as a ufunc gives it: in `out` if there is one; masked like the points."""
    if is_masked(points):
        result = masked_like(result, points)
    if out is None:
        return result
    if result is not out:
        out[...] = result
    return out
