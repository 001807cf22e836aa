"""The distortion models of cameras and of telescopes, as maps."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._arguments import Backend, running_settings, whole_number
from ._arrays import Array
from ._calibration import Calibration, read_calibration, read_camera_matrix, read_rotation
from ._map import Map
from ._status import Status
from ._terms import real_numbers

_Polynomial = dict[tuple[int, int], float]


def _radial(factors: list[float], power_of_x: int = 0) -> _Polynomial:
    """x^power_of_x times the polynomial in r^2 = x^2 + y^2 that has these coefficients."""
    return {
        (2 * k + power_of_x, 2 * (n - k)): math.comb(n, k) * factor
        for n, factor in enumerate(factors)
        for k in range(n + 1)
    }


def _sum(*multiples: tuple[float, _Polynomial]) -> _Polynomial:
    total: _Polynomial = defaultdict(float)
    for factor, terms in multiples:
        for powers, coefficient in terms.items():
            total[powers] += factor * coefficient
    return total


def _transposed(terms: _Polynomial) -> _Polynomial:
    return {(j, i): coefficient for (i, j), coefficient in terms.items()}


def _numerator(
    radial: list[float], along: float, across: float, prism: list[float], below: _Polynomial
) -> _Polynomial:
    """x (1 + k1 r^2 + ...) + D (along (r^2 + 2 x^2) + 2 across x y + s1 r^2 + s2 r^4)."""
    tangential = {(2, 0): 3 * along, (0, 2): along, (1, 1): 2 * across}
    decentring = _sum((1, _radial([0.0, *prism])), (1, tangential))
    products = (
        (factor, {(i + m, j + n): c for (m, n), c in below.items()})
        for (i, j), factor in decentring.items()
        if factor
    )
    return _sum((1, _radial([1.0, *radial], 1)), *products)


def _as_table(terms: _Polynomial) -> Array:
    """`Map` reads a table several times faster than a dict."""
    table = np.zeros(np.max(list(terms), axis=0) + 1)
    table[tuple(zip(*terms, strict=True))] = list(terms.values())
    return table


def _lens_parts(lens: Calibration) -> tuple[Array, Array, Array | None]:
    """P, Q and any D, from normalised ideal points, or a fisheye's angles, to recorded points."""
    if lens.is_fisheye:
        radial, divisors, p1, p2, prism = list(lens.coefficients), [], 0.0, 0.0, []
    else:
        k1, k2, p1, p2, k3, k4, k5, k6, *prism = lens.coefficients
        radial, divisors = [k1, k2, k3], [k4, k5, k6]
    below = {powers: c for powers, c in _radial([1.0, *divisors]).items() if c}
    across = _numerator(radial, p2, p1, prism[:2], below)
    down = _transposed(_numerator(radial, p1, p2, prism[2:4], below))
    (fx, skew, cx), (_, fy, cy), _ = lens.camera_matrix.tolist()
    p, q = _sum((fx, across), (skew, down), (cx, below)), _sum((fy, down), (cy, below))
    return _as_table(p), _as_table(q), _as_table(below) if any(divisors) else None


class Lens(Map):
    """A calibration of OpenCV or ROS, as the map from ideal points to those that a camera records.

    Parameters
    ----------
    coefficients : array_like or dict
        ``(k1, k2, p1, p2[, k3[, k4, k5, k6[, s1, s2, s3, s4]]])``, as from cv2.calibrateCamera; or
        for a fisheye ``(k1, k2, k3, k4)``. Or a ROS ``camera_info`` as a dict, in the form of the
        message or of the YAML file; it gives the model and all the matrices.
    camera_matrix : array_like, optional
        With it, recorded points are in pixels. Without it they are normalised: divided by the
        focal length, about the principal point. Every matrix may be flat, as in ROS.
    ideal : {"pixels", "normalised"}
        The units of ideal points. "pixels" are those of `new_camera_matrix`, or else of
        `camera_matrix`. OpenCV's are "normalised" unless it is given a `P`.
    model : str, optional
        "brown-conrady", "plumb_bob", "rational" or "rational_polynomial", which are one family; or
        "fisheye" or "equidistant". Say so for a fisheye: its four numbers look like the others'.
    new_camera_matrix, rotation : array_like, optional
        OpenCV's `P` (3 x 3 or 3 x 4) and `R` (3 x 3, or a rotation vector). Each method takes them
        too, in place of these.
    """

    def __init__(
        self,
        coefficients: ArrayLike | Mapping[str, Any],
        camera_matrix: ArrayLike | None = None,
        *,
        ideal: Literal["pixels", "normalised", "normalized"] = "pixels",
        model: str | None = None,
        new_camera_matrix: ArrayLike | None = None,
        rotation: ArrayLike | None = None,
        dtype: DTypeLike | None = None,
    ) -> None:
        if ideal not in ("pixels", "normalised", "normalized"):
            raise ValueError(f'ideal is {ideal!r}; it may be "pixels" or "normalised"')
        lens = read_calibration(coefficients, camera_matrix, model)
        if ideal != "pixels":
            if new_camera_matrix is not None:
                raise ValueError('new_camera_matrix makes ideal points pixels, not "normalised"')
            lens = replace(lens, new_camera_matrix=None)
        self._build(_with_view(lens, new_camera_matrix, rotation), dtype)

    def _build(self, lens: Calibration, dtype: DTypeLike | None) -> None:
        self._calibration = lens
        self._has_pixels = lens.new_camera_matrix is not None
        ideal = np.eye(3) if lens.new_camera_matrix is None else lens.new_camera_matrix
        camera = ideal @ lens.rotation
        offset, scale = camera[:2, 2], camera.diagonal()[:2]
        # Offsets and scales serve where they can: then the tolerance is of the pixels themselves.
        if lens.is_fisheye or camera[0, 1] or camera[1, 0] or list(camera[2]) != [0, 0, 1]:
            self._camera, self._is_equidistant = tuple(map(float, camera.flat)), lens.is_fisheye
            offset, scale = np.zeros(2), np.ones(2)
        p, q, below = _lens_parts(lens)
        super().__init__(
            p, q, denominator=below, order="asc", offset=offset, scale=scale, dtype=dtype
        )

    def _seen_as(self, new_camera_matrix: ArrayLike | None, rotation: ArrayLike | None) -> Lens:
        """This lens with another ideal camera. The last is kept, since its region takes time."""
        if new_camera_matrix is None and rotation is None:
            return self
        lens = _with_view(self._calibration, new_camera_matrix, rotation)
        view = repr([np.asarray(m).tolist() for m in (lens.new_camera_matrix, lens.rotation)])
        last: tuple[str, Lens] | None = self._prepared.get("view")
        if last is None or last[0] != view:
            last = view, Lens.__new__(Lens)
            last[1]._build(lens, self._parts[0].coefficients.dtype)
            self._prepared["view"] = last
        return last[1]

    def distort(
        self,
        *points: Any,
        new_camera_matrix: ArrayLike | None = None,
        rotation: ArrayLike | None = None,
        full_output: bool = False,
        backend: Backend = "auto",
        device: int | str | None = None,
        threads: int | None = None,
    ) -> Any:
        """Return where the camera records ideal points. The options are those of calling a `Map`.

        With ``full_output=True``, a point that lies past the fold, and so may land back in the
        image, has the status BEYOND_FOLD.
        """
        return self._seen_as(new_camera_matrix, rotation)(
            *points, full_output=full_output, backend=backend, device=device, threads=threads
        )

    def undistort(
        self,
        *targets: Any,
        new_camera_matrix: ArrayLike | None = None,
        rotation: ArrayLike | None = None,
        guess: Any = None,
        tol: float | None = None,
        max_iterations: int | None = None,
        anywhere: bool = False,
        full_output: bool = False,
        backend: Backend = "auto",
        device: int | str | None = None,
        threads: int | None = None,
    ) -> Any:
        """Return the ideal points of recorded ones. The options are those of `Map.inverse`.

        A ray at or beyond 90 degrees from the ideal camera's axis gives NaN, and OUT_OF_RANGE.
        """
        return self._seen_as(new_camera_matrix, rotation).inverse(
            *targets,
            guess=guess,
            tol=tol,
            max_iterations=max_iterations,
            anywhere=anywhere,
            full_output=full_output,
            backend=backend,
            device=device,
            threads=threads,
        )

    def _pixel_axes(
        self, width: int | None, height: int | None, is_ideal: bool
    ) -> tuple[Array, Array]:
        if is_ideal and not self._has_pixels:
            raise ValueError('an ideal image needs a camera_matrix, and ideal="pixels"')
        if width is None and height is None and self._calibration.size is not None:
            width, height = self._calibration.size
        if width is None or height is None:
            raise TypeError("give the image's width and height")
        columns, rows = whole_number("width", width, 0), whole_number("height", height, 0)
        return np.arange(float(columns)), np.arange(float(rows))

    def remap_tables(
        self,
        width: int | None = None,
        height: int | None = None,
        *,
        new_camera_matrix: ArrayLike | None = None,
        rotation: ArrayLike | None = None,
        backend: Backend = "auto",
        device: int | str | None = None,
        threads: int | None = None,
    ) -> tuple[Array, Array]:
        """Return the two float32 tables with which cv2.remap undistorts an image.

        For each ideal pixel they hold the recorded one to take: the forward map, not the inverse.
        The size defaults to that of the ``camera_info``.
        """
        lens = self._seen_as(new_camera_matrix, rotation)
        x, y = lens._pixel_axes(width, height, is_ideal=True)
        settings = running_settings(None, backend, device, threads)
        tables = lens._apply((x, y), (len(y), len(x)), settings, in_planes=True, is_table=True)[0]
        return tables[0], tables[1]

    def valid_mask(
        self,
        width: int | None = None,
        height: int | None = None,
        *,
        image: Literal["recorded", "ideal"] = "recorded",
        new_camera_matrix: ArrayLike | None = None,
        rotation: ArrayLike | None = None,
        **running: Any,
    ) -> Array:
        """Return the area of an image in which the calibration is one to one, as booleans.

        A "recorded" pixel is True if `undistort` finds its ideal point. An "ideal" pixel is True if
        it lies before the fold; at the others, `remap_tables` repeats other parts of the picture.
        """
        if image not in ("recorded", "ideal"):
            raise ValueError(f'image is {image!r}; it may be "recorded" or "ideal"')
        lens = self._seen_as(new_camera_matrix, rotation)
        x, y = lens._pixel_axes(width, height, is_ideal=image == "ideal")
        way = lens.inverse if image == "recorded" else lens.__call__
        statuses = way(x, y[:, None], full_output=True, **running).statuses
        valid: Array = (statuses == Status.OK) | (statuses == Status.INEXACT)
        return valid


def _with_view(
    lens: Calibration, new_camera_matrix: ArrayLike | None, rotation: ArrayLike | None
) -> Calibration:
    if new_camera_matrix is not None:
        matrix = read_camera_matrix("new_camera_matrix", new_camera_matrix, is_projection=True)
        lens = replace(lens, new_camera_matrix=matrix)
    return lens if rotation is None else replace(lens, rotation=read_rotation(rotation))


def _sip_part(name: str, given: ArrayLike, own: tuple[int, int], middle: float) -> _Polynomial:
    table = real_numbers(name, given)
    if table.ndim != 2 or table.shape[0] != table.shape[1]:
        raise ValueError(f"{name} must be square, with {name.upper()}_p_q at [p, q]")
    terms: _Polynomial = defaultdict(float)
    for i, j in np.argwhere(table):
        if i + j >= len(table):
            raise ValueError(f"{name}[{i}, {j}] is beyond SIP's order {len(table) - 1}, and not 0")
        terms[int(i), int(j)] = float(table[i, j])
    terms[own] += 1
    terms[0, 0] += middle
    return terms


class Sip(Map):
    """The Simple Imaging Polynomial of a FITS header, as the map from pixels to the focal plane.

    Both are in pixels. This is the SIP part alone of astropy's ``WCS.pix2foc``, which also applies
    a header's lookup tables (CPDIS and DET2IM), as many of Hubble's have. The inverse is solved
    from `a` and `b`, so it needs no AP and BP, and has none of their error.

    Parameters
    ----------
    a, b : array_like
        A_p_q and B_p_q at ``[p, q]``, as in astropy's ``wcs.sip.a`` and ``wcs.sip.b``.
    crpix : (float, float), optional
        The reference pixel, as in the header. Without it, coordinates are relative to it.
    origin : {0, 1}
        The coordinate of the first pixel: 0 as in numpy, or 1 as in FITS. `crpix` needs it.
    """

    def __init__(
        self,
        a: ArrayLike,
        b: ArrayLike,
        crpix: ArrayLike | None = None,
        *,
        origin: Literal[0, 1] | None = None,
        dtype: DTypeLike | None = None,
    ) -> None:
        middle = np.zeros(2)
        if crpix is not None:
            if origin is None or origin not in (0, 1) or np.shape(crpix) != (2,):
                raise ValueError("crpix is two numbers, and needs origin=0 or origin=1")
            middle = np.asarray(crpix, float) - (1 - origin)
        p, q = _sip_part("a", a, (1, 0), middle[0]), _sip_part("b", b, (0, 1), middle[1])
        super().__init__(p, q, offset=middle, dtype=dtype)

    pixel_to_focal = Map.__call__
    focal_to_pixel = Map.inverse
