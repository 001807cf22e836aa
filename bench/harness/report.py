"""Writes the whole table to the build folder, and a choice of its rows to the manual."""

from __future__ import annotations

import datetime
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from harness import chart, published, table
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

    def markdown(self, first_day: str) -> str:
        days = " to ".join(dict.fromkeys([first_day, _today()]))
        facts = self.facts | {MEASURED: f"{days} by `./run bench`"}
        return "\n".join(f"- **{name}:** {fact}" for name, fact in facts.items())


class Report:
    """Every row, with its target. It is written after each group, so a broken run loses little."""

    def __init__(self, machine: Machine, folder: Path) -> None:
        self.page = folder / "performance.md"
        self._machine = machine
        self._groups: dict[str, list[Line]] = {}
        self._first_day = _today()

    def tally(self) -> str:
        return table.tally([line for lines in self._groups.values() for line in lines])

    def add(self, group: str, lines: list[Line]) -> None:
        self._groups[group] = lines
        parts = self._machine.markdown(self._first_day), self.tally(), table.markdown(self._groups)
        self.page.parent.mkdir(parents=True, exist_ok=True)
        self.page.write_text("\n\n".join(parts) + "\n", encoding="utf-8")


class ManualPage:
    """The rows that harness/published.py chooses, and their chart."""

    def __init__(self, machine: Machine, folder: Path, measured: Collection[str]) -> None:
        """Keeps the page's rows for the other groups, which must be from this machine."""
        self.page = folder / "performance.md"
        self.picture = folder / PICTURE
        self._machine = machine
        self._first_day = _today()
        section = self._parts()[1]
        old = table.from_markdown(section)
        self._groups = {name: lines for name, lines in old.items() if name not in measured}
        if self._groups:
            facts = dict(re.findall(r"^- \*\*(.*?):\*\* (.*)$", section, re.MULTILINE))
            for name, fact in machine.facts.items():
                if facts.get(name) != fact:
                    raise BenchError(
                        f"the other rows of {self.page} are from another machine ({name}: "
                        f"{facts.get(name)}; here: {fact}), so run every group"
                    )
            self._first_day = facts[MEASURED].split()[0]

    def _parts(self) -> tuple[str, str, str]:
        """The page before, between and after the marks."""
        before, _, rest = self.page.read_text(encoding="utf-8").partition(BEGIN)
        section, mark, after = rest.partition(END)
        if not mark:
            raise BenchError(f"{self.page} lacks the lines {BEGIN} and {END}")
        return before, section, after

    def add(self, group: str, lines: list[Line]) -> None:
        self._groups[group] = lines
        races = published.choose(published.AGAINST_PEERS, self._groups)
        costs = published.choose(published.AGAINST_EASY_DATA, self._groups)
        section = [
            self._machine.markdown(self._first_day),
            f"![Our speed as a multiple of the strongest peer's]({PICTURE})",
            table.markdown(races, shows_targets=False),
            "The cost of harder data, as horner's speed on it divided by its speed on easy data:",
            table.markdown(costs, shows_targets=False),
        ]
        drawn = [line for chosen in races.values() for line in chosen]
        before, _, after = self._parts()
        self.picture.parent.mkdir(parents=True, exist_ok=True)
        self.picture.write_text(chart.svg(drawn, self._machine.summary), encoding="utf-8")
        self.page.write_text("\n\n".join([before + BEGIN, *section, END + after]), encoding="utf-8")
