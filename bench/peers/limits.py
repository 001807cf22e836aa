"""The machine's limits, from limits.c, as sides of a race."""

from __future__ import annotations

import numpy as np

from harness.checks import UNIT_ROUNDOFF, require
from harness.native import Array
from harness.session import Session
from harness.timing import Side

PEAK = "FMA peak"
COPY = "threaded memcpy"
READ = "read bandwidth"
STEPS = 100_000
START = -0.5


def peak_side(session: Session, fmas_a_unit: float) -> Side:
    """The rate of a job that did nothing but its fused multiply-adds, at the cores' best."""
    numbers = np.empty(session.peers.integer("limit_chains") * session.cores * 64)

    def run() -> None:
        numbers.fill(START)
        session.peers.call("limit_arithmetic", numbers, len(numbers), STEPS)

    def check() -> None:
        expected = START
        for _ in range(STEPS):
            expected += expected * expected
        # Steps shrink earlier errors and add at most two roundings; one step fewer shows as 1e-5.
        error = np.abs(numbers / expected - 1).max()
        require(error <= 4 * STEPS * UNIT_ROUNDOFF, "some steps were left out")

    return Side(PEAK, len(numbers) * STEPS / fmas_a_unit, run, check)


def copy_side(session: Session, source: Array, copy: Array, amount: float) -> Side:
    def check() -> None:
        require(np.array_equal(source, copy), "the copy differs")
        copy.fill(np.nan)

    return Side(
        COPY, amount, lambda: session.peers.call("limit_copy", source, copy, len(source)), check
    )


def read_sides(session: Session, numbers: Array, bytes_a_unit: float) -> list[Side]:
    """The rate of a job that did nothing but read its input."""
    total = np.zeros(1)
    flat = numbers.reshape(-1)

    def side(streams: int) -> Side:
        def check() -> None:
            allowed = 2 * len(flat) * UNIT_ROUNDOFF * np.abs(flat).sum()
            require(abs(total[0] - flat.sum()) <= allowed, "the sum differs")

        def run() -> None:
            session.peers.call("limit_read", flat, len(flat), streams, total)

        return Side(READ, flat.nbytes / bytes_a_unit, run, check)

    return [side(streams) for streams in (1, 4, 8)]
