"""A curve as plain arrays, which pickle; and the library's prepared form of them."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from . import _native
from ._arguments import Settings
from ._arrays import Array, packed

# The settings of a form that hold a number for each piece.
FORM_COLUMNS = "offsets", "scales", "domain_lows", "domain_highs"


@dataclass(frozen=True, eq=False)
class Pieces:
    """One or more functions. Without `ranges`, each is a single polynomial on the whole line."""

    coefficients: Array  # ascending along the last axis; or, with `starts`, one piece after another
    form: Settings = field(default_factory=dict)
    starts: Array | None = None
    ranges: Array | None = None  # (pieces, 2), ascending within each function
    first_pieces: Array | None = None  # of each function, and then the count of pieces
    keys: Array | None = None  # of each function, ascending
    knots_to_upper: bool = False
    extrapolate: bool | str = False  # or "periodic"
    domain: tuple[Any, Any] | None = None  # of each polynomial, where there are no ranges
    # The functions are the components of one value of this shape. As in scipy, the axes of the
    # points come after the first `point_axis` of its axes.
    value_shape: tuple[int, ...] = ()
    point_axis: int = 0
    batch_shape: tuple[int, ...] = ()  # of polynomials that have a range each, and no keys
    batch_numbers: Any = None  # each function's number as a DataArray, if xarray named the batch
    breaks_fall: bool = False  # in the spline that was given, which then starts at its high end

    @property
    def shape(self) -> tuple[int, ...]:
        """Of the functions."""
        if self.value_shape or self.ranges is None:
            return self.value_shape or self.coefficients.shape[:-1]
        return self.batch_shape if self.keys is None else self.keys.shape

    @property
    def degree(self) -> int:
        widths = self.coefficients.shape[-1] if self.starts is None else np.diff(self.starts).max()
        return int(widths) - 1


def with_ranges(pieces: Pieces, ends: tuple[Any, Any]) -> Pieces:
    """Makes each polynomial of the whole line a function of one piece, between these ends."""
    ranges = np.stack([np.broadcast_to(end, pieces.shape).ravel() for end in ends], axis=-1)
    return replace(
        pieces,
        coefficients=pieces.coefficients.reshape(-1, pieces.degree + 1),
        form={k: v.ravel() if k in FORM_COLUMNS else v for k, v in pieces.form.items()},
        ranges=ranges.astype(float),
        first_pieces=np.arange(len(ranges) + 1),
        domain=None,
        batch_shape=pieces.shape,
    )


def prepare(
    pieces: Pieces, dtype: Any, within_domain: bool
) -> tuple[object, "_native.CurveSummary"]:
    """The library's handle, which holds its own copy of all this, and what it says of it."""
    if pieces.coefficients.dtype.kind == "c":
        raise TypeError("pieces, keys and inverses take real coefficients")
    if within_domain and pieces.domain is not None:
        pieces = with_ranges(pieces, pieces.domain)
    settings = {**pieces.form, "knots_to_upper": int(pieces.knots_to_upper)}
    settings["extrapolate"] = int(pieces.extrapolate is True)
    for name in FORM_COLUMNS:
        if name in settings:
            settings[name] = packed(settings[name], dtype).ravel()
    tables = {"ranges": pieces.ranges, "first_pieces": pieces.first_pieces, "starts": pieces.starts}
    for name, table in tables.items():
        if table is not None:
            settings[name] = packed(table, float if name == "ranges" else np.int64)
    rows = pieces.coefficients.reshape(-1, pieces.coefficients.shape[-1])
    rows = packed(rows.T, dtype).T if rows.flags.f_contiguous else packed(rows, dtype)
    return _native.create_curve(rows, settings)
