"""Checks of arguments, and numpy's ways of writing polynomials."""

import operator
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike, NDArray

from . import _library as c

Array = NDArray[Any]
Accuracy = Literal["fast", "compensated", "rounded"]
PolynomialLike = ArrayLike | np.poly1d | Polynomial


def choice(name: str, value: object, choices: Mapping[Any, int]) -> int:
    if value not in choices:
        raise ValueError(f"{name} is {value!r}; it may be {', '.join(map(repr, choices))}")
    return choices[value]


def whole_number(name: str, value: int, least: int) -> int:
    """ctypes would silently drop the high bits of a number too large for its field."""
    number = operator.index(value)
    if not least <= number < 2**31:
        raise ValueError(f"{name} is {number}; it must be at least {least} and below 2**31")
    return number


def c_text(text: str) -> bytes:
    if "\0" in text:
        raise ValueError(f"{text!r} holds a null character")
    return text.encode()


def set_solver_options(
    options: c.SolveOptions | c.RootsOptions,
    interval: tuple[float, float] | None,
    tol: float | None,
    accuracy: str | None,
) -> None:
    options.accuracy = choice("accuracy", accuracy, c.ACCURACIES)
    if interval is not None:
        if len(interval) != 2 or np.ndim(interval[0]) or np.ndim(interval[1]):
            raise ValueError("interval must be two numbers, (low, high), for the whole batch")
        options.has_interval, options.low, options.high = 1, *map(float, interval)
    if tol is not None:
        if not tol > 0:
            raise ValueError(f"tol is {tol}; it must be positive")
        options.tolerance = tol


def numbers(name: str, value: object) -> Array:
    """The argument as an array of a numeric type, with NaN where it is masked."""
    array = np.asarray(value)
    if array.dtype.kind == "O":
        # Fractions, decimals and very large integers. astype would also take None and text.
        if not all(hasattr(n, "__float__") or hasattr(n, "__complex__") for n in array.flat):
            raise TypeError(f"{name} must hold numbers alone")
        is_complex = any(isinstance(n, complex | np.complexfloating) for n in array.flat)
        array = array.astype(complex if is_complex else float)
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} must hold numbers, not {array.dtype}")
    if isinstance(value, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(value), np.float32("nan"), array)
    return array


class Coefficients(NamedTuple):
    """Polynomials in (x - offset) / scale, with ascending powers along the last axis."""

    array: Array
    offset: Fraction = Fraction(0)
    scale: Fraction = Fraction(1)


def ascending(array: Array, axis: int) -> Array:
    array = np.atleast_1d(array)
    if not -array.ndim <= axis < array.ndim:
        raise ValueError(f"axis is {axis}, but p has the shape {array.shape}")
    if array.ndim > 1:
        array = np.moveaxis(array, axis, -1)
    if array.shape[-1] == 0:
        return np.zeros((*array.shape[:-1], 1), array.dtype)
    return array[..., ::-1]


def series_coefficients(p: object) -> Coefficients | None:
    """Those of a series from numpy.polynomial, which runs upwards and maps domain onto window."""
    if not hasattr(p, "mapparms"):
        return None
    if not isinstance(p, Polynomial):
        raise TypeError(
            f"p is a {type(p).__name__} series; "
            "give p.convert(p.domain, numpy.polynomial.Polynomial) for one in powers of x"
        )
    ends = np.concatenate([p.domain, p.window])
    if np.iscomplexobj(ends) or not np.isfinite(ends.astype(float)).all():
        raise ValueError("the domain and window of p must be real and finite")
    start, end, window_start, window_end = map(Fraction, ends.tolist())
    if start == end or window_start == window_end:
        raise ValueError("the domain and window of p must each have two different ends")
    scale = (end - start) / (window_end - window_start)
    return Coefficients(p.coef, start - window_start * scale, scale)


def coefficients(p: PolynomialLike, axis: int) -> Coefficients:
    series = series_coefficients(p)
    if series is not None:
        return series._replace(array=numbers("p", series.array))
    return Coefficients(ascending(numbers("p", p), axis))
