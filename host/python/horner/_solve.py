"""One real x with p(x) = y for each row."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import (
    Accuracy,
    Backend,
    Pick,
    Running,
    Settings,
    add_detail,
    add_question,
    running_settings,
    whole_number,
)
from ._arrays import Array, delivered
from ._device_arrays import takes_device_arrays
from ._form import (
    BARE_TYPES,
    FIRST_AXIS,
    Form,
    PolynomialLike,
    is_series,
    own_domain,
    read_form,
    warn_if_square,
)
from ._status import RootChoiceWarning, counted, warn, warn_of
from ._typed import add_written_number, written_problem

# A root at an end of a domain may be computed just beyond it: by this share of the domain's width.
_DOMAIN_MARGIN = 1e-6

if TYPE_CHECKING:
    from typing_extensions import Unpack

    class _Options(Running, Form, total=False):
        guess: ArrayLike | None
        interval: tuple[ArrayLike, ArrayLike] | None
        pick: Pick | None
        near: ArrayLike | None
        clamp: bool
        exact: bool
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


class ConditionedSolutions(NamedTuple):
    """As `Solutions`. `conditions` estimates by how much x magnifies relative errors in p and y."""

    x: Array
    errors: Array
    iterations: Array
    statuses: Array
    conditions: Array


def add_iteration(settings: Settings, guess: object, max_iterations: int | None) -> None:
    if max_iterations is not None:
        settings["max_iterations"] = whole_number("max_iterations", max_iterations, least=1)
    if guess is not None:
        settings["guess"] = guess


def _warn_outside_domain(series: Any, x: Array) -> bool:
    domain = own_domain(series)
    if domain is None:
        return False
    low, high = domain
    margin = _DOMAIN_MARGIN * (high - low)
    roots = np.asarray(x)
    outside = roots[(roots < low - margin) | (roots > high + margin)]
    if outside.size:
        warn(
            f"in {counted(outside.size, 'row')} the root is outside the series' domain, "
            f"[{low:g}, {high:g}], as x = {outside[0]:.6g} is; give interval=p.domain, or use "
            "horner.Curve(p).inverse",
            RootChoiceWarning,
        )
    return outside.size > 0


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
    condition: Literal[False] = False,
    **options: Unpack[_Options],
) -> Solutions: ...
@overload
def solve(
    p: PolynomialLike,
    y: ArrayLike | None = None,
    *,
    full_output: Literal[True],
    condition: Literal[True],
    **options: Unpack[_Options],
) -> ConditionedSolutions: ...
@takes_device_arrays
def solve(
    p: PolynomialLike,
    y: ArrayLike | None = None,
    *,
    guess: ArrayLike | None = None,
    interval: tuple[ArrayLike, ArrayLike] | None = None,
    pick: Pick | None = None,
    near: ArrayLike | None = None,
    clamp: bool = False,
    exact: bool = False,
    tol: float | None = None,
    max_iterations: int | None = None,
    accuracy: Accuracy | None = None,
    axis: int = FIRST_AXIS,
    out: Array | None = None,
    full_output: bool = False,
    condition: bool = False,
    backend: Backend = "auto",
    device: int | str | None = None,
    threads: int | None = None,
    **form: Unpack[Form],
) -> Array | Solutions | ConditionedSolutions:
    """Find a real x with ``polyval(p, x) == y``, by Newton-Horner; NaN where there is none.

    Of several roots, it gives the one that the iteration comes to. That need not be the smallest,
    nor the nearest to the guess; `interval`, `pick` and `near` choose. A `RootChoiceWarning` says
    when a sampled row had a choice, or a root is outside the domain of a series.

    Parameters
    ----------
    p, axis, out, basis, order, lowest_power, offset, scale, domain
        As in `polyval`, but real.
    y : array_like, optional
        Targets, which broadcast against the batch. The default is 0.
    guess : array_like, optional
        Starting values, which broadcast too.
    interval : (array_like, array_like), optional
        Look for x in this closed interval alone. Its ends may be infinite, and broadcast too.
    pick : {"smallest", "largest"}, optional
        That root of those in the interval, proved to be the one.
    near : array_like, optional
        Likewise, the root nearest to this.
    clamp : bool
        Where there is no root, give the end of the interval whose value is nearest, as CLAMPED.
    exact : bool
        Take the numbers as they are written: 0.1 is a tenth. Text and fractions are taken too.
    tol : float, optional
        A row is OK when its error is at most ``tol * abs(x)``: 1e-12, or 1e-5 in float32.
    max_iterations : int, optional
        Give up on a row that is still moving after this many steps.
    accuracy : {"fast", "compensated"}, optional
        Spend no more than this on a hard row. By default it goes on to exact arithmetic.
    full_output : bool
        Return `Solutions`. Without it, rows that miss the tolerance give an `AccuracyWarning`.
    condition : bool
        With `full_output`, return `ConditionedSolutions`.
    """
    settings = running_settings(accuracy, backend, device, threads)
    if axis is FIRST_AXIS and getattr(p, "ndim", 2) > 1:
        warn_if_square(p)
    add_iteration(settings, guess, max_iterations)
    if clamp:
        settings["clamp"] = _native.CLAMP_ALWAYS
    if full_output or condition:
        add_detail(settings, full_output, condition)
    if exact:
        add_question(settings, interval, tol, pick, near, add_written_number)
        texts, targets = written_problem(p, axis, y, settings, form)
        found = _native.exact_solve(texts, -1, targets, out, settings)
    else:
        add_question(settings, interval, tol, pick, near)
        bare = p
        if form or type(p) not in BARE_TYPES:
            bare, axis = read_form(p, axis, settings, form)
        found = _native.solve(bare, axis, y, out, settings)

    x, errors, iterations, statuses, conditions, findings = found
    is_unguided = is_series(p) and interval is None and "pick" not in settings
    if is_unguided and _warn_outside_domain(p, x) and findings is not None:
        findings["choice"] = None
    if findings is not None:
        warn_of(findings, full_output, takes_exact=not exact)
    if out is not None or hasattr(y, "mask"):
        x = delivered(x, out, y)
    if condition:
        return ConditionedSolutions(x, errors, iterations, statuses, conditions)
    return Solutions(x, errors, iterations, statuses) if full_output else x
