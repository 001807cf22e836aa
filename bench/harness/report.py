"""Writes the table, the chart and the machine that they were measured on."""

from __future__ import annotations

import datetime
import os
import platform
import re
import shutil
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from harness import chart, table
from harness.native import BenchError
from harness.session import Session

BEGIN = "<!-- ./run bench --write-docs writes from here -->"
END = "<!-- to here -->"
PYTHON_PEERS = ("numpy", "numba", "scipy", "pandas", "polars")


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


def _section(session: Session, rows: Sequence[table.Row], command: str, picture: str) -> str:
    facts = _machine(session) | {"Command": f"`{command}`, on {datetime.date.today()}"}
    return "\n\n".join(
        [
            "\n".join(f"- **{name}:** {fact}" for name, fact in facts.items()),
            f"![Our speed as a multiple of each peer's]({picture})",
            table.tally(rows),
            table.markdown(rows),
        ]
    )


def write(
    session: Session, rows: Sequence[table.Row], command: str, page: Path, picture: Path
) -> None:
    """Replaces the marked section of `page`, which is made if it does not exist."""
    old = page.read_text(encoding="utf-8") if page.exists() else f"{BEGIN}\n{END}\n"
    before, _, rest = old.partition(BEGIN)
    _, marker, after = rest.partition(END)
    if not marker:
        raise BenchError(f"{page} lacks the lines {BEGIN} and {END}")
    section = _section(session, rows, command, picture.relative_to(page.parent).as_posix())
    machine = f"f64 on {_processor(session)}. OpenCL: {session.device_description}."
    picture.parent.mkdir(parents=True, exist_ok=True)
    picture.write_text(chart.svg(rows, machine), encoding="utf-8")
    page.write_text(f"{before}{BEGIN}\n\n{section}\n\n{END}{after}", encoding="utf-8")
