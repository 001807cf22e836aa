"""Numbers as text, for the library's exact arithmetic."""

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np

from ._arguments import Settings, c_text
from ._arrays import Array, from_dlpack, is_masked, is_mixed_list, warn_of_tck, warn_of_unit
from ._form import Form, basis_of, exact_mapping, is_ascending, is_series
from ._native import EXTRA

Number = int | float | str | Fraction | Decimal
Writer = Callable[[object], bytes]


def binary_text(number: object) -> bytes:
    """A float stands for its binary value. Decimal, unlike str, writes integers of any length."""
    if isinstance(number, str | Decimal):
        return c_text(str(number))
    if isinstance(number, Rational):
        numerator, denominator = int(number.numerator), int(number.denominator)
    elif isinstance(number, float | np.floating):
        if not math.isfinite(number):
            return c_text(str(number))
        numerator, denominator = number.as_integer_ratio()
    else:
        raise TypeError(f"exact arithmetic takes real numbers or their text, not {number!r}")
    return f"{Decimal(numerator)}/{Decimal(denominator)}".encode()


def written_text(number: object) -> bytes:
    """A float stands for the shortest decimal that gives it, which is what its author wrote."""
    if isinstance(number, float | np.floating):
        return str(number).encode()
    if isinstance(number, complex | np.complexfloating):
        imaginary = str(number.imag)
        return f"{number.real!s}{'' if imaginary[0] == '-' else '+'}{imaginary}j".encode()
    return binary_text(number)


def add_written_number(settings: Settings, scalar: str, _: str, value: Any) -> None:
    if np.ndim(value):
        raise ValueError(f"with exact=True, {scalar} must be one number for the whole batch")
    settings[f"typed_{scalar}"] = written_text(
        np.asarray(value)[()] if hasattr(value, "ndim") else value
    )


def typed_array(given: Any, write: Writer) -> Array:
    """The texts of an array or nested list. A float32 is not widened on the way."""
    warn_of_unit("an exact number", given)
    given = from_dlpack(given)
    if is_masked(given):
        given = np.where(np.ma.getmaskarray(given), np.float32("nan"), given)
    array = np.asarray(given, None if hasattr(given, "dtype") else object)
    texts = np.empty(array.size, object)
    texts[:] = [write(number) for number in array.flat]
    return texts.reshape(array.shape)


def typed_coefficients(p: Any, axis: int, settings: Settings, write: Writer) -> Array:
    """Their texts, the highest first along the last axis. A series adds its mapping to settings."""
    if isinstance(p, str):
        raise TypeError("p is one text; give a list of coefficients, each of which may be text")
    if is_series(p):
        if basis_of(p) != "monomial":
            raise TypeError(
                f"p is a {type(p).__name__} series, and exact numbers go with powers; roots and "
                "Curve take it, and converting it would round it"
            )
        mapping = exact_mapping(p, lambda end: Fraction(write(end).decode()))
        settings["typed_offset"], settings["typed_scale"] = map(binary_text, mapping)
        p, axis = p.coef[::-1], 0
    if is_mixed_list(p):
        warn_of_tck(p)
        return np.stack(np.broadcast_arrays(*(typed_array(entry, write) for entry in p)), -1)
    texts = np.atleast_1d(typed_array(p, write))
    if not -texts.ndim <= axis < texts.ndim:
        raise ValueError(f"axis is {axis}, but p has the shape {texts.shape}")
    texts = np.moveaxis(texts, axis, -1)
    return texts if texts.shape[-1] else np.full((*texts.shape[:-1], 1), b"0", object)


def written_problem(
    p: Any, axis: int, y: Any, settings: Settings, form: Form
) -> tuple[Array, Array]:
    """The texts of the coefficients, along the last axis, and of the targets, for exact=True."""
    taken = set() if is_series(p) else {"order", "offset", "scale"}
    limits = settings.keys() & {"accuracy", "max_iterations", "method"}
    if refused := (form.keys() - taken) | limits:
        raise ValueError(f"{refused.pop()} cannot be given with exact=True")
    if settings.get("detail") == EXTRA:
        raise ValueError("condition cannot be given with exact=True, whose input is not rounded")
    for name, value in form.items():
        if name == "order":
            settings["ascending"] = int(is_ascending(value))
        else:
            add_written_number(settings, name, "", value)
    coefficients = np.ascontiguousarray(typed_coefficients(p, axis, settings, written_text))
    return coefficients, typed_array(0 if y is None else y, written_text)
