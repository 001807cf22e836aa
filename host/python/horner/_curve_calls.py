"""A curve's calls of the library, on numpy arrays.

Each takes (points, out, settings), with any keys as the setting "key", and returns the results that
were asked for. A polynomial with no pieces and no keys goes to the plain entry points, which also
take complex numbers and read a batch where it lies.
"""

import functools
import math
from dataclasses import replace
from typing import Any

import numpy as np

from . import _native
from ._arguments import Settings
from ._arrays import Array, delivered, numbered, numbers
from ._device_arrays import dtype_of, is_resident
from ._keys import UNKNOWN, function_numbers, warn_of_unknown
from ._labels import Prepared
from ._pieces import FORM_COLUMNS, Pieces, prepare, with_ranges
from ._status import InputWarning, Status, counted, warn, warn_of

# Roots a row for which a first call leaves room. Pieces rarely have as many as their degrees allow.
_FIRST_ROOT_SLOTS = 32


def _wanted(
    found: tuple[Any, ...], out: Array | None, points: Any, settings: Settings
) -> tuple[Any, ...]:
    first, *others, findings = found
    if findings is not None:
        warn_of(findings, "detail" in settings, takes_exact=False)
    if out is not None or hasattr(points, "mask"):
        first = delivered(first, out, points)
    return first, *(result for result in others if result is not None)


def _lacks_domain(pieces: Pieces) -> bool:
    """Whether pieces that are series have no mapping, and yet leave [-1, 1]."""
    is_mapped = any(name.startswith(("offset", "scale", "domain")) for name in pieces.form)
    is_bare_series = bool(pieces.form.get("basis")) and not is_mapped
    return is_bare_series and pieces.ranges is not None and bool((abs(pieces.ranges) > 1).any())


class PreparedCurve:
    def __init__(self, pieces: Pieces) -> None:
        self._pieces = pieces
        self._handles = Prepared()
        self._plain_form = {**pieces.form, "ascending": 1}
        self._is_single = pieces.coefficients.dtype in (np.float16, np.float32)

    @functools.cached_property
    def extended(self) -> "PreparedCurve":
        """The same curve, with ranges beyond which it goes on."""
        pieces = self._pieces
        if pieces.extrapolate == "periodic":
            raise ValueError("a periodic spline only repeats its roots beyond its ends")
        if pieces.ranges is None and pieces.domain is not None:
            pieces = with_ranges(pieces, pieces.domain)
        if pieces.ranges is None or pieces.extrapolate:
            return self
        return PreparedCurve(replace(pieces, extrapolate=True))

    def _handle(self, points: Any, within_domain: bool = False) -> object:
        """As in `polyval`, the work is in float32 if numpy would combine the arrays to that."""
        is_single = self._is_single and (
            points is None or np.can_cast(dtype_of(points), np.float32)
        )
        variant = np.float32 if is_single else np.float64, within_domain
        if variant not in self._handles:
            self._handles[variant] = prepare(self._pieces, *variant)[0]
        return self._handles[variant]

    def check(self) -> None:
        """Prepares the curve, so that a fault shows where it is made."""
        pieces = self._pieces
        if pieces.ranges is None and pieces.keys is None:
            first = pieces.coefficients.reshape(-1, pieces.degree + 1)[:1]
            shared = {
                name: value for name, value in pieces.form.items() if name not in FORM_COLUMNS
            }
            _native.evaluate(first, -1, 0.0, None, shared)
            return
        variant = np.float32 if self._is_single else np.float64, False
        self._handles[variant], summary = prepare(pieces, *variant)
        if summary["invalid_function_count"] and pieces.ranges is not None:
            low, high = pieces.ranges[summary["first_invalid_piece"]]
            fault = f"the piece on [{low:g}, {high:g}] {summary['why_invalid']}"
            if pieces.keys is None:
                raise ValueError(fault)
            warn(
                f"{counted(summary['invalid_function_count'], 'key')} will give only NaN: for "
                f"{pieces.keys[summary['first_invalid_function']]}, {fault}",
                InputWarning,
            )
        if summary["overlap_count"] and pieces.ranges is not None:
            end = float(pieces.ranges[summary["first_overlapping_piece"] - 1, 1])
            warn(
                f"ranges overlap at {counted(summary['overlap_count'], 'knot')}, by under a "
                f"millionth of the shorter piece, so they are taken to meet; the first at {end}",
                InputWarning,
            )
        if _lacks_domain(pieces):
            warn(
                "each series is taken in x itself, also beyond [-1, 1]; if it is over its piece's "
                "range, give the ends as domain=(lows, highs)",
                InputWarning,
            )
        elif summary["meets_if_shifted"]:
            warn(
                "the pieces do not meet, but would if each were in powers of x minus its low end, "
                "as a spline's are; if so, give those ends as offset=",
                InputWarning,
            )

    def _numbers(self, key: Any, settings: Settings) -> Array:
        pieces = self._pieces
        found = function_numbers(key, pieces.keys, math.prod(pieces.shape))
        if "detail" not in settings and found.min(initial=0) == UNKNOWN:
            warn_of_unknown(key, found)
        return found

    def _with_keys(self, settings: Settings) -> Settings:
        """The settings with the number of each row's function, if there is a choice of them."""
        pieces = self._pieces
        own = dict(settings)
        if "key" in own:
            own["keys"] = self._numbers(own.pop("key"), settings)
        elif pieces.keys is not None:
            raise TypeError("this curve has keys, so a call needs key=")
        elif pieces.shape:
            own["keys"] = numbered(pieces.shape)
        return own

    def _is_plain(self, settings: Settings) -> bool:
        return self._pieces.ranges is None and self._pieces.keys is None and "key" not in settings

    def _for_each_component(self, points: Any, settings: Settings) -> Any:
        """Without a key, every point meets every component of a spline's value."""
        axes = len(self._pieces.value_shape)
        if axes == 0 or points is None or "key" in settings:
            return points
        return (points if is_resident(points) else np.asanyarray(points))[(..., *[None] * axes)]

    def _in_first_period(self, x: Any) -> Any:
        ranges = self._pieces.ranges
        if self._pieces.extrapolate != "periodic" or ranges is None or len(ranges) == 0:
            return x
        low, high = ranges[0, 0], ranges[-1, 1]
        with np.errstate(invalid="ignore"):
            return np.minimum(low + (numbers("x", x) - low) % (high - low), high)

    def _values_of_pieces(self, x: Any, out: Array | None, settings: Settings) -> tuple[Any, ...]:
        """Where one result is wanted, a spline's components come from one search for the piece."""
        shape, points = self._pieces.value_shape, self._in_first_period(x)
        handle = self._handle(points)
        is_one_result = not settings.keys() & {"key", "detail", "derivatives"}
        if math.prod(shape) < 2 or not is_one_result or (out is not None and len(shape) > 1):
            points = self._for_each_component(points, settings)
            return _native.curve_evaluate(handle, 0, points, out, self._with_keys(settings))
        settings = settings | {"components": math.prod(shape)}
        values, findings = _native.curve_components(handle, 0, points, out, settings)
        return values.reshape(*values.shape[:-1], *shape) if len(shape) > 1 else values, findings

    def evaluate(self, x: Any, out: Array | None, settings: Settings) -> tuple[Any, ...]:
        if settings.get("derivatives") == 1 and "detail" not in settings:
            settings = settings | {"derivative_alone": 1}
            del settings["derivatives"]
        if self._is_plain(settings):
            coefficients = self._pieces.coefficients
            found = _native.evaluate(coefficients, -1, x, out, settings | self._plain_form)
        else:
            found = self._values_of_pieces(x, out, settings)
            x = self._for_each_component(x, settings)
        if "derivatives" in settings and "detail" not in settings:
            return (delivered(found[2][..., -1].copy()[()], None, x),)
        return _wanted(found, out, x, settings)

    def solve(self, y: Any, out: Array | None, settings: Settings) -> tuple[Any, ...]:
        """Each component of a spline is inverted at its own target, as a batch would be."""
        pieces = self._pieces
        domain = pieces.domain if pieces.ranges is None and "has_interval" not in settings else None
        if self._is_plain(settings) and pieces.shape:
            own = settings | self._plain_form
            if domain is not None:
                names = ("low", "high") if np.ndim(domain[0]) == 0 else ("lows", "highs")
                own.update(zip(names, domain, strict=True), has_interval=1)
            found = _native.solve(pieces.coefficients, -1, y, out, own)
        else:
            handle = self._handle(y, within_domain=domain is not None)
            found = _native.curve_solve(handle, 0, y, out, self._with_keys(settings))
        return _wanted(found, out, y, settings)

    def _polynomial_roots(self, y: Any, settings: Settings) -> tuple[Any, ...]:
        own = self._plain_form | (
            settings if self._is_plain(settings) else self._with_keys(settings)
        )
        coefficients = self._pieces.coefficients
        if (keys := own.pop("keys", None)) is None:
            return _native.roots(coefficients, -1, y, None, own)
        rows = coefficients.reshape(-1, coefficients.shape[-1])[keys]
        rows = np.where((keys == UNKNOWN)[..., None], np.float32("nan"), rows)
        own.update({name: own[name].ravel()[keys] for name in own.keys() & FORM_COLUMNS})
        found = _native.roots(rows, -1, y, None, own)
        if found[4] is None:
            return found
        statuses = np.where(keys == UNKNOWN, np.uint8(Status.UNKNOWN_KEY), found[4])[()]
        return *found[:4], statuses, *found[5:]

    def _roots_of_pieces(self, y: Any, settings: Settings) -> tuple[Any, ...]:
        """The last axis is as long as the most roots that a row has."""
        handle = self._handle(y)
        own = {"detail": _native.FULL, "width": _FIRST_ROOT_SLOTS} | self._with_keys(settings)
        found = _native.curve_roots(handle, 0, y, None, own)
        if "pick" not in settings:
            width = int(found[3].max(initial=0))
            if width > _FIRST_ROOT_SLOTS:
                found = _native.curve_roots(handle, 0, y, None, own | {"width": width})
            found = tuple(
                result[..., :width].copy() if i in (0, 1, 2, 5) and result is not None else result
                for i, result in enumerate(found)
            )
        if "detail" in settings:
            return found
        if invalid := np.count_nonzero(
            (found[4] == Status.INVALID) & np.isfinite(0 if y is None else y)
        ):
            warn(
                f"no roots are listed in {counted(int(invalid), 'row')}, since a piece is invalid "
                "or the curve equals y throughout; interval= can leave a piece out",
                InputWarning,
            )
        return found[0], found[-1]

    def roots(self, y: Any, _: Array | None, settings: Settings) -> tuple[Any, ...]:
        find = self._polynomial_roots if self._pieces.ranges is None else self._roots_of_pieces
        return _wanted(find(y, settings), None, None, settings)
