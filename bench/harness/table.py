"""The rows of the one table, their verdicts, and the table as text."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from harness.timing import Figure

COLUMNS = ("cpu", "opencl")
HEADINGS = (
    *("Job", "Unit", "Ours", "On OpenCL", "Against", "Its figure"),
    *("Ratio", "On OpenCL", "Target", "Result"),
)
NUMERIC = (2, 3, 5, 6, 7, 8)


@dataclass(frozen=True)
class Row:
    """Our figures by column, against one peer. A job with no choice of backend stands under cpu."""

    job: str
    unit: str
    ours: Mapping[str, Figure | str]
    against: str = ""
    theirs: Mapping[str, Figure] = field(default_factory=dict)
    target: float | None = None  # for ours / theirs
    is_cost: bool = False  # a time or a size, of which less is better

    def ratios(self) -> dict[str, float]:
        return {
            column: figure.value / self.theirs[column].value
            for column, figure in self.ours.items()
            if column in self.theirs and isinstance(figure, Figure)
        }

    def short_columns(self) -> list[str]:
        """Where the target is missed or, without one, the peer is ahead."""
        goal = 1 if self.target is None else self.target
        ratios = self.ratios().items()
        return [name for name, ratio in ratios if (ratio > goal if self.is_cost else ratio < goal)]

    def verdict(self) -> str:
        if not self.theirs:
            return ""
        short = self.short_columns()
        if not short:
            return "ahead" if self.target is None else "met"
        word = "BEHIND" if self.target is None else "MISSED"
        return word if len(short) == len(self.ours) else f"{word} on {short[0]}"


def against_each(
    job: str,
    unit: str,
    rates: Mapping[str, Figure],
    targets: Mapping[str, float] | None = None,
) -> Iterator[Row]:
    """One row for each name of a race that is not one of our columns."""
    ours = {column: rates[column] for column in COLUMNS if column in rates}
    for name, figure in rates.items():
        if name not in COLUMNS:
            theirs = dict.fromkeys(ours, figure)
            target = (targets or {}).get(name)
            yield Row(job, unit, ours, name, theirs, target)


def within_limit(job: str, unit: str, ours: Mapping[str, Figure], limit: float) -> Row:
    return Row(job, unit, ours, "the limit", dict.fromkeys(ours, Figure(limit)), 1, is_cost=True)


def rung_shares(job: str, rungs: Mapping[str, list[int]]) -> Row:
    """From the rows that entered each rung, the share that ended on it."""
    shares = {}
    for column, (first, second, third) in rungs.items():
        total = max(first, second, third)
        ended = total - max(second, third), max(second, third) - third, third
        shares[column] = " / ".join(f"{100 * count / total:.6g}" for count in ended)
    return Row(job, "% of rows by rung", shares)


def number(value: float) -> str:
    """Three significant digits, with no exponent."""
    return f"{value:.{max(0, 2 - math.floor(math.log10(value)))}f}"


def _shown(figure: Figure | str | None) -> str:
    if not isinstance(figure, Figure):
        return figure or ""
    return number(figure.value) + ("" if figure.spread is None else f" ±{figure.spread:.0%}")


def _cells(row: Row, previous: Row | None) -> list[str]:
    repeats = previous is not None and (previous.job, previous.ours) == (row.job, row.ours)
    own = [row.job, row.unit, *(_shown(row.ours.get(column)) for column in COLUMNS)]
    ratios = row.ratios()
    return [
        *([""] * len(own) if repeats else own),
        row.against,
        " / ".join(map(_shown, dict.fromkeys(row.theirs.values()))),
        *(number(ratios[column]) if column in ratios else "" for column in COLUMNS),
        "" if row.target is None else f"{'≤' if row.is_cost else '≥'} {row.target:g}",
        row.verdict(),
    ]


def markdown(rows: Sequence[Row]) -> str:
    rule = ["--:" if index in NUMERIC else "---" for index in range(len(HEADINGS))]
    body = [_cells(row, previous) for row, previous in zip(rows, [None, *rows], strict=False)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [list(HEADINGS), rule, *body])


def plain_text(row: Row, previous: Row | None) -> str:
    """A row for a terminal, under a line for its job if that is new."""
    cells = _cells(row, previous)
    lines = []
    if cells[0]:
        ours = ", ".join(f"{column} {_shown(figure)}" for column, figure in row.ours.items())
        lines.append(f"{row.job} [{row.unit}]: {ours}")
    if row.theirs:
        against, theirs, ratio, opencl_ratio, target, verdict = cells[4:]
        ratios = f"{ratio:>7} {opencl_ratio:>7}"
        lines.append(f"    {against:<36} {theirs:>14}  ratio {ratios}  {target:<7} {verdict}")
    return "\n".join(lines)


def tally(rows: Sequence[Row]) -> str:
    verdicts = [row.verdict().partition(" ")[0] for row in rows]
    met, missed, ahead, behind = map(verdicts.count, ("met", "MISSED", "ahead", "BEHIND"))
    return (
        f"Targets: {met} met, {missed} missed. "
        f"Comparisons without a target: {ahead} ahead, {behind} behind."
    )
