"""Arrays as users have them, against their packed twins: from Python, allocation included."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from groups import MILLION
from harness.checks import UNIT_ROUNDOFF, Agreement, horner_tolerance, require
from harness.native import Array
from harness.session import Session, counted
from harness.table import Row
from harness.timing import Side, allocating_side

DEGREE = 4
SAMPLE = 1000
CALLS = 200
NATIVE = "native points"
WHOLE = "a packed array"
ONE = "one polynomial for all"


def _side(name: str, polyval: Callable[..., Array], p: Array, x: Array) -> Side:
    """A sample of the values is checked against numpy's, in double precision."""

    def check(values: Array) -> None:
        at = np.unravel_index(np.linspace(0, values.size - 1, SAMPLE).astype(int), values.shape)
        c = np.array([np.broadcast_to(plane, values.shape)[at] for plane in p], float)
        points = np.broadcast_to(x, values.shape)[at].astype(float)
        allowed = horner_tolerance(DEGREE, 1) * np.polyval(np.abs(c), np.abs(points))
        allowed *= np.finfo(values.dtype).eps / 2 / UNIT_ROUNDOFF
        require(np.all(np.abs(values[at] - np.polyval(c, points)) <= allowed), "the values differ")

    size = np.broadcast(p[0], x).size
    return allocating_side(name, size / MILLION, partial(polyval, p, x), check)


def _other_numbers(counts: Array) -> Iterator[tuple[str, Array, float | None]]:
    yield "uint16 counts", counts, 0.9
    yield "f32 points with f64 coefficients", counts.astype(np.float32), 0.9
    yield "big-endian f64", counts.astype(">f8"), 0.9
    yield "big-endian f32", counts.astype(">f4"), 0.9
    yield "int64", counts.astype(np.int64), None
    records = np.zeros(counts.shape, [("flag", "u1"), ("x", ">f4")])
    records["x"] = counts
    yield "a field of packed records", records["x"], None


def _jobs(session: Session) -> Iterator[tuple[str, Array, Array, str, Array, Array, float | None]]:
    """A name, p and x; then the twin's name, p and x; and a target."""
    random = session.random()
    width = round(session.size(16e6) ** 0.5) // 24 * 24
    counts = random.integers(0, 2**16, (width, width), np.uint16)
    image = counts.astype(float)
    p = random.standard_normal(DEGREE + 1)
    for name, x, target in _other_numbers(counts):
        own = p.astype(np.float32) if name == "big-endian f32" else p
        yield name, own, x, NATIVE, own, counts.astype(own.dtype), target
    yield "a cropped image", p, image[8:-8, 8:-8], "the whole one", p, image, 0.85
    yield "R, G and B of RGBA", p, image.reshape(-1, 4)[:, :3], WHOLE, p, image, None
    for name, channels in ("8 interleaved channels", 8), ("R, G and B", 3):
        x = image.reshape(width, -1, channels)
        each = random.standard_normal((DEGREE + 1, channels))
        yield f"a polynomial for each of {name}", each, x, ONE, p, x, 0.7


def _small_series(session: Session, horner: Any) -> Iterator[Row]:
    random = session.random()
    series = np.polynomial.Chebyshev(random.standard_normal(DEGREE + 1), domain=[0.1, 7])
    x = random.uniform(0.1, 7, 10)
    # numpy rounds the mapping, and the slope of T_k is at most k^2.
    agreement = Agreement(horner_tolerance(DEGREE, 4 * DEGREE**2 * np.abs(series.coef).sum()))

    def side(name: str, call: Callable[[], Array]) -> Side:
        def run() -> None:
            for _ in range(CALLS):
                call()

        return Side(name, CALLS / 1e3, run, lambda: agreement.check(call()))

    peer = "calling it"
    sides = [side("cpu", partial(horner.polyval, series, x)), side(peer, partial(series, x))]
    job = "Python polyval, a numpy Chebyshev series at 10 points"
    yield from session.compare(job, "k calls/s", sides, 5, {peer: 1})


def rows(session: Session) -> Iterator[Row]:
    horner = session.binding()
    for name, p, x, twin, twin_p, twin_x, target in _jobs(session):
        sides = [_side("cpu", horner.polyval, p, x), _side(twin, horner.polyval, twin_p, twin_x)]
        job = f"Python polyval, degree {DEGREE}, {counted(x.size)}: {name}"
        yield from session.compare(job, "M points/s", sides, 7, {twin: target or 0.5})
    yield from _small_series(session, horner)
