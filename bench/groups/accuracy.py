"""What compensated and correctly rounded evaluation cost, where the values are well-conditioned."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from harness.checks import Agreement, horner_tolerance
from harness.session import Session, counted
from harness.table import Row, rung_shares
from harness.timing import Side, race

DEGREE = 64
TARGETS = {"compensated": 7, "rounded": 9}


def rows(session: Session) -> Iterator[Row]:
    random = session.random()
    c = random.uniform(0.5, 1, DEGREE + 1)
    x = random.uniform(0, 1, session.size(4e6))
    values = np.empty_like(x)
    check = partial(Agreement(horner_tolerance(DEGREE, c.sum())).check_and_spoil, values)
    sides = [
        Side(f"{name} {backend}", len(x), partial(context.evaluate, c, x, values, name), check)
        for name in ("fast", *TARGETS)
        for backend, context in session.contexts.items()
    ]
    rates = race(sides, session.rounds(5))
    for accuracy, target in TARGETS.items():
        job = f"evaluate {accuracy}, degree {DEGREE}, {counted(len(x))} points"
        ours, fast = (
            {backend: rates[f"{name} {backend}"].inverse(1e9) for backend in session.contexts}
            for name in (accuracy, "fast")
        )
        yield Row(job, "ns a point", ours, "--accuracy fast", fast, target, is_cost=True)

    session.take_rungs()
    for context in session.contexts.values():
        context.evaluate(c, x, values, "rounded")
    yield rung_shares(job, session.take_rungs())
