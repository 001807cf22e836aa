"""Evaluate and solve batches of polynomials, series and splines, with proved errors.

`Curve` prepares a curve once, then evaluates and inverts it. `polyval`, `solve` and `roots` follow
numpy's older functions, with the highest power first. Each call takes the keywords ``backend``
("auto", "opencl", "cpu" or "reference"), ``device`` (a number or part of a name from `devices`)
and ``threads``.
"""

from ._curve import Curve, CurveValues
from ._devices import Device, devices
from ._digits import ExactRoot, digits
from ._distortion import Lens, Sip
from ._extrema import Extrema
from ._map import Map, MapSolutions, MapValues, Region
from ._multivariate import Multivariate, MultivariateValues
from ._native import VERSION as __version__
from ._native import DeviceError
from ._polyval import Evaluation, polyval
from ._roots import ConditionedRootSets, RootSets, roots
from ._solve import ConditionedSolutions, Solutions, solve
from ._status import (
    AccuracyWarning,
    DeviceWarning,
    InputWarning,
    RootChoiceWarning,
    RoundingWarning,
    Status,
)

__all__ = [
    "AccuracyWarning",
    "ConditionedRootSets",
    "ConditionedSolutions",
    "Curve",
    "CurveValues",
    "Device",
    "DeviceError",
    "DeviceWarning",
    "Evaluation",
    "ExactRoot",
    "Extrema",
    "InputWarning",
    "Lens",
    "Map",
    "MapSolutions",
    "MapValues",
    "Multivariate",
    "MultivariateValues",
    "Region",
    "RootChoiceWarning",
    "RootSets",
    "RoundingWarning",
    "Sip",
    "Solutions",
    "Status",
    "__version__",
    "devices",
    "digits",
    "polyval",
    "roots",
    "solve",
]
