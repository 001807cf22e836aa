"""Batches in which every row must climb the ladder. No peer gets these right, so none is timed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from groups.roots import Batch
from harness.checks import require, share_with_same_roots
from harness.native import Array
from harness.session import Session, counted
from harness.table import Row, rung_shares
from harness.timing import Side, race

TOLERANCE = 1e-12
THOUSAND = 1e3


def _with_roots(roots: Array) -> Array:
    """Exact, as long as the roots have few enough bits between them."""
    polynomials = np.ones((len(roots), 1))
    for root in roots.T:
        raised, kept = np.pad(polynomials, ((0, 0), (1, 0))), np.pad(polynomials, ((0, 0), (0, 1)))
        polynomials = raised - root[:, None] * kept
    return polynomials


def _rows_for(session: Session, what: str, roots: Array) -> Iterator[Row]:
    batch = Batch(session, _with_roots(roots))

    def against_the_truth(side: Side) -> Side:
        def check() -> None:
            same = share_with_same_roots(roots, batch.roots, TOLERANCE)
            require(same == 1, f"only {same:.2%} of the rows have the roots they were made from")
            side.check()

        return replace(side, check=check)

    session.take_rungs()
    rates = race(map(against_the_truth, batch.our_sides(THOUSAND)), session.rounds(3))
    job = f"all roots, {counted(batch.count)} of degree {batch.degree} with {what}"
    yield Row(job, "k rows/s", rates)
    yield rung_shares(job, session.take_rungs())


def rows(session: Session) -> Iterator[Row]:
    # Five different whole numbers up to 21 in size.
    choices = np.tile(np.r_[-21:0, 1:22], (session.size(1e5), 1))
    roots = session.random().permuted(choices, axis=1)[:, :5].astype(np.float64)
    close, triple = roots.copy(), roots[: len(roots) // 5].copy()
    close[:, 1] = close[:, 0] + 2.0**-20
    triple[:, 1] = triple[:, 2] = triple[:, 0]
    yield from _rows_for(session, "two roots 1e-6 apart", close)
    yield from _rows_for(session, "a triple root", triple)
