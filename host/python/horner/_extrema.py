"""The least and greatest value of a curve.

Each is at an end of a piece or of the interval, at a pole, or at a root of the derivative.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arguments import Settings, choice, two_ends
from ._arrays import Array
from ._intervals import Intervals, Ranges, parts_of, pieces_met, ranges_of, read_intervals
from ._pieces import Pieces
from ._series import Series, form_of, series_of
from ._status import Status, warn_of_doubts

_EPSILON = np.finfo(float).eps
_PIECES_AT_ONCE = 1 << 17
_ROOTS_WERE_LOST = Status.NO_CONVERGENCE, Status.OVERFLOW


class Extrema(NamedTuple):
    """The least value and the x at which the curve has it, then the same of the greatest."""

    min: Array
    argmin: Array
    max: Array
    argmax: Array


class _Candidates(NamedTuple):
    rows: Array  # which series or interval each belongs to
    x: Array
    values: Array
    bounds: Array  # on what rounding, as of the coefficients, could do to each value


def _evaluated(series: Series, points: Array, settings: Settings) -> tuple[Array, Array]:
    """Each series at its point, correctly rounded; and the bound of plain arithmetic there."""
    terms = series.terms.astype(float)
    plain = settings | {"ascending": 1, "basis": series.basis, "lowest_power": series.lowest_power}
    rounded = plain | {"accuracy": choice("accuracy", "rounded")}
    bounds = _native.evaluate(terms, -1, points, None, plain | {"detail": _native.FULL})[1]
    return _native.evaluate(terms, -1, points, None, rounded)[0], bounds


def _at_ends(series: Series, x: Array, side: int, settings: Settings) -> _Candidates:
    """An end at infinity or at a pole has a limit, from that side."""
    values, bounds = _evaluated(series, x, settings)
    lacking = ~np.isfinite(values)
    values[lacking] = series.take(lacking).limits_at(x[lacking], side)
    return _Candidates(np.arange(len(x)), x, values, np.where(lacking, 0, bounds))


def _at_poles(series: Series, lows: Array, highs: Array, side: int) -> _Candidates:
    rows = np.flatnonzero(series.has_pole & (lows < series.offsets) & (series.offsets < highs))
    poles = series.offsets[rows]
    limits = series.take(rows).limits_at(poles, side)
    return _Candidates(rows, poles.astype(float), limits.astype(float), np.zeros(len(rows)))


def _roots_of_derivative(series: Series, t: Array, u: Array, running: Settings) -> Array:
    """In t, between t and u, padded with NaN. A negative lowest power changes no root."""
    slope = series.derivative_in_t()
    is_huge = abs(slope.terms).max(axis=1, keepdims=True) > np.finfo(float).max
    terms = np.where(is_huge, slope.terms / 2.0**64, slope.terms).astype(float)
    settings = running | {"ascending": 1, "basis": slope.basis, "detail": _native.FULL}
    settings.update(lowest_power=int(slope.lowest_power > 0), has_interval=1)
    settings.update(lows=np.minimum(t, u).astype(float), highs=np.maximum(t, u).astype(float))
    found = _native.roots(terms, -1, None, None, settings)
    counts = np.bincount(found[4], minlength=len(Status))
    warn_of_doubts(lambda status: int(counts[status]) * (status in _ROOTS_WERE_LOST), len(terms))
    roots: Array = found[0]
    return roots


def _at_stationary_points(
    series: Series, lows: Array, highs: Array, running: Settings
) -> _Candidates:
    """They are found and evaluated in t, since floats may be far coarser in x."""
    roots = _roots_of_derivative(
        series, series.variable_at(lows), series.variable_at(highs), running
    )
    rows, slots = np.nonzero(np.isfinite(roots) & ~(series.has_pole[:, None] & (roots == 0)))
    t, owners, highs = roots[rows, slots], series.take(rows), highs[rows]
    x = np.clip((owners.offsets + owners.scales * t).astype(float), lows[rows], highs)
    # A spline that turns at a knot turns just before it once its coefficients are rounded.
    is_at_knot = highs - x <= 16 * _EPSILON * abs(owners.scales * t)
    return _Candidates(rows, np.where(is_at_knot, highs, x), *_evaluated(owners, t, running))


def _holds_point(pieces: Pieces, ranges: Ranges, numbers: Array, x: Array) -> Array:
    """Whether x, which is in the range of each piece, is not a knot that its neighbour owns."""
    if pieces.knots_to_upper:
        is_outermost = np.isin(numbers + 1, ranges.first_pieces)
        neighbours_end = ranges.lows.take(numbers + 1, mode="clip")
    else:
        is_outermost, neighbours_end = (
            np.isin(numbers, ranges.first_pieces),
            ranges.highs[numbers - 1],
        )
    holds: Array = is_outermost | (neighbours_end != x)
    return holds


def _candidates(
    pieces: Pieces, ranges: Ranges, intervals: Intervals, running: Settings
) -> Iterator[_Candidates]:
    begin, end = pieces_met(ranges, intervals, touching=True)
    counts = end - begin
    rows = np.repeat(np.arange(len(counts)), counts)
    numbers = np.arange(len(rows)) + (end - np.cumsum(counts))[rows]
    lows = np.maximum(ranges.lows[numbers], intervals.lows[rows])
    highs = np.minimum(ranges.highs[numbers], intervals.highs[rows])
    counts_too = (lows < highs) | _holds_point(pieces, ranges, numbers, lows)
    rows, numbers, lows, highs = (array[counts_too] for array in (rows, numbers, lows, highs))
    for places, series in series_of(pieces, numbers):
        low, high, mapped = lows[places], highs[places], running | form_of(pieces, numbers[places])
        for found in (
            _at_ends(series, low, 1, mapped),
            _at_ends(series, high, -1, mapped),
            _at_poles(series, low, high, -1),
            _at_poles(series, low, high, 1),
            _at_stationary_points(series, low, high, running),
        ):
            yield found._replace(rows=rows[places[found.rows]])


def _least_in_rows(count: int, rows: Array, values: Array) -> Array:
    """NaN for a row that has a NaN, or no value."""
    least = np.full(count, np.nan)
    least[rows] = np.inf
    np.minimum.at(least, rows, values)
    return least


def _least(count: int, found: _Candidates) -> tuple[Array, Array]:
    """The least value of each row, and the smallest x whose value ties with it.

    Values tie if rounding could have set them apart. Where terms cancel, a bound can exceed real
    differences, so it counts only up to a few units in the last place of the row's largest value.
    """
    rows, x, values, bounds = found
    sizes = -_least_in_rows(count, rows, -np.where(np.isfinite(values), abs(values), 0))
    slack = np.fmin(bounds, 4 * _EPSILON * sizes[rows])
    ties = values - slack <= _least_in_rows(count, rows, values + slack)[rows]
    return _least_in_rows(count, rows, values), _least_in_rows(count, rows[ties], x[ties])


def _extrema(pieces: Pieces, ranges: Ranges, intervals: Intervals, running: Settings) -> Array:
    """The four fields of `Extrema`, each with an entry for each interval."""
    count, parts = len(intervals.lows), parts_of(pieces, intervals)
    begin, end = pieces_met(ranges, parts.intervals, touching=True)
    if count > 1 and np.sum(end - begin) > _PIECES_AT_ONCE:
        halves = intervals.take(slice(count // 2)), intervals.take(slice(count // 2, None))
        return np.hstack([_extrema(pieces, ranges, half, running) for half in halves])
    groups = list(_candidates(pieces, ranges, parts.intervals, running))
    if not groups:
        return np.full((4, count), np.nan)
    found = _Candidates(*map(np.concatenate, zip(*groups, strict=True)))
    rows = parts.wholes[found.rows]
    x = np.clip(found.x + parts.shifts[found.rows], intervals.lows[rows], intervals.highs[rows])
    least, where_least = _least(count, _Candidates(rows, x, found.values, found.bounds))
    negated, where_greatest = _least(count, _Candidates(rows, x, -found.values, found.bounds))
    return np.stack([least, where_least, -negated, where_greatest])


def _within_domain(pieces: Pieces, intervals: Intervals) -> Intervals:
    """For intervals on the whole line. Pieces need no limit, if they are not extrapolated."""
    if pieces.ranges is not None or pieces.domain is None:
        return intervals
    lows, highs = (np.broadcast_to(end, pieces.shape).ravel() for end in pieces.domain)
    return intervals._replace(
        lows=np.maximum(intervals.lows, lows[intervals.functions]),
        highs=np.minimum(intervals.highs, highs[intervals.functions]),
    )


def _within_two_periods(ranges: Ranges, intervals: Intervals) -> Intervals:
    """An infinite interval has no first period, so one that is nearest its other end stands in."""
    period = ranges.highs[-1] - ranges.lows[0]
    last_start = np.where(np.isinf(intervals.highs), ranges.lows[0], intervals.highs - period)
    lows = np.where(intervals.lows == -np.inf, last_start, intervals.lows)
    return intervals._replace(lows=lows, highs=np.minimum(intervals.highs, lows + 2 * period))


def find_extrema(
    pieces: Pieces, functions: Array | None, interval: Any, running: Settings
) -> Extrema:
    if pieces.coefficients.dtype.kind == "c":
        raise TypeError("complex values have no least and greatest")
    ends = (-np.inf, np.inf) if interval is None else two_ends("interval", interval)
    intervals, shape = read_intervals(pieces, functions, *ends)
    if np.any(intervals.lows > intervals.highs):
        raise ValueError("interval must be (low, high), and its low end is above its high end")
    ranges = ranges_of(pieces)
    with np.errstate(all="ignore"):
        if pieces.extrapolate == "periodic":
            intervals = _within_two_periods(ranges, intervals)
        elif interval is None:
            intervals = _within_domain(pieces, intervals)
        elif pieces.extrapolate:
            ranges = ranges.extrapolated()
        found = _extrema(pieces, ranges, intervals, running)
    return Extrema(*(field.reshape(shape)[()] for field in found))
