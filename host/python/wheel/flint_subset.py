"""Builds the part of FLINT and Arb that horner calls, as one shared library without NTL.

Debian's FLINT is linked with NTL, and through it with gf2x, which is under the GPL. A whole FLINT
is thousands of files. But it keeps about one function a file, so this compiles the files that
define the symbols that a link lacks, and links again, until it lacks none. The sources are those
of the installed packages and are compiled with the installed headers, so there is nothing to
configure, and the result serves binaries that were linked with the system's FLINT.
"""

import hashlib
import os
import re
import shlex
import subprocess
from collections import defaultdict
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from distribution import Package, output_of, unpack_sources

NAME = "libflint-subset.so"

# CFLAGS come last, so that a test of the packaging can ask for less optimisation.
COMPILER = [
    os.environ.get("CC", "cc"),
    *("-O2", "-fPIC", "-ffunction-sections", "-fdata-sections", "-fno-semantic-interposition"),
    *("-w", "-pipe", *shlex.split(os.environ.get("CFLAGS", ""))),
]
LIBRARIES = ["-lmpfr", "-lgmp", "-lm", "-pthread"]

# Reading these is half the time of a typical file, so they are precompiled.
PRELUDE = ["math", "stdio", "stdlib", "string", "fmpz_poly", "fmpq_poly", "nmod_poly", "acb"]
MACRO_BEFORE_HEADER = re.compile(r"#\s*define\s+(?!ulong\b).*#\s*include", re.DOTALL)

NOT_THE_LIBRARY = {"test", "profile", "tune", "examples", "link", "interfaces", "CMake", "dev"}
# A line that starts in the first column, and so is outside any function.
TOP_LEVEL_LINE = re.compile(r"^(?!static|extern|typedef)[A-Za-z_][^\n]*", re.MULTILINE)
DEFINED_NAME = re.compile(r"(\w+)\s*(?:[(\[=;]|$)|^[A-Z_]+\((\w+),")


def check_version() -> None:
    """Refuses FLINT 3, whose sources are under src/, with variants that its configure chooses."""
    text = "#include <flint/flint.h>\n__FLINT_VERSION\n"
    major = output_of(COMPILER[0], "-E", "-P", "-x", "c", "-", input=text).split()[-1]
    if major != "2":
        raise SystemExit(
            f"wheel: this system has FLINT {major}, and the wheel needs FLINT 2: it compiles part "
            "of FLINT without configuring it, which relies on the layout of FLINT 2's sources.\n"
            "Make the wheel on Debian 12 or Ubuntu 22.04; it runs on later systems too. "
            "Or use `pip install .`, which works with either FLINT."
        )


def symbols(option: str, *files: Path) -> set[str]:
    """Names from nm, without those that a versioned library such as the C library supplies."""
    lines = output_of("nm", "--portability", *option.split(), *files).splitlines()
    return {line.split()[0] for line in lines if line and "@" not in line.split()[0]}


def _index(folders: Iterable[Path]) -> dict[str, list[Path]]:
    """For each name, the files that may define it, with the likeliest last."""
    found = defaultdict(list)
    for folder in folders:
        files = [
            f for f in folder.rglob("*.c") if not NOT_THE_LIBRARY & set(f.relative_to(folder).parts)
        ]
        # FLINT 2's configure would choose this, its default way of allocating integers.
        for file in sorted([*files, *folder.glob("fmpz/link/fmpz_single.c")]):
            lines = TOP_LEVEL_LINE.findall(file.read_text(errors="replace"))
            pairs = (pair for line in lines for pair in DEFINED_NAME.findall(line))
            for name in {plain or by_macro for plain, by_macro in pairs}:
                found[name].append(file)
    for name, files in found.items():
        files.sort(key=lambda file: name.strip("_").endswith(file.stem))
    return found


class _Build:
    def __init__(self, sources: list[Path], folder: Path) -> None:
        self._folder = folder
        self._compiler = [*COMPILER, *(f"-I{place}" for place in ("/usr/include/flint", *sources))]
        self._prelude = folder / "prelude.h"
        if not self._prelude.exists():
            self._prelude.write_text("".join(f"#include <{name}.h>\n" for name in PRELUDE))
            output_of(*self._compiler, "-x", "c-header", self._prelude)
        self._candidates = _index(sources)
        self._objects: set[Path] = set()

    def _compile(self, file: Path) -> Path:
        made = self._folder / f"{hashlib.sha256(bytes(file)).hexdigest()[:16]}-{file.stem}.o"
        if not made.exists():
            partial = made.with_suffix(f".{os.getpid()}")
            line = [*self._compiler, "-c", str(file), "-o", str(partial)]
            # A file may set macros for its headers, or use a name that the prelude has taken.
            is_plain = not MACRO_BEFORE_HEADER.search(file.read_text(errors="replace"))
            with_prelude = [*line, "-include", str(self._prelude)]
            if (
                not is_plain
                or subprocess.run(with_prelude, capture_output=True, check=False).returncode
            ):
                output_of(*line)
            partial.rename(made)
        return made

    def add_definitions(self, names: set[str]) -> None:
        lost = sorted(name for name in names if not self._candidates.get(name))
        if lost:
            raise SystemExit(f"wheel: no source file of FLINT or Arb defines {', '.join(lost)}")
        files = {self._candidates[name].pop() for name in names}
        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            self._objects.update(pool.map(self._compile, files))

    def link(self, exported: set[str], library: Path) -> set[str]:
        """Links what the exported functions can reach, and returns the symbols that are lacking."""
        script, listing = library.with_suffix(".map"), library.with_suffix(".objects")
        script.write_text(f"{{ global: {'; '.join(sorted(exported))}; local: *; }};\n")
        listing.write_text(shlex.join(map(str, sorted(self._objects))))
        flags = f"-Wl,--gc-sections,--version-script={script},-soname={NAME}"
        output_of(COMPILER[0], "-shared", flags, f"@{listing}", *LIBRARIES, "-o", library)
        undefined = symbols("--dynamic --undefined-only", library)
        foreign = ("__gmp", "mpfr_", "_ITM_", "__gmon_")
        lacking = exported - symbols("--dynamic --defined-only", library)
        return lacking | {name for name in undefined if not name.startswith(foreign)}


def build_subset(packages: list[Package], exported: set[str], library: Path) -> None:
    """Sources and objects are kept in the user's cache folder, so only the first build is long."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "horner", "wheel")
    sources = {p: cache / f"{p.source}-{p.version.replace(':', '-')}" for p in packages}
    key = f"{sorted(packages)} {COMPILER} {output_of(COMPILER[0], '--version')}"
    objects = cache / f"objects-{hashlib.sha256(key.encode()).hexdigest()[:16]}"
    if not objects.exists():
        print(
            "wheel: compiling the part of FLINT that horner uses, once: a few minutes", flush=True
        )
    objects.mkdir(parents=True, exist_ok=True)
    unpack_sources({package: folder for package, folder in sources.items() if not folder.exists()})
    build = _Build(list(sources.values()), objects)
    lacking = exported
    while lacking:
        build.add_definitions(lacking)
        lacking = build.link(exported, library)
