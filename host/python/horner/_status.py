"""What became of each row of a batch, and the warnings that say so."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from enum import IntEnum
from types import FrameType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._native import Findings


class Status(IntEnum):
    """The values in an array of statuses."""

    OK = 0
    NO_ROOT = 1
    OUT_OF_RANGE = 2
    INEXACT = 3
    NO_CONVERGENCE = 4
    OVERFLOW = 5
    INVALID = 6
    CLAMPED = 7
    UNKNOWN_KEY = 8
    BEYOND_FOLD = 9


class AccuracyWarning(RuntimeWarning):
    """Some rows were not solved to the tolerance, and the caller did not ask for the statuses."""


class RootChoiceWarning(RuntimeWarning):
    """The answer is a root, but another one may have been meant."""


class RoundingWarning(RuntimeWarning):
    """The rounding of the input may have taken a root away."""


class InputWarning(RuntimeWarning):
    """The input was read as it was given, which may not be how it was meant."""


class DeviceWarning(RuntimeWarning):
    """OpenCL was given up, and the CPU did the work."""


def warn(message: str, category: type[Warning]) -> None:
    """Blames the first caller outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def warn_of_fallback(reason: str) -> None:
    """The native module calls this."""
    warn(f"OpenCL was given up, and the job finished on the CPU: {reason}", DeviceWarning)


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'' if count == 1 else 's'}"


def _warn_of_choice(target: float, x: float, other_count: int, others: tuple[float, ...]) -> None:
    listed = ", ".join(f"{root:.6g}" for root in others) + ", ..." * (other_count > len(others))
    warn(
        f"there was a choice of root: y = {target:.9g} gave x = {x:.6g}, but {listed} "
        f"{'is a root' if other_count == 1 else 'are roots'} too; "
        "choose with interval=, pick= or near=",
        RootChoiceWarning,
    )


def warn_of_doubts(count: Callable[[int], int], rows: int) -> None:
    """`count` gives the rows that have a status. Invalid ones pass in silence, as NaN does."""
    doubts = Status.INEXACT, Status.NO_CONVERGENCE, Status.OVERFLOW, Status.BEYOND_FOLD
    found = ", ".join(f"{n} {status.name}" for status in doubts if (n := count(int(status))))
    if found:
        warn(f"of {rows} rows, {found}; full_output=True tells which", AccuracyWarning)


def warn_of(findings: Findings, has_statuses: bool, takes_exact: bool = True) -> None:
    if not has_statuses:
        counts = findings["status_counts"]
        warn_of_doubts(counts.__getitem__, sum(counts))
    if findings["choice"] is not None:
        _warn_of_choice(*findings["choice"])
    if findings["flat_rows"]:
        warn(
            f"in {counted(findings['flat_rows'], 'row')} the curve equals y throughout a flat "
            "stretch; its finite ends are listed, and every x between them is a root too",
            InputWarning,
        )
    exact = "; exact=True takes the numbers as they are written" * takes_exact
    if findings["nearly_real_rows"]:
        warn(
            f"in {counted(findings['nearly_real_rows'], 'row')}, a pair of roots is so near the "
            f"real axis that rounding may have made it complex{exact}",
            RoundingWarning,
        )
    if findings["near_end_rows"]:
        warn(
            f"in {counted(findings['near_end_rows'], 'row')} there is no root, but y is within "
            f"rounding of the value at an end of the interval; clamp=True gives that end{exact}",
            RoundingWarning,
        )
