"""Each group runs in a process of its own, so that none can crash or slow the next."""

from __future__ import annotations

import multiprocessing
import os
import tempfile
import time
import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from pathlib import Path

from harness.checks import MismatchError
from harness.native import BenchError
from harness.table import FAILED, Line, Row, plain_text

Group = Callable[[Path], Iterable[Row]]  # is given an empty directory


@dataclass
class Outcome:
    measured: list[Line] = field(default_factory=list)
    failure: str | None = None
    is_mismatch: bool = False
    seconds: float = 0
    foreign_share: float = 0  # of the cores' time, which went to other programs

    def lines(self) -> list[Line]:
        if self.failure is None:
            return self.measured
        job = "the results were wrong" if self.is_mismatch else "the group did not finish"
        return [*self.measured, Line(job, verdict=FAILED)]


def _measure(group: Group, scratch: Path, parent: Connection) -> None:
    """Sends each line as it comes, and then any error."""
    try:
        for row in group(scratch):
            parent.send(Line.of(row))
    except (BenchError, MismatchError) as error:
        parent.send(error)
    except Exception:
        parent.send(BenchError(traceback.format_exc()))


def _listen(child: Connection, outcome: Outcome) -> None:
    while True:
        try:
            message = child.recv()
        except EOFError:
            return
        if isinstance(message, Line):
            previous = outcome.measured[-1] if outcome.measured else None
            print(plain_text(message, previous), flush=True)
            outcome.measured.append(message)
        else:
            outcome.is_mismatch = isinstance(message, MismatchError)
            outcome.failure = f"{'the results are wrong: ' * outcome.is_mismatch}{message}"


def _foreign_seconds() -> float:
    """A counter of the time that our cores have given to anything but us and our children."""
    path = Path("/proc/stat")
    if not path.exists():
        return 0
    cores = {f"cpu{number}" for number in os.sched_getaffinity(0)}
    ticks = 0
    for name, *counts in map(str.split, path.read_text().splitlines()):
        if name in cores:
            user, nice, system, _idle, _waiting, _hard, _soft, stolen = map(int, counts[:8])
            ticks += user + nice + system + stolen
    return ticks / os.sysconf("SC_CLK_TCK") - sum(os.times()[:4])


def run_apart(group: Group, folder: Path) -> Outcome:
    """Prints each row as it comes. The group's files go into a temporary directory of `folder`."""
    outcome = Outcome()
    started, foreign = time.monotonic(), _foreign_seconds()
    spawning = multiprocessing.get_context("spawn")  # threads and devices do not survive a fork
    receiver, sender = spawning.Pipe(duplex=False)
    with tempfile.TemporaryDirectory(prefix="bench-", dir=folder) as scratch, receiver:
        arguments = group, Path(scratch), sender
        process = spawning.Process(target=_measure, args=arguments, daemon=True)
        with sender:
            process.start()
        _listen(receiver, outcome)
        process.join()
    if process.exitcode and outcome.failure is None:
        ending = "signal" if process.exitcode < 0 else "status"
        outcome.failure = f"its process ended with {ending} {abs(process.exitcode)}"
    outcome.seconds = time.monotonic() - started
    available = outcome.seconds * len(os.sched_getaffinity(0))
    outcome.foreign_share = (_foreign_seconds() - foreign) / available
    return outcome
