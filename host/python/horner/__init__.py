"""Evaluate and solve batches of polynomials by Horner's method, with proved errors.

Coefficients are in numpy's order, the highest power first. `polyval`, `solve` and `roots` take the
keywords ``backend`` ("auto", "opencl", "cpu" or "reference"), ``device`` (a number or part of a
name from `devices`) and ``threads``.
"""

from . import _library
from ._context import Device, DeviceError, devices
from ._digits import ExactRoot, digits
from ._polyval import Evaluation, polyval
from ._roots import RootSets, roots
from ._solve import Solutions, solve
from ._status import AccuracyWarning, Status

__version__: str = _library.functions.horner_version().decode()

__all__ = [
    "AccuracyWarning",
    "Device",
    "DeviceError",
    "Evaluation",
    "ExactRoot",
    "RootSets",
    "Solutions",
    "Status",
    "devices",
    "digits",
    "polyval",
    "roots",
    "solve",
]
