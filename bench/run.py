"""Measures horner against its peers and its targets, in one run on the same cores.

Exit status: 0 when everything ran, even if a target was missed; 1 when a group could not run;
2 for bad usage; 4 when two sides computed different things.
"""

from __future__ import annotations

import argparse
import os
import sys
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
EXIT_FAILED, EXIT_MISMATCH = 1, 4
MOST_FOREIGN_SHARE = 0.05

# Each is a module of groups/ with a function `rows`.
GROUPS = {
    "evaluate": "one polynomial at 16M points in memory",
    "loop": "the same against a loop on the processor's own vectors, and with AVX2 alone",
    "arrays": "integers, big-endian numbers, crops and channels, against their packed twins",
    "pairs": "4M polynomials, each at its own point",
    "grid": "eval --stats on 1.5G points, whole process",
    "curves": "splines and Chebyshev series at shuffled points",
    "splines": "splines from Python: components, sorted points, derivatives, keys and making one",
    "twins": "grids, f32 rows and underflowing sums, against their easy twins",
    "accuracy": "the cost of compensated and rounded evaluation",
    "split": "degree 1M at one point",
    "surface": "a matrix of coefficients on a 4096 x 4096 grid",
    "variables": "scattered points in two variables, and the inverses of a lens and a SIP map",
    "lenses": "rational and fisheye lenses, and the tables that undistort an image",
    "solve": "type J thermocouple voltages, in memory and whole process",
    "solve_rows": "a polynomial for each row: saturated pixels, cash flows, a root on an end",
    "inverse": "a shared curve: dirty targets, pieces, a pick and a spline",
    "avx2": "type J with AVX2 alone",
    "few_targets": "making a curve from Python and inverting one target",
    "roots": "all roots of 1M polynomials, in memory and whole process",
    "interval": "the real roots in [0, 1], of whole and of random coefficients",
    "families": "roots of rays at a torus, equations of state, filters and typed decimals",
    "cubics": "the real roots of 1M cubics",
    "hard": "batches made only of rows that must climb the ladder",
    "hard_root": "a long series with one root very near 0",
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
        epilog="groups:\n" + "\n".join(f"  {name:<12}{what}" for name, what in GROUPS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--only", action="append", metavar="GROUP,...", help="run these groups alone")
    add("--quick", action="store_true", help="smaller jobs and fewer rounds: a check, not a result")
    add("--targets-only", action="store_true", help="leave out the peers that have no target")
    add("--backend", choices=("cpu", "opencl"), help="leave out the other backend")
    add("--device", metavar="NUMBER", help="the OpenCL device (default: the first that is no GPU)")
    add("--build", type=Path, default=ROOT / "build", metavar="DIR", help="the build to measure")
    add("--write-docs", action="store_true", help="also replace these groups' rows in docs/")
    options = parser.parse_args()
    if options.write_docs and (options.quick or options.targets_only or options.backend):
        parser.error("--write-docs needs whole groups: no --quick, --targets-only or --backend")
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


def main() -> int:
    options = parse_arguments()
    level_the_field()
    from harness.isolation import run_apart
    from harness.machine import describe
    from harness.native import BenchError
    from harness.report import ManualPage, Report
    from harness.session import Settings, group_rows
    from harness.table import COLUMNS

    backends = [options.backend] if options.backend else COLUMNS
    settings = Settings(
        options.build, backends, options.device, options.quick, options.targets_only
    )
    status = 0
    try:
        machine = describe(settings)
        report = Report(machine, options.build / "bench")
        pages: list[Report | ManualPage] = [report]
        if options.write_docs:
            pages.append(ManualPage(machine, ROOT / "docs", options.only))
        print(f"{machine.summary}\n", flush=True)
        for name in options.only:
            outcome = run_apart(partial(group_rows, settings, name), options.build)
            if outcome.failure is not None:
                print(f"bench: {name}: {outcome.failure}", file=sys.stderr)
                status = max(status, EXIT_MISMATCH if outcome.is_mismatch else EXIT_FAILED)
            if outcome.foreign_share > MOST_FOREIGN_SHARE:
                share = f"{outcome.foreign_share:.0%}"
                print(f"bench: {name}: other work took {share} of the cores", file=sys.stderr)
            for page in pages:
                page.add(name, outcome.lines())
            print(f"({name} took {outcome.seconds:.0f} s)\n", flush=True)
    except (BenchError, OSError) as error:
        print(f"bench: {error}", file=sys.stderr)
        return EXIT_FAILED
    print(f"{report.tally()}\nWrote {' and '.join(str(each.page) for each in pages)}")
    return status


if __name__ == "__main__":
    sys.exit(main())
