"""What a curve can be made of: a series, a spline, a table or bare coefficients."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ._arguments import Settings, choice, two_ends
from ._arrays import Array, coefficient_array, is_masked, is_tck, numbers
from ._fitpack import is_univariate_spline, read_tck, read_univariate_spline
from ._form import Form, add_exact_mapping, add_form, basis_of, is_ascending, is_series, own_domain
from ._keys import key_array
from ._labels import as_numpy, in_order_of, library_of
from ._names import has_degrees, read_fit, read_table
from ._pieces import FORM_COLUMNS, Pieces, with_ranges
from ._splines import read_spline, spline_kind

# Powers cancel ever more in these polynomials; at this degree up to about ten digits are lost.
_HIGHEST_DEGREE_CONVERTED = 20

# (a, b, c) for k, where P[k + 1] = (a + b t) P[k] + c P[k - 1].
_RECURRENCES: dict[str, Callable[[int], tuple[Any, Any, Any]]] = {
    "Hermite": lambda k: (0, 2, -2 * k),
    "HermiteE": lambda k: (0, 1, -k),
    "Laguerre": lambda k: (Fraction(2 * k + 1, k + 1), Fraction(-1, k + 1), Fraction(-k, k + 1)),
}


def _in_powers(series: Any, weights: Array) -> Array:
    """A Hermite or Laguerre series, converted in exact arithmetic and rounded once."""
    kinds = (kind.__name__ for kind in type(series).__mro__ if kind.__name__ in _RECURRENCES)
    name = next(kinds, None)
    is_plain = weights.dtype.kind != "c" and np.isfinite(weights).all()
    if name is None or not is_plain or len(weights) > _HIGHEST_DEGREE_CONVERTED + 1:
        raise ValueError(
            f"a {type(series).__name__} series is converted to powers, which takes finite real "
            f"coefficients and a degree of at most {_HIGHEST_DEGREE_CONVERTED}"
        )
    total, before, term = np.zeros((3, len(weights) + 1), object)
    term[0] = 1
    for k, weight in enumerate(weights.tolist()):
        total = total + Fraction(weight) * term
        constant, slope, earlier = _RECURRENCES[name](k)
        before, term = term, constant * term + slope * np.roll(term, 1) + earlier * before
    return total[:-1].astype(float)


def _read_series(series: Any) -> Pieces:
    ascending = numbers("source", series.coef)
    basis = basis_of(series)
    form: Settings = {"basis": choice("basis", basis or "monomial")}
    ascending = add_exact_mapping(
        form, series, ascending if basis else _in_powers(series, ascending)
    )
    return Pieces(ascending.copy(), form, domain=own_domain(series))


def _is_ragged(source: Any) -> bool:
    rows = isinstance(source, list | tuple) and all(hasattr(row, "__len__") for row in source)
    return rows and len(set(map(len, source))) > 1


def _read_ragged(rows: Any, ascending: bool) -> Pieces:
    arrays = [numbers("source", row)[:: 1 if ascending else -1] for row in rows]
    if any(array.ndim != 1 or len(array) == 0 for array in arrays):
        raise ValueError("each piece must be a list of at least one coefficient")
    return Pieces(np.concatenate(arrays), starts=np.cumsum([0, *map(len, arrays)]))


def _read_coefficients(source: Any, form: Form, is_piecewise: bool, named: list[str]) -> Pieces:
    if has_degrees(source):
        ascending, lowest, labelled = read_fit(source, form.get("order"))
        if lowest and form.get("lowest_power", lowest) != lowest:
            raise ValueError(f"lowest_power differs from the lowest degree, {lowest}")
        return Pieces(ascending, {"lowest_power": lowest}, batch_numbers=labelled)
    if hasattr(source, "columns") or library_of(source) == "pandas":
        table = read_table(source, form.get("basis", "monomial"), form.get("order"), named)
        if table is not None:
            if table[1] and form.get("lowest_power", table[1]) != table[1]:
                raise ValueError(f"lowest_power differs from that in the names, {table[1]}")
            return Pieces(table[0], {"lowest_power": table[1]})
        if hasattr(source, "columns"):
            source = source[[name for name in source.columns if name not in named]]
    if isinstance(source, np.poly1d):
        return Pieces(np.array(numbers("source", source)[::-1]))
    if not (is_piecewise and _is_ragged(source)):
        array = np.atleast_1d(coefficient_array(as_numpy(source), -1))
        if array.shape[-1] == 0:
            raise ValueError("there are no coefficients")
        return Pieces(array[..., :: 1 if is_ascending(form.get("order")) else -1].copy())
    return _read_ragged(source, is_ascending(form.get("order")))


def _for_each(shape: tuple[int, ...], name: str, value: Any) -> Array:
    array = np.asarray(value)
    try:
        return np.broadcast_to(array, shape).copy()
    except ValueError:
        raise ValueError(f"{name} has the shape {array.shape}, the polynomials {shape}") from None


def _reordered(pieces: Pieces, order: Array) -> Pieces:
    form = {k: v[order] if k in FORM_COLUMNS else v for k, v in pieces.form.items()}
    if pieces.starts is None:
        return replace(pieces, coefficients=pieces.coefficients[order], form=form)
    widths = np.diff(pieces.starts)[order]
    starts = np.concatenate([[0], np.cumsum(widths)])
    places = np.arange(starts[-1]) + np.repeat(pieces.starts[order] - starts[:-1], widths)
    return replace(pieces, coefficients=pieces.coefficients[places], starts=starts, form=form)


def _is_missing(key: object) -> bool:
    """None, NaN, or pandas' NA, which is neither equal to itself nor unequal."""
    return key is None or not isinstance(equal := key == key, bool | np.bool_) or not equal


def _arranged(pieces: Pieces, ranges: Array | None, keys: Array | None, count: int) -> Pieces:
    """Puts the rows in the order of their keys, and within a key in that of their ranges."""
    distinct, functions = None, np.zeros(count, int)
    if keys is not None:
        if keys.dtype.kind in "fO" and any(map(_is_missing, keys.tolist())):
            raise ValueError("a key is missing")
        distinct, functions = np.unique(keys, return_inverse=True)
        if ranges is None and len(distinct) < count:
            repeated = distinct[np.bincount(functions).argmax()]
            raise ValueError(
                f"the key {repeated} is repeated, which only pieces with ranges may be"
            )
    if ranges is None:
        return replace(_reordered(pieces, np.argsort(functions)), keys=distinct)
    order = np.lexsort((ranges[:, 1], ranges[:, 0], functions))
    firsts = np.concatenate([[0], np.cumsum(np.bincount(functions))])
    return replace(
        _reordered(pieces, order), ranges=ranges[order], first_pieces=firsts, keys=distinct
    )


def _domain_of(form: Settings) -> tuple[Any, Any] | None:
    """That which was given; or else the one on which a Chebyshev or Legendre series is meant."""
    if "domain_low" in form or "domain_lows" in form:
        ends: list[Any] = [
            form.get(name, form.get(name + "s")) for name in ("domain_low", "domain_high")
        ]
    elif form.get("basis"):
        offset: Any = form.get("offsets", form.get("offset", 0.0))
        scale: Any = form.get("scales", form.get("scale", 1.0))
        ends = [offset - scale, offset + scale]
    else:
        return None
    return np.minimum(*ends), np.maximum(*ends)


def _valid_ends(shape: tuple[int, ...], valid: Any) -> tuple[Array, Array]:
    low, high = (
        _for_each(shape, "valid", numbers("valid", end)) for end in two_ends("valid", valid)
    )
    if not np.all(low <= high):
        raise ValueError("valid is (low, high), and needs low <= high")
    return low, high


def _read_rows(source: Any, form: Any, piecewise: Any, breaks: Any, key: Any, valid: Any) -> Pieces:
    named: list[str] = []

    def column(value: Any) -> Any:
        """A table's column for its name, and anything else as it is."""
        if not isinstance(value, str):
            return as_numpy(in_order_of(source, value))
        if value not in getattr(source, "columns", ()):
            raise ValueError(f"{value!r} is not the name of a column of the source")
        named.append(value)
        return as_numpy(source[value])

    form = {**form, **{name: column(form[name]) for name in ("offset", "scale") if name in form}}
    if "domain" in form:
        form["domain"] = tuple(map(column, two_ends("domain", form["domain"])))
    if breaks is not None:
        breaks = numbers("breaks", as_numpy(breaks))
        if piecewise is not None or breaks.ndim != 1:
            raise ValueError("breaks is one list of the pieces' ends, in place of piecewise")
        piecewise = breaks[:-1], breaks[1:]
    if valid is not None and piecewise is not None:
        raise ValueError("pieces have their own ranges, and take no valid=")
    ends = None if piecewise is None else list(map(column, two_ends("piecewise", piecewise)))
    valid = None if valid is None else tuple(map(column, two_ends("valid", valid)))
    keys: Any = None if key is None else column(key)
    if is_masked(keys) and np.ma.getmaskarray(keys).any():
        raise ValueError("a key is missing")
    keys = None if keys is None else key_array(keys)

    pieces = _read_coefficients(source, form, ends is not None, named)
    settings = dict(pieces.form)
    add_form(settings, form)
    shape = pieces.coefficients.shape[:-1] if pieces.starts is None else (len(pieces.starts) - 1,)
    if ends is not None or keys is not None:
        if len(shape) > 1 or shape == (0,):
            raise ValueError("pieces and keys take at least one row, and one for each polynomial")
        if shape == ():
            shape, pieces = (1,), replace(pieces, coefficients=pieces.coefficients[None])
    for name in settings.keys() & FORM_COLUMNS:
        settings[name] = _for_each(shape, name, numbers(name, settings[name]))
    pieces = replace(pieces, form=settings)
    limits = None if valid is None else _valid_ends(shape, valid)
    if ends is not None or keys is not None:
        both = [_for_each(shape, "piecewise", numbers("piecewise", end)) for end in ends or ()]
        ranges = np.stack(both, axis=-1).astype(float) if both else None
        keys = None if keys is None else _for_each(shape, "key", keys)
        pieces = _arranged(replace(pieces, batch_numbers=None), ranges, keys, shape[0])
    if limits is not None:
        order = ... if keys is None else np.argsort(keys)
        return with_ranges(pieces, (limits[0][order], limits[1][order]))
    return pieces if ends is not None else replace(pieces, domain=_domain_of(pieces.form))


def _read_any(source: Any, form: Form, follows_ext: bool, **rows: Any) -> Pieces:
    is_tuple, kind = "order" not in form and is_tck(source), spline_kind(source)
    if not (is_tuple or kind or is_series(source) or is_univariate_spline(source)):
        if type(source).__module__.startswith("scipy.interpolate"):
            raise TypeError(
                f"a {type(source).__name__} is not a PPoly, a BPoly, a BSpline or a "
                "UnivariateSpline"
            )
        return _read_rows(source, form, **rows)
    valid = rows.pop("valid") if is_series(source) else None
    given = [*form, *(name for name, value in rows.items() if value is not None)]
    if given:
        what = "spline's (t, c, k)" if is_tuple else type(source).__name__
        raise ValueError(f"a {what} describes itself, and takes no {given[0]}")
    if is_series(source):
        series = _read_series(source)
        return series if valid is None else with_ranges(series, _valid_ends((), valid))
    if kind is not None:
        return read_spline(source, kind)
    return read_tck(source) if is_tuple else read_univariate_spline(source, follows_ext)


def read_source(source: Any, form: Form, extrapolate: bool | None, **rows: Any) -> Pieces:
    """`rows` are the keywords piecewise, breaks, key and valid."""
    if extrapolate not in (None, False, True):
        raise ValueError(f"extrapolate is {extrapolate!r}; it may be True or False")
    pieces = _read_any(source, form, extrapolate is None, **rows)
    if extrapolate is not None and pieces.ranges is not None:
        return replace(pieces, extrapolate=bool(extrapolate))
    if extrapolate is not None and not extrapolate:
        raise ValueError("only pieces have ends; give valid=(low, high) to cut a curve off")
    return pieces
