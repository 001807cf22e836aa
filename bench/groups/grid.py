"""A grid that is never stored, reduced to its statistics: the whole process."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.polynomial import Polynomial

from groups import MILLION
from harness.checks import horner_tolerance, require
from harness.native import Array
from harness.session import Finished, Session, as_option, counted
from harness.table import Row
from harness.timing import Side
from peers import limits

DEGREE = 256
SAMPLES = 100_001
WARM_UP_POINTS = 10_000_000


def statistics_arguments(c: Array, count: int) -> list[object]:
    return ["eval", "-p", as_option(c), "--grid", f"-1:1:{count}", "--stats"]


def check_statistics(c: Array, count: int, finished: Finished) -> None:
    """Against numpy on the same grid if it is small, or else against calculus."""
    row = finished.first_row()
    require((row["count"], row["failed"]) == (str(count), "0"), f"wrong counts in {row}")
    p, magnitude = Polynomial(c), Polynomial(np.abs(c))
    values = p(np.linspace(-1, 1, min(count, SAMPLES)))
    # The grids' points may differ in their last bit.
    allowed = horner_tolerance(len(c), magnitude(1) + magnitude.deriv()(1))
    mean = values.mean()
    if count > SAMPLES:
        # Either grid's extremes, and the trapezium rule, are off by under h^2 max |p''| / 8.
        allowed += (2 / (SAMPLES - 1)) ** 2 * magnitude.deriv(2)(1) / 8
        integral = p.integ(lbnd=-1)(1)
        mean = (integral / 2 * (count - 1) + (p(-1) + p(1)) / 2) / count
    for name, expected in (("min", values.min()), ("max", values.max()), ("mean", mean)):
        require(abs(float(row[name]) - expected) <= allowed, f"{name} is not {expected} in {row}")


def statistics_side(session: Session, backend: str, c: Array, count: int) -> Side:
    def command(points: int) -> list[object]:
        return session.horner(*statistics_arguments(c, points), backend=backend)

    check = partial(check_statistics, c, count)
    warm_up = command(min(count, WARM_UP_POINTS))
    return session.process_side(backend, count / MILLION, command(count), check, warm_up)


def rows(session: Session) -> Iterator[Row]:
    c = session.random().standard_normal(DEGREE + 1)
    count = session.size(1.5e9)
    sides = [statistics_side(session, backend, c, count) for backend in session.contexts]
    sides = [limits.peak_side(session, DEGREE * MILLION), *sides]
    job = f"process: eval --stats, degree {DEGREE}, {counted(count)} points"
    yield from session.compare(job, "M points/s", sides, 2, {limits.PEAK: 0.75})
