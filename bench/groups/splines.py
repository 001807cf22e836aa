"""Splines from Python, as users have them, with the allocation of the result counted."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.interpolate import BSpline, PPoly, make_interp_spline

from groups import MILLION
from harness.checks import Agreement, horner_tolerance
from harness.native import Array
from harness.session import Session, counted
from harness.table import Row
from harness.timing import allocating_side

PIECES = 1000
KEYS = 100
# A piece is under 2 long and its coefficients under 1, so its terms or their slopes add up to under
# 17. A quintic's weights are under 1, and its terms in powers add up to under 3^5.
TOLERANCE = horner_tolerance(5, 3**5)

Job = Callable[[], Array]


def _race(
    session: Session, job: str, count: int, ours: Job, peer: tuple[str, Job, float]
) -> Iterator[Row]:
    name, theirs, target = peer
    agreement = Agreement(TOLERANCE)
    sides = [
        allocating_side(side, count / MILLION, run, agreement.check)
        for side, run in (("cpu", ours), (name, theirs))
    ]
    job = f"Python, {job}, {counted(count)} points"
    yield from session.compare(job, "M points/s", sides, 3, {name: target})


def _knots(session: Session, count: int) -> Array:
    return np.cumsum(session.random().uniform(0.05, 2, count))


def _cubic(session: Session, pieces: int, *components: int) -> PPoly:
    return PPoly(
        session.random().uniform(-1, 1, (4, pieces, *components)), _knots(session, pieces + 1)
    )


def _points(session: Session, knots: Array, count: float, is_sorted: bool = True) -> Array:
    x = session.random().uniform(knots[0], knots[-1], session.size(count))
    return np.sort(x) if is_sorted else x


def _evaluation(session: Session, horner: Any) -> Iterator[Row]:
    jobs: list[tuple[str, tuple[int, ...], float, bool, float]] = [
        ("a cubic spline, sorted", (), 4e6, True, 5),
        ("a spline of 3 components, sorted", (3,), 4e6, True, 3),
        ("a spline of 3 components, shuffled", (3,), 4e6, False, 6),
        ("a spline of 100 components, sorted", (100,), 1e5, True, 2),
    ]
    for job, components, count, is_sorted, target in jobs:
        spline = _cubic(session, PIECES, *components)
        x = _points(session, spline.x, count, is_sorted)
        peer = "scipy's PPoly", partial(spline, x), target
        yield from _race(session, job, len(x), partial(horner.Curve(spline), x), peer)
    knots, y = _knots(session, PIECES + 1), session.random().uniform(-1, 1, PIECES + 1)
    x, table = _points(session, knots, 4e6), horner.Curve(make_interp_spline(knots, y, k=1))
    interp = "numpy.interp", lambda: np.asarray(np.interp(x, knots, y)), 3.0
    yield from _race(session, "a linear table, sorted", len(x), partial(table, x), interp)


def _derivative(session: Session, horner: Any) -> Iterator[Row]:
    spline = _cubic(session, PIECES)
    curve, x = horner.Curve(spline), _points(session, spline.x, 4e6, is_sorted=False)
    sides = []
    for name, order in ("cpu", 1), ("its value", 0):
        agreement = Agreement(TOLERANCE)
        agreement.check(spline(x, order))
        run = partial(curve, x, derivative=order)
        sides.append(allocating_side(name, len(x) / MILLION, run, agreement.check))
    job = f"Python, a spline's first derivative, {counted(len(x))} points"
    yield from session.compare(job, "M points/s", sides, 3, {"its value": 0.7})


def _categories(session: Session, horner: Any) -> Iterator[Row]:
    random = session.random()
    rows, names = random.uniform(-1, 1, (KEYS, 5)), [f"probe {i:03}" for i in range(KEYS)]
    x = random.uniform(-1, 1, session.size(4e6))
    codes = random.integers(0, KEYS, len(x))
    by_name = horner.Curve(rows, order="asc", key=names)
    by_number = horner.Curve(rows, order="asc", key=np.arange(KEYS))
    ours = partial(by_name, x, key=pd.Categorical.from_codes(codes, names))
    peer = "integer keys", partial(by_number, x, key=codes), 0.7
    yield from _race(session, f"{KEYS} keys as a Categorical", len(x), ours, peer)


def _making(session: Session, horner: Any) -> Iterator[Row]:
    def make_and_evaluate(spline: Any, x: Array) -> Array:
        return np.asarray(horner.Curve(spline)(x))

    cubic = _cubic(session, session.size(1e6))
    knots = _knots(session, session.size(1e5) + 11)
    quintic = BSpline(knots, session.random().uniform(-1, 1, len(knots) - 6), 5)
    for kind, spline, ends, count, target in (
        ("cubic pieces", cubic, cubic.x, 4e6, 1.0),
        ("spans of a quintic BSpline", quintic, knots[5:-5], 1e6, 0.7),
    ):
        x = _points(session, ends, count)
        job = f"make a Curve of {counted(len(ends) - 1)} {kind} and evaluate, sorted"
        peer = "scipy, evaluating", partial(spline, x), target
        yield from _race(session, job, len(x), partial(make_and_evaluate, spline, x), peer)


def rows(session: Session) -> Iterator[Row]:
    horner = session.binding()
    for jobs in _evaluation, _derivative, _categories, _making:
        yield from jobs(session, horner)
