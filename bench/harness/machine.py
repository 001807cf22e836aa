"""The hardware and software that the figures belong to."""

from __future__ import annotations

import os
import platform
import re
import shutil
import tempfile
from importlib import metadata
from pathlib import Path

from harness.report import Machine
from harness.session import Session, Settings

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


def _facts(session: Session) -> dict[str, str]:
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


def describe(settings: Settings) -> Machine:
    with tempfile.TemporaryDirectory() as scratch:
        session = Session(settings, Path(scratch))
        summary = f"f64 on {_processor(session)}. OpenCL: {session.device_description}."
        return Machine(summary, _facts(session))
