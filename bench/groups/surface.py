"""A matrix of coefficients on a two-dimensional grid. Every side allocates its result."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.polynomial.polynomial import polygrid2d

from groups import MILLION
from harness.checks import Agreement, horner_tolerance
from harness.native import Array, Context
from harness.session import Session
from harness.table import Row
from harness.timing import allocating_side
from peers import with_numpy

DEGREE = 8
NUMPY = "numpy polygrid2d"


def _ours(context: Context, matrix: Array, axis: Array) -> Array:
    values = np.empty((len(axis), len(axis)))
    context.call("ours_evaluate_surface", matrix, DEGREE, axis, len(axis), values)
    return values


def rows(session: Session) -> Iterator[Row]:
    matrix = session.random().standard_normal((DEGREE + 1, DEGREE + 1))
    axis = np.linspace(-1, 1, 1024 if session.quick else 4096)
    agreement = Agreement(horner_tolerance(2 * (DEGREE + 1), np.abs(matrix).sum()))
    ways = {
        name: partial(_ours, context, matrix, axis) for name, context in session.contexts.items()
    }
    ways[NUMPY] = partial(polygrid2d, axis, axis, matrix)
    ways["numpy, threaded matmul"] = partial(with_numpy.surface, matrix, axis)
    amount = len(axis) ** 2 / MILLION
    sides = [allocating_side(name, amount, way, agreement.check) for name, way in ways.items()]
    job = f"surface, degree {DEGREE} × {DEGREE}, {len(axis)} × {len(axis)} points"
    yield from session.compare(job, "M points/s", sides, 5, {NUMPY: 20})
