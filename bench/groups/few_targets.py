"""Making a curve from Python and inverting one target, which prepares only the pieces it needs."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator, PPoly

from harness.checks import Agreement
from harness.session import Session, counted
from harness.table import Row
from harness.timing import allocating_side

SCIPY = "scipy's PPoly.solve"
EVALUATING = "making it and evaluating one point"


def _rising_spline(session: Session, pieces: int) -> tuple[PPoly, float, Agreement]:
    """With a target, and the tolerance of 1e-12 on each side's root."""
    x, y = np.cumsum(session.random().uniform(0.5, 1.5, (2, pieces + 1)), axis=1)
    return PchipInterpolator(x, y), 0.618 * float(y[-1]), Agreement(2e-12 * x[-1])


def _one_target(session: Session, horner: Any, pieces: int, against_scipy: bool) -> Iterator[Row]:
    spline, y, agreement = _rising_spline(session, pieces)
    root = spline.solve(y, extrapolate=False)
    agreement.check(root)

    def invert() -> Any:
        return np.atleast_1d(horner.Curve(spline).inverse(y))

    def evaluate() -> Any:
        return np.atleast_1d(horner.Curve(spline)(root[0]))

    sides = [allocating_side("cpu", 1, invert, agreement.check)]
    if against_scipy:
        sides.append(
            allocating_side(SCIPY, 1, lambda: spline.solve(y, extrapolate=False), agreement.check)
        )
    else:
        values = Agreement(1e-11 * y)
        values.check(np.atleast_1d(y))
        sides.append(allocating_side(EVALUATING, 1, evaluate, values.check))
    job = f"Python: make a Curve of {counted(pieces)} cubic pieces and invert one target"
    yield from session.compare(job, "calls/s", sides, 3, {SCIPY: 1, EVALUATING: 0.5})


def rows(session: Session) -> Iterator[Row]:
    horner = session.binding()
    yield from _one_target(session, horner, 1000, against_scipy=True)
    yield from _one_target(session, horner, session.size(1e6), against_scipy=False)
