"""Values, derivatives and error bounds."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Accuracy, Backend, Running, Settings, running_settings, whole_number
from ._arrays import Array, coefficient_array, delivered
from ._device_arrays import takes_device_arrays
from ._form import BARE_TYPES, FIRST_AXIS, Form, PolynomialLike, read_form, warn_if_square

if TYPE_CHECKING:
    from typing_extensions import Unpack

    class _Options(Running, Form, total=False):
        axis: int
        out: Array | None
        accuracy: Accuracy | None


class Evaluation(NamedTuple):
    """``abs(values - p(x)) <= bounds``, proved. ``derivatives[..., 0]`` is p'."""

    values: Array
    bounds: Array
    derivatives: Array


def _composition(p: object, axis: int, x: np.poly1d, form: Settings, has_more: bool) -> np.poly1d:
    """As in numpy, a poly1d for x gives p(x(t)), and not a value."""
    if has_more or "basis" in form or (form.get("offset", 0), form.get("scale", 1)) != (0, 1):
        raise ValueError("a poly1d for x takes no out, full_output, basis or domain")
    coefficients = np.moveaxis(np.atleast_1d(coefficient_array(p, axis)), axis, 0)
    return np.poly1d(np.polyval(coefficients[:: -1 if form.get("ascending") else 1], x))


def add_derivatives(settings: Settings, derivatives: int, full_output: bool) -> None:
    count = whole_number("derivatives", derivatives, least=0)
    if not full_output:
        raise ValueError("derivatives are returned only with full_output=True")
    settings.update(derivatives=count, detail=_native.FULL)


@overload
def polyval(
    p: PolynomialLike,
    x: ArrayLike,
    *,
    full_output: Literal[False] = False,
    **options: Unpack[_Options],
) -> Array: ...
@overload
def polyval(
    p: PolynomialLike,
    x: ArrayLike,
    *,
    full_output: Literal[True],
    derivatives: int = 0,
    **options: Unpack[_Options],
) -> Evaluation: ...
@takes_device_arrays
def polyval(
    p: PolynomialLike,
    x: ArrayLike,
    *,
    axis: int = FIRST_AXIS,
    out: Array | None = None,
    accuracy: Accuracy | None = None,
    full_output: bool = False,
    derivatives: int = 0,
    backend: Backend = "auto",
    device: int | str | None = None,
    threads: int | None = None,
    **form: Unpack[Form],
) -> Array | Evaluation | np.poly1d:
    """Evaluate ``p[0] * x**n + ... + p[n]``, as `numpy.polyval` does.

    Parameters
    ----------
    p : array_like, poly1d, Polynomial, Chebyshev or Legendre
        Coefficients, the highest power first. Any further axes make a batch of polynomials.
    x : array_like
        Points, which broadcast against the batch.
    axis : int
        The axis of `p` that holds the coefficients: the first, as in numpy, or -1 for rows.
    out : ndarray, optional
        Where to put the values. It may be `x` itself.
    accuracy : {"fast", "compensated", "rounded"}, optional
        Plain Horner (the default), as if in twice the precision, or correctly rounded.
    full_output : bool
        Return an `Evaluation`, which adds proved error bounds and the derivatives.
    derivatives : int
        How many derivatives the `Evaluation` holds.
    basis : {"monomial", "chebyshev", "legendre"}
        What the coefficients multiply. The last two need `order`.
    order : {"desc", "asc"}
        Whether the highest term or the lowest comes first.
    lowest_power : int
        The power of the lowest term, which may be negative.
    offset, scale : array_like
        `p` is applied to ``(x - offset) / scale``. Arrays broadcast with the points.
    domain : (array_like, array_like)
        In their place: the interval that is mapped onto [-1, 1].
    """
    settings = running_settings(accuracy, backend, device, threads)
    if axis is FIRST_AXIS and getattr(p, "ndim", 2) > 1:
        warn_if_square(p)
    if form or type(p) not in BARE_TYPES:
        p, axis = read_form(p, axis, settings, form)
    if isinstance(x, np.poly1d):
        return _composition(p, axis, x, settings, out is not None or full_output or bool(form))
    if derivatives or full_output:
        add_derivatives(settings, derivatives, full_output)
    values, bounds, slopes, _, _ = _native.evaluate(p, axis, x, out, settings)
    if out is not None or hasattr(x, "mask"):
        values = delivered(values, out, x)
    return Evaluation(values, bounds, slopes) if full_output else values
