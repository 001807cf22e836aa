"""`auto` against the best forced backend, from one point to a billion."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from groups.grid import statistics_side
from harness.checks import Agreement
from harness.native import Array
from harness.session import Session, counted
from harness.table import Row
from harness.timing import Figure, Side, race

# High enough that the largest job makes `auto` look for a device, which is its worst case.
DEGREE = 128
TARGET = 1.15
MOST_REFERENCE_POINTS = 10_000  # it has lost by far before that


def _backends(session: Session, count: int) -> list[str]:
    return ["auto", *session.contexts, *(["reference"] if count <= MOST_REFERENCE_POINTS else [])]


def _row(job: str, unit: str, rates: Mapping[str, Figure], numerator: float) -> Row:
    best = max((name for name in rates if name != "auto"), key=lambda name: rates[name].value)
    ours, theirs = ({"cpu": rates[name].inverse(numerator)} for name in ("auto", best))
    return Row(job, unit, ours, f"--backend {best}", theirs, TARGET, is_cost=True)


def _calls(session: Session, c: Array, count: int) -> Row:
    """Calls on a context that is already in use, so that no start-up counts."""
    x = session.random().uniform(-1, 1, count)
    values = np.empty_like(x)
    check = partial(Agreement().check_and_spoil, values)  # every backend gives the same bits
    calls = max(1, min(200, 1_000_000 // count))
    contexts = {
        name: session.contexts.get(name) or session.new_context(name)
        for name in _backends(session, count)
    }
    sides = [
        Side(name, calls, partial(context.evaluate, c, x, values, calls=calls), check)
        for name, context in contexts.items()
    ]
    job = f"auto: a call on {counted(count)} point{'s' * (count > 1)}, degree {DEGREE}"
    return _row(job, "µs", race(sides, session.rounds(9)), 1e6)


def _process(session: Session, c: Array, count: int) -> Row:
    sides = [statistics_side(session, name, c, count) for name in _backends(session, count)]
    rates = race(sides, session.rounds(3 if count >= 1e8 else 9))
    job = f"auto: process on {counted(count)} point{'s' * (count > 1)}, degree {DEGREE}"
    return _row(job, "ms", rates, count / 1e3)


def rows(session: Session) -> Iterator[Row]:
    c = session.random().standard_normal(DEGREE + 1)
    for count in (1, 1000, 100_000, session.size(1e7)):
        yield _calls(session, c, count)
    for count in (1, 1000, 1_000_000, session.size(1e8), session.size(1e9)):
        yield _process(session, c, count)
