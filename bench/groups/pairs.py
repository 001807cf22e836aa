"""Many polynomials, each at its own point."""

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

DEGREE = 8
BYTES_READ_A_ROW = 8 * (DEGREE + 2)


def _sides(
    session: Session, c: Array, as_planes: bool, x: Array, agreement: Agreement
) -> Iterator[Side]:
    values = np.empty_like(x)
    arguments = c, DEGREE, as_planes, x, values, len(x)

    def side(name: str, run: Callable[..., object], *given: object) -> Side:
        check = partial(agreement.check_and_spoil, values)
        return Side(name, len(x) / MILLION, partial(run, *given), check)

    yield from limits.read_sides(session, c, BYTES_READ_A_ROW * MILLION)
    for backend, context in session.contexts.items():
        yield side(backend, context.call, "ours_evaluate_pairs", *arguments)
    native = session.peers.call
    yield side(C_FIXED, native, "plain_pairs_fixed", *arguments)
    yield side(C_ANY, native, "plain_pairs", *arguments)
    if not as_planes:
        name = "gsl_poly_eval"
        yield side(name, native, "with_gsl_evaluate", c, DEGREE, DEGREE + 1, x, values, len(x))
    yield side(NUMBA, with_numba.pair_evaluator(DEGREE, as_planes), c, x, values)
    yield side(NUMPY, with_numpy.evaluate, c if as_planes else c.T, x, values)


def rows(session: Session) -> Iterator[Row]:
    random = session.random()
    x = random.uniform(-1, 1, session.size(4e6))
    polynomials = random.uniform(-1, 1, (len(x), DEGREE + 1))
    agreement = Agreement(horner_tolerance(DEGREE, DEGREE + 1))
    for layout, target in (("rows", 0.60), ("planes", 0.80)):
        as_planes = layout == "planes"
        c = np.ascontiguousarray(polynomials.T) if as_planes else polynomials
        sides = _sides(session, c, as_planes, x, agreement)
        job = f"evaluate {counted(len(x))} of degree {DEGREE}, a point each, as {layout}"
        yield from session.compare(job, "M rows/s", sides, 5, {limits.READ: target})
