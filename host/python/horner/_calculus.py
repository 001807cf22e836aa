"""The derivatives, antiderivatives and integrals of a curve."""

from dataclasses import replace
from typing import Any

import numpy as np

from ._arrays import Array
from ._intervals import Intervals, Ranges, parts_of, pieces_met, ranges_of, read_intervals
from ._pieces import Pieces
from ._series import Series, series_of

# All the pieces of a curve: the numbers of those of one length, and their series.
_Groups = list[tuple[Array, Series]]


def _sums_before(terms: Array, first_pieces: Array, from_top: bool) -> Array:
    """For each piece, the sum of the terms of the pieces before it in its function."""
    sums = np.zeros_like(terms)
    counts = np.diff(first_pieces)
    for count in np.unique(counts):
        rows = first_pieces[:-1][counts == count, None] + np.arange(count)[:: -1 if from_top else 1]
        sums[rows[:, 1:]] = np.cumsum(terms[rows[:, :-1]], axis=1)
    return sums


def _join_pieces(groups: _Groups, ranges: Ranges, from_top: bool) -> None:
    """Adds to each piece the constant that makes its function continuous and start from 0.

    An end at which a piece is unbounded counts as one at which it is 0.
    """
    at_ends = np.empty((2, len(ranges.lows)), np.longdouble)
    for numbers, series in groups:
        at_ends[0, numbers] = series.limits_at(ranges.lows[numbers], 1)
        at_ends[1, numbers] = series.limits_at(ranges.highs[numbers], -1)
    at_ends[np.isinf(at_ends)] = 0
    at_start, at_end = at_ends[::-1] if from_top else at_ends
    constants = _sums_before(at_end - at_start, ranges.first_pieces, from_top) - at_start
    for numbers, series in groups:
        series.terms[:, -series.lowest_power] += constants[numbers]


def _rounded(groups: _Groups, like: Pieces) -> Pieces:
    """The curve with these coefficients, in the precision of `like`."""
    given = like.coefficients.dtype
    is_single = given in (np.float16, np.float32, np.complex64)
    dtype = np.result_type(np.float32 if is_single else float, 1j if given.kind == "c" else 1.0)
    form = like.form
    if groups and (groups[0][1].lowest_power != 0 or "lowest_power" in form):
        form = form | {"lowest_power": groups[0][1].lowest_power}
    if like.starts is None:
        terms = groups[0][1].terms.astype(dtype)
        shape = *like.coefficients.shape[:-1], terms.shape[1]
        return replace(like, coefficients=terms.reshape(shape), form=form)
    starts = np.zeros_like(like.starts)
    for numbers, series in groups:
        starts[numbers + 1] = series.terms.shape[1]
    starts = np.cumsum(starts)
    coefficients = np.empty(starts[-1], dtype)
    for numbers, series in groups:
        coefficients[starts[numbers, None] + np.arange(series.terms.shape[1])] = series.terms
    return replace(like, coefficients=coefficients, starts=starts, form=form)


def differentiated(pieces: Pieces, order: int) -> Pieces:
    """The derivative of that order or, for a negative order, the antiderivative."""
    ranges, lowest_power = ranges_of(pieces), pieces.form.get("lowest_power", 0)
    if lowest_power >= 0:  # all later derivatives are 0 too
        order = min(order, lowest_power + pieces.degree + 1)
    with np.errstate(all="ignore"):
        groups = list(series_of(pieces, np.arange(len(ranges.lows))))
        for _ in range(order):
            groups = [(numbers, series.derivative()) for numbers, series in groups]
        for _ in range(-order):
            groups = [(numbers, series.antiderivative()) for numbers, series in groups]
            if pieces.ranges is not None:
                _join_pieces(groups, ranges, pieces.breaks_fall)
    found = _rounded(groups, pieces)
    is_no_longer_periodic = order < 0 and pieces.extrapolate == "periodic"
    return replace(found, extrapolate=False) if is_no_longer_periodic else found


def _within_pieces(pieces: Pieces, numbers: Array, lows: Array, highs: Array) -> Array:
    found = np.zeros(len(numbers), np.result_type(pieces.coefficients.dtype, np.longdouble))
    for places, series in series_of(pieces, numbers):
        found[places] = series.integrals(lows[places], highs[places])
    return found


def _sums_between(terms: Array, begin: Array, end: Array) -> Array:
    """Each sum of terms[begin:end], from the sums of aligned blocks of 1, 2, 4, ... terms.

    A difference of running sums would lose a small tail, and let a NaN spoil all that follows it.
    """
    sums = np.zeros(len(begin), terms.dtype)
    while (is_open := begin < end).any():
        takes_first, takes_last = is_open & (begin % 2 == 1), is_open & (end % 2 == 1)
        sums[takes_first] += terms[begin[takes_first]]
        sums[takes_last] += terms[end[takes_last] - 1]
        begin, end, terms = (begin + 1) // 2, end // 2, terms[:-1:2] + terms[1::2]
    return sums


def _over_whole_pieces(pieces: Pieces, ranges: Ranges, begin: Array, end: Array) -> Array:
    """The integral over each run of pieces. A piece that lies in no run is not read."""
    count, is_run = len(ranges.lows), begin < end
    opened, closed = (np.bincount(side[is_run], minlength=count + 1) for side in (begin, end))
    used = np.flatnonzero(np.cumsum(opened - closed))
    integrals = _within_pieces(pieces, used, ranges.lows[used], ranges.highs[used])
    terms = np.zeros(count, integrals.dtype)
    terms[used] = integrals
    return _sums_between(terms, begin, end)


def _over_intervals(pieces: Pieces, ranges: Ranges, intervals: Intervals) -> Array:
    """The intervals ascend. One that the pieces do not cover gives NaN."""
    begin, end = pieces_met(ranges, intervals, touching=False)
    met = np.flatnonzero(begin < end)
    first, last, (_, lows, highs) = begin[met], end[met] - 1, intervals.take(met)
    head_ends = np.minimum(highs, ranges.highs[first])
    sums = _within_pieces(pieces, first, lows, head_ends)
    sums += _over_whole_pieces(pieces, ranges, first + 1, last)
    has_tail = first < last
    tails = last[has_tail]
    sums[has_tail] += _within_pieces(pieces, tails, ranges.lows[tails], highs[has_tail])
    gaps_before = np.cumsum(ranges.lows != np.roll(ranges.highs, 1))
    is_covered = (ranges.lows[first] <= lows) & (highs <= ranges.highs[last])
    is_covered &= gaps_before[first] == gaps_before[last]
    found = np.full(len(begin), np.nan, sums.dtype)
    found[met[is_covered]] = sums[is_covered]
    return np.where(intervals.lows == intervals.highs, 0, found)


def integrate(pieces: Pieces, functions: Array | None, a: Any, b: Any) -> Array:
    (chosen, starts, ends), shape = read_intervals(pieces, functions, a, b)
    ranges = ranges_of(pieces).extrapolated() if pieces.extrapolate is True else ranges_of(pieces)
    with np.errstate(all="ignore"):
        ascending = Intervals(chosen, np.minimum(starts, ends), np.maximum(starts, ends))
        parts = parts_of(pieces, ascending)
        of_parts = _over_intervals(pieces, ranges, parts.intervals) * parts.repeats
        sums = np.zeros(len(chosen), of_parts.dtype)
        np.add.at(sums, parts.wholes, of_parts)
        signed = np.where(starts > ends, -sums, sums).reshape(shape)
        found: Array = signed.astype(complex if sums.dtype.kind == "c" else float)[()]
    return found
