"""Tables whose names say which power each number goes with, read by the command's own rules."""

from collections.abc import Collection
from typing import Any

import numpy as np

from . import _native
from ._arrays import Array, numbered, numbers
from ._labels import as_numpy, library_of
from ._status import InputWarning, warn


def find_powers(names: list[Any], basis: str = "monomial") -> tuple[dict[Any, int], str | None]:
    """The power for each name that has one; or else why the names leave the powers in doubt."""
    texts = [str(name).replace("\0", " ") for name in names]
    if basis != "monomial":
        letter = "T" if basis == "chebyshev" else "P"
        texts = [
            f"c{t[1:]}" if t[:1] == letter and t[1:].lstrip("_").isdigit() else t for t in texts
        ]
    powers, suspects, doubt, is_explicit = _native.find_powers([text.encode() for text in texts])
    found = {name: power for name, power in zip(names, powers, strict=True) if power is not None}
    if found and is_explicit and basis != "monomial":
        doubt = f"they are powers, and the basis is {basis}"
    if found and suspects:
        doubt = f"{names[suspects[0]]!r} would be left out, and may be a term"
    return ({} if doubt else found), doubt


def has_degrees(source: Any) -> bool:
    """Whether it has the dimension of powers that xarray's polyfit makes."""
    is_named = library_of(source) == "xarray" and "degree" in source.dims
    return is_named and "degree" in source.coords and source["degree"].dtype.kind in "iu"


def warn_of_named_powers(p: Any, axis: int, order: str | None) -> None:
    """For the functions that read a labelled table by position, as they read an array."""
    if has_degrees(p) and hasattr(p, "ndim"):
        powers, is_on_axis = p["degree"].values.tolist(), p.dims.index("degree") == axis % p.ndim
    elif hasattr(p, "columns") and order is None:
        powers, is_on_axis = list(find_powers(list(p.columns))[0].values()), axis in (1, -1)
    else:
        return
    places = range(p.shape[axis] if is_on_axis else 0)
    if len(powers) > 1 and powers != list(places if order == "asc" else reversed(places)):
        warn(
            "the labels of p name powers, but p is read by position; horner.Curve(p) reads labels",
            InputWarning,
        )


def _check_order(order: str | None, powers: dict[Any, int]) -> None:
    given = list(powers.values())
    if order is not None and given != sorted(given, reverse=order != "asc"):
        raise ValueError(
            f"order={order!r} contradicts the names {list(powers)[:8]}; leave it out, or give "
            "the numbers without their names"
        )


def _by_power(given: Array, powers: Collection[int]) -> tuple[Array, int]:
    """From a term for each of `powers`, along the last axis: all terms, and the lowest power."""
    lowest = min(0, *powers)
    ascending = np.zeros((*given.shape[:-1], max(powers) - lowest + 1), given.dtype)
    ascending[..., [power - lowest for power in powers]] = given
    return ascending, lowest


def read_fit(fit: Any, order: str | None) -> tuple[Array, int, Any]:
    """As read_table, for xarray's polyfit; and each polynomial's number, with the fit's labels."""
    if hasattr(fit, "data_vars"):
        names = [name for name in fit.data_vars if str(name).endswith("polyfit_coefficients")]
        if len(names) != 1:
            raise ValueError(f"the Dataset has {len(names)} fits, {names}; give one of them")
        fit = fit[names[0]]
    powers = fit["degree"].values.tolist()
    if not 0 < len(powers) == len(set(powers)):
        raise ValueError(f"the degrees are {powers}; each must stand once")
    _check_order(order, {power: power for power in powers})
    given = numbers("source", fit.transpose(..., "degree").values)
    batch = fit.isel(degree=0, drop=True).rename(None)
    batch.attrs = {}
    return *_by_power(given, powers), batch.copy(data=numbered(batch.shape))


def _fill_missing(given: Array, names: list[Any], is_frame: bool) -> None:
    """As in the command, a missing number is zero, unless its row has no others or is a line."""
    if len(names) == 2 and any(str(name).lower().startswith("slope") for name in names):
        return
    is_missing = np.isnan(given)
    is_zero = is_missing & ~is_missing.all(axis=-1, keepdims=True)
    given[is_zero] = 0
    # A Series of terms such as x^2 may be a row of a table, or a fit that lacks an estimate.
    if not is_frame and is_zero.any() and _native.find_powers([str(n).encode() for n in names])[3]:
        missing = names[int(is_zero.argmax())]
        warn(f"the coefficient of {missing!r} is missing, and is taken as 0", InputWarning)


def read_table(
    table: Any, basis: str, order: str | None, reserved: Collection[Any]
) -> tuple[Array, int] | None:
    """The ascending coefficients and the lowest power, if the table's names are powers.

    Those of a DataFrame are its columns, and those of a pandas Series its index.
    """
    is_frame = hasattr(table, "columns")
    names = [name for name in (table.columns if is_frame else table.index) if name not in reserved]
    if not any(isinstance(name, str) for name in names):
        return None
    powers, doubt = find_powers(names, basis)
    if doubt is not None and order is None:
        raise ValueError(
            f"the names {names[:8]} leave the powers in doubt: {doubt}; "
            "give just the coefficients, with order="
        )
    if not powers:
        return None
    _check_order(order, powers)
    given = np.stack([as_numpy(table[name]) for name in powers], axis=-1)
    given = given.astype(given.dtype if given.dtype.kind in "fc" else float)
    _fill_missing(given, list(powers), is_frame)
    return _by_power(given, powers.values())
