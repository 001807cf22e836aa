"""scipy's PPoly, BPoly and BSpline as pieces, read from their attributes alone."""

import functools
import math
from fractions import Fraction
from typing import Any

import numpy as np

from . import _native
from ._arguments import Settings, choice
from ._arrays import Array, packed
from ._pieces import Pieces

# From Bernstein's basis to powers, the sum of the terms' sizes, and so the rounding error, can grow
# by 3^degree. Beyond this degree a piece becomes a Chebyshev series, where the growth is linear.
_HIGHEST_DEGREE_IN_POWERS = 5


def spline_kind(source: object) -> str | None:
    names = (kind.__name__ for kind in type(source).__mro__ if kind.__module__.startswith("scipy."))
    return next((name for name in names if name in ("PPoly", "BPoly", "BSpline")), None)


def _extended(numbers: list[list[Fraction]]) -> Array:
    """Rationals in numpy's widest floats."""
    high = np.array(numbers, float)
    low = [[float(n - Fraction(float(n))) for n in row] for row in numbers]
    wide: Array = high.astype(np.longdouble) + np.array(low)
    return wide


@functools.cache
def _bernstein_to_powers(degree: int) -> Array:
    """Row i holds the coefficients of B_i(s) in powers of s."""
    terms = range(degree + 1)
    return _extended(
        [
            [Fraction((-1) ** (i + j) * math.comb(degree, j) * math.comb(j, i)) for j in terms]
            for i in terms
        ]
    )


@functools.cache
def _bernstein_to_chebyshev(degree: int) -> Array:
    """Row i holds those of B_i((t + 1) / 2) = C(n, i) (1 + t)^i (1 - t)^(n - i) / 2^n in T_k(t).

    With t = cos a and z = exp(ia), 2(1 + t) = (z + 1)^2 / z and 2(1 - t) = -(z - 1)^2 / z. So the
    row is read off the integer polynomial (z + 1)^2i (z - 1)^(2n - 2i), as 2 T_k = z^k + z^-k.
    """
    rows = []
    for i in range(degree + 1):
        rising, falling = 2 * i, 2 * (degree - i)
        product = np.convolve(
            np.array([math.comb(rising, k) for k in range(rising + 1)], object),
            np.array([(-1) ** k * math.comb(falling, k) for k in range(falling + 1)], object),
        )
        factor = Fraction((-1) ** (degree - i) * math.comb(degree, i), 4**degree)
        rows.append([factor * product[degree + k] * (2 if k else 1) for k in range(degree + 1)])
    return _extended(rows)


def _over_power(terms: Array, widths: Array, power: int) -> Array:
    """Quotients that round to the same float64 as terms / widths**power does.

    The power would take longer than the rest of the conversion. So a product stands in
    for it, except where its few roundings might change the float64.
    """
    quotients: Array = terms / functools.reduce(np.multiply, [widths] * power)
    if power > 2:
        margin = 8 * np.finfo(np.longdouble).eps
        with np.errstate(over="ignore"):
            below, above = ((quotients * (1 + side * margin)).astype(float) for side in (-1, 1))
        functions, places = np.nonzero(below != above)
        quotients[functions, places] = terms[functions, places] / widths[places] ** np.array(
            [power]
        )
    return quotients


def _in_powers(bernstein: Array, widths: Array) -> Array | None:
    """In powers of x minus the low end; None if a coefficient would overflow or underflow."""
    degree = bernstein.shape[-1] - 1
    wide = np.dot(bernstein.reshape(-1, degree + 1), _bernstein_to_powers(degree))
    wide = wide.reshape(bernstein.shape)
    for power in range(1, degree + 1):
        wide[..., power] = _over_power(wide[..., power], widths, power)
    with np.errstate(over="ignore"):
        powers: Array = wide.astype(float)
    is_normal = (abs(powers) > np.finfo(float).tiny) & (abs(powers) < np.finfo(float).max)
    others = wide[~is_normal]
    return None if np.any(np.isfinite(others) & (others != 0)) else powers


def _from_bernstein(bernstein: Array, lows: Array, highs: Array) -> tuple[Array, Settings]:
    """For an array (functions, pieces, degree + 1). The sums are rounded to float64 once."""
    degree = bernstein.shape[-1] - 1
    if degree == 0:
        return bernstein.astype(float), {"offsets": lows}
    wide = bernstein.astype(np.longdouble, copy=False)
    if degree <= _HIGHEST_DEGREE_IN_POWERS:
        powers = _in_powers(wide, highs.astype(np.longdouble) - lows)
        if powers is not None:
            return powers, {"offsets": lows}
    form = {"basis": choice("basis", "chebyshev"), "domain_lows": lows, "domain_highs": highs}
    return (wide @ _bernstein_to_chebyshev(degree)).astype(float), form


def _kept_pieces(breaks: Array, keeps_outer: bool) -> Array:
    """The numbers of the pieces that have a length, and perhaps of the outer two in any case.

    scipy uses the last piece at the last breakpoint, and the outer two beyond the ends, even if
    they have no length. That has a meaning only for a constant or for powers of x.
    """
    is_kept = breaks[:-1] != breaks[1:]
    if not is_kept.any():
        raise ValueError("the breakpoints of the spline are all equal")
    is_kept[[0, -1]] |= keeps_outer
    return np.flatnonzero(is_kept)


def _read_bspline(spline: Any, given: Array) -> tuple[Array, Settings, Array]:
    knots, degree = np.asarray(spline.t, float), int(spline.k)
    spans = degree + _kept_pieces(knots[degree : len(knots) - degree], keeps_outer=degree == 0)
    lows, highs = knots[spans], knots[spans + 1]
    weights = given.reshape(len(given), -1).T
    bernstein = packed(weights[:, spans[:, None] + np.arange(-degree, 1)], np.longdouble)
    _native.to_bernstein(packed(knots, float), packed(spans, np.int64), bernstein)
    return *_from_bernstein(bernstein, lows, highs), np.stack([lows, highs], axis=-1)


def _read_pieces(spline: Any, given: Array, kind: str) -> tuple[Array, Settings, Array]:
    """scipy writes piece i from x[i] to x[i + 1], whether the breakpoints rise or fall."""
    breaks = np.array(spline.x, float)
    kept = _kept_pieces(breaks, keeps_outer=kind == "PPoly" or len(given) == 1)
    starts, ends, terms = breaks[:-1], breaks[1:], given.reshape(*given.shape[:2], -1).T
    if len(kept) < len(starts):
        starts, ends, terms = starts[kept], ends[kept], terms[:, kept]
    rising = 1 if breaks[0] < breaks[-1] else -1
    ranges = np.stack([starts, ends], axis=-1)[::rising, ::rising]
    if kind == "PPoly":
        return terms[:, ::rising, ::-1].astype(float), {"offsets": starts[::rising]}, ranges
    return *_from_bernstein(terms[:, ::rising, ::rising], ranges[:, 0], ranges[:, 1]), ranges


def _for_each_function(value: Any, functions: int) -> Any:
    return value if functions == 1 or np.ndim(value) == 0 else np.tile(value.T, functions).T


def read_spline(spline: Any, kind: str) -> Pieces:
    given = np.asarray(spline.c)
    if given.dtype.kind == "c":
        raise TypeError("the spline is complex; make a curve of its real and its imaginary part")
    if kind == "BSpline":
        coefficients, form, ranges = _read_bspline(spline, given)
    else:
        coefficients, form, ranges = _read_pieces(spline, given, kind)
    falls = kind != "BSpline" and bool(spline.x[0] > spline.x[-1])
    functions, count, width = coefficients.shape
    return Pieces(
        coefficients.reshape(-1, width),
        {name: _for_each_function(value, functions) for name, value in form.items()},
        ranges=_for_each_function(ranges, functions),
        first_pieces=count * np.arange(functions + 1),
        knots_to_upper=not falls,
        breaks_fall=falls,
        extrapolate="periodic" if spline.extrapolate == "periodic" else bool(spline.extrapolate),
        value_shape=given.shape[1 if kind == "BSpline" else 2 :],
        point_axis=int(spline.axis),
    )
