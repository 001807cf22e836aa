"""Calculus on the coefficients of a curve's pieces, in numpy's widest floats."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev, legendre

from ._arguments import Settings, choice
from ._arrays import Array
from ._pieces import FORM_COLUMNS, Pieces

_MONOMIAL, _CHEBYSHEV = choice("basis", "monomial"), choice("basis", "chebyshev")


def _recurrence(basis: int, k: int) -> tuple[Any, Any]:
    """The factors in Clenshaw's step, b[k] = c[k] + alpha t b[k + 1] - beta b[k + 2]."""
    if basis == _MONOMIAL:
        return 1, 0
    if basis == _CHEBYSHEV:
        return 2 if k else 1, 1
    return np.longdouble(2 * k + 1) / (k + 1), np.longdouble(k + 1) / (k + 2)


def _value_and_slope(terms: Array, basis: int, t: Array, u: Array) -> tuple[Array, Array]:
    """p(t), and (p(u) - p(t)) / (u - t) by the divided difference of each step."""
    value = value_above = slope = slope_above = np.zeros_like(terms[:, 0])
    for k in reversed(range(terms.shape[1])):
        alpha, beta = _recurrence(basis, k)
        slope, slope_above = alpha * (value + u * slope) - beta * slope_above, slope
        value, value_above = terms[:, k] + alpha * t * value - beta * value_above, value
    return value, slope


def _limits(terms: Array, basis: int, t: Array) -> Array:
    """p(t), where t may be infinite. In every basis, term k then has the sign of t^k."""
    degrees = ((terms != 0) * np.arange(terms.shape[1])).max(axis=1)
    leading = terms[np.arange(len(terms)), degrees]
    at_infinity = np.where(degrees > 0, leading * np.sign(t) ** degrees * np.inf, leading)
    finite = np.where(np.isinf(t), 0, t)
    return np.where(np.isinf(t), at_infinity, _value_and_slope(terms, basis, finite, finite)[0])


@dataclass(frozen=True)
class Series:
    """Pieces of one length, each in its own t = (x - offset) / scale. An invalid one is all NaN.

    Callers silence numpy's warnings, since infinities and NaN are results here.
    """

    terms: Array  # a row for each piece, ascending
    lowest_power: int
    basis: int
    offsets: Array
    scales: Array

    @property
    def powers(self) -> Array:
        return self.lowest_power + np.arange(self.terms.shape[1])

    @property
    def has_pole(self) -> Array:
        """Whether each is unbounded at t = 0."""
        return np.asarray((abs(self.terms[:, self.powers < 0]) > 0).any(axis=1))

    def take(self, rows: Array) -> Series:
        return replace(
            self, terms=self.terms[rows], offsets=self.offsets[rows], scales=self.scales[rows]
        )

    def with_constant_term(self) -> Series:
        """The same, padded with zeros as far as the power 0."""
        padding = max(self.lowest_power, 0), max(-int(self.powers[-1]), 0)
        terms = np.pad(self.terms, ((0, 0), padding))
        return replace(self, terms=terms, lowest_power=min(self.lowest_power, 0))

    def derivative_in_t(self) -> Series:
        if self.basis != _MONOMIAL:
            differentiate = chebyshev.chebder if self.basis == _CHEBYSHEV else legendre.legder
            return replace(self, terms=differentiate(self.terms, axis=1))
        terms = self.terms * self.powers
        if self.lowest_power != 0:
            return replace(self, terms=terms, lowest_power=self.lowest_power - 1)
        return replace(self, terms=terms[:, 1:] if terms.shape[1] > 1 else terms)

    def derivative(self) -> Series:
        in_t = self.derivative_in_t()
        return replace(in_t, terms=in_t.terms / self.scales[:, None])

    def antiderivative(self) -> Series:
        """That which is 0 at t = 0 or, with negative powers, has no constant term."""
        terms = self.terms * self.scales[:, None]
        if self.basis != _MONOMIAL:
            integrate = chebyshev.chebint if self.basis == _CHEBYSHEV else legendre.legint
            return replace(self, terms=integrate(terms, axis=1))
        if (abs(terms[:, self.powers == -1]) > 0).any():
            raise ValueError("the curve has a term in the power -1, whose integral is a logarithm")
        terms /= np.where(self.powers == -1, 1, self.powers + 1)
        return replace(self, terms=terms, lowest_power=self.lowest_power + 1).with_constant_term()

    def variable_at(self, x: Array) -> Array:
        t: Array = (x - self.offsets) / self.scales
        return t

    def _in_t_and_its_reciprocal(self) -> tuple[Array, Array]:
        """The terms of two polynomials whose sum this is."""
        whole = self.with_constant_term()
        negative = whole.terms[:, whole.powers < 0]
        return whole.terms[:, whole.powers >= 0], np.pad(negative[:, ::-1], ((0, 0), (1, 0)))

    def limits_at(self, x: Array, side: int) -> Array:
        """Each one's value; at infinity or a pole, its limit from above (1) or below (-1)."""
        t = self.variable_at(x)
        t = np.where(t == 0, 0.0 * side * self.scales, t)
        in_t, in_reciprocal = self._in_t_and_its_reciprocal()
        sums: Array = _limits(in_t, self.basis, t) + _limits(in_reciprocal, _MONOMIAL, 1 / t)
        return sums

    def integrals(self, lows: Array, highs: Array) -> Array:
        """Each from its low to its high end. No two values are subtracted if it is a proper one."""
        primitive = self.antiderivative()
        in_t, in_reciprocal = primitive._in_t_and_its_reciprocal()
        t, u = self.variable_at(lows), self.variable_at(highs)
        slopes = _value_and_slope(in_t, self.basis, t, u)[1]
        if self.lowest_power < 0:
            of_reciprocal = _value_and_slope(in_reciprocal, _MONOMIAL, 1 / t, 1 / u)[1]
            slopes = slopes - np.where(self.has_pole, of_reciprocal / (t * u), 0)
        found: Array = slopes * (highs.astype(np.longdouble) - lows) / self.scales
        is_improper = np.isinf(t) | np.isinf(u) | (self.has_pole & (t * u <= 0))
        found[is_improper] = primitive.take(is_improper)._rise(
            lows[is_improper], highs[is_improper]
        )
        return np.where(lows == highs, 0, found)

    def _rise(self, lows: Array, highs: Array) -> Array:
        """From limit to limit, without the jump at a pole."""
        is_across = self.has_pole & (lows < self.offsets) & (self.offsets < highs)
        to_pole = self.limits_at(self.offsets, -1) - self.limits_at(self.offsets, 1)
        rise: Array = self.limits_at(highs, -1) - self.limits_at(lows, 1)
        return rise + np.where(is_across, to_pole, 0)


def form_of(pieces: Pieces, numbers: Array) -> Settings:
    """The form of the pieces with these numbers, as a batch."""
    columns = {name: np.ravel(pieces.form[name]) for name in pieces.form.keys() & FORM_COLUMNS}
    return pieces.form | {name: column[numbers] for name, column in columns.items()}


def _series(terms: Array, form: Settings) -> Series:
    def column(name: str, default: float) -> Array:
        given = np.asarray(form.get(name + "s", form.get(name, default)), float)
        return np.broadcast_to(given.astype(np.longdouble), len(terms))

    offsets, scales = column("offset", 0), column("scale", 1)
    if "domain_low" in form or "domain_lows" in form:
        low, high = column("domain_low", 0), column("domain_high", 0)
        offsets, scales = (low + high) / 2, (high - low) / 2
    is_complex = terms.dtype.kind == "c"
    terms = terms.astype(complex if is_complex else float)
    is_fit = np.isfinite(offsets) & np.isfinite(scales) & (scales != 0)
    terms[~(is_fit & np.isfinite(terms).all(axis=1))] = np.nan
    wide = terms.astype(np.clongdouble if is_complex else np.longdouble)
    return Series(wide, form.get("lowest_power", 0), form.get("basis", _MONOMIAL), offsets, scales)


def series_of(pieces: Pieces, numbers: Array) -> Iterator[tuple[Array, Series]]:
    """The pieces with these numbers, in groups of one length, with their places in `numbers`."""
    if pieces.starts is None:
        rows = pieces.coefficients.reshape(-1, pieces.coefficients.shape[-1])
        yield np.arange(len(numbers)), _series(rows[numbers], form_of(pieces, numbers))
        return
    lengths = np.diff(pieces.starts)[numbers]
    for length in np.unique(lengths):
        places = np.flatnonzero(lengths == length)
        rows = pieces.coefficients[pieces.starts[numbers[places], None] + np.arange(length)]
        yield places, _series(rows, form_of(pieces, numbers[places]))
