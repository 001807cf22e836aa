"""The terms of polynomials in several variables, and points as the native module takes them."""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._arguments import Order, precision
from ._arrays import Array, allocated, from_dlpack, numbers, packed
from ._device_arrays import dtype_of, is_resident
from ._labels import as_numpy, library_of

Variables = int | str | Sequence[str] | None

_USUAL_NAMES = "x", "y", "z", "w"


@dataclass(frozen=True)
class Terms:
    coefficients: Array  # the terms along the last axis, and a batch before it
    powers: Array  # a row for each term
    offsets: Array
    scales: Array

    @property
    def variable_count(self) -> int:
        return len(self.offsets)

    def packed(self, dtype: DTypeLike) -> tuple[Array, Array, Array, Array]:
        rows = self.coefficients.reshape(-1, len(self.powers))
        mapping = packed(self.offsets, float), packed(self.scales, float)
        return packed(rows, dtype), packed(self.powers, np.int32), *mapping

    def chosen(self, rows: Array) -> Terms:
        """The batch of the polynomials with these numbers."""
        return replace(self, coefficients=self.coefficients.reshape(-1, len(self.powers))[rows])


def real_numbers(name: str, value: Any) -> Array:
    array = numbers(name, as_numpy(value))
    if array.dtype.kind == "c":
        raise TypeError(f"{name} is complex; several variables take real numbers only")
    return array


def coordinate(value: Any) -> Any:
    """As `real_numbers`, but an array of many points stays on its device."""
    stays = is_resident(value) and value.size > 1 and value.dtype.kind in "biuf"
    return value if stays else real_numbers("a coordinate", value)


def allocated_beside(axes: Sequence[Any], size: int, dtype: DTypeLike) -> Any:
    """A result with one axis, which is on a device if any of the points are."""
    on_device = [axis for axis in axes if is_resident(axis)]
    if on_device:
        return on_device[0].empty(on_device[0].queue, (size,), dtype)
    return allocated((size,), np.dtype(dtype), "C")


def working_type(coefficients: Array, points: Sequence[Any]) -> np.dtype[Any]:
    """float32 if all are. As in numpy, a Python number does not widen the arrays beside it."""
    arrays = [from_dlpack(given) for given in points if type(given) not in (int, float)]
    is_narrow = all(dtype_of(given) == np.float32 for given in [coefficients, *arrays])
    return np.dtype(np.float32 if is_narrow else np.float64)


def as_axis(array: Any, shape: tuple[int, ...], dtype: np.dtype[Any]) -> Any:
    """One coordinate of points of this shape, along one axis; a view wherever that is possible."""
    if is_resident(array):
        return array.flattened(shape, dtype)
    flat = np.require(array, dtype, "A")
    flat = flat.reshape(1) if flat.size == 1 else np.broadcast_to(flat, shape).reshape(-1)
    return flat if flat.strides[0] and flat.strides[0] % dtype.itemsize == 0 else flat.copy()


def _check_count(count: int) -> int:
    if not 2 <= count <= len(_USUAL_NAMES):
        raise ValueError(f"there are {count} variables, and may be 2 to {len(_USUAL_NAMES)}")
    return count


def _names_of(variables: Variables) -> tuple[str, ...]:
    if variables is None or isinstance(variables, int | np.integer):
        return _USUAL_NAMES[: 2 if variables is None else _check_count(variables)]
    given = variables.split(",") if isinstance(variables, str) else variables
    names = tuple(name.strip() for name in given)
    if len(set(names)) < _check_count(len(names)) or not all(names):
        raise ValueError(f"variables is {variables!r}; each needs a name of its own")
    return names


def _powers_of(term: Any, names: tuple[str, ...]) -> tuple[int, ...]:
    if isinstance(term, tuple):
        return tuple(map(operator.index, term))
    powers = _native.term_powers(str(term), *names)
    if powers is None:
        raise ValueError(
            f"{term!r} is not 1, or a product of powers of {', '.join(names)}; "
            "variables= names others"
        )
    return tuple(powers)


def _from_table(source: Any, variables: Variables, order: Order | None) -> tuple[Array, Array]:
    table = real_numbers("source", source)
    if order not in ("asc", "desc"):
        raise ValueError(
            'a table of coefficients needs order="asc", if c[i, j] goes with x^i y^j as in '
            'numpy\'s polyval2d, or order="desc"'
        )
    count = _check_count(table.ndim) if variables is None else len(_names_of(variables))
    if table.ndim < count or 0 in table.shape[-count:]:
        raise ValueError(f"a table in {count} variables cannot have the shape {table.shape}")
    extents = table.shape[-count:]
    powers = np.indices(extents).reshape(count, -1).T
    coefficients = table.reshape(*table.shape[:-count], len(powers))
    return coefficients, powers if order == "asc" else powers[::-1]


def _from_names(source: Any, variables: Variables, terms: Any) -> tuple[Array, Array]:
    if isinstance(source, Mapping):
        terms = list(source)
        entries = [real_numbers("source", entry) for entry in source.values()]
        coefficients = np.stack(np.broadcast_arrays(*entries), axis=-1) if terms else np.empty(0)
    else:
        if terms is None:  # a DataFrame of pandas or polars, or a fitted model's Series
            terms = list(source.columns if hasattr(source, "columns") else source.index)
        terms = terms.split(",") if isinstance(terms, str) else list(terms)
        coefficients = real_numbers("source", source)
    powers = [_powers_of(term, _names_of(variables)) for term in terms]
    if not powers or coefficients.shape[-1:] != (len(powers),):
        raise ValueError(
            f"there are {len(powers)} terms, and coefficients of the shape {coefficients.shape}"
        )
    counts = set(map(len, powers)) | (set() if variables is None else {len(_names_of(variables))})
    if len(counts) > 1:
        raise ValueError("each term needs a power of every variable")
    _check_count(counts.pop())
    return coefficients, np.clip(np.array(powers, object), -(2**31), 2**31 - 1)


def _for_each_variable(name: str, value: ArrayLike, count: int) -> Array:
    given = np.asarray(value, float)
    if given.shape not in ((), (count,)):
        raise ValueError(f"{name} must be a number, or {count} of them")
    return np.array(np.broadcast_to(given, count))


def read_terms(
    source: Any,
    variables: Variables,
    terms: Any,
    order: Order | None,
    mapping: tuple[ArrayLike, ArrayLike],
    dtype: DTypeLike | None,
) -> Terms:
    is_labelled = library_of(source) == "pandas" or hasattr(source, "columns")
    has_names = isinstance(source, Mapping) or terms is not None or (is_labelled and not order)
    if isinstance(source, str):
        raise TypeError('source is text; give its terms as a dict, such as {"1": 1, "x*y": 4}')
    if has_names and order is not None:
        raise ValueError("named terms have no order")
    coefficients, powers = (
        _from_names(source, variables, terms)
        if has_names
        else _from_table(source, variables, order)
    )
    if dtype is None:
        dtype = np.float32 if coefficients.dtype == np.float32 else np.float64
    offsets = _for_each_variable("offset", mapping[0], powers.shape[1])
    scales = _for_each_variable("scale", mapping[1], powers.shape[1])
    if not scales.all():
        raise ValueError("scale must not be 0")
    return Terms(
        np.array(coefficients, precision(dtype), order="C"),
        np.array(powers, np.int32, order="C"),
        offsets,
        scales,
    )
