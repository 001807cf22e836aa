"""Type J again, with both sides held to AVX2, which is all that most laptops have."""

from __future__ import annotations

import os
from collections.abc import Iterator

from groups import NUMBA
from harness.native import BenchError
from harness.session import Session, counted
from harness.table import Row

# Ours reads its variable when a context is made, and Numba its two when it is imported.
ONLY_AVX2 = {"HORNER_ISA": "avx2", "NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx2,+fma"}


def rows(session: Session) -> Iterator[Row]:
    os.environ.update(ONLY_AVX2)
    from groups.solve import DEGREE, TOLERANCE, Voltages
    from peers import with_numba

    voltages = Voltages(session)
    job = f"solve type J with AVX2 alone, {counted(len(voltages.y))} shuffled targets"
    try:
        session.contexts = {"cpu": session.new_context("cpu")}
        ours = voltages.ours("cpu")
        ours.run()
    except BenchError as error:
        if "HORNER_ISA" not in str(error):
            raise
        yield Row(job, "M rows/s", {"cpu": "no AVX2 here"})
        return
    peer = voltages.python(NUMBA, with_numba.block_solver(DEGREE), TOLERANCE)
    yield from session.compare(job, "M rows/s", [ours, peer], 9, {NUMBA: 1.2})
