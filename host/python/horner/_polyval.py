"""Values, derivatives and error bounds."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _library as c
from ._arguments import Accuracy, Array, PolynomialLike, choice, coefficients, numbers, whole_number
from ._batch import Batch, delivered
from ._context import Backend, Running, borrowed_context

if TYPE_CHECKING:
    from typing_extensions import Unpack

    class _Options(Running, total=False):
        axis: int
        out: Array | None
        accuracy: Accuracy | None


class Evaluation(NamedTuple):
    """``abs(values - p(x)) <= bounds``, proved. ``derivatives[..., 0]`` is p'."""

    values: Array
    bounds: Array
    derivatives: Array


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
def polyval(
    p: PolynomialLike,
    x: ArrayLike,
    *,
    axis: int = 0,
    out: Array | None = None,
    accuracy: Accuracy | None = None,
    full_output: bool = False,
    derivatives: int = 0,
    backend: Backend = "auto",
    device: int | str | None = None,
    threads: int | None = None,
) -> Array | Evaluation | np.poly1d:
    """Evaluate ``p[0] * x**n + ... + p[n]``, as `numpy.polyval` does.

    Parameters
    ----------
    p : array_like, poly1d or Polynomial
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
    """
    polynomials = coefficients(p, axis)
    if isinstance(x, np.poly1d):
        if out is not None or full_output or polynomials.offset != 0 or polynomials.scale != 1:
            raise ValueError("a poly1d for x takes no out, full_output or domain")
        return np.poly1d(np.polyval(polynomials.array[::-1], x))  # a composition, not a value
    count = whole_number("derivatives", derivatives, least=0)
    if count and not full_output:
        raise ValueError("derivatives are returned only with full_output=True")
    options = c.EvaluateOptions(
        accuracy=choice("accuracy", accuracy, c.ACCURACIES), derivative_count=count
    )

    batch = Batch(polynomials, numbers("x", x))
    dtype = batch.complex if batch.is_complex else batch.real
    values = batch.destination(dtype, out, may_round=not full_output)
    bounds = batch.empty(batch.real) if full_output else None
    slopes = batch.empty(dtype, count)
    with borrowed_context(backend, device, threads) as context:
        for call in batch.calls(values, slopes if count else None, bounds):
            options.pairing = call.pairing
            results = c.Evaluation(0, *call.rows)
            context.call(
                c.functions.horner_evaluate, call.polynomials, call.points, options, results
            )
    values = delivered(values, out, x)
    return values if bounds is None else Evaluation(values, bounds[()], slopes)
