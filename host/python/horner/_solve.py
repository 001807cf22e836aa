"""One real x with p(x) = y for each row."""

from __future__ import annotations

import ctypes
from typing import TYPE_CHECKING, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _library as c
from ._arguments import (
    Accuracy,
    Array,
    PolynomialLike,
    coefficients,
    numbers,
    set_solver_options,
    whole_number,
)
from ._batch import Batch, Call, delivered
from ._context import Backend, Running, borrowed_context
from ._status import warn_of_doubtful_rows

if TYPE_CHECKING:
    from typing_extensions import Unpack

    class _Options(Running, total=False):
        guess: ArrayLike | None
        interval: tuple[float, float] | None
        tol: float | None
        max_iterations: int | None
        accuracy: Accuracy | None
        axis: int
        out: Array | None


class Solutions(NamedTuple):
    """A true root is within `errors` of `x`, proved. `statuses` holds values of `Status`."""

    x: Array
    errors: Array
    iterations: Array
    statuses: Array


def _guesses(call: Call, place: c.Output) -> c.Points:
    count = call.row_count if place.stride != 0 else 1
    return c.Points(type=call.points.type, data=place.data, count=count, stride=place.stride or 1)


@overload
def solve(
    p: PolynomialLike,
    y: ArrayLike | None = None,
    *,
    full_output: Literal[False] = False,
    **options: Unpack[_Options],
) -> Array: ...
@overload
def solve(
    p: PolynomialLike,
    y: ArrayLike | None = None,
    *,
    full_output: Literal[True],
    **options: Unpack[_Options],
) -> Solutions: ...
def solve(
    p: PolynomialLike,
    y: ArrayLike | None = None,
    *,
    guess: ArrayLike | None = None,
    interval: tuple[float, float] | None = None,
    tol: float | None = None,
    max_iterations: int | None = None,
    accuracy: Accuracy | None = None,
    axis: int = 0,
    out: Array | None = None,
    full_output: bool = False,
    backend: Backend = "auto",
    device: int | str | None = None,
    threads: int | None = None,
) -> Array | Solutions:
    """Find a real x with ``polyval(p, x) == y``, by Newton-Horner; NaN where there is none.

    Parameters
    ----------
    p, axis, out
        As in `polyval`, but real.
    y : array_like, optional
        Targets, which broadcast against the batch. The default is 0.
    guess : array_like, optional
        Starting values, which broadcast too.
    interval : (float, float), optional
        Look for x in this closed interval alone. Its ends may be infinite.
    tol : float, optional
        A row is OK when its error is at most ``tol * abs(x)``: 1e-12, or 1e-5 in float32.
    max_iterations : int, optional
        Give up on a row that is still moving after this many steps.
    accuracy : {"fast", "compensated"}, optional
        Spend no more than this on a hard row. By default it goes on to exact arithmetic.
    full_output : bool
        Return `Solutions`. Without it, rows that miss the tolerance give an `AccuracyWarning`.
    """
    options = c.SolveOptions()
    set_solver_options(options, interval, tol, accuracy)
    if max_iterations is not None:
        options.max_iterations = whole_number("max_iterations", max_iterations, least=1)
    batch = Batch(
        coefficients(p, axis),
        None if y is None else numbers("y", y),
        None if guess is None else numbers("guess", guess),
    )
    if batch.is_complex or (batch.guess is not None and np.iscomplexobj(batch.guess)):
        raise TypeError("solve takes real numbers; roots takes complex ones")

    x = batch.destination(batch.real, out, may_round=not full_output)
    errors = batch.empty(batch.real) if full_output else None
    iterations = batch.empty(np.int32) if full_output else None
    statuses = batch.empty(np.uint8)
    starts = None if batch.guess is None else np.broadcast_to(batch.guess, batch.shape)
    with borrowed_context(backend, device, threads) as context:
        for call in batch.calls(x, errors, iterations, statuses, starts):
            options.pairing = call.pairing
            if starts is not None:
                options.guesses = ctypes.pointer(_guesses(call, call.rows[-1]))
            results = c.Solutions(0, *call.rows[:-1])
            context.call(c.functions.horner_solve, call.polynomials, call.points, options, results)
    x = delivered(x, out, y)
    if errors is None or iterations is None:
        warn_of_doubtful_rows(statuses)
        return x
    return Solutions(x, errors[()], iterations[()], statuses[()])
