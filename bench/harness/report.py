"""Writes the table, the chart and the machine that they were measured on."""

from __future__ import annotations

import datetime
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import chart, table
from harness.native import BenchError
from harness.table import Line

BEGIN = "<!-- ./run bench --write-docs writes from here -->"
END = "<!-- to here -->"
PICTURE = "images/performance.svg"
MEASURED = "Measured"


def _today() -> str:
    return datetime.date.today().isoformat()


@dataclass(frozen=True)
class Machine:
    summary: str
    facts: dict[str, str]


class Report:
    """The page and its chart. Both are written after each group, so a broken run loses little."""

    def __init__(self, machine: Machine, folder: Path) -> None:
        self.page = folder / "performance.md"
        self.picture = folder / PICTURE
        self._machine = machine
        self._groups: dict[str, list[Line]] = {}
        self._first_day = _today()

    def _parts(self) -> tuple[str, str, str]:
        """The page before, between and after the marks."""
        old = self.page.read_text(encoding="utf-8") if self.page.exists() else f"{BEGIN}\n{END}\n"
        before, _, rest = old.partition(BEGIN)
        section, mark, after = rest.partition(END)
        if not mark:
            raise BenchError(f"{self.page} lacks the lines {BEGIN} and {END}")
        return before, section, after

    def prepare_docs(self, every_group: Sequence[str], measured: Collection[str]) -> None:
        """Keeps the page's rows for the other groups, which must be from this machine."""
        section = self._parts()[1]
        old = table.from_markdown(section)
        kept = {name: old[name] for name in every_group if name in old and name not in measured}
        if kept:
            facts = dict(re.findall(r"^- \*\*(.*?):\*\* (.*)$", section, re.MULTILINE))
            for name, fact in self._machine.facts.items():
                if facts.get(name) != fact:
                    raise BenchError(
                        f"the other rows of {self.page} are from another machine ({name}: "
                        f"{facts.get(name)}; here: {fact}), so run every group"
                    )
            self._first_day = facts[MEASURED].split()[0]
        missing = [Line("not measured", verdict=table.FAILED)]
        self._groups = {name: kept.get(name, missing) for name in every_group}

    def _lines(self) -> list[Line]:
        return [line for lines in self._groups.values() for line in lines]

    def tally(self) -> str:
        return table.tally(self._lines())

    def add(self, group: str, lines: list[Line]) -> None:
        self._groups[group] = lines
        days = " to ".join(dict.fromkeys([self._first_day, _today()]))
        facts = self._machine.facts | {MEASURED: f"{days} by `./run bench`"}
        section = [
            "\n".join(f"- **{name}:** {fact}" for name, fact in facts.items()),
            f"![Our speed as a multiple of each peer's]({PICTURE})",
            self.tally(),
            table.markdown(self._groups),
        ]
        before, _, after = self._parts()
        self.picture.parent.mkdir(parents=True, exist_ok=True)
        self.picture.write_text(chart.svg(self._lines(), self._machine.summary), encoding="utf-8")
        text = "\n\n".join([before + BEGIN, *section, END + after])
        self.page.write_text(text, encoding="utf-8")
