"""The rows of the manual: those that help a user decide, losses included."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from harness.table import Line

# By group, a pattern for each job. A job is published against its strongest rival.
Choices = Mapping[str, Sequence[str]]

AGAINST_PEERS: Choices = {
    "loop": [
        "^evaluate, degree 4, .* points$",
        "^evaluate, degree 64, .* points$",
        "AVX2 alone, degree 64, .* points$",
    ],
    "pairs": ["as rows", "as planes"],
    "curves": ["1,000 cubic pieces", "14,000 Chebyshev pieces"],
    "splines": ["3 components, sorted", "a linear table", "make a Curve .* cubic"],
    "variables": ["scattered", "undistort a lens", "SIP"],
    "lenses": ["undistort a rational", "undistort a fisheye", "tables of a lens"],
    "solve": ["shuffled targets"],
    "avx2": ["type J"],
    "roots": ["^all roots, .* of degree 4$", "^all roots, .* of degree 10$", "Chebyshev series"],
    "cubics": ["real roots"],
    "digits": ["digits"],
    "text": ["CSV to CSV"],
    "binding": ["degree 2, 1 point", "one cubic", "degree 4"],
}
AGAINST_EASY_DATA: Choices = {
    "arrays": ["uint16", "big-endian f64", "cropped", "8 interleaved", "of RGBA"],
    "inverse": ["targets NaN", "at the value of an end", "at their knots"],
    "roots": ["degree 65"],
    "families": ["0 to inf, .* graze", "Butterworth filters of order 12"],
    "hard_root": ["Chebyshev series"],
}

# These bound what any program could do. They are no peers, since no user could run one instead.
LIMITS_OF_THE_MACHINE = "FMA peak", "threaded memcpy", "read bandwidth"


def _against_strongest(pattern: str, lines: Sequence[Line]) -> Line:
    rates = [
        line
        for line in lines
        if re.search(pattern, line.job)
        and line.unit.endswith("/s")
        and line.cpu_ratio
        and line.against not in LIMITS_OF_THE_MACHINE
    ]
    missing = Line(f"not measured: {pattern}")
    return min(rates, key=lambda line: float(line.cpu_ratio), default=missing)


def choose(choices: Choices, measured: Mapping[str, Sequence[Line]]) -> dict[str, list[Line]]:
    return {
        group: [_against_strongest(pattern, measured.get(group, [])) for pattern in patterns]
        for group, patterns in choices.items()
    }
