"""That both sides of a comparison computed the same thing."""

from __future__ import annotations

import numpy as np

from harness.native import Array

UNIT_ROUNDOFF = 2.0**-53


class MismatchError(Exception):
    """Two sides disagree, so their times mean nothing."""


def require(holds: object, complaint: str) -> None:
    if not holds:
        raise MismatchError(complaint)


def horner_tolerance(degree: int, magnitude: float) -> float:
    """How far two runs of Horner's rule can differ, if sum |c_k| |x|^k is at most `magnitude`.

    Each is within gamma(2 degree) times that of the truth, fused or not.
    """
    rounding = 2 * degree * UNIT_ROUNDOFF
    return 2 * rounding / (1 - rounding) * magnitude


class Agreement:
    """Holds the first result that it is shown, and requires the later ones to agree with it.

    A result may be shorter than the first: slow peers do the first rows only.
    """

    def __init__(self, absolute: float = 0, relative: float = 0) -> None:
        self._absolute = absolute
        self._relative = relative
        self._first: Array | None = None

    def check(self, result: Array) -> None:
        if self._first is None:
            self._first = result.copy()
        expected = self._first[: len(result)]
        require(expected.shape == result.shape, f"the result has the shape {result.shape}")
        allowed = self._absolute + (self._relative * np.abs(expected) if self._relative else 0)
        wrong = np.count_nonzero(~(np.abs(result - expected) <= allowed))
        require(wrong == 0, f"{wrong} of {result.size} results differ from the first side's")

    def check_and_spoil(self, result: Array) -> None:
        """For an array that the sides share, so that none can pass on another's work."""
        self.check(result)
        result.fill(np.nan)


def share_with_same_roots(one: Array, other: Array, tolerance: float) -> float:
    """The share of rows in which each root of either side has one of the other near it.

    Rows are padded with NaN, and the tolerance is relative.
    """
    near = np.abs(one[:, :, None] - other[:, None, :]) <= tolerance * np.abs(one[:, :, None])
    found = (near.any(axis=2) | np.isnan(one)) & (near.any(axis=1) | np.isnan(other))
    return float(np.mean(found.all(axis=1) & near.any(axis=(1, 2))))
