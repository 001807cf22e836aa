"""All roots of each polynomial, or the real ones."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _library as c
from ._arguments import (
    Accuracy,
    Array,
    PolynomialLike,
    choice,
    coefficients,
    numbers,
    set_solver_options,
)
from ._batch import Batch, delivered
from ._context import Backend, Running, borrowed_context
from ._status import Status, warn_of_doubtful_rows

Method = Literal["aberth", "deflation"]
Pick = Literal["smallest", "largest"]

if TYPE_CHECKING:
    from typing_extensions import Unpack

    class _Options(Running, total=False):
        real: bool
        interval: tuple[float, float] | None
        pick: Pick | None
        near: float | None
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


def _options(real: bool, pick: str | None, near: float | None, method: str) -> c.RootsOptions:
    options = c.RootsOptions(
        real_only=bool(real),
        pick=choice("pick", pick, c.PICKS),
        method=choice("method", method, c.METHODS),
    )
    if near is not None:
        if pick is not None:
            raise ValueError("pick and near each choose one root; give only one of them")
        options.pick, options.nearest_to = c.PICK_NEAREST, near
    return options


def _repeat_multiple_roots(found: Array, multiplicities: Array) -> None:
    """Rewrites, in place, the rows of these C-ordered arrays that have a multiple root."""
    if multiplicities.max(initial=0) <= 1:
        return
    width = found.shape[-1]
    found, multiplicities = found.reshape(-1, width), multiplicities.reshape(-1, width)
    rows = np.flatnonzero((multiplicities > 1).any(axis=1))
    repeats = multiplicities[rows]
    # A row with a multiple root has a NaN in its last slot, whose copies fill the row up.
    repeats[:, -1] += width - repeats.sum(axis=1)
    found[rows] = np.repeat(found[rows], repeats.ravel()).reshape(-1, width)


def _as_numpy_gives_them(found: Array, status: int, batch: Batch) -> Array:
    if status == Status.INVALID and not batch.is_finite():
        raise np.linalg.LinAlgError("p and y must not contain infinities or NaN")
    if status not in (Status.NO_CONVERGENCE, Status.OVERFLOW):
        found = found[~np.isnan(found)]
    return found if batch.is_complex or found.imag.any() else found.real.copy()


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
    **options: Unpack[_Options],
) -> RootSets: ...
def roots(
    p: PolynomialLike,
    y: ArrayLike | None = None,
    *,
    real: bool = False,
    interval: tuple[float, float] | None = None,
    pick: Pick | None = None,
    near: float | None = None,
    tol: float | None = None,
    method: Method = "aberth",
    accuracy: Accuracy | None = None,
    axis: int = -1,
    out: Array | None = None,
    full_output: bool = False,
    backend: Backend = "auto",
    device: int | str | None = None,
    threads: int | None = None,
) -> Array | RootSets:
    """Find the roots of ``polyval(p, x) == y``, as `numpy.roots` does for one polynomial.

    The roots run along the last axis, by real and then imaginary part, each as often as its
    multiplicity. In a batch, rows with fewer roots than the degree end in NaN.

    Parameters
    ----------
    p : array_like, poly1d or Polynomial
        Coefficients, the highest power first. Any further axes make a batch of polynomials.
    y : array_like, optional
        Targets, which broadcast against the batch. The default is 0.
    real : bool
        Only the real roots. `interval`, `pick` and `near` imply it.
    interval : (float, float), optional
        Only the roots in this closed interval.
    pick : {"smallest", "largest"}, optional
        One root a row, or NaN, with no axis of roots.
    near : float, optional
        Likewise, the root nearest to this number.
    tol, accuracy
        As in `solve`.
    method : {"aberth", "deflation"}
        Iterate on all roots at once, or find one at a time and divide it out.
    axis : int
        The axis of `p` that holds the coefficients: the last, so that each row is a polynomial.
    out : ndarray, optional
        Where to put the roots, padded with NaN as in a batch.
    full_output : bool
        Return `RootSets`. Without it, rows that miss the tolerance give an `AccuracyWarning`.
    """
    options = _options(real, pick, near, method)
    set_solver_options(options, interval, tol, accuracy)
    targets = None if y is None else numbers("y", y)
    if targets is not None and out is not None and np.may_share_memory(out, targets):
        targets = targets.copy()  # unlike evaluate and solve, horner_roots cannot work in place
    batch = Batch(coefficients(p, axis), targets)
    columns = () if options.pick else (batch.degree,)
    dtype = batch.real if real or options.has_interval or options.pick else batch.complex

    found = batch.destination(dtype, out, *columns, may_round=not full_output)
    errors = batch.empty(batch.real, *columns) if full_output else None
    multiplicities = batch.empty(np.int32, *columns)
    counts = batch.empty(np.int32) if full_output else None
    statuses = batch.empty(np.uint8)
    with borrowed_context(backend, device, threads) as context:
        for call in batch.calls(found, errors, multiplicities, counts, statuses):
            options.pairing = call.pairing
            results = c.RootSets(0, *call.rows)
            context.call(c.functions.horner_roots, call.polynomials, call.points, options, results)

    is_single = batch.shape == () and not options.pick and out is None
    if errors is not None and counts is not None:
        kept = slice(int(counts)) if is_single else ()
        found = delivered(found[kept] if is_single else found, out)
        return RootSets(found, errors[kept], multiplicities[kept], counts[()], statuses[()])
    warn_of_doubtful_rows(statuses)
    if not options.pick:
        _repeat_multiple_roots(found, multiplicities)
    if is_single:
        return _as_numpy_gives_them(found, int(statuses), batch)
    return delivered(found, out)
