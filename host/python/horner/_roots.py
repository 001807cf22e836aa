"""All roots of each polynomial, or the real ones."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar, cast, overload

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
    choice,
    running_settings,
)
from ._arrays import Array, coefficient_array, delivered, numbers
from ._device_arrays import refuse_cuda, takes_device_arrays
from ._form import BARE_TYPES, Form, PolynomialLike, read_form
from ._status import Status, warn_of
from ._typed import add_written_number, written_problem

Method = Literal["aberth", "deflation"]
_Function = TypeVar("_Function", bound=Callable[..., Any])

if TYPE_CHECKING:
    from typing_extensions import Unpack

    class _Options(Running, Form, total=False):
        real: bool
        interval: tuple[ArrayLike, ArrayLike] | None
        pick: Pick | None
        near: ArrayLike | None
        exact: bool
        tol: float | None
        method: Method
        accuracy: Accuracy | None
        axis: int
        out: Array | None


class RootSets(NamedTuple):
    """Each distinct root once: `multiplicities` true roots are within `errors` of it, proved.

    In a batch, a row's first `counts` entries are roots, and the rest NaN.
    """

    roots: Array
    errors: Array
    multiplicities: Array
    counts: Array
    statuses: Array


class ConditionedRootSets(NamedTuple):
    """As `RootSets`. `conditions` estimates by how much a root magnifies relative errors in p."""

    roots: Array
    errors: Array
    multiplicities: Array
    counts: Array
    statuses: Array
    conditions: Array


def root_sets(
    distinct: Array,
    errors: Array,
    multiplicities: Array,
    counts: Array,
    statuses: Array,
    conditions: Array | None = None,
    *,
    is_single: bool,
) -> RootSets | ConditionedRootSets:
    """The roots of a single row are not padded."""

    def kept(array: Array) -> Array:
        return array[: int(counts)] if is_single else array

    sets = RootSets(kept(distinct), kept(errors), kept(multiplicities), counts, statuses)
    return sets if conditions is None else ConditionedRootSets(*sets, kept(conditions))


def _refuse_as_numpy_does(p: object, y: object, exact: bool) -> None:
    if exact:
        raise np.linalg.LinAlgError("p and y must hold finite numbers, and p - y must not be zero")
    given = coefficient_array(p, 0), numbers("y", 0 if y is None else y)
    if not all(np.isfinite(array).all() for array in given):
        raise np.linalg.LinAlgError("p and y must not contain infinities or NaN")


def _concluded(
    found: tuple[Any, ...], p: object, y: object, out: Array | None, settings: Settings, exact: bool
) -> Array | RootSets | ConditionedRootSets:
    answer, *others, findings = found
    is_full = "detail" in settings
    is_single = answer.ndim == 1 and "pick" not in settings and out is None
    if findings is not None:
        warn_of(findings, is_full, takes_exact="basis" not in settings)
        if is_single and findings["status_counts"][Status.INVALID] and not is_full:
            _refuse_as_numpy_does(p, y, exact)
    answer = delivered(answer, out)
    return root_sets(answer, *others, is_single=is_single) if is_full else answer


def _with_plain_call(general: _Function) -> _Function:
    """Filling in and testing every default would be a fifth of the time of one cubic."""

    @functools.wraps(general)
    def either(p: Any, y: Any = None, **options: Any) -> Any:
        if options or type(p) not in BARE_TYPES or "pyopencl.array" in sys.modules:
            return general(p, y, **options)
        try:
            found = _native.roots(p, -1, y, None, options)
        except (RuntimeError, TypeError) as error:
            refuse_cuda((p, y), options, error)
            raise
        return found[0] if found[-1] is None else _concluded(found, p, y, None, options, False)

    return cast(_Function, either)


@overload
def roots(
    p: PolynomialLike,
    y: ArrayLike | None = None,
    *,
    full_output: Literal[False] = False,
    **options: Unpack[_Options],
) -> Array: ...
@overload
def roots(
    p: PolynomialLike,
    y: ArrayLike | None = None,
    *,
    full_output: Literal[True],
    condition: Literal[False] = False,
    **options: Unpack[_Options],
) -> RootSets: ...
@overload
def roots(
    p: PolynomialLike,
    y: ArrayLike | None = None,
    *,
    full_output: Literal[True],
    condition: Literal[True],
    **options: Unpack[_Options],
) -> ConditionedRootSets: ...
@_with_plain_call
@takes_device_arrays
def roots(
    p: PolynomialLike,
    y: ArrayLike | None = None,
    *,
    real: bool = False,
    interval: tuple[ArrayLike, ArrayLike] | None = None,
    pick: Pick | None = None,
    near: ArrayLike | None = None,
    exact: bool = False,
    tol: float | None = None,
    method: Method = "aberth",
    accuracy: Accuracy | None = None,
    axis: int = -1,
    out: Array | None = None,
    full_output: bool = False,
    condition: bool = False,
    backend: Backend = "auto",
    device: int | str | None = None,
    threads: int | None = None,
    **form: Unpack[Form],
) -> Array | RootSets | ConditionedRootSets:
    """Find the roots of ``polyval(p, x) == y``, as `numpy.roots` does for one polynomial.

    The roots run along the last axis, by real and then imaginary part, each as often as its
    multiplicity. In a batch, rows with fewer roots than the degree end in NaN.

    Parameters
    ----------
    p : array_like, poly1d, Polynomial, Chebyshev or Legendre
        Coefficients, the highest power first. Any further axes make a batch of polynomials.
    y : array_like, optional
        Targets, which broadcast against the batch. The default is 0.
    real : bool
        Only the real roots. `interval`, `pick` and `near` imply it.
    interval : (array_like, array_like), optional
        Only the roots in this closed interval, whose ends broadcast too.
    pick : {"smallest", "largest"}, optional
        One root a row, or NaN, with no axis of roots.
    near : array_like, optional
        Likewise, the root nearest to this.
    exact, tol, accuracy, basis, order, lowest_power, offset, scale, domain
        As in `solve`.
    method : {"aberth", "deflation"}
        Iterate on all roots at once, or find one at a time and divide it out.
    axis : int
        The axis of `p` that holds the coefficients: the last, so that each row is a polynomial.
    out : ndarray, optional
        Where to put the roots, padded with NaN as in a batch.
    full_output : bool
        Return `RootSets`. Without it, rows that miss the tolerance give an `AccuracyWarning`.
    condition : bool
        With `full_output`, return `ConditionedRootSets`.
    """
    settings = running_settings(accuracy, backend, device, threads)
    if real:
        settings["real"] = 1
    if method != "aberth":
        settings["method"] = choice("method", method)
    if full_output or condition:
        add_detail(settings, full_output, condition)
    if exact:
        add_question(settings, interval, tol, pick, near, add_written_number)
        texts, targets = written_problem(p, axis, y, settings, form)
        found = _native.exact_roots(texts, -1, targets, out, settings)
    else:
        if not (interval is None and tol is None and pick is None and near is None):
            add_question(settings, interval, tol, pick, near)
        if form or type(p) not in BARE_TYPES:
            p, axis = read_form(p, axis, settings, form)
        found = _native.roots(p, axis, y, out, settings)
    return _concluded(found, p, y, out, settings, exact)
