"""Exact real roots, digit by digit."""

import ctypes
import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple

import numpy as np

from . import _library as c
from ._arguments import (
    Coefficients,
    PolynomialLike,
    ascending,
    c_text,
    series_coefficients,
    whole_number,
)
from ._context import borrowed_context
from ._status import Status

Number = int | float | str | Fraction | Decimal


class ExactRoot(NamedTuple):
    """A real root, truncated toward zero with every digit proved. `exact` is None if irrational."""

    root: str
    multiplicity: int
    exact: Fraction | None


def _text(number: object) -> bytes:
    """Integers pass through Decimal, which has no limit on the digits that it converts."""
    if isinstance(number, str | Decimal):
        return c_text(str(number))
    if isinstance(number, Rational):
        numerator, denominator = int(number.numerator), int(number.denominator)
    elif isinstance(number, float | np.floating):
        if not math.isfinite(number):
            return c_text(str(number))
        numerator, denominator = number.as_integer_ratio()
    else:
        raise TypeError(f"digits takes real numbers or their text, not {number!r}")
    return f"{Decimal(numerator)}/{Decimal(denominator)}".encode()


def _fraction(text: str) -> Fraction | None:
    return Fraction(*(int(Decimal(part)) for part in text.split("/"))) if text else None


def _row_roots(answers: ctypes.c_void_p, row: int) -> list[ExactRoot]:
    def text(field: int, index: int) -> str:
        return str(c.functions.horner_answer_text(answers, row, field, index).decode())

    return [
        ExactRoot(
            text(c.FIELD_ROOT, i),
            int(text(c.FIELD_MULTIPLICITY, i)),
            _fraction(text(c.FIELD_EXACT, i)),
        )
        for i in range(c.functions.horner_answer_count(answers, row, c.FIELD_ROOT))
    ]


def _nested_roots(answers: ctypes.c_void_p, shape: tuple[int, ...]) -> list[Any]:
    rows = np.empty(shape, object)
    for row, index in enumerate(np.ndindex(shape)):
        if c.functions.horner_answer_status(answers, row) in (Status.OK, Status.NO_ROOT):
            rows[index] = _row_roots(answers, row)
        elif shape == ():
            message = c.functions.horner_answer_message(answers, row)
            raise ValueError(message.decode(errors="replace"))
    nested: list[Any] = rows.tolist()
    return nested


def digits(
    p: PolynomialLike | Sequence[Any],
    places: int = 20,
    *,
    base: int = 10,
    interval: tuple[Number, Number] | None = None,
    near: Number | None = None,
    axis: int = -1,
    threads: int | None = None,
) -> list[Any]:
    """Find every distinct real root in exact arithmetic, as an ascending list of `ExactRoot`.

    A batch gives nested lists, with None for a row that is invalid or beyond the limits; for one
    polynomial that is a ValueError.

    Parameters
    ----------
    p : array_like, poly1d or Polynomial
        Coefficients, the highest power first: integers, `Fraction`, `Decimal`, text such as
        "0.1" or "17 37/89", or floats, which stand for their exact binary values.
    places : int
        Digits after the point.
    base : int
        2 to 36, or 60.
    interval : (number, number), optional
        Only the roots in this closed interval.
    near : number, optional
        Only the root nearest to this number.
    axis : int
        As in `roots`.
    """
    options = c.DigitsOptions(
        places=whole_number("places", places, least=0) or c.NO_PLACES,
        base=whole_number("base", base, least=2),
        nearest_to=None if near is None else _text(near),
    )
    if interval is not None:
        options.low, options.high = map(_text, interval)
    if isinstance(p, str):
        raise TypeError("p is one text; give a list of coefficients, each of which may be text")
    given = series_coefficients(p) or Coefficients(ascending(np.asarray(p, object), axis))
    *shape, width = given.array.shape
    polynomials = c.ExactPolynomials(
        coefficients=(ctypes.c_char_p * given.array.size)(*map(_text, given.array.flat)),
        count=math.prod(shape),
        degree=width - 1,
        stride=width,
        power_stride=1,
        offset=_text(given.offset),
        scale=_text(given.scale),
    )
    answers = ctypes.c_void_p()
    try:
        with borrowed_context("auto", None, threads) as context:
            context.call(c.functions.horner_digits, polynomials, options, answers)
        return _nested_roots(answers, tuple(shape))
    finally:
        c.functions.horner_free_answers(answers)
