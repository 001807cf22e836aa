"""Runs the command as a user would, each test in an empty directory of its own."""

from __future__ import annotations

import csv
import io
import os
import subprocess
import tempfile
import unittest
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
HORNER = str(Path(os.environ.get("HORNER", SOURCE / "build" / "horner")).resolve())
SHARED_DATA = Path(os.environ.get("HORNER_SHARED_DATA", SOURCE.parent / "shared" / "data"))
# Seconds to wait for what should take a few. It is there to catch a hang, not a busy machine.
PATIENCE = 900


def exact_value(ascending: Sequence[float], x: float | Fraction) -> Fraction:
    """The oracle: a polynomial summed term by term, in rational arithmetic."""
    return sum((Fraction(c) * Fraction(x) ** k for k, c in enumerate(ascending)), Fraction(0))


def narrowest_instruction_set() -> str:
    """`baseline`, unless the build has this machine's instruction set alone."""
    build = next(up for up in Path(HORNER).parents if (up / "CMakeCache.txt").exists())
    if "HORNER_NATIVE:BOOL=ON" not in (build / "CMakeCache.txt").read_text():
        return "baseline"
    listed = subprocess.check_output([HORNER, "devices"], text=True, stderr=subprocess.DEVNULL)
    return next(
        row["name"] for row in csv.DictReader(listed.split("\n")) if row["backend"] == "cpu"
    )


def rows_done(checkpoint: Path) -> int:
    return int(dict(line.split() for line in checkpoint.read_text().strip().splitlines())["done"])


@dataclass
class Result:
    """What one run of the command gave."""

    status: int
    stdout: str
    stderr: str

    @property
    def lines(self) -> list[str]:
        return self.stdout.splitlines()

    @property
    def rows(self) -> list[dict[str, str]]:
        return list(csv.DictReader(io.StringIO(self.stdout, newline="")))

    def column(self, name: str) -> list[str]:
        return [row[name] for row in self.rows]

    def numbers(self, name: str) -> list[float]:
        """A column as floats; an empty cell is NaN."""
        return [float(cell or "nan") for cell in self.column(name)]


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="horner-test-")
        self.addCleanup(scratch.cleanup)
        self.directory = Path(scratch.name)

    def horner(
        self,
        *arguments: object,
        status: int | None = 0,
        stdin: str | bytes = b"",
        environment: dict[str, str] | None = None,
    ) -> Result:
        """Runs the command in self.directory and checks its exit status, unless that is None."""
        words = [HORNER, *map(str, arguments)]
        process = subprocess.run(
            words,
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            cwd=self.directory,
            env={**os.environ, **(environment or {})},
            timeout=PATIENCE,
            check=False,
        )
        result = Result(
            process.returncode, process.stdout.decode(), process.stderr.decode(errors="replace")
        )
        # A sanitizer exits with 1, as bad data does.
        self.assertNotRegex(result.stderr, "Sanitizer|runtime error:")
        if status is not None:
            self.assertEqual(result.status, status, f"{words}\n{result.stderr}")
        return result

    def assert_refused(self, *arguments: object, status: int, naming: str | list[str]) -> Result:
        """Checks that a run fails, prints no results, and has these words in its message."""
        result = self.horner(*arguments, status=status)
        self.assertEqual(result.stdout, "")
        for word in [naming] if isinstance(naming, str) else naming:
            self.assertIn(word, result.stderr)
        return result

    def write(self, name: str, content: str | bytes) -> Path:
        path = self.directory / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def files(self) -> list[str]:
        return sorted(path.name for path in self.directory.iterdir())

    def shared(self, name: str) -> Path:
        """A file of the outside data; the test is skipped where that is absent."""
        path = SHARED_DATA / name
        if not path.exists():
            self.skipTest(f"{path} is absent")
        return path
