"""A long series with one root that the kernels cannot pin down, against its easy twin."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.polynomial import Chebyshev

from harness.checks import require
from harness.native import Array
from harness.session import Session
from harness.table import Row
from harness.timing import Side, allocating_side

FREQUENCY, DEGREE = 200, 300


def _sides(session: Session, phase: float) -> list[Side]:
    series = Chebyshev.interpolate(lambda t: np.sin(FREQUENCY * t + phase), DEGREE)

    def check(roots: Array) -> None:
        """The series is within 1e-12 of the sine, whose slope at a root is FREQUENCY."""
        inner = np.sort(roots.real[(roots.imag == 0) & (np.abs(roots) < 0.5)])
        expected = (np.pi * np.arange(-FREQUENCY, FREQUENCY) - phase) / FREQUENCY
        expected = expected[np.abs(expected) < 0.5]
        require(len(inner) == len(expected), "some roots are missing")
        require(np.abs(inner - expected).max() < 1e-12 / FREQUENCY, "the roots are not the sine's")

    find = partial(session.binding().roots, series)
    return [
        allocating_side(backend, 1, partial(find, backend=backend), check)
        for backend in session.contexts
    ]


def rows(session: Session) -> Iterator[Row]:
    hard, easy = session.race_jobs([_sides(session, 0), _sides(session, 0.3)], 9)
    job = f"all roots of sin({FREQUENCY}t) as a Chebyshev series of degree {DEGREE}"
    yield Row(job, "calls/s", hard, f"sin({FREQUENCY}t + 0.3)", easy, 0.3)
