"""Curves that are prepared once, then evaluated and inverted."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._arguments import (
    Accuracy,
    Backend,
    Pick,
    Running,
    Settings,
    add_detail,
    add_question,
    precision,
    running_settings,
    whole_number,
)
from ._arrays import Array, from_dlpack, is_masked, masked_like, numbered
from ._calculus import differentiated, integrate
from ._curve_calls import PreparedCurve
from ._description import coefficients_of, form_of, summary_of
from ._device_arrays import takes_device_arrays
from ._extrema import Extrema, find_extrema
from ._form import Form
from ._keys import UNKNOWN, function_numbers, warn_of_unknown
from ._labels import Labelled, aligned_arrays, library_of, like_ufunc
from ._polyval import add_derivatives
from ._roots import ConditionedRootSets, RootSets, root_sets
from ._solve import ConditionedSolutions, Solutions, add_iteration
from ._sources import read_source

if TYPE_CHECKING:
    from typing_extensions import Unpack

    class _CallOptions(Running, total=False):
        key: Any
        accuracy: Accuracy | None

    class _Question(_CallOptions, total=False):
        interval: tuple[Any, Any] | None
        pick: Pick | None
        near: Any
        tol: float | None

    class _InverseOptions(_Question, total=False):
        guess: Any
        clamp: bool
        extrapolate: bool
        max_iterations: int | None


# The settings of a call that may hold an entry for each row.
_ROW_SETTINGS = "key", "guess", "lows", "highs", "nears"
_Method = Callable[[Any, "Array | None", Settings], tuple[Any, ...]]
_Labelled = TypeVar("_Labelled", bound=Labelled)


class CurveValues(NamedTuple):
    """As `Evaluation`, with a `Status` for each point."""

    values: Array
    bounds: Array
    derivatives: Array
    statuses: Array


def _with_arrays(
    method: _Method,
    settings: Settings,
    names: list[str],
    out: Array | None,
    points: Any,
    *columns: Any,
) -> tuple[Any, ...]:
    """A masked key acts as a masked point: it masks the first result, or in roots gives NaN."""
    arrays = dict(zip(names, columns, strict=True))
    first, *others = method(points, out, settings | arrays)
    is_roots = "real" in settings
    if out is None and not is_roots and is_masked(key := arrays.get("key")):
        first = masked_like(np.asarray(first), points, key)
    return first, *others


class Curve:
    """A polynomial, series or spline, or one for each key, prepared to be called like a ufunc.

    ``curve(x)`` gives values, ``curve.inverse(y)`` points and ``curve.roots()`` roots. The arrays
    of pandas, polars and xarray keep their labels, those of dask stay lazy, and a curve pickles.

    Parameters
    ----------
    source
        A series of numpy.polynomial, a poly1d, the result of xarray's polyfit, or a real spline of
        scipy's: a PPoly, BPoly, BSpline, UnivariateSpline or tuple (t, c, k). These need no other
        argument. Or a DataFrame whose columns name powers; or bare coefficients, along the last
        axis. Further axes are pieces, keyed rows, or else a batch that broadcasts.
    order : {"asc", "desc"}
        Whether bare coefficients start with the lowest term or the highest. It is never guessed.
    basis, lowest_power, offset, scale, domain
        As in `polyval`, for all rows or for each. `domain` rescales x, and is no mere range.
    valid : (array_like, array_like), optional
        The range of x in which each polynomial holds. It is NaN outside, and inverted inside.
    piecewise : (array_like, array_like), optional
        The rows are pieces, with these low and high ends. They may differ in length.
    breaks : array_like, optional
        In its place, the ends of pieces that adjoin: one more than the rows.
    key : array_like, optional
        A label for each row. The rows of one label are one function, which ``key=`` then chooses.
    extrapolate : bool, optional
        Whether the outer pieces go on beyond their ends. A spline's default is its own.
    dtype : {float32, float64}, optional
        Round the coefficients to this type. The work is in float32 if they and the points are.

    For a DataFrame, the name of a column may stand for any of the arrays.
    """

    @takes_device_arrays
    def __init__(
        self,
        source: Any,
        *,
        valid: tuple[Any, Any] | None = None,
        piecewise: tuple[Any, Any] | None = None,
        breaks: ArrayLike | None = None,
        key: Any = None,
        extrapolate: bool | None = None,
        dtype: DTypeLike | None = None,
        **form: Unpack[Form],
    ) -> None:
        pieces = read_source(
            source, form, extrapolate, piecewise=piecewise, breaks=breaks, key=key, valid=valid
        )
        if dtype is not None:
            rounded = pieces.coefficients.astype(precision(dtype), casting="same_kind")
            pieces = replace(pieces, coefficients=rounded)
        self._pieces = pieces
        self._prepared = PreparedCurve(pieces)
        self._prepared.check()

    @property
    def degree(self) -> int:
        """The highest, as given."""
        return self._pieces.degree

    @property
    def coefficients(self) -> Array:
        """A copy, with the lowest term first along the last axis; `form` says what they multiply.

        Pieces are rows, in the order of their keys and ranges, padded with zeros.
        """
        return coefficients_of(self._pieces)

    @property
    def form(self) -> dict[str, Any]:
        """The keywords of `Curve` that describe `coefficients`: basis, offset, piecewise, ..."""
        return form_of(self._pieces)

    @property
    def knots(self) -> Array:
        """The ends of all pieces, ascending and each once. A plain polynomial has none."""
        return np.empty(0) if self._pieces.ranges is None else np.unique(self._pieces.ranges)

    @property
    def keys(self) -> Array | None:
        """Those that were given, sorted and each once."""
        return None if self._pieces.keys is None else self._pieces.keys.copy()

    @property
    def domain(self) -> tuple[float, float]:
        """The least interval that holds every answer of `inverse`, unless that is given another."""
        pieces = self._pieces
        ends = pieces.domain if pieces.ranges is None else pieces.ranges.T
        if ends is None:
            return -math.inf, math.inf
        return float(np.fmin.reduce(ends[0], None, initial=np.nan)), float(
            np.fmax.reduce(ends[1], None, initial=np.nan)
        )

    def __repr__(self) -> str:
        return f"<horner.Curve: {summary_of(self._pieces, self.domain)}>"

    def _apply(
        self,
        method: _Method,
        points: Any,
        key: Any,
        out: Array | None,
        settings: Settings,
        keeps_labels: bool = True,
    ) -> tuple[Any, ...]:
        """Runs a method of the prepared curve on arrays of any library."""
        if key is not None:
            settings["key"] = key
        names = [name for name in _ROW_SETTINGS if name in settings] if settings else []
        libraries = {library_of(settings[name]) for name in names} if names else set()
        libraries.add(library_of(points))
        if libraries == {None} and (key is None or not is_masked(key)):
            return method(from_dlpack(points), out, settings)
        columns = [settings.pop(name) for name in names]
        pieces = self._pieces
        keeps_labels = keeps_labels and out is None
        if key is None and pieces.shape and pieces.keys is None and not pieces.value_shape:
            # A batch must be aligned and cut as the points are, so it is chosen from by number.
            has_names = "xarray" in libraries and pieces.batch_numbers is not None
            if has_names or keeps_labels:
                names.append("key")
                columns.append(pieces.batch_numbers if has_names else numbered(pieces.shape))
        function = partial(_with_arrays, method, settings, names, out)
        if keeps_labels:
            return like_ufunc(function, points, *columns)
        return function(*aligned_arrays(points, *columns))

    def _in_scipys_order(self, result: Any, x: Any) -> Any:
        """A spline's components are computed last, and its `axis` says where the points belong."""
        before = self._pieces.point_axis
        if before == 0 or library_of(x) is not None:
            return result
        axes = np.ndim(from_dlpack(x))
        return np.moveaxis(result, range(axes, axes + before), range(before))

    @overload
    def __call__(
        self,
        x: _Labelled,
        *,
        derivative: int = 0,
        out: None = None,
        full_output: Literal[False] = False,
        **options: Unpack[_CallOptions],
    ) -> _Labelled: ...
    @overload
    def __call__(
        self,
        x: ArrayLike,
        *,
        derivative: int = 0,
        out: Array | None = None,
        full_output: Literal[False] = False,
        **options: Unpack[_CallOptions],
    ) -> Array: ...
    @overload
    def __call__(
        self,
        x: ArrayLike | Labelled,
        *,
        out: Array | None = None,
        full_output: Literal[True],
        derivatives: int = 0,
        **options: Unpack[_CallOptions],
    ) -> CurveValues: ...
    @takes_device_arrays
    def __call__(
        self,
        x: Any,
        *,
        key: Any = None,
        derivative: int = 0,
        out: Array | None = None,
        accuracy: Accuracy | None = None,
        full_output: bool = False,
        derivatives: int = 0,
        backend: Backend = "auto",
        device: int | str | None = None,
        threads: int | None = None,
    ) -> Any:
        """Return the values at `x`; NaN outside every piece, unless the curve extrapolates.

        Parameters
        ----------
        key : array_like, optional
            The function for each point, by its label or, if there are none, by its row's number.
        derivative : int
            Return this derivative in place of the value.
        full_output : bool
            Return `CurveValues`, with proved bounds, statuses and as many `derivatives` as asked.
        out, accuracy
            As in `polyval`.
        """
        settings = running_settings(accuracy, backend, device, threads)
        if derivatives or full_output:
            add_derivatives(settings, derivatives, full_output)
            settings["detail"] = _native.EXTRA
        if derivative:
            if full_output:
                raise ValueError("with full_output=True, derivatives= gives the derivatives")
            settings["derivatives"] = whole_number("derivative", derivative, least=0)
        is_direct = not (derivative or self._pieces.point_axis)
        if out is not None and not is_direct:
            raise ValueError("out takes values, of a spline only if its axis is 0")
        found = self._apply(self._prepared.evaluate, x, key, out, settings)
        if not is_direct:
            found = tuple(self._in_scipys_order(result, x) for result in found)
        return CurveValues(*found) if full_output else found[0]

    @overload
    def inverse(
        self,
        y: _Labelled,
        *,
        out: None = None,
        full_output: Literal[False] = False,
        **options: Unpack[_InverseOptions],
    ) -> _Labelled: ...
    @overload
    def inverse(
        self,
        y: ArrayLike,
        *,
        out: Array | None = None,
        full_output: Literal[False] = False,
        **options: Unpack[_InverseOptions],
    ) -> Array: ...
    @overload
    def inverse(
        self,
        y: ArrayLike | Labelled,
        *,
        out: Array | None = None,
        full_output: Literal[True],
        condition: Literal[False] = False,
        **options: Unpack[_InverseOptions],
    ) -> Solutions: ...
    @overload
    def inverse(
        self,
        y: ArrayLike | Labelled,
        *,
        out: Array | None = None,
        full_output: Literal[True],
        condition: Literal[True],
        **options: Unpack[_InverseOptions],
    ) -> ConditionedSolutions: ...
    @takes_device_arrays
    def inverse(
        self,
        y: Any,
        *,
        key: Any = None,
        interval: tuple[Any, Any] | None = None,
        guess: Any = None,
        pick: Pick | None = None,
        near: Any = None,
        clamp: bool = False,
        extrapolate: bool = False,
        tol: float | None = None,
        max_iterations: int | None = None,
        accuracy: Accuracy | None = None,
        out: Array | None = None,
        full_output: bool = False,
        condition: bool = False,
        backend: Backend = "auto",
        device: int | str | None = None,
        threads: int | None = None,
    ) -> Any:
        """Return an x in the domain with ``curve(x) == y``; NaN where there is none.

        A `y` that only rounding keeps from the value at a knot or an end gives that point, with
        the status CLAMPED unless it is a proved root. A flat stretch gives its lowest end.
        An `interval` narrows the pieces, and replaces the domain of a series.
        Of several pieces that reach `y`, the lowest is taken unless `pick` or `near` chooses.
        With `extrapolate`, a `y` that has no root in the domain gets the nearest one beyond it.
        The other arguments, results and warnings are those of `solve`; `key` is as in a call.
        """
        settings = running_settings(accuracy, backend, device, threads)
        add_question(settings, interval, tol, pick, near)
        add_iteration(settings, guess, max_iterations)
        settings["clamp"] = _native.CLAMP_ALWAYS if clamp else _native.CLAMP_ROUNDING
        if full_output or condition:
            add_detail(settings, full_output, condition)
        settings["within_ranges"] = int(not extrapolate)
        prepared = self._prepared.extended if extrapolate else self._prepared
        found = self._apply(prepared.solve, y, key, out, settings)
        if condition:
            return ConditionedSolutions(*found)
        return Solutions(*found) if full_output else found[0]

    @overload
    def roots(
        self,
        y: _Labelled,
        *,
        real: bool = False,
        full_output: Literal[False] = False,
        **options: Unpack[_Question],
    ) -> _Labelled | Array: ...
    @overload
    def roots(
        self,
        y: ArrayLike | None = None,
        *,
        real: bool = False,
        full_output: Literal[False] = False,
        **options: Unpack[_Question],
    ) -> Array: ...
    @overload
    def roots(
        self,
        y: ArrayLike | Labelled | None = None,
        *,
        real: bool = False,
        full_output: Literal[True],
        condition: Literal[False] = False,
        **options: Unpack[_Question],
    ) -> RootSets: ...
    @overload
    def roots(
        self,
        y: ArrayLike | Labelled | None = None,
        *,
        real: bool = False,
        full_output: Literal[True],
        condition: Literal[True],
        **options: Unpack[_Question],
    ) -> ConditionedRootSets: ...
    @takes_device_arrays
    def roots(
        self,
        y: Any = None,
        *,
        key: Any = None,
        real: bool = False,
        interval: tuple[Any, Any] | None = None,
        pick: Pick | None = None,
        near: Any = None,
        tol: float | None = None,
        accuracy: Accuracy | None = None,
        full_output: bool = False,
        condition: bool = False,
        backend: Backend = "auto",
        device: int | str | None = None,
        threads: int | None = None,
    ) -> Any:
        """Return the roots of ``curve(x) == y``, ascending along a last axis and padded with NaN.

        They are those that the source would give. A polynomial or series has all its roots, complex
        ones and those outside its domain too, unless `real` or `interval` says otherwise. Pieces
        have their distinct real roots, beyond the ends too if they extrapolate. The arguments and
        results are those of `horner.roots`; labels are kept with `pick` or `near`.
        """
        settings = running_settings(accuracy, backend, device, threads)
        add_question(settings, interval, tol, pick, near)
        settings["real"] = int(bool(real) or self._pieces.ranges is not None)
        if full_output or condition:
            add_detail(settings, full_output, condition)
        found = self._apply(self._prepared.roots, y, key, None, settings, "pick" in settings)
        if not full_output:
            return found[0]
        return root_sets(*found, is_single="pick" not in settings and found[0].ndim == 1)

    def _functions_of(self, key: Any) -> Array | None:
        if key is None:
            return None
        found = function_numbers(key, self._pieces.keys, math.prod(self._pieces.shape))
        if found.min(initial=0) == UNKNOWN:
            warn_of_unknown(key, found)
        return found

    def derivative(self, n: int = 1) -> Curve:
        """Return the n-th derivative as a curve, with the same pieces, keys and mapping.

        Its coefficients are computed in `longdouble` and rounded once, and its bounds and errors
        refer to them. As in scipy, a negative `n` gives an antiderivative.
        """
        derived = object.__new__(type(self))
        derived._pieces = differentiated(self._pieces, operator.index(n))
        derived._prepared = PreparedCurve(derived._pieces)
        return derived

    def antiderivative(self, n: int = 1) -> Curve:
        """Return the n-th antiderivative as a curve; bounds are as in `derivative`.

        That of pieces is continuous, and 0 at the first knot; that of a polynomial or series is 0
        where its own variable is, as in numpy. A term in the power -1 raises ValueError.
        """
        return self.derivative(-operator.index(n))

    @takes_device_arrays
    def integrate(self, a: ArrayLike, b: ArrayLike, *, key: Any = None) -> Array:
        """Return the integral from `a` to `b`; NaN if the curve has no value somewhere between.

        The ends may be infinite, and broadcast as points do. Without `key`, there is an integral
        for each function. The sum is taken in `longdouble`, and has no proved bound.
        """
        return integrate(self._pieces, self._functions_of(key), a, b)

    def extrema(
        self,
        interval: tuple[ArrayLike, ArrayLike] | None = None,
        *,
        key: Any = None,
        backend: Backend = "auto",
        device: int | str | None = None,
        threads: int | None = None,
    ) -> Extrema:
        """Return ``(min, argmin, max, argmax)`` over a closed interval; by default, the domain.

        Ends and knots count, and so do the one-sided limits at a jump. Of values that tie within
        rounding, the smallest x is given. An unbounded curve gives an infinity. The ends and `key`
        are as in `integrate`. All four are NaN if no piece meets the interval, or an invalid one.
        """
        running = running_settings(None, backend, device, threads)
        return find_extrema(self._pieces, self._functions_of(key), interval, running)
