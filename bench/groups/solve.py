"""Type J thermocouple voltages to temperatures. The peers run Newton's method and prove nothing."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.polynomial.polynomial import polyval

from groups import C_ANY, C_FIXED, MILLION, NUMBA
from harness.checks import Agreement, require
from harness.native import Array
from harness.session import Finished, Session, as_option, counted
from harness.table import Row, rung_shares
from harness.timing import Side
from peers import with_numba, with_numpy

# NIST's ITS-90 reference function (Monograph 175): millivolts from degrees Celsius.
TYPE_J = np.array(
    [
        *(0, 0.503811878150e-01, 0.304758369300e-04, -0.856810657200e-07, 0.132281952950e-09),
        *(-0.170529583370e-12, 0.209480906970e-15, -0.125383953360e-18, 0.156317256970e-22),
    ]
)
DEGREE = len(TYPE_J) - 1
LOW, HIGH = -210.0, 760.0
LEAST_VOLTAGE, MOST_VOLTAGE = 1, 42
TOLERANCE = 1e-12
GSL = "GSL's Newton solver"

# The peers start on the chord over the interval, which is what our side is told too.
GRADIENT = float((HIGH - LOW) / (polyval(HIGH, TYPE_J) - polyval(LOW, TYPE_J)))
INTERCEPT = float(LOW - GRADIENT * polyval(LOW, TYPE_J))


class Voltages:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.y = np.linspace(LEAST_VOLTAGE, MOST_VOLTAGE, session.size(4e6))
        session.random().shuffle(self.y)
        self.x, self.errors = np.empty_like(self.y), np.empty_like(self.y)
        self.statuses = np.zeros(len(self.y), np.uint8)
        self.agreement = Agreement(relative=2 * TOLERANCE)

    def _check(self) -> None:
        require(not self.statuses.any(), "some rows are not ok")
        self.agreement.check_and_spoil(self.x)

    def side(self, name: str, run: Callable[..., object], *arguments: object) -> Side:
        return Side(name, len(self.y) / MILLION, partial(run, *arguments), self._check)

    def ours(self, backend: str) -> Side:
        arrays = self.y, self.x, self.errors, self.statuses, len(self.y)
        call = self.session.contexts[backend].call
        return self.side(backend, call, "ours_solve", TYPE_J, DEGREE, LOW, HIGH, *arrays)

    def native(self, name: str, function: str) -> Side:
        arguments = TYPE_J, DEGREE, INTERCEPT, GRADIENT, TOLERANCE, self.y, self.x, len(self.y)
        return self.side(name, self.session.peers.call, function, *arguments)

    def python(self, name: str, function: Callable[..., None], tolerance: float) -> Side:
        return self.side(name, function, TYPE_J, INTERCEPT, GRADIENT, tolerance, self.y, self.x)


def _in_memory(session: Session, voltages: Voltages) -> Iterator[Row]:
    ours = [voltages.ours(backend) for backend in session.contexts]
    peers = [
        voltages.native(GSL, "with_gsl_solve"),
        voltages.native(C_FIXED, "plain_solve_fixed"),
        voltages.native(C_FIXED, "plain_solve_blocks"),
        voltages.native(C_ANY, "plain_solve"),
        voltages.python(NUMBA, with_numba.solver(DEGREE), TOLERANCE),
        voltages.python(NUMBA, with_numba.block_solver(DEGREE), TOLERANCE),
        voltages.python("scipy newton, threaded blocks", with_numpy.solve, TOLERANCE * HIGH),
    ]
    session.take_rungs()
    job = f"solve type J, {counted(len(voltages.y))} shuffled targets"
    yield from session.compare(job, "M rows/s", [*ours, *peers], 5, {C_FIXED: 1.5})
    yield rung_shares(job, session.take_rungs())


def _check_statistics(count: int, sample: Array, finished: Finished) -> None:
    """x rises with y, so the mean over any grid is within (max - min) / its count of the true."""
    row = finished.first_row()
    require((row["count"], row["failed"]) == (str(count), "0"), f"wrong counts in {row}")
    for name, expected, allowed in (
        ("min", sample[0], 2 * TOLERANCE * sample[0]),
        ("max", sample[-1], 2 * TOLERANCE * sample[-1]),
        ("mean", sample.mean(), 2 * HIGH / len(sample)),
    ):
        require(abs(float(row[name]) - expected) <= allowed, f"{name} is not {expected} in {row}")


def _whole_process(session: Session, voltages: Voltages) -> Iterator[Row]:
    count = session.size(6e8)
    gsl = voltages.native(GSL, "with_gsl_solve")
    gsl.run()
    check = partial(_check_statistics, count, np.sort(voltages.x))

    def command(backend: str, targets: int) -> list[object]:
        grid = f"{LEAST_VOLTAGE}:{MOST_VOLTAGE}:{targets}"
        options = "--grid", grid, "--in", f"{LOW}:{HIGH}", "--stats"
        return session.horner("solve", "-p", as_option(TYPE_J), *options, backend=backend)

    sides = [
        session.process_side(
            backend, count / MILLION, command(backend, count), check, command(backend, count // 100)
        )
        for backend in session.contexts
    ]
    job = f"process: solve --stats, type J, {counted(count)} targets"
    yield from session.compare(job, "M rows/s", [*sides, gsl], 2, {GSL: 15})


def rows(session: Session) -> Iterator[Row]:
    voltages = Voltages(session)
    yield from _in_memory(session, voltages)
    yield from _whole_process(session, voltages)
