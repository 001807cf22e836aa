"""Races: the sides of a comparison take turns, so that all meet the same state of the machine."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from harness.checks import MismatchError

# Idle OpenMP threads spin for some milliseconds, on the cores that the next side needs.
SETTLING_SECONDS = 0.02
LEAST_SECONDS_A_TURN = 0.04

Result = TypeVar("Result")


@dataclass(frozen=True)
class Figure:
    """A median, and half the range of its samples as a share of it."""

    value: float
    spread: float | None = None

    @staticmethod
    def of(samples: list[float]) -> Figure:
        middle = statistics.median(samples)
        spread = (max(samples) - min(samples)) / (2 * middle)
        return Figure(middle, spread if len(samples) > 1 else None)

    def inverse(self, numerator: float = 1) -> Figure:
        return Figure(numerator / self.value, self.spread)


@dataclass(frozen=True)
class Side:
    """One way of doing a job. Sides with one name are forms of one peer, whose best counts."""

    name: str
    amount: float  # of work in one run, in the unit of the rate
    run: Callable[[], object]  # may return its own seconds as a float
    check: Callable[[], object]  # raises MismatchError unless the latest run was right
    warm_up: Callable[[], object] | None = None  # if a whole run is more than it needs


def allocating_side(
    name: str, amount: float, make: Callable[[], Result], check: Callable[[Result], object]
) -> Side:
    """A side that returns a new result each time. The old one is freed off the clock."""
    latest: list[Result] = []

    def run() -> float:
        latest.clear()
        started = time.perf_counter()
        latest.append(make())
        return time.perf_counter() - started

    return Side(name, amount, run, lambda: check(latest.pop()))


def _seconds(side: Side) -> float:
    started = time.perf_counter()
    own = side.run()
    return own if isinstance(own, float) else time.perf_counter() - started


def _turn(side: Side) -> float:
    time.sleep(SETTLING_SECONDS)
    ends = time.perf_counter() + LEAST_SECONDS_A_TURN
    samples = [_seconds(side)]
    while time.perf_counter() < ends:
        samples.append(_seconds(side))
    return statistics.median(samples)


def _check(side: Side) -> None:
    try:
        side.check()
    except MismatchError as error:
        raise MismatchError(f"{side.name}: {error}") from None


def race(entered: Iterable[Side], rounds: int) -> dict[str, Figure]:
    """Each name's rate. The sides are warmed up, and checked in the first and the last round.

    A check follows its side's turn at once, so sides may share their arrays.
    """
    sides = list(entered)
    for side in sides:
        (side.warm_up or side.run)()
    rates: list[list[float]] = [[] for _ in sides]
    for round_number in range(1, rounds + 1):
        for side, samples in zip(sides, rates, strict=True):
            samples.append(side.amount / _turn(side))
            if round_number in (1, rounds):
                _check(side)
    best: dict[str, Figure] = {}
    for side, samples in zip(sides, rates, strict=True):
        figure = Figure.of(samples)
        if side.name not in best or figure.value > best[side.name].value:
            best[side.name] = figure
    return best
