"""The rows of the one table, their verdicts, and the table as text."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from harness.timing import Figure

COLUMNS = ("cpu", "opencl")
HEADINGS = (
    *("Group", "Job", "Unit", "Ours", "On OpenCL", "Against", "Its figure"),
    *("Ratio", "On OpenCL", "Target", "Result"),
)
RULE = ("---", "---", "---", "--:", "--:", "---", "--:", "--:", "--:", "--:", "---")
TARGET_CELLS = 2  # the last ones, which the manual leaves out
OWN_CELLS = 4  # of a Line: the job and our figures
FAILED = "FAILED"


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

    def goal(self) -> float:
        return 1 if self.target is None else self.target

    def short_columns(self) -> list[str]:
        """Where the target is missed or, without one, the peer is ahead."""
        goal = self.goal()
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


def number(value: float, digits: int = 3) -> str:
    """So many significant digits, with no exponent."""
    return f"{value:.{max(0, digits - 1 - math.floor(math.log10(value)))}f}"


def _ratio(value: float, goal: float) -> str:
    """A narrow miss gets the digits that show it."""
    texts = (number(value, digits) for digits in range(3, 18))
    return next(text for text in texts if float(text) != goal or float(text) == value)


def _shown(figure: Figure | str | None) -> str:
    if not isinstance(figure, Figure):
        return figure or ""
    return number(figure.value) + ("" if figure.spread is None else f" ±{figure.spread:.0%}")


class Line(NamedTuple):
    """A row as the table shows it. The table is the only record, so the chart is made of these."""

    job: str
    unit: str = ""
    cpu: str = ""
    opencl: str = ""
    against: str = ""
    theirs: str = ""
    cpu_ratio: str = ""
    opencl_ratio: str = ""
    target: str = ""
    verdict: str = ""

    @staticmethod
    def of(row: Row) -> Line:
        ratios = {column: _ratio(ratio, row.goal()) for column, ratio in row.ratios().items()}
        return Line(
            row.job,
            row.unit,
            _shown(row.ours.get("cpu")),
            _shown(row.ours.get("opencl")),
            row.against,
            " / ".join(map(_shown, dict.fromkeys(row.theirs.values()))),
            ratios.get("cpu", ""),
            ratios.get("opencl", ""),
            "" if row.target is None else f"{'≤' if row.is_cost else '≥'} {row.target:g}",
            row.verdict(),
        )

    def continues(self, previous: Line | None) -> bool:
        """Whether it sets the same figures of ours against another peer."""
        return previous is not None and previous[:OWN_CELLS] == self[:OWN_CELLS]


def markdown(groups: Mapping[str, Sequence[Line]], shows_targets: bool = True) -> str:
    table: list[Sequence[str]] = [HEADINGS, RULE]
    for name, lines in groups.items():
        for previous, line in zip([None, *lines], lines, strict=False):
            own = ("",) * OWN_CELLS if line.continues(previous) else line[:OWN_CELLS]
            table.append(("" if previous else f"`{name}`", *own, *line[OWN_CELLS:]))
    width = len(HEADINGS) - (0 if shows_targets else TARGET_CELLS)
    return "\n".join(f"| {' | '.join(cells[:width])} |" for cells in table)


def from_markdown(text: str) -> dict[str, list[Line]]:
    """The inverse of `markdown`, for all the tables of a text."""
    groups: dict[str, list[Line]] = {}
    lines: list[Line] = []
    for written in (line for line in text.splitlines() if line.startswith("|")):
        name, *cells = (cell.strip() for cell in written.split("|")[1:-1])
        if name in (HEADINGS[0], RULE[0]):
            continue
        if name:
            lines = groups.setdefault(name.strip("`"), [])
        if not cells[0]:
            cells[:OWN_CELLS] = lines[-1][:OWN_CELLS]
        lines.append(Line(*cells))
    return groups


def plain_text(line: Line, previous: Line | None) -> str:
    """A line for a terminal, under one for its job if that is new."""
    parts = []
    if not line.continues(previous):
        figures = zip(COLUMNS, (line.cpu, line.opencl), strict=True)
        ours = ", ".join(f"{column} {figure}" for column, figure in figures if figure)
        parts.append(f"{line.job} [{line.unit}]: {ours}")
    if line.against:
        ratios = f"ratio {line.cpu_ratio:>7} {line.opencl_ratio:>7}"
        peer = f"{line.against:<36} {line.theirs:>14}"
        parts.append(f"    {peer}  {ratios}  {line.target:<7} {line.verdict}")
    return "\n".join(parts)


def tally(lines: Sequence[Line]) -> str:
    count = [line.verdict.partition(" ")[0] for line in lines].count
    return (
        f"Targets: {count('met')} met, {count('MISSED')} missed. "
        f"Comparisons without a target: {count('ahead')} ahead, {count('BEHIND')} behind."
    ) + (f" Groups that did not finish: {count(FAILED)}." if count(FAILED) else "")
