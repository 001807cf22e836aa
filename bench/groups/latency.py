"""How long the command takes to answer for one point."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from harness.checks import require
from harness.session import Finished, Session
from harness.table import Row, within_limit
from harness.timing import race

MOST_MILLISECONDS = 20
TOLERANCE = 1e-12

# The options, and the column and value of the answer: 2x^3 - 6x^2 + 2x - 1 is 5 at 3.
JOBS = {"eval": (("--at", 3), "value", 5), "solve": (("--equals", 5), "x", 3)}


def _check(column: str, expected: float, finished: Finished) -> None:
    answer = float(finished.first_row()[column])
    require(abs(answer - expected) <= TOLERANCE * expected, f"{answer} is not {expected}")


def rows(session: Session) -> Iterator[Row]:
    for command, (options, column, expected) in JOBS.items():
        words = session.horner(command, "-p", "2,-6,2,-1", *options)
        side = session.process_side("cpu", 1, words, partial(_check, column, expected))
        time = race([side], session.rounds(7))["cpu"].inverse(1e3)
        yield within_limit(f"process: {command}, one point", "ms", {"cpu": time}, MOST_MILLISECONDS)
