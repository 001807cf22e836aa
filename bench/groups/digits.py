"""A long expansion of the real root of x^3 - 2x - 5. Both sides are whole processes that print."""

from __future__ import annotations

from collections.abc import Iterator

from groups import MILLION
from harness.checks import require
from harness.session import Finished, Session, counted
from harness.table import Row

PARI = "PARI/GP polrootsreal"
GUARD_DIGITS = 20  # PARI rounds where we truncate


def rows(session: Session) -> Iterator[Row]:
    places = session.size(1e6)
    script = session.scratch / "root.gp"
    script.write_text(
        f"default(realprecision, {places + GUARD_DIGITS});\n"
        "print(polrootsreal(x^3 - 2*x - 5)[1]);\nquit\n"
    )
    seen = set()

    def check(finished: Finished) -> None:
        root = finished.output.splitlines()[-1][: places + 2]
        seen.add(root)
        require(len(root) == places + 2 and len(seen) == 1, "the digits differ")

    commands: dict[str, list[object]] = {
        "cpu": session.horner("digits", "-p", "x^3 - 2x - 5", "--digits", places),
        PARI: ["gp", "--quiet", "--fast", "--stacksize", "256M", script],
    }
    sides = [
        session.process_side(name, places / MILLION, words, check)
        for name, words in commands.items()
    ]
    job = f"process: digits, {counted(places)} of x³ − 2x − 5"
    yield from session.compare(job, "M digits/s", sides, 5, {PARI: 1})
