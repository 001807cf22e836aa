"""One polynomial of very high degree at one point, as interleaved chains."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from groups import C_ANY, MILLION
from harness.checks import Agreement, horner_tolerance
from harness.session import Session, counted
from harness.table import Row
from harness.timing import Side

DEGREE = 1_000_000
CHAINS = 80
PLAIN = "plain Horner on cpu"


def rows(session: Session) -> Iterator[Row]:
    c = session.random().standard_normal(DEGREE + 1)
    x, value = np.array([1 - 1 / DEGREE]), np.empty(1)  # every term counts
    agreement = Agreement(horner_tolerance(DEGREE, np.abs(c).sum()))

    def side(name: str, run: Callable[[], None]) -> Side:
        return Side(name, DEGREE / MILLION, run, partial(agreement.check_and_spoil, value))

    sides = [
        side(backend, partial(context.evaluate, c, x, value, split=CHAINS))
        for backend, context in session.contexts.items()
    ]
    sides += [
        side(PLAIN, partial(session.new_context("cpu").evaluate, c, x, value)),
        side(C_ANY, partial(session.peers.call, "plain_evaluate", c, DEGREE, x, value, 1)),
    ]
    job = f"evaluate --split {CHAINS}, degree {counted(DEGREE)}, one point"
    yield from session.compare(job, "M terms/s", sides, 7, {PLAIN: 8})
