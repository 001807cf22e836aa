"""What a curve says of itself: its coefficients, the keywords that go with them, and its repr."""

import math
from typing import Any

import numpy as np

from ._arrays import Array
from ._native import CHOICES
from ._pieces import Pieces
from ._status import counted

_BASES = {number: name for name, number in CHOICES["basis"].items()}


def _by_function(pieces: Pieces, rows: Array) -> Array:
    """A copy of an array with a row for each piece, in which any batch has its own axes."""
    if pieces.ranges is None or pieces.keys is not None:
        return rows.copy()
    count = len(rows) // max(math.prod(pieces.shape), 1)
    return rows.reshape(
        pieces.shape + (() if pieces.batch_shape else (count,)) + rows.shape[1:]
    ).copy()


def coefficients_of(pieces: Pieces) -> Array:
    if pieces.starts is None:
        return _by_function(pieces, pieces.coefficients)
    is_given = np.arange(pieces.degree + 1) < np.diff(pieces.starts)[:, None]
    padded = np.zeros(is_given.shape, pieces.coefficients.dtype)
    padded[is_given] = pieces.coefficients
    return padded


def _mapping_of(pieces: Pieces) -> dict[str, Any]:
    def setting(name: str, default: float | None = None) -> Any:
        column = pieces.form.get(name + "s")
        return pieces.form.get(name, default) if column is None else _by_function(pieces, column)

    if setting("domain_low") is not None:
        return {"domain": (setting("domain_low"), setting("domain_high"))}
    return {"offset": setting("offset", 0.0), "scale": setting("scale", 1.0)}


def form_of(pieces: Pieces) -> dict[str, Any]:
    form = {
        "order": "asc",
        "basis": _BASES[pieces.form.get("basis", 0)],
        "lowest_power": pieces.form.get("lowest_power", 0),
        **_mapping_of(pieces),
    }
    if pieces.ranges is not None:
        ends = tuple(_by_function(pieces, end) for end in pieces.ranges.T)
        is_batch = bool(pieces.batch_shape) and pieces.keys is None
        form |= {"valid" if is_batch else "piecewise": ends, "extrapolate": pieces.extrapolate}
    if pieces.keys is not None:
        counts = 1 if pieces.first_pieces is None else np.diff(pieces.first_pieces)
        form["key"] = np.repeat(pieces.keys, counts)
    return form


def summary_of(pieces: Pieces, domain: tuple[float, float]) -> str:
    """Such as "2 polynomial pieces of degree 8, for x from -210 to 1200"."""
    basis, functions = _BASES[pieces.form.get("basis", 0)], math.prod(pieces.shape)
    kind = "polynomial" if basis == "monomial" else f"{basis.title()} series"
    count = functions if pieces.ranges is None else len(pieces.ranges)
    what = f"a {kind}" if count == functions else f"{count} {kind.split()[0]} pieces"
    parts = [f"{what} of degree {pieces.degree}"]
    if lowest := pieces.form.get("lowest_power"):
        parts = [f"{what} with the powers {lowest} to {lowest + pieces.degree}"]
    share = "for each of" if count == functions else "in all, for"
    if pieces.keys is not None:
        parts[0] += f" {share} {counted(functions, 'key')}"
    elif pieces.value_shape:
        parts[0] += f" {share} {counted(functions, 'component')}"
    elif pieces.shape:
        parts[0] += f" {share} a batch of shape {pieces.shape}"
    if pieces.ranges is not None:
        parts.append("for x from {:g} to {:g}".format(*domain))
    elif pieces.domain is not None:
        parts.append("inverted for x from {:g} to {:g}".format(*domain))
    if pieces.extrapolate:
        parts.append("extrapolated" if pieces.extrapolate is True else "periodic")
    return ", ".join(parts)
