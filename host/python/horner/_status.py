"""What became of each row of a batch."""

import warnings
from enum import IntEnum

import numpy as np

from ._arguments import Array


class Status(IntEnum):
    """The values in an array of statuses."""

    OK = 0
    NO_ROOT = 1
    OUT_OF_RANGE = 2
    INEXACT = 3
    NO_CONVERGENCE = 4
    OVERFLOW = 5
    INVALID = 6


class AccuracyWarning(RuntimeWarning):
    """Some rows were not solved to the tolerance, and the caller did not ask for the statuses."""


def warn_of_doubtful_rows(statuses: Array) -> None:
    """Invalid rows pass in silence, as NaN does through numpy."""
    if statuses.max(initial=0) < Status.INEXACT:
        return
    counts = {
        status.name: np.count_nonzero(statuses == status.value)
        for status in (Status.INEXACT, Status.NO_CONVERGENCE, Status.OVERFLOW)
    }
    found = ", ".join(f"{count} {name}" for name, count in counts.items() if count)
    if found:
        message = f"of {statuses.size} rows, {found}; full_output=True tells which"
        warnings.warn(message, AccuracyWarning, stacklevel=3)
