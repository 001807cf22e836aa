"""Two single-threaded ranks against one, over shared memory, with mpirun's start-up counted."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from groups import MILLION
from groups.grid import DEGREE, check_statistics, statistics_arguments
from harness.native import BenchError
from harness.session import Session, counted
from harness.table import Row
from harness.timing import Side

ONE_RANK = "one rank"
OPEN_MPI = (
    *("mpirun", "--allow-run-as-root", "--host", "localhost:2"),
    *("--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"),
)


def rows(session: Session) -> Iterator[Row]:
    program = session.build / "horner-mpi"
    if not program.exists() or session.cores < 2:
        raise BenchError(f"this group needs {program} and two cores")
    c = session.random().standard_normal(DEGREE + 1)
    count = session.size(1.5e9)

    def side(name: str, ranks: int) -> Side:
        def command(points: int) -> list[object]:
            options = "--backend", "cpu", "--threads", 1
            return [*OPEN_MPI, "-n", ranks, program, *statistics_arguments(c, points), *options]

        check = partial(check_statistics, c, count)
        return session.process_side(name, count / MILLION, command(count), check, command(1000))

    sides = [side("cpu", 2), side(ONE_RANK, 1)]
    job = f"process: two ranks, degree {DEGREE}, {counted(count)} points"
    yield from session.compare(job, "M points/s", sides, 2, {ONE_RANK: 1.8})
