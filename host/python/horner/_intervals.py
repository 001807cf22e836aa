"""Which pieces of a curve an interval meets."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arrays import Array, numbered, numbers
from ._labels import as_numpy
from ._pieces import Pieces, prepare
from ._status import Status


class Ranges(NamedTuple):
    """Of every piece, without slight overlaps. A polynomial is one piece on the whole line."""

    lows: Array
    highs: Array
    first_pieces: Array  # of each function, and then the count of pieces

    def extrapolated(self) -> "Ranges":
        lows, highs = self.lows.copy(), self.highs.copy()
        lows[self.first_pieces[:-1]], highs[self.first_pieces[1:] - 1] = -np.inf, np.inf
        return Ranges(lows, highs, self.first_pieces)


def ranges_of(pieces: Pieces) -> Ranges:
    if pieces.ranges is None or pieces.first_pieces is None:
        count = numbered(pieces.shape).size
        return Ranges(np.full(count, -np.inf), np.full(count, np.inf), np.arange(count + 1))
    lows, highs = pieces.ranges.T
    previous_highs = np.roll(highs, 1)
    previous_highs[pieces.first_pieces[:-1]] = -np.inf
    return Ranges(np.maximum(lows, previous_highs), highs, pieces.first_pieces)


def _has_valid_ranges(pieces: Pieces, functions: Array) -> Array:
    """The library judges them, on a curve of zeros. A function is -1 for an unknown key."""
    is_known: Array = functions >= 0
    if pieces.ranges is None or pieces.shape == pieces.value_shape:  # its making checked them
        return is_known
    zeros = np.zeros((len(pieces.ranges), 1))
    curve = prepare(
        Pieces(zeros, ranges=pieces.ranges, first_pieces=pieces.first_pieces), float, False
    )
    settings = {"keys": functions.astype(np.int32), "detail": _native.EXTRA}
    statuses = _native.curve_evaluate(curve[0], 0, np.zeros(len(functions)), None, settings)[3]
    is_valid: Array = is_known & (statuses != Status.INVALID)
    return is_valid


class Intervals(NamedTuple):
    """Flat arrays. An interval with NaN for its ends has no answer."""

    functions: Array
    lows: Array
    highs: Array

    def take(self, rows: Array | slice) -> "Intervals":
        return Intervals(*(column[rows] for column in self))


def read_intervals(
    pieces: Pieces, functions: Array | None, low: Any, high: Any
) -> tuple[Intervals, tuple[int, ...]]:
    """Broadcasts the ends with the functions as a call does its points, and gives that shape."""
    ends = [numbers("an end of the interval", as_numpy(end)) for end in (low, high)]
    if any(end.dtype.kind == "c" for end in ends):
        raise TypeError("the ends of an interval are real numbers")
    if functions is None:
        functions = numbered(pieces.shape)
        ends = [end[(..., *[None] * len(pieces.value_shape))] for end in ends]
    shape = np.broadcast_shapes(functions.shape, *(end.shape for end in ends))
    chosen, lows, highs = (np.broadcast_to(array, shape).ravel() for array in (functions, *ends))
    has_answer = _has_valid_ranges(pieces, chosen) & ~np.isnan(lows) & ~np.isnan(highs)
    ends = [np.where(has_answer, end.astype(float), np.nan) for end in (lows, highs)]
    return Intervals(np.maximum(chosen, 0), *ends), shape


class Parts(NamedTuple):
    """Intervals, cut where a periodic curve starts again and moved into its first period."""

    intervals: Intervals
    wholes: Array  # the interval that each was cut from
    shifts: Array  # from each to its first place in that interval
    repeats: Array  # how many times it lies there


def parts_of(pieces: Pieces, intervals: Intervals) -> Parts:
    """The intervals ascend."""
    functions, lows, highs = intervals
    wholes, ones = np.arange(len(lows)), np.ones(len(lows))
    if pieces.extrapolate != "periodic" or pieces.ranges is None:
        return Parts(intervals, wholes, 0 * ones, ones)
    start, end = pieces.ranges[0, 0], pieces.ranges[-1, 1]
    (first, low), (last, high) = (np.divmod(x - start, end - start) for x in (lows, highs))
    low, high = np.minimum(start + low, end), np.minimum(start + high, end)
    is_cut = ~(first == last)
    head = low, np.where(is_cut, end, high), first, ones
    middle = start * ones, end * ones, first + 1, last - first - 1
    tail = start * ones, high, last, is_cut
    lows, highs, periods, repeats = map(np.concatenate, zip(head, middle, tail, strict=True))
    kept = np.flatnonzero(repeats > 0)
    wholes = np.tile(wholes, 3)[kept]
    parts = Intervals(functions[wholes], lows[kept], highs[kept])
    return Parts(parts, wholes, periods[kept] * (end - start), repeats[kept])


def _bisect(begin: Array, end: Array, is_before: Callable[[Array], Array]) -> Array:
    """For each search, the first piece from `begin` on that is not before its goal; or `end`."""
    while (is_open := begin < end).any():
        middle = np.where(is_open, (begin + end) // 2, 0)
        goes_up = is_open & is_before(middle)
        begin, end = np.where(goes_up, middle + 1, begin), np.where(is_open & ~goes_up, middle, end)
    return begin


def pieces_met(ranges: Ranges, intervals: Intervals, touching: bool) -> tuple[Array, Array]:
    """The first piece that each interval meets, and one past the last; none if it is NaN.

    `touching` says whether a piece counts that has only an end in common with the interval.
    """
    functions, lows, highs = intervals
    first, stop = ranges.first_pieces[functions], ranges.first_pieces[functions + 1]
    ends_before, starts_before = (np.less, np.less_equal) if touching else (np.less_equal, np.less)
    begin = _bisect(first, stop, lambda i: ends_before(ranges.highs[i], lows))
    stop = np.where(lows <= highs, stop, begin)
    return begin, _bisect(begin, stop, lambda i: starts_before(ranges.lows[i], highs))
