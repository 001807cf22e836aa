"""The real roots of cubics, proved, against the closed formula, which is not."""

from __future__ import annotations

from collections.abc import Iterator

from groups.roots import Batch, random_polynomials
from harness.native import Array
from harness.session import Session, counted
from harness.table import Row, rung_shares

GSL = "gsl_poly_solve_cubic"


def rows(session: Session) -> Iterator[Row]:
    def formula(polynomials: Array, roots: Array) -> None:
        session.peers.call("with_gsl_cubics", polynomials, len(roots), roots)

    batch = Batch(session, random_polynomials(session, 3), real_only=True)
    sides = [*batch.our_sides(), batch.peer_side(GSL, formula, batch.count)]
    job = f"real roots, {counted(batch.count)} cubics"
    session.take_rungs()
    yield from session.compare(job, "M rows/s", sides, 7, {GSL: 1})
    yield rung_shares(job, session.take_rungs())
