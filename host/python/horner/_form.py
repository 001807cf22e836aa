"""What the coefficients multiply: a basis, a lowest power and a mapping of x.

The series of numpy.polynomial say so themselves. For bare coefficients, keywords do.
"""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.polynomial import Chebyshev, Legendre, Polynomial
from numpy.typing import ArrayLike

from ._arguments import Order, Settings, add_scalar_or_column, choice, two_ends
from ._arrays import Array, from_dlpack, is_mixed_list, numbers
from ._names import warn_of_named_powers
from ._status import InputWarning, warn

# A checker takes a list that mixes numbers and arrays for a list of objects.
PolynomialLike = ArrayLike | Sequence[object] | np.poly1d | Polynomial | Chebyshev | Legendre
Basis = Literal["monomial", "chebyshev", "legendre"]

# Types that can only be bare coefficients.
BARE_TYPES = frozenset({list, tuple, np.ndarray})
_BASES: dict[type, str] = {Polynomial: "monomial", Chebyshev: "chebyshev", Legendre: "legendre"}


class Form(TypedDict, total=False):
    basis: Basis
    order: Order
    lowest_power: int
    offset: ArrayLike
    scale: ArrayLike
    domain: tuple[ArrayLike, ArrayLike]


class _DefaultAxis(int):
    """Tells an axis that was left out from one that was given."""


FIRST_AXIS: int = _DefaultAxis(0)


def warn_if_square(p: Any) -> None:
    """No error of broadcasting can show that the batch was meant along the other axis."""
    if not isinstance(p, (list, tuple)):
        shape = getattr(from_dlpack(p), "shape", ())
    elif not p or type(p[0]) in (float, int) or is_mixed_list(p):
        return
    else:
        shape = len(p), *np.shape(p[0])
    if len(shape) > 1 and min(shape) == max(shape) > 1:
        warn(
            "p is square, and each column was read as a polynomial, as in numpy.polyval, though "
            "horner.roots reads rows; give axis=0 for columns, or axis=-1 for rows",
            InputWarning,
        )


def is_series(p: object) -> bool:
    return hasattr(p, "mapparms")


def basis_of(series: object) -> str | None:
    """isinstance is slow with numpy's abstract base, so the exact type is looked up first."""
    subclasses = (name for kind, name in _BASES.items() if isinstance(series, kind))
    return _BASES.get(type(series)) or next(subclasses, None)


def _mapping_between(
    ends: tuple[Any, ...], read: Callable[[Any], Fraction]
) -> tuple[Fraction, Fraction]:
    if np.iscomplexobj(ends) or not np.isfinite(np.array(ends, float)).all():
        raise ValueError("the domain and window of p must be real and finite")
    start, end, window_start, window_end = map(read, ends)
    if start == end or window_start == window_end:
        raise ValueError("the domain and window of p must each have two different ends")
    scale = (end - start) / (window_end - window_start)
    return start - window_start * scale, scale


def _ends(series: Any) -> tuple[Any, ...]:
    return *series.domain.tolist(), *series.window.tolist()


def exact_mapping(
    series: Any, read: Callable[[Any], Fraction] = Fraction
) -> tuple[Fraction, Fraction]:
    """The offset and scale with which the series is one in (x - offset) / scale."""
    return _mapping_between(_ends(series), read)


@lru_cache(maxsize=1024, typed=True)
def _mapping_settings(may_be_domain: bool, *ends: Any) -> tuple[Settings, bool]:
    """The mapping, and whether it is a domain that falls.

    The fractions take several times as long as a small call, so their results are kept.
    """
    offset, scale = _mapping_between(ends, Fraction)
    domain = offset - abs(scale), offset + abs(scale)
    is_exact = all(float(n) == n for n in (offset, scale))
    if not may_be_domain or is_exact or any(float(n) != n for n in domain):
        return {"offset": float(offset), "scale": float(scale)}, False
    return {"domain_low": float(domain[0]), "domain_high": float(domain[1])}, scale < 0


def add_exact_mapping(settings: Settings, series: Any, ascending: Array) -> Array:
    """Adds the mapping in a form that is not rounded, if it has one. Returns the coefficients.

    The library maps a rising domain exactly. In each basis the odd terms are odd functions, so a
    falling domain only changes their signs.
    """
    mapping, falls = _mapping_settings(True, *_ends(series))
    settings.update(mapping)
    if not falls:
        return ascending
    mirrored = ascending.copy()
    mirrored[1::2] *= -1
    return mirrored


def own_domain(series: Any) -> tuple[float, float] | None:
    """Where the series is meant to be used. A Polynomial that was given no domain has none."""
    ends = series.domain.tolist()
    is_bounded = basis_of(series) in ("chebyshev", "legendre")
    if not is_bounded and ends == series.window.tolist() == type(series).domain.tolist():
        return None
    return float(min(ends)), float(max(ends))


def _read_series(series: Any, settings: Settings) -> Array:
    basis = basis_of(series)
    if basis is None:
        raise TypeError(f"p is a {type(series).__name__} series, which horner.Curve(p) converts")
    ascending = numbers("p", series.coef)
    settings["ascending"] = 1
    if basis == "monomial":
        settings.update(_mapping_settings(False, *_ends(series))[0])
        return ascending
    settings["basis"] = choice("basis", basis)
    return add_exact_mapping(settings, series, ascending)


def is_ascending(order: object) -> bool:
    if order not in ("asc", "desc"):
        raise ValueError(
            f"order is {order!r}; give 'asc' if the coefficients start with the lowest term, "
            "or 'desc' if with the highest"
        )
    return order == "asc"


def add_form(settings: Settings, form: Form) -> None:
    """All of the form but its order."""
    if unknown := form.keys() - Form.__annotations__.keys():
        raise TypeError(f"got an unexpected keyword argument {unknown.pop()!r}")
    if "basis" in form:
        settings["basis"] = choice("basis", form["basis"])
    if "lowest_power" in form:
        settings["lowest_power"] = max(-(2**30), min(operator.index(form["lowest_power"]), 2**30))
    if "domain" in form:
        if "offset" in form or "scale" in form:
            raise ValueError("domain takes the place of offset and scale; give one or the others")
        low, high = two_ends("domain", form["domain"])
        low, high = numbers("domain", low), numbers("domain", high)
        if low.ndim or high.ndim:
            settings.update(domain_lows=low, domain_highs=high)
        elif low == high:
            raise ValueError("domain must have two different ends")
        else:
            settings.update(domain_low=float(low), domain_high=float(high))
    if "offset" in form:
        add_scalar_or_column(settings, "offset", "offsets", form["offset"])
    if "scale" in form:
        add_scalar_or_column(settings, "scale", "scales", form["scale"])
        if settings.get("scale") == 0:
            raise ValueError("scale is 0")


def read_form(p: Any, axis: int, settings: Settings, form: Form) -> tuple[Any, int]:
    """Adds the form to the settings, and returns bare coefficients with their axis."""
    if form:
        add_form(settings, form)
    if is_series(p):
        if form:
            raise ValueError(f"p is a series, which has its own {next(iter(form))}")
        return _read_series(p, settings), 0
    warn_of_named_powers(p, axis, form.get("order"))
    if is_ascending(form.get("order", None if settings.get("basis") else "desc")):
        settings["ascending"] = 1
    return p, axis
