"""The one chart: our speed as a multiple of the strongest peer's, on a logarithmic axis.

`horner plot`, heat maps and `horner bench --svg` all draw with host/io/pictures/. This chart
cannot: that code is private to the command, and reaching it would take a new public interface.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from xml.sax.saxutils import escape

from harness.table import COLUMNS, Line

WIDTH, PEER_END, PLOT_LEFT, PLOT_RIGHT = 980, 590, 604, 950
TOP, LINE = 111, 20
INK, FAINT, BAND, ALARM = "#222222", "#d5d5d5", "#f4f4f4", "#b00020"
COLOURS = {"cpu": "#0072b2", "opencl": "#e69f00"}


def _text(x: float, y: float, words: str, anchor: str = "start", style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {style}>{escape(words)}</text>'


def _upright(x: float, top: float, bottom: float, colour: str) -> str:
    return f'<path d="M{x:.1f} {top:.1f}V{bottom:.1f}" stroke="{colour}"/>'


def _mark(column: str, x: float, y: float) -> str:
    """A dot and a ring, so that both show where they coincide."""
    colour = COLOURS[column]
    look = f'r="3" fill="{colour}"'
    if column == "opencl":
        look = f'r="5" fill="none" stroke="{colour}" stroke-width="2"'
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" {look}/>'


def _ratios(row: Line) -> dict[str, float]:
    cells = zip(COLUMNS, (row.cpu_ratio, row.opencl_ratio), strict=True)
    return {column: float(cell) for column, cell in cells if cell}


class _Axis:
    def __init__(self, rows: Sequence[Line]) -> None:
        values = [1.0, *(ratio for row in rows for ratio in _ratios(row).values())]
        self._low = math.log10(min(values) / 1.3)
        self._high = math.log10(max(values) * 1.3)

    def x(self, ratio: float) -> float:
        share = (math.log10(ratio) - self._low) / (self._high - self._low)
        return PLOT_LEFT + share * (PLOT_RIGHT - PLOT_LEFT)

    def draw(self, bottom: float) -> list[str]:
        parts = []
        factors = (1, 3) if self._high - self._low < 5 else (1,)
        for exponent in range(math.floor(self._low), math.ceil(self._high)):
            for tick in (factor * 10.0**exponent for factor in factors):
                x = self.x(tick)
                if PLOT_LEFT <= x <= PLOT_RIGHT:
                    parts.append(_upright(x, TOP, bottom, INK if tick == 1 else FAINT))
                    parts += [_text(x, y, f"{tick:g}×", "middle") for y in (TOP - 6, bottom + 15)]
        return parts


def _draw_row(row: Line, y: float, axis: _Axis) -> list[str]:
    falls_short = float(row.cpu_ratio) < 1
    style = f'fill="{ALARM}" font-weight="bold"' if falls_short else ""
    parts = [_text(16, y + 4, row.job), _text(PEER_END, y + 4, row.against, "end", style)]
    return parts + [_mark(column, axis.x(ratio), y) for column, ratio in _ratios(row).items()]


def _heading(machine: str) -> list[str]:
    return [
        _text(
            16, 26, "horner's speed as a multiple of the strongest peer's", style='font-size="17"'
        ),
        *(_text(16, 45 + 15 * i, line) for i, line in enumerate(machine.split(". ", 1))),
        *(_mark("cpu", 21, 79), _text(32, 83, "cpu")),
        *(_mark("opencl", 81, 79), _text(92, 83, "opencl")),
        _text(156, 83, "the peer is ahead of cpu", style=f'fill="{ALARM}" font-weight="bold"'),
    ]


def svg(table: Sequence[Line], machine: str) -> str:
    """Draws a row for each line that compares rates."""
    rows = [row for row in table if _ratios(row) and row.unit.endswith("/s")]
    axis = _Axis(rows)
    bands, marks = [], []
    y = TOP
    for index, row in enumerate(rows):
        if index % 2 == 0:
            bands.append(f'<path d="M8 {y}H{WIDTH - 8}v{LINE}H8z" fill="{BAND}"/>')
        marks += _draw_row(row, y + LINE / 2, axis)
        y += LINE
    size = f'width="{WIDTH}" height="{y + 28}"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {WIDTH} {y + 28}" '
        f'font-family="Helvetica, Arial, sans-serif" font-size="11.5" fill="{INK}">',
        f'<rect {size} fill="#ffffff"/>',
        *_heading(machine),
        *bands,
        *axis.draw(y),
        *marks,
        "</svg>\n",
    ]
    return "\n".join(parts)
