"""Maps of the plane, and their proved inverses."""

from __future__ import annotations

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._arguments import Backend, Order, Settings, running_settings, tolerance, whole_number
from ._arrays import Array, is_masked, masked_like
from ._device_arrays import call_on_axes, takes_device_arrays
from ._labels import Prepared, like_ufunc
from ._multivariate import split_points
from ._status import AccuracyWarning, Status, warn, warn_of_doubts
from ._terms import Variables, allocated_beside, as_axis, coordinate, read_terms, working_type


class MapValues(NamedTuple):
    """Images and statuses. A point outside the region is BEYOND_FOLD, and still has its image."""

    u: Any
    v: Any
    statuses: Any


class MapSolutions(NamedTuple):
    """Where the status is OK, exactly one solution is within `errors` of x, and of y."""

    x: Any
    y: Any
    errors: Any
    iterations: Any
    statuses: Any


class Region(NamedTuple):
    """Where a map is proved one to one, in ``t = (x - offset) / scale``.

    It is the polygon of points with ``normals @ (t - origin) < distances``. The nearest side is
    first, and if its distance is 0 the region is empty. For a `Lens`, t is the normalised ideal
    point before any rotation; for a fisheye, its direction times its angle from the axis.
    """

    origin: Array
    normals: Array
    distances: Array


def _warn_of_failures(statuses: Array) -> None:
    warn_of_doubts(lambda status: int(np.count_nonzero(statuses == status)), statuses.size)
    if behind := np.count_nonzero(statuses == int(Status.OUT_OF_RANGE)):
        warn(
            f"of {statuses.size} rows, {behind} OUT_OF_RANGE: a ray at or beyond 90 degrees from "
            "the ideal camera's axis has no ideal point; full_output=True tells which",
            AccuracyWarning,
        )


class Map:
    """The map ``(x, y) -> (P(x, y), Q(x, y)) / D(x, y)``, prepared to be called and inverted.

    ``map(x, y)`` gives ``(u, v)``, and ``map.inverse(u, v)`` gives ``(x, y)``. Either also takes
    one array with the coordinates along its last axis, and then returns such an array. Labels and
    pickling are as for `Curve`.

    Parameters
    ----------
    p, q, variables, terms, order, offset, scale, dtype
        Each polynomial is as in `Multivariate`, in two variables and of degree at most 20.
    denominator : optional
        D, given like `p` and `q`; by default 1. Its degree and theirs may add up to 20.
    centre : (float, float), optional
        Solutions are taken from a region round this point on which the map is proved to be one to
        one, and D to keep its sign. The default is `offset`. The region is found on first use.
    """

    # As in horner_map_options; a Lens sets them.
    _camera: tuple[float, ...] = ()
    _is_equidistant = False

    def __init__(
        self,
        p: Any,
        q: Any,
        *,
        denominator: Any = None,
        variables: Variables = None,
        terms: Any = None,
        order: Order | None = None,
        offset: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        centre: tuple[float, float] | None = None,
        dtype: DTypeLike | None = None,
    ) -> None:
        given = (p, q) if denominator is None else (p, q, denominator)
        read = partial(
            read_terms, variables=variables, terms=terms, order=order, mapping=(offset, scale)
        )
        parts = [read(part, dtype=dtype) for part in given]
        if any(part.variable_count != 2 or part.coefficients.ndim > 1 for part in parts):
            raise ValueError("a map is two polynomials, each in two variables")
        if len({part.coefficients.dtype for part in parts}) > 1:
            parts = [read(part, dtype=float) for part in given]
        self._parts = tuple(parts)
        self._centre = tuple(map(float, parts[0].offsets if centre is None else centre))
        if len(self._centre) != 2:
            raise ValueError("centre must be two numbers")
        self._prepared = Prepared()
        self._prepare(parts[0].coefficients.dtype, forward_only=True)

    def _prepare(self, dtype: np.dtype[Any], forward_only: bool = False) -> tuple[object, Region]:
        key = dtype, forward_only
        if key not in self._prepared:
            parts = tuple(part.packed(dtype) for part in self._parts)
            handle, origin, table = _native.create_map(
                parts, self._centre, self._camera, self._is_equidistant, forward_only
            )
            sides = np.frombuffer(table).reshape(-1, 3)
            self._prepared[key] = handle, Region(np.array(origin), sides[:, :2], sides[:, 2])
        prepared: tuple[object, Region] = self._prepared[key]
        return prepared

    @property
    def region(self) -> Region:
        return self._prepare(self._parts[0].coefficients.dtype)[1]

    def __repr__(self) -> str:
        radius = self.region.distances[0] * np.abs(self._parts[0].scales).min()
        return (
            "<horner.{}, proved one to one within a distance of {:.4g} from ({:g}, {:g})>".format(
                type(self).__name__, radius, *self._centre
            )
        )

    def _axes(self, given: tuple[Any, ...]) -> tuple[tuple[Array, ...], tuple[int, ...]]:
        """Points, and perhaps guesses, as axes in the type of the work; and their common shape."""
        arrays = [coordinate(array) for array in given]
        dtype = working_type(self._parts[0].coefficients, given[:2])
        shape = np.broadcast_shapes(*(array.shape for array in arrays))
        if arrays[0].size == arrays[1].size == 1:
            arrays[0] = np.broadcast_to(arrays[0], shape)
        return tuple(as_axis(array, shape, dtype) for array in arrays), shape

    def _apply(
        self,
        axes: tuple[Array, ...],
        shape: tuple[int, ...],
        settings: Settings,
        *,
        in_planes: bool,
        is_full: bool = False,
        is_table: bool = False,
    ) -> tuple[Any, ...]:
        """The images, with u and v along the first axis or the last; in full, then the statuses.

        For a table, the axes are those of an image, and the values are rounded to float32.
        """
        size, dtype = math.prod(shape), axes[0].dtype
        images = allocated_beside(axes, 2 * size, np.float32 if is_table else dtype)
        statuses = allocated_beside(axes, size, np.uint8) if is_full else None
        handle = self._prepare(dtype, forward_only=not is_full)[0]
        layout = is_table, size if in_planes else 0, is_table
        call_on_axes(
            _native.apply_map, handle, axes, layout, (images, None, None, statuses), settings
        )
        images = images.reshape((2, *shape) if in_planes else (*shape, 2))
        return (images,) if statuses is None else (images, statuses.reshape(shape)[()])

    def _apply_apart(self, is_full: bool, settings: Settings, *given: Any) -> tuple[Any, ...]:
        planes, *rest = self._apply(*self._axes(given), settings, in_planes=True, is_full=is_full)
        return *(masked_like(plane, *given) for plane in planes), *rest

    @takes_device_arrays
    def __call__(
        self,
        *points: Any,
        full_output: bool = False,
        backend: Backend = "auto",
        device: int | str | None = None,
        threads: int | None = None,
    ) -> Any:
        """Return the images of the points.

        With `full_output`, return `MapValues`, whose statuses tell which points lie outside the
        region. Such a point may share its image with one inside, which is what `inverse` gives.
        """
        settings = running_settings(None, backend, device, threads)
        given = split_points(points, 2)
        if len(points) == 1 and not full_output and not is_masked(points[0]):
            return self._apply(*self._axes(given), settings, in_planes=False)[0]
        found = like_ufunc(partial(self._apply_apart, full_output, settings), *given)
        if full_output:
            return MapValues(*found)
        return found if len(points) == 2 else np.ma.stack(found, axis=-1)

    def _solve(
        self, options: tuple[float, int, bool], is_full: bool, settings: Settings, *given: Any
    ) -> tuple[Any, ...]:
        """From the targets, and perhaps guesses: the solutions in one array, and then the rest."""
        axes, shape = self._axes(given)
        dtype = axes[0].dtype
        size = math.prod(shape)
        solutions, statuses = allocated_beside(axes, 2 * size, dtype), np.empty(size, np.uint8)
        details = (
            allocated_beside(axes, size, kind) if is_full else None for kind in (dtype, np.int32)
        )
        outputs = solutions, *details, statuses
        handle = self._prepare(dtype)[0]
        call_on_axes(_native.invert_map, handle, axes[:2], axes[2:], options, outputs, settings)
        if not is_full and statuses.any():
            _warn_of_failures(statuses)
        rest = (
            result.reshape(shape)[()] for result in outputs[1:] if is_full and result is not None
        )
        return solutions.reshape(*shape, 2), *rest

    def _solve_apart(
        self, options: tuple[float, int, bool], is_full: bool, settings: Settings, *given: Any
    ) -> tuple[Any, ...]:
        together, *rest = self._solve(options, is_full, settings, *given)
        return *(masked_like(together[..., v][()], *given) for v in (0, 1)), *rest

    @takes_device_arrays
    def inverse(
        self,
        *targets: Any,
        guess: Any = None,
        tol: float | None = None,
        max_iterations: int | None = None,
        anywhere: bool = False,
        full_output: bool = False,
        backend: Backend = "auto",
        device: int | str | None = None,
        threads: int | None = None,
    ) -> Any:
        """Return the points of the region that map to the targets; NaN where none was proved.

        Parameters
        ----------
        guess : optional
            Where Newton's iteration starts: a tuple ``(x, y)``, or an array with those along its
            last axis. By default it starts from the inverse of the linear part.
        tol : float, optional
            The error allowed, over a solution's larger coordinate: 1e-12, or 1e-5 in float32.
        anywhere : bool
            Accept a solution outside the region. Without this, a target for which the region is
            proved to hold none has the status BEYOND_FOLD.
        full_output : bool
            Return `MapSolutions`. Without it, rows that are not OK raise an `AccuracyWarning`.
        """
        limit = 0 if max_iterations is None else whole_number("max_iterations", max_iterations, 1)
        options = 0.0 if tol is None else tolerance(tol), limit, bool(anywhere)
        settings = running_settings(None, backend, device, threads)
        given = split_points(targets, 2)
        if guess is not None:
            given += split_points(guess if isinstance(guess, tuple) else (guess,), 2)
        if len(targets) == 1 and not full_output and not is_masked(targets[0]):
            return self._solve(options, False, settings, *given)[0]
        found = like_ufunc(partial(self._solve_apart, options, full_output, settings), *given)
        if full_output:
            return MapSolutions(*found)
        return found if len(targets) == 2 else np.ma.stack(found, axis=-1)
