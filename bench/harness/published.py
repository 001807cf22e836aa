"""The rows of the manual: those that help a user decide, losses included."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from harness.table import Line

# By group, a pattern for each job. A job is published against its strongest rival.
Choices = Mapping[str, Sequence[str]]

AGAINST_PEERS: Choices = {
    "evaluate": ["degree 4,", "degree 64,"],
}
AGAINST_EASY_DATA: Choices = {
    "inverse": ["a tenth of the targets NaN"],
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
