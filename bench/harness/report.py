"""Writes the table, the chart and the machine that they were measured on."""

from __future__ import annotations

import datetime
import os
import platform
import re
import shutil
import tempfile
from collections.abc import Collection, Sequence
from importlib import metadata
from pathlib import Path

from harness import chart, table
from harness.native import BenchError
from harness.session import Session, Settings
from harness.table import Line

BEGIN = "<!-- ./run bench --write-docs writes from here -->"
END = "<!-- to here -->"
PICTURE = "images/performance.svg"
MEASURED = "Measured"
PYTHON_PEERS = ("numpy", "numba", "scipy", "pandas", "polars")


def _today() -> str:
    return datetime.date.today().isoformat()


def _found(pattern: str, *paths: Path) -> str:
    for path in paths:
        match = re.search(pattern, path.read_text(), re.MULTILINE) if path.exists() else None
        if match:
            return match[1].strip()
    return "unknown"


def _processor(session: Session) -> str:
    model = _found(r"^model name\s*:(.*)", Path("/proc/cpuinfo"))
    best_set = session.library.text("horner_instruction_set", 0)
    return f"{session.cores} cores of {model} ({platform.machine()}, {best_set})"


def _machine(session: Session) -> dict[str, str]:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    compilers = sorted(session.build.glob("CMakeFiles/*/CMakeCCompiler.cmake"))
    compiler = [_found(f'CMAKE_C_COMPILER_{key} "(.*)"', *compilers) for key in ("ID", "VERSION")]
    peers = [f"GSL {session.peers.text('with_gsl_version')}"]
    peers += [f"{name} {metadata.version(name)}" for name in PYTHON_PEERS]
    if shutil.which("gp"):
        peers.append(f"PARI/GP {session.run(['gp', '--version-short']).output.strip()}")
    system = _found('^PRETTY_NAME="(.*)"', Path("/etc/os-release"))
    return {
        "Processor": f"{_processor(session)}, {memory / 2**30:.0f} GiB of memory",
        "OpenCL device": session.device_description,
        "System": f"{system}, {' '.join(compiler)} C compiler, Python {platform.python_version()}",
        "Peers": ", ".join(peers),
    }


class Report:
    """The page and its chart. Both are written after each group, so a broken run loses little."""

    def __init__(self, settings: Settings, folder: Path) -> None:
        self.page = folder / "performance.md"
        self.picture = folder / PICTURE
        with tempfile.TemporaryDirectory() as scratch:
            session = Session(settings, Path(scratch))
            self._facts = _machine(session)
        self.machine = f"f64 on {_processor(session)}. OpenCL: {session.device_description}."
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
            for name, fact in self._facts.items():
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
        facts = self._facts | {MEASURED: f"{days} by `./run bench`"}
        section = [
            "\n".join(f"- **{name}:** {fact}" for name, fact in facts.items()),
            f"![Our speed as a multiple of each peer's]({PICTURE})",
            self.tally(),
            table.markdown(self._groups),
        ]
        before, _, after = self._parts()
        self.picture.parent.mkdir(parents=True, exist_ok=True)
        self.picture.write_text(chart.svg(self._lines(), self.machine), encoding="utf-8")
        text = "\n\n".join([before + BEGIN, *section, END + after])
        self.page.write_text(text, encoding="utf-8")
