"""Among several roots, `solve` takes the one that each release took."""

from __future__ import annotations

import gzip
import json
from fractions import Fraction

from jobs import COMMITS, RECORDS, choice_jobs

from support import CommandTest

ANSWERED = ("ok", "inexact")


class ChoiceTest(CommandTest):
    def assert_same_choices(self, release: str, backend: str) -> None:
        recorded = json.loads(gzip.decompress((RECORDS / release / "choices.json.gz").read_bytes()))
        differences = []
        for name, files, options in choice_jobs(release):
            for file, text in files.items():
                self.write(file, text)
            run = self.horner("solve", "rows.csv", "--backend", backend, *options, status=None)
            self.assertEqual(len(run.rows), len(recorded[name]), f"{name}: {run.stderr}")
            for index, row in enumerate(run.rows):
                status, x, error = recorded[name][index]
                if status in ANSWERED and row["status"] in ("ok", status):
                    apart = abs(Fraction(row["x"]) - Fraction(x))
                    # Both are printed to within half a unit in the last place.
                    printing = abs(Fraction(x)) / 2 ** (22 if "f32" in options else 51)
                    agrees = apart <= Fraction(row["error"]) + Fraction(error) + printing
                elif status == "clamped":
                    agrees = (row["status"], row["x"]) == (status, x)
                else:
                    # A row on which that release proved nothing may be settled since.
                    agrees = status in (row["status"], "no-convergence")
                if not agrees:
                    differences.append(f"{name}, row {index}: {status} {x} became {row}")
        self.assertFalse(differences, f"{len(differences)} rows:\n" + "\n".join(differences[:10]))

    def test_cpu(self) -> None:
        for release in COMMITS:
            with self.subTest(release):
                self.assert_same_choices(release, "cpu")

    def test_reference(self) -> None:
        for release in COMMITS:
            with self.subTest(release):
                self.assert_same_choices(release, "reference")
