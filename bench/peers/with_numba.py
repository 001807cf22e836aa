"""Numba on all cores, with fast-math. Coefficients ascend.

A degree that a function closes over is a constant to the compiler.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from harness.native import Array

BLOCK = 256
MOST_NEWTON_STEPS = 100


def _compiled(function: Callable[..., None]) -> Any:
    return numba.njit(parallel=True, fastmath=True, error_model="numpy")(function)


def evaluator(degree: int) -> Any:
    def evaluate(c: Array, x: Array, values: Array) -> None:
        for i in numba.prange(len(x)):
            total = c[degree]
            for k in range(degree - 1, -1, -1):
                total = total * x[i] + c[k]
            values[i] = total

    return _compiled(evaluate)


def _evaluate_blocks(c: Array, x: Array, values: Array) -> None:
    """With the loops exchanged, it vectorises at a degree too high to unroll."""
    for block in numba.prange((len(x) + BLOCK - 1) // BLOCK):
        points = x[block * BLOCK : (block + 1) * BLOCK]
        sums = values[block * BLOCK : (block + 1) * BLOCK]
        for i in range(len(points)):
            sums[i] = c[-1]
        for k in range(len(c) - 2, -1, -1):
            coefficient = c[k]
            for i in range(len(points)):
                sums[i] = sums[i] * points[i] + coefficient


evaluate_blocks = _compiled(_evaluate_blocks)


def pair_evaluator(degree: int, as_planes: bool) -> Any:
    def evaluate(c: Array, x: Array, values: Array) -> None:
        for i in numba.prange(len(x)):
            total = 0.0
            for k in range(degree, -1, -1):
                total = total * x[i] + (c[k, i] if as_planes else c[i, k])
            values[i] = total

    return _compiled(evaluate)


def solver(degree: int) -> Any:
    def solve(
        c: Array, intercept: float, gradient: float, tolerance: float, y: Array, x: Array
    ) -> None:
        for i in numba.prange(len(y)):
            t = intercept + gradient * y[i]
            for _ in range(MOST_NEWTON_STEPS):
                value, slope = c[degree], 0.0
                for k in range(degree - 1, -1, -1):
                    slope = slope * t + value
                    value = value * t + c[k]
                step = (value - y[i]) / slope
                t -= step
                if np.abs(step) <= tolerance * np.abs(t):
                    break
            x[i] = t

    return _compiled(solve)


def block_solver(degree: int) -> Any:
    """A block steps until all its rows have settled, so that the steps vectorise."""

    def solve(
        c: Array, intercept: float, gradient: float, tolerance: float, y: Array, x: Array
    ) -> None:
        for block in numba.prange((len(y) + BLOCK - 1) // BLOCK):
            targets = y[block * BLOCK : (block + 1) * BLOCK]
            t = x[block * BLOCK : (block + 1) * BLOCK]
            for i in range(len(t)):
                t[i] = intercept + gradient * targets[i]
            for _ in range(MOST_NEWTON_STEPS):
                moving = 0
                for i in range(len(t)):
                    value, slope = c[degree], 0.0
                    for k in range(degree - 1, -1, -1):
                        slope = slope * t[i] + value
                        value = value * t[i] + c[k]
                    step = (value - targets[i]) / slope
                    t[i] -= step
                    moving += np.abs(step) > tolerance * np.abs(t[i])
                if moving == 0:
                    break

    return _compiled(solve)
