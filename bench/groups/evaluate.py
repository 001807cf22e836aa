"""One polynomial at many points in memory."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from groups import C_ANY, C_FIXED, MILLION, NUMBA, NUMPY
from harness.checks import Agreement, horner_tolerance
from harness.native import Array
from harness.session import Session, counted
from harness.table import Row
from harness.timing import Side
from peers import limits, with_numba, with_numpy

TARGETS = {
    4: (limits.COPY, 0.80),
    16: (limits.COPY, 0.65),
    64: (limits.PEAK, 0.70),
    256: (limits.PEAK, 0.85),
}
HIGHEST_UNROLLED_BY_NUMBA = 16


def _sides(session: Session, c: Array, x: Array, values: Array) -> Iterator[Side]:
    degree = len(c) - 1
    agreement = Agreement(horner_tolerance(degree, np.abs(c).sum()))
    # Where arithmetic sets the pace, the rate does not depend on the count.
    few = min(len(x), len(x) * 16 // degree)

    def side(name: str, run: Callable[[Array, Array], object], count: int = len(x)) -> Side:
        check = partial(agreement.check_and_spoil, values[:count])
        return Side(name, count / MILLION, partial(run, x[:count], values[:count]), check)

    def native(function: str, *more: int) -> Callable[[Array, Array], None]:
        return lambda x, out: session.peers.call(function, c, degree, *more, x, out, len(x))

    if TARGETS[degree][0] == limits.COPY:
        yield limits.copy_side(session, x, values, len(x) / MILLION)
    else:
        yield limits.peak_side(session, degree * MILLION)
    for backend, context in session.contexts.items():
        yield side(backend, partial(context.evaluate, c))
    yield side(C_FIXED, native("plain_evaluate_fixed"), few)
    yield side(C_ANY, native("plain_evaluate"), few)
    yield side(C_ANY, native("plain_evaluate_blocks"), few)
    yield side("gsl_poly_eval", native("with_gsl_evaluate", 0), few)
    yield side(NUMBA, partial(with_numba.evaluate_blocks, c), few)
    if degree <= HIGHEST_UNROLLED_BY_NUMBA:
        yield side(NUMBA, partial(with_numba.evaluator(degree), c), few)
    yield side(NUMPY, partial(with_numpy.evaluate, c), few)


def rows(session: Session) -> Iterator[Row]:
    random = session.random()
    x = random.uniform(-1, 1, session.size(16e6))
    values = np.empty_like(x)
    for degree, (limit, target) in TARGETS.items():
        sides = _sides(session, random.standard_normal(degree + 1), x, values)
        job = f"evaluate, degree {degree}, {counted(len(x))} points"
        yield from session.compare(job, "M points/s", sides, 5, {limit: target})
