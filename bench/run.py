"""Measures horner against its peers and its targets, in one run on the same cores.

Exit status: 0 when everything ran, even if a target was missed; 1 when a group could not run;
2 for bad usage; 4 when two sides computed different things.
"""

from __future__ import annotations

import argparse
import importlib
import os
import sys
import tempfile
import time
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from harness.session import Session
    from harness.table import Row

ROOT = Path(__file__).resolve().parents[1]
EXIT_FAILED, EXIT_MISMATCH = 1, 4

# Each is a module of groups/ with a function `rows`.
GROUPS = {
    "evaluate": "one polynomial at 16M points in memory",
    "pairs": "4M polynomials, each at its own point",
    "grid": "eval --stats on 1.5G points, whole process",
    "accuracy": "the cost of compensated and rounded evaluation",
    "split": "degree 1M at one point",
    "surface": "a matrix of coefficients on a 4096 x 4096 grid",
    "solve": "type J thermocouple voltages, in memory and whole process",
    "roots": "all roots of 1M polynomials, in memory and whole process",
    "cubics": "the real roots of 1M cubics",
    "hard": "batches made only of rows that must climb the ladder",
    "digits": "a million digits of a root",
    "text": "CSV to CSV: speed and peak memory",
    "large": "peak memory of a huge grid, and the rate of .npy output",
    "mpi": "two ranks against one",
    "binding": "polyval from Python",
    "latency": "one point, whole process",
    "auto": "auto against the best forced backend, from 1 point to 1G",
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="./run bench",
        description=__doc__,
        epilog="groups:\n" + "\n".join(f"  {name:<10}{what}" for name, what in GROUPS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--only", action="append", metavar="GROUP,...", help="run these groups alone")
    add("--quick", action="store_true", help="smaller jobs and fewer rounds: a check, not a result")
    add("--backend", choices=("cpu", "opencl"), help="leave out the other backend")
    add("--device", metavar="NUMBER", help="the OpenCL device (default: the first that is no GPU)")
    add("--build", type=Path, default=ROOT / "build", metavar="DIR", help="the build to measure")
    add("--write-docs", action="store_true", help="write the results into docs/, not DIR/bench")
    options = parser.parse_args()
    if options.write_docs and (options.only or options.quick or options.backend):
        parser.error("--write-docs needs a full run: no --only, --quick or --backend")
    options.only = ",".join(options.only or GROUPS).split(",")
    for name in options.only:
        if name not in GROUPS:
            parser.error(f"there is no group '{name}'; choose from {', '.join(GROUPS)}")
    options.build = options.build.resolve()
    return options


def level_the_field() -> None:
    """Gives everyone the same cores. Libraries read these as they load, so this comes first."""
    for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):  # they would hold numpy back
        os.environ.pop(name, None)
    for name in ("OMP_NUM_THREADS", "NUMBA_NUM_THREADS", "POLARS_MAX_THREADS"):
        os.environ[name] = str(len(os.sched_getaffinity(0)))
    # Small matrices go faster one to a thread, which peers/with_numpy.py arranges.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"


def run_groups(session: Session, names: list[str]) -> tuple[list[Row], int]:
    """Prints each row as it comes. A group that fails does not stop the others."""
    from harness.checks import MismatchError
    from harness.native import BenchError
    from harness.table import plain_text

    rows: list[Row] = []
    status = 0
    for name in names:
        started = time.monotonic()
        try:
            for row in importlib.import_module(f"groups.{name}").rows(session):
                print(plain_text(row, rows[-1] if rows else None), flush=True)
                rows.append(row)
        except MismatchError as error:
            print(f"bench: {name}: the results are wrong: {error}", file=sys.stderr)
            status = EXIT_MISMATCH
        except (BenchError, ImportError, OSError) as error:
            print(f"bench: {name}: {error}", file=sys.stderr)
            status = max(status, EXIT_FAILED)
        for leftover in session.scratch.iterdir():
            leftover.unlink()
        print(f"({name} took {time.monotonic() - started:.0f} s)\n", flush=True)
    return rows, status


def main() -> int:
    options = parse_arguments()
    level_the_field()
    from harness import report, table
    from harness.native import BenchError
    from harness.session import Session

    backends = [options.backend] if options.backend else list(table.COLUMNS)
    try:
        with tempfile.TemporaryDirectory(prefix="bench-", dir=options.build) as scratch:
            session = Session(options.build, Path(scratch), backends, options.device, options.quick)
            print(f"{session.cores} cores; OpenCL device: {session.device_description}\n")
            rows, status = run_groups(session, options.only)
            folder = ROOT / "docs" if options.write_docs and not status else options.build / "bench"
            page, picture = folder / "performance.md", folder / "images" / "performance.svg"
            report.write(session, rows, " ".join(["./run bench", *sys.argv[1:]]), page, picture)
    except (BenchError, OSError) as error:
        print(f"bench: {error}", file=sys.stderr)
        return EXIT_FAILED
    print(f"{table.tally(rows)}\nWrote {page} and {picture}")
    return status


if __name__ == "__main__":
    sys.exit(main())
