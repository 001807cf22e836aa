"""The splines of scipy's older interface, FITPACK: a tuple (t, c, k), or a UnivariateSpline."""

from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np

from ._arrays import Array, numbers
from ._pieces import Pieces
from ._splines import read_spline

# A UnivariateSpline's `ext`: what it gives beyond its ends. The fourth way is to raise an error.
_EXTRAPOLATES, _GIVES_ZERO, _GIVES_END_VALUE = 0, 1, 3


def is_univariate_spline(source: object) -> bool:
    return any(
        kind.__name__ == "UnivariateSpline" and kind.__module__.startswith("scipy.")
        for kind in type(source).__mro__
    )


def read_tck(tck: Any) -> Pieces:
    """As in splev, the components of splprep's curve come first. BSpline.tck has them last."""
    knots, weights, degree = numbers("t", tck[0]), numbers("c", tck[1]), int(tck[2])
    fits_first_axis = len(weights) in (len(knots), len(knots) - degree - 1)
    is_parametric = weights.ndim > 1 and (isinstance(tck[1], list | tuple) or not fits_first_axis)
    axis = weights.ndim - 1 if is_parametric else 0
    spline = SimpleNamespace(
        t=knots, c=np.moveaxis(weights, axis, 0), k=degree, extrapolate=True, axis=axis
    )
    return read_spline(spline, "BSpline")


def _with_constant_tails(pieces: Pieces, values: Array) -> Pieces:
    """Adds a piece for all below the spline, and one for all above it."""
    assert pieces.ranges is not None
    if "offsets" not in pieces.form:
        raise ValueError("a spline of this degree cannot be constant beyond its ends; set ext=0")
    tails = np.zeros((2, pieces.degree + 1))
    tails[:, 0] = values
    # A knot belongs to the piece above it, but the last one must stay the spline's.
    ends = np.array(
        [-np.inf, *pieces.ranges[:, 0], np.nextafter(pieces.ranges[-1, 1], np.inf), np.inf]
    )
    return replace(
        pieces,
        coefficients=np.concatenate([tails[:1], pieces.coefficients, tails[1:]]),
        form={"offsets": np.concatenate([ends[1:2], pieces.form["offsets"], ends[-2:-1]])},
        ranges=np.stack([ends[:-1], ends[1:]], axis=-1),
        first_pieces=np.array([0, len(ends) - 1]),
    )


def read_univariate_spline(spline: Any, follows_ext: bool) -> Pieces:
    # get_knots leaves out the outer knots, which need not be repeats of the ends.
    pieces = replace(read_tck(spline._eval_args), extrapolate=spline.ext == _EXTRAPOLATES)
    if follows_ext and spline.ext in (_GIVES_ZERO, _GIVES_END_VALUE):
        return _with_constant_tails(pieces, spline([-np.inf, np.inf]))
    return pieces
