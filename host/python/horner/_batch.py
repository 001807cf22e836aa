"""Carries out numpy's broadcasting as a few calls of the library, on the caller's own memory."""

import itertools
import math
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from . import _library as c
from ._arguments import Array, Coefficients

_TYPES = {"d": c.F64, "f": c.F32, "D": c.COMPLEX_F64, "F": c.COMPLEX_F32}
_HUGE_PAGE = 2 << 20


class _Axis(NamedTuple):
    """An axis of the result, and the bytes by which each array moves along it."""

    length: int
    polynomials: int
    points: int
    rows: tuple[int, ...]

    def rows_continue(self, inner: "_Axis") -> bool:
        return self.rows == tuple(stride * inner.length for stride in inner.rows)

    def points_continue(self, inner: "_Axis") -> bool:
        return self.points == inner.points * inner.length


class Call(NamedTuple):
    """The arguments of one call. `rows` are the parts of the arrays that have one entry a row."""

    polynomials: c.Polynomials
    points: c.Points
    pairing: int
    row_count: int
    rows: list[c.Output]


def _is_addressable(array: Array) -> bool:
    return array.flags.aligned and all(stride % array.itemsize == 0 for stride in array.strides)


def _readable(array: Array, dtype: np.dtype[Any]) -> Array:
    array = array.astype(dtype, copy=False)
    return array if _is_addressable(array) else array.copy()


def _address(array: Array) -> int:
    return array.ctypes.data


def _allocated(shape: tuple[int, ...], dtype: np.dtype[Any], order: Literal["C", "F"]) -> Array:
    """Page faults are half the time of a large job, so its result lies on whole huge pages."""
    size = math.prod(shape) * dtype.itemsize
    if size < 16 * _HUGE_PAGE:
        return np.empty(shape, dtype, order)
    room = np.empty(size + 2 * _HUGE_PAGE, np.uint8)
    return np.ndarray(shape, dtype, room.data, -_address(room) % _HUGE_PAGE, order=order)


def _strides(array: Array, own_axes: int, axes: int) -> list[int]:
    """The strides of an array's first `own_axes` axes, once they are broadcast to `axes`."""
    own = [array.strides[i] if array.shape[i] > 1 else 0 for i in range(own_axes)]
    return [0] * (axes - own_axes) + own


def _merged(axes: list[_Axis]) -> list[_Axis]:
    """Joins the axes that every array runs through as one."""
    merged: list[_Axis] = []
    for axis in sorted(axes, key=lambda axis: abs(axis.rows[0])):
        inner = merged[-1] if merged else None
        if (
            inner is not None
            and axis.rows_continue(inner)
            and axis.points_continue(inner)
            and axis.polynomials == inner.polynomials * inner.length
        ):
            merged[-1] = inner._replace(length=inner.length * axis.length)
        else:
            merged.append(axis)
    return merged


def _largest_block(axes: list[_Axis]) -> list[_Axis]:
    """The one or two axes, the inner one first, with the most rows that one call can describe."""
    blocks = [[axis] for axis in axes]
    for inner, outer in itertools.pairwise(axes):
        every = inner.polynomials == 0 and outer.points == 0
        frames = outer.polynomials == 0 and outer.points_continue(inner)
        if outer.rows_continue(inner) and (every or frames):
            blocks.append([inner, outer])
    return max(blocks, key=lambda block: math.prod(axis.length for axis in block), default=[])


class Batch:
    """Polynomials and points in one precision, and the shape to which they broadcast."""

    def __init__(self, p: Coefficients, x: Array | None, guess: Array | None = None) -> None:
        common = p.array.dtype if x is None else np.promote_types(p.array.dtype, x.dtype)
        self.real = np.dtype(np.float32 if common.char in "efF" else np.float64)
        self.complex = np.promote_types(self.real, np.complex64)
        self.is_complex = common.kind == "c"
        self._offset, self._scale = float(p.offset), float(p.scale)
        self._p = self._in_precision(p.array)
        if self._p.strides[-1] == 0:
            self._p = self._p.copy()
        self._x = np.zeros((), self.real) if x is None else self._in_precision(x)
        self.guess = None if guess is None else self._in_precision(guess)
        self.degree = self._p.shape[-1] - 1
        self.shape = self._p.shape[:-1]
        for points in (self._x, self.guess):
            if points is not None:
                self._broadcast_with(points.shape)

    def _in_precision(self, array: Array) -> Array:
        return _readable(array, self.complex if array.dtype.kind == "c" else self.real)

    def _broadcast_with(self, shape: tuple[int, ...]) -> None:
        try:
            self.shape = np.broadcast_shapes(self.shape, shape) if self.shape else shape
        except ValueError:
            raise ValueError(
                f"a batch of shape {self.shape} and degree {self.degree} does not broadcast with "
                f"the shape {shape}; axis= names the axis of p that holds the coefficients"
            ) from None

    def is_finite(self) -> bool:
        return bool(np.isfinite(self._p).all() and np.isfinite(self._x).all())

    def empty(self, dtype: DTypeLike, *columns: int) -> Array:
        """A result with `columns` entries a row; in the points' order, if those are transposed."""
        transposed = not columns and self._x.shape == self.shape and self._x.flags.f_contiguous
        return _allocated(self.shape + columns, np.dtype(dtype), "F" if transposed else "C")

    def destination(
        self, dtype: np.dtype[Any], out: Array | None, *columns: int, may_round: bool
    ) -> Array:
        """Where the library writes the first result: `out` if it can, or else a new array."""
        if out is None:
            return self.empty(dtype, *columns)
        if not isinstance(out, np.ndarray):
            raise TypeError(f"out must be a numpy array, not {type(out).__name__}")
        if out.shape != self.shape + columns:
            raise ValueError(f"out has the shape {out.shape}, not {self.shape + columns}")
        if not out.flags.writeable:
            raise ValueError("out is read-only")
        if not np.can_cast(dtype, out.dtype, "same_kind" if may_round else "safe"):
            raise TypeError(f"out is {out.dtype}, which cannot hold results in {dtype}")
        fits = out.flags.c_contiguous or not columns
        fits = fits and type(out) is np.ndarray and out.dtype == dtype and _is_addressable(out)
        return out if fits and not self._overlaps(out) else self.empty(dtype, *columns)

    def _overlaps(self, out: Array) -> bool:
        """Whether writing a row might spoil the input of another. Working in place does not."""
        x = self._x
        in_place = (x.dtype, x.shape, x.strides) == (out.dtype, out.shape, out.strides)
        inputs = [self._p, self.guess, None if in_place and _address(x) == _address(out) else x]
        return any(array is not None and np.may_share_memory(out, array) for array in inputs)

    def _axes(self, rows: list[Array]) -> list[_Axis]:
        count = len(self.shape)
        strides = zip(
            self.shape,
            _strides(self._p, self._p.ndim - 1, count),
            _strides(self._x, self._x.ndim, count),
            *(_strides(array, count, count) for array in rows),
            strict=True,
        )
        return [_Axis(n, p, x, tuple(others)) for n, p, x, *others in strides if n > 1]

    def calls(self, *results: Array | None) -> Iterator[Call]:
        """Covers the batch. The arrays' first axes have its shape; None is a result not wanted."""
        if 0 in self.shape:
            return
        rows = [array for array in results if array is not None]
        axes = self._axes(rows)
        if any(axis.polynomials == 0 and axis.points == 0 for axis in axes):
            # The library counts rows by polynomials and points, so one of them has to move.
            self._x = np.broadcast_to(self._x, self.shape).copy()
            axes = self._axes(rows)
        axes = _merged(axes)
        block = _largest_block(axes)
        looped = [axis for axis in axes if not any(axis is taken for taken in block)]
        for index in itertools.product(*(range(axis.length) for axis in looped)):
            yield self._call(block, list(zip(index, looped, strict=True)), results)

    def _call(
        self, block: list[_Axis], place: list[tuple[int, _Axis]], results: tuple[Array | None, ...]
    ) -> Call:
        p, x = self._p, self._x
        p_axes = [axis for axis in block if axis.polynomials != 0]
        x_axes = [axis for axis in block if axis.points != 0]
        polynomials = c.Polynomials(
            type=_TYPES[p.dtype.char],
            coefficients=_address(p) + sum(i * axis.polynomials for i, axis in place),
            count=p_axes[0].length if p_axes else 1,
            degree=self.degree,
            stride=p_axes[0].polynomials // p.itemsize if p_axes else 1,
            power_stride=p.strides[-1] // p.itemsize,
            offset=self._offset,
            scale=self._scale,
        )
        points = c.Points(
            type=_TYPES[x.dtype.char],
            data=_address(x) + sum(i * axis.points for i, axis in place),
            count=math.prod(axis.length for axis in x_axes),
            stride=x_axes[0].points // x.itemsize if x_axes else 1,
        )
        outputs, slots = [c.Output() for _ in results], itertools.count()
        for output, array in zip(outputs, results, strict=True):
            if array is not None:
                slot = next(slots)
                output.data = _address(array) + sum(i * axis.rows[slot] for i, axis in place)
                output.stride = block[0].rows[slot] // array.itemsize if block else 0
        paired = bool(block) and block[0].polynomials != 0 and block[0].points != 0
        row_count = math.prod(axis.length for axis in block)
        return Call(polynomials, points, c.PAIR if paired else c.EVERY, row_count, outputs)


def delivered(result: Array, out: Array | None, points: object = None) -> Array:
    """The first result as a ufunc gives it: in `out`, or as a scalar; masked like the points."""
    if isinstance(points, np.ma.MaskedArray):
        mask = np.broadcast_to(np.ma.getmaskarray(points), result.shape)
        result = np.ma.MaskedArray(result, mask.copy())
    if out is None:
        return result[()]
    if result is not out:
        out[...] = result
    return out
