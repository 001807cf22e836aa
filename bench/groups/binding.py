"""polyval from Python, with the allocation of the result counted."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Iterator
from functools import partial

import numpy as np

from groups import MILLION
from harness.checks import Agreement, horner_tolerance
from harness.session import Session, counted
from harness.table import Row
from harness.timing import allocating_side

DEGREE = 16
NUMPY = "numpy.polyval"


def rows(session: Session) -> Iterator[Row]:
    sys.path.insert(0, str(session.build / "python"))  # the binding of the build under test
    horner = importlib.import_module("horner")
    random = session.random()
    p = random.standard_normal(DEGREE + 1)
    x = random.uniform(-1, 1, session.size(1e7))
    agreement = Agreement(horner_tolerance(DEGREE, np.abs(p).sum()))
    sides = [
        allocating_side(name, len(x) / MILLION, partial(polyval, p, x), agreement.check)
        for name, polyval in (("cpu", horner.polyval), (NUMPY, np.polyval))
    ]
    job = f"Python polyval, degree {DEGREE}, {counted(len(x))} points"
    yield from session.compare(job, "M points/s", sides, 7, {NUMPY: 30})
