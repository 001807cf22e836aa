"""CSV to CSV: rows of nine coefficients and a point. Every side is a whole process."""

from __future__ import annotations

import io
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl
from numpy.polynomial.polynomial import polyval

from groups import MILLION
from harness.checks import horner_tolerance, require
from harness.native import Array
from harness.session import Finished, Session, counted
from harness.table import Row, within_limit
from harness.timing import Figure, Side

DEGREE = 8
COPIES = 10  # of one block of rows: making the text would otherwise take longer than the race
PANDAS, POLARS = "pandas with numpy", "polars"
LOAD_PANDAS: list[object] = [sys.executable, "-c", "import pandas"]
MOST_MEGABYTES = 200
# pandas' fast parser is not correctly rounded; it keeps about 15 digits after the point.
PARSING_ERROR = 1e-15


def _write_table(path: Path, block: Array, copies: int) -> None:
    text = io.BytesIO()
    np.savetxt(text, block, fmt="%.17g", delimiter=",")
    with path.open("wb") as stream:
        stream.write(",".join([*(f"c{power}" for power in range(DEGREE + 1)), "x\n"]).encode())
        for _ in range(copies):
            stream.write(text.getbuffer())


def _check_result(path: Path, block: Array, copies: int) -> None:
    table = pl.read_csv(path)
    require(table.columns == ["poly", "x", "value"], f"the columns are {table.columns}")
    require(len(table) == copies * len(block), f"there are {len(table)} rows")
    expected = polyval(block[:, -1], block[:, :-1].T, tensor=False)
    allowed = horner_tolerance(DEGREE, DEGREE + 1) + (DEGREE + 1) ** 2 * PARSING_ERROR
    errors = np.abs(table["value"].to_numpy().reshape(copies, -1) - expected)
    require((errors <= allowed).all(), "some values differ from numpy's")


def _distinct_terms(session: Session, count: int) -> Side:
    """A table with one term a row, in which no two polynomials have the same term."""
    source = session.scratch / f"terms_{count}.csv"
    lines = (f"{k},{k // 100},{k % 100},{k}\n" for k in range(count))
    source.write_text("sensor,i,j,value\n" + "".join(lines))

    def check(finished: Finished) -> None:
        require(float(finished.first_row()["mean"]) == (count - 1) / 2, "the mean differs")

    words = session.horner("eval", source, "--variables", "x,y", "--at", "1,1", "--stats", "-q")
    return session.process_side("cpu", count / 1000, words, check)


def _growth_with_terms(session: Session) -> Row:
    sides = [[_distinct_terms(session, count)] for count in (1000, 10_000)]
    few, many = session.race_jobs(sides, 5)
    job = "process: eval, 10k polynomials with distinct terms"
    return Row(job, "k rows/s", many, "1k of them", few, 1)


def rows(session: Session) -> Iterator[Row]:
    source, result = session.scratch / "rows.csv", session.scratch / "values.csv"
    block = session.random().uniform(-1, 1, (session.size(1e6) // COPIES, DEGREE + 2))
    _write_table(source, block, COPIES)
    count = len(block) * COPIES
    ours = session.horner("eval", source, "-o", result)

    def check(_: Finished) -> None:
        _check_result(result, block, COPIES)

    def side(name: str, words: list[object], warm_up: list[object] | None = None) -> Side:
        return session.process_side(name, count / MILLION, words, check, warm_up, result)

    sides = [
        side("cpu", ours),
        side(PANDAS, session.script("with_pandas.py", source, result), LOAD_PANDAS),
        side(POLARS, session.script("with_polars.py", source, result, "streaming")),
        side(POLARS, session.script("with_polars.py", source, result, "eager")),
    ]
    job = f"process: eval, CSV to CSV, {counted(count)} rows of 10"
    yield from session.compare(job, "M rows/s", sides, 3, {PANDAS: 20, POLARS: 1.25})

    for copies in (COPIES, 10 * COPIES):
        _write_table(source, block, copies)
        peak = Figure(session.run(ours).peak_bytes / MILLION)
        _check_result(result, block, copies)
        job = f"peak memory: CSV to CSV, {counted(len(block) * copies)} rows"
        yield within_limit(job, "MB", {"cpu": peak}, MOST_MEGABYTES)
    yield _growth_with_terms(session)
