"""The jobs whose results in each release are on record."""

from __future__ import annotations

import random
from collections.abc import Iterator
from pathlib import Path

RECORDS = Path(__file__).parent
COMMITS = {"1.0": "f2d6c50", "1.1": "1ce3731"}

# Each is stopped among rows with no answer or a constant one, so that its file compresses.
RESUMED_INPUTS = {
    "rows.csv": "c0,c40\nnan,1\n7,0\n1,2\n",
    "pieces.csv": "lo,hi,c0,c1,c2\n0,1,0,1,1\n1,2,-1,3,0\n",
    "spline.csv": "lo,hi,c2,c1,c0\n0,1,1,1,0\n1,2,0,3,2\n",
    "map.csv": "x,y,x^3,x*y^2,x^2*y,y^3\n1,0,-0.25,-0.25,0,0\n0,1,0,0,-0.25,-0.25\n",
}
RESUMED_JOBS = {
    "1.0": {
        "eval": "eval rows.csv --grid 0:1:600000 --accuracy compensated --offset 0.5 --scale 2",
        "solve": "solve pieces.csv --piecewise lo,hi --grid -20:6:2000000 --in 0:1.5 --tol 1e-10",
    },
    # A status that release 1.0 lacks gives each of these a checkpoint of version 2.
    "1.1": {
        "spline": "solve spline.csv --piecewise lo,hi --offset lo --clamp --grid -20:6:2000000",
        "series": "solve -p 1,2,0.25 --order asc --basis chebyshev --domain 0:10 --in 0:10 --clamp "
        "--grid -20:6:2000000",
        "map": "solve map.csv --variables x,y --grid -9:0.5:1000 --grid -0.5:0.5:1000",
    },
}


def _from_roots(roots: list[float], factor: float) -> list[float]:
    ascending = [factor]
    for root in roots:
        ascending = [a - root * b for a, b in zip([0, *ascending], [*ascending, 0], strict=True)]
    return ascending


def _several_roots(generator: random.Random, degree: int, family: int) -> list[float]:
    """Real roots; whole roots, often repeated; arbitrary coefficients; or whole ones."""
    draw = generator.random
    if family == 0:
        return _from_roots([round(6 * draw() - 3, 3) for _ in range(degree)], draw() - 0.5)
    if family == 1:
        return _from_roots([int(7 * draw()) - 3 for _ in range(degree)], 1)
    if family == 2:
        return [round(2 * draw() - 1, 6) for _ in range(degree + 1)]
    return [int(11 * draw()) - 5 for _ in range(degree)] + [1]


def _table(header: str, rows: list[list[float]], degree: int) -> str:
    names = header + ",".join(f"c{power}" for power in range(degree + 1))
    return "\n".join([names, *(",".join(map(repr, row)) for row in rows)]) + "\n"


def _polynomial_jobs() -> Iterator[tuple[str, str, list[str]]]:
    generator = random.Random(1)  # only random() is promised to repeat in every Python
    starts = ["", "--in -2:3", "--in 0:inf", "--in -inf:1", "--guess 0.45", "--guess 1 --in -1:2"]
    others = ["--in -2:3 --precision f32", "--offset 1 --scale -2", "--in -3:3 --max-iterations 7"]
    for degree in (2, 3, 4, 7):
        rows = [_several_roots(generator, degree, row % 4) for row in range(40)]
        for options in starts + others:
            yield f"rows {degree} {options}", _table("", rows, degree), options.split()
        guessed = [[round(6 * generator.random() - 3, 2), *row] for row in rows]
        yield f"guesses {degree}", _table("guess,", guessed, degree), []
        for family in range(3):
            for options in starts + others[:1]:
                words = [*options.split(), "--grid", "-1:1:17"]
                yield (
                    f"shared {degree} {family} {options}",
                    _table("", [rows[family]], degree),
                    words,
                )
        pieces = [[piece - 3, piece - 2, *rows[4 + piece]] for piece in (0, 1, 2, 4, 5)]
        wide = [[-3, 0.5, *rows[0]], [0.5, 4, *rows[4]]]
        for name, table in ("pieces", pieces), ("wide pieces", wide):
            for options in starts[:2] + starts[4:]:
                words = [*options.split(), "--piecewise", "lo,hi", "--grid", "-4:4:33"]
                yield f"{name} {degree} {options}", _table("lo,hi,", table, degree), words


def _spline(generator: random.Random, count: int) -> list[list[float]]:
    """Hermite cubics in powers of x - lo, on uneven knots, which rise and fall through [-1, 1]."""
    draw = generator.random
    rows, low, value, slope = [], -3.0, 2 * draw() - 1, 2 * draw() - 1
    for _ in range(count):
        high, end_value, end_slope = round(low + 0.2 + draw(), 3), 2 * draw() - 1, 4 * draw() - 2
        width = high - low
        chord = (end_value - value) / width
        square, cube = 3 * chord - 2 * slope - end_slope, slope + end_slope - 2 * chord
        rows.append([low, high, value, slope, square / width, cube / width / width])
        low, value, slope = high, end_value, end_slope
    return rows


def _curve_jobs() -> Iterator[tuple[str, dict[str, str], list[str]]]:
    generator = random.Random(2)
    draw = generator.random
    choices = ["", "--in -1:2", "--guess 0.45", "--extrapolate", "--clamp", "--precision f32"]
    choices += ["--pick smallest", "--pick largest", "--pick near:0.3"]
    choices += ["--extrapolate --pick largest"]
    forms = {
        "spline": "--offset lo",
        "Chebyshev": "--basis chebyshev --domain lo:hi",
        "Legendre": "--basis legendre --domain lo:hi",
    }
    for name, form in forms.items():
        for count in (2, 7, 40):
            table = _table("lo,hi,", _spline(generator, count), 3)
            for options in choices:
                words = f"--piecewise lo,hi {form} --grid -1.9:1.9:23 {options}".split()
                yield f"{name} of {count} {options}", {"rows.csv": table}, words

    pairs = (f"{int(5 * draw())},{3 * draw() - 1.5:.4f}\n" for _ in range(80))
    targets = "sensor,y\n" + "".join(pairs)
    pieces = [[key, *piece] for key in (3, 0, 2, 1) for piece in _spline(generator, 2 + 3 * key)]
    whole = [[key, *_several_roots(generator, 4, 2 * (key % 2))] for key in (3, 0, 2, 1)]
    for name, table, form in (
        ("keyed pieces", _table("sensor,lo,hi,", pieces, 3), "--piecewise lo,hi --offset lo"),
        ("keyed polynomials", _table("sensor,", whole, 4), ""),
    ):
        for options in choices:
            if form or not options.startswith(("--extrapolate", "--clamp")):
                words = f"--key sensor --targets targets.csv {form} {options}".split()
                yield f"{name} {options}", {"rows.csv": table, "targets.csv": targets}, words


def choice_jobs(release: str) -> Iterator[tuple[str, dict[str, str], list[str]]]:
    """A name, files and the options of `solve rows.csv`, on equations that have several roots."""
    if release == "1.0":
        return ((name, {"rows.csv": table}, words) for name, table, words in _polynomial_jobs())
    return _curve_jobs()
