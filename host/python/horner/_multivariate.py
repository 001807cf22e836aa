"""Polynomials in two to four variables."""

from __future__ import annotations

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._arguments import Backend, Order, Settings, running_settings
from ._arrays import Array, from_dlpack, masked_like, numbered
from ._device_arrays import call_on_axes, is_resident, takes_device_arrays
from ._labels import library_of, like_ufunc
from ._status import counted
from ._terms import (
    Terms,
    Variables,
    allocated_beside,
    as_axis,
    coordinate,
    read_terms,
    real_numbers,
    working_type,
)


class MultivariateValues(NamedTuple):
    """Values, proved bounds on their errors, a partial derivative for each variable, statuses."""

    values: Any
    bounds: Any
    gradient: tuple[Any, ...]
    statuses: Any


def _concluded(found: tuple[Any, ...]) -> Any:
    """From what `_run` gives to what a caller gets."""
    if len(found) == 1:
        return found[0]
    values, bounds, statuses, *gradient = found
    return MultivariateValues(values, bounds, tuple(gradient), statuses)


def _run(
    terms: Terms,
    axes: tuple[Array, ...],
    shape: tuple[int, ...],
    is_grid: bool,
    is_full: bool,
    settings: Settings,
) -> tuple[Any, ...]:
    """The values; in full, then the bounds, the statuses and each partial derivative."""
    dtype, size, count = axes[0].dtype, math.prod(shape), terms.variable_count
    values = allocated_beside(axes, size, dtype)
    if not is_full:
        outputs = values, None, None, None
        call_on_axes(
            _native.evaluate_several, terms.packed(dtype), axes, is_grid, outputs, settings
        )
        return (values.reshape(shape)[()],)
    bounds, statuses = (allocated_beside(axes, size, kind) for kind in (dtype, np.uint8))
    gradient = allocated_beside(axes, size * count, dtype)
    results = values, bounds, gradient, statuses
    call_on_axes(_native.evaluate_several, terms.packed(dtype), axes, is_grid, results, settings)
    slopes = (gradient[v::count] for v in range(count))
    return tuple(result.reshape(shape)[()] for result in (values, bounds, statuses, *slopes))


def evaluate_terms(
    terms: Terms, is_full: bool, settings: Settings, *points: Any
) -> tuple[Any, ...]:
    """A last argument beyond the coordinates chooses each point's polynomial by its number."""
    if len(points) > terms.variable_count:
        terms, points = terms.chosen(np.asarray(points[-1], np.intp)), points[:-1]
    arrays = [coordinate(given) for given in points]
    dtype = working_type(terms.coefficients, points)
    batch = terms.coefficients.shape[:-1]
    shape = np.broadcast_shapes(batch, *(array.shape for array in arrays))
    # The library repeats a batch over the leading axes, and over no others.
    trailing = shape[len(shape) - len(batch) :]
    if math.prod(batch) != 1 and batch != trailing:
        terms = terms.chosen(np.broadcast_to(numbered(batch), trailing))
    if all(array.size == 1 for array in arrays):
        arrays[0] = np.broadcast_to(arrays[0], shape)
    axes = tuple(as_axis(array, shape, dtype) for array in arrays)
    values, *others = _run(terms, axes, shape, False, is_full, settings)
    return masked_like(values, *points), *others


def evaluate_grid(terms: Terms, is_full: bool, settings: Settings, *given: Any) -> tuple[Any, ...]:
    arrays = [real_numbers("an axis", axis) for axis in given]
    dtype = working_type(terms.coefficients, given)
    shape = sum((array.shape for array in arrays), terms.coefficients.shape[:-1])
    axes = tuple(as_axis(array, array.shape, dtype) for array in arrays)
    return _run(terms, axes, shape, True, is_full, settings)


def split_points(points: tuple[Any, ...], count: int) -> tuple[Any, ...]:
    """An array for each variable, from those or from one that has them along its last axis."""
    if len(points) == count:
        return points
    if len(points) != 1 or library_of(points[0]) is not None:
        raise TypeError(f"give {count} coordinates, or one numpy array with them on its last axis")
    together = points[0] if is_resident(points[0]) else np.asanyarray(from_dlpack(points[0]))
    if together.shape[-1:] != (count,):
        raise ValueError(f"points of the shape {together.shape} have no last axis of {count}")
    return tuple(together[..., v] for v in range(count))


class Multivariate:
    """A polynomial in two to four variables, or a batch of them, to be called like a ufunc.

    The arrays of pandas, polars and xarray keep their labels, those of dask stay lazy, and it
    pickles.

    Parameters
    ----------
    source
        A table with an axis for each variable, last; a dict from terms to coefficients; a Series or
        DataFrame labelled by terms; or coefficients along the last axis, with `terms`. Further axes
        are a batch, which broadcasts with the points.
    variables : int or sequence of str, optional
        How many there are, or their names: by default a table's axes, or else x and y.
    terms : sequence, optional
        A term is a tuple of powers, or a name such as "1", "x^2" or "x*y".
    order : {"asc", "desc"}
        Of a table: "asc" if ``c[i, j]`` goes with ``x**i * y**j``, as in numpy's polyval2d.
    offset, scale : float or sequence
        The powers are of ``(x - offset) / scale``, in each variable.
    dtype : {float32, float64}, optional
        Round the coefficients to this type. The work is in float32 if they and the points are.
    """

    def __init__(
        self,
        source: Any,
        *,
        variables: Variables = None,
        terms: Any = None,
        order: Order | None = None,
        offset: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        dtype: DTypeLike | None = None,
    ) -> None:
        self._terms = read_terms(source, variables, terms, order, (offset, scale), dtype)
        evaluate_grid(self._terms, False, {}, *[np.empty(0)] * self._terms.variable_count)

    @property
    def terms(self) -> dict[tuple[int, ...], Any]:
        """The coefficient of each tuple of powers, as it is used; zeros are left out."""
        planes = np.moveaxis(self._terms.coefficients, -1, 0)
        pairs = zip(self._terms.powers.tolist(), planes, strict=True)
        return {tuple(powers): plane.copy() for powers, plane in pairs if np.any(plane)}

    def __repr__(self) -> str:
        own = self._terms
        shape = own.coefficients.shape[:-1]
        batch = f", for each of a batch of shape {shape}" if shape else ""
        terms = counted(len(own.powers), "term")
        return f"<horner.Multivariate: {terms} in {own.variable_count} variables{batch}>"

    @takes_device_arrays
    def __call__(
        self,
        *points: Any,
        full_output: bool = False,
        backend: Backend = "auto",
        device: int | str | None = None,
        threads: int | None = None,
    ) -> Any:
        """Return the values at ``(x, y, ...)``, or at one array with those along its last axis.

        With `full_output`, return `MultivariateValues`.
        """
        own = self._terms
        points = split_points(points, own.variable_count)
        batch = own.coefficients.shape[:-1]
        if batch and any(map(library_of, points)):  # the batch must be cut as the points are
            points = *points, numbered(batch)
        settings = running_settings(None, backend, device, threads)
        return _concluded(like_ufunc(partial(evaluate_terms, own, full_output, settings), *points))

    @takes_device_arrays
    def grid(
        self,
        *axes: ArrayLike,
        full_output: bool = False,
        backend: Backend = "auto",
        device: int | str | None = None,
        threads: int | None = None,
    ) -> Any:
        """Return the values at every combination, in the shape that numpy's polygrid2d gives."""
        if len(axes) != self._terms.variable_count:
            raise TypeError(f"give an axis for each of the {self._terms.variable_count} variables")
        settings = running_settings(None, backend, device, threads)
        return _concluded(evaluate_grid(self._terms, full_output, settings, *axes))
