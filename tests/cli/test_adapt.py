"""horner adapt: its counts are its scheme's, and its C function has the error that it says."""

from __future__ import annotations

import os
import random
import re
import subprocess
from fractions import Fraction

import numpy as np

from support import CommandTest, exact_value

DRIVER = """
#include <stdio.h>
int main(void)
{
    for (int i = -16; i <= 16; i++)
        printf("%a\\n", (double)curve(i / 16.0f));
}
"""


class AdaptTest(CommandTest):
    def test_the_emitted_function(self) -> None:
        generator = random.Random(15)
        cases = [[generator.randint(-64, 64) / 16 for _ in range(n)] + [1.5] for n in range(3, 10)]
        for ascending, precision in zip(
            [*cases, [1, 0, -2, 0, 3]], ["f64", "f32"] * 4, strict=True
        ):
            degree = len(ascending) - 1
            words = ["adapt", "-p", ",".join(map(str, ascending[::-1])), "--in", "-1:1"]
            words += ["--precision", precision]
            plain, adapted = self.horner(*words).rows
            self.assertLessEqual(int(adapted["multiplications"]), degree // 2 + 2)
            self.assertLessEqual(int(adapted["additions"]), degree + 1)
            for row in plain, adapted:
                self.assertEqual(row["scheme"].count("*"), int(row["multiplications"]))
                self.assertEqual(len(re.findall(" [-+] ", row["scheme"])), int(row["additions"]))

            self.write("c.c", self.horner(*words, "--emit-c", "--name", "curve").stdout + DRIVER)
            flags = ["-std=c11", "-Wall", "-Werror", "-ffp-contract=off", "c.c", "-o", "c"]
            subprocess.run([os.environ.get("CC", "cc"), *flags], cwd=self.directory, check=True)
            printed = subprocess.check_output([self.directory / "c"], text=True).split()
            # These points are among its own. It prints two digits.
            size = sum(map(abs, ascending))
            allowed = 1.05 * float(adapted["error"])
            self.assertLess(allowed, size * (1e-9 if precision == "f64" else 1e-2))
            for x, text in zip(np.linspace(-1, 1, 33), printed, strict=True):
                error = Fraction(float.fromhex(text)) - exact_value(ascending, float(x))
                self.assertLessEqual(abs(error), allowed)

    def test_the_error_is_against_what_was_typed(self) -> None:
        cases = {
            "(x-1.1)^6": lambda x: (x - Fraction("1.1")) ** 6,
            "x^3/3 - 0.7x + 1e-3": lambda x: x**3 / 3 - Fraction("0.7") * x + Fraction("1e-3"),
        }
        for text, typed in cases.items():
            for precision, real in ("f32", np.float32), ("f64", np.float64):
                share = np.arange(4097) / 4096
                x = ((1 - share) + share * 1.2).astype(real)
                truth = [typed(Fraction(float(point))) for point in x]
                words = ["adapt", "-p", text, "--in", "1:1.2", "--precision", precision]
                for row in self.horner(*words).rows:
                    names = {"x": x, "real": real}
                    exec(re.sub(r"(\d[\d.]*(e[-+]?\d+)?)f?", r"real(\1)", row["scheme"]), names)
                    pairs = zip(names["p"].tolist(), truth, strict=True)
                    error = float(max(abs(Fraction(found) - true) for found, true in pairs))
                    # It prints two digits.
                    self.assertAlmostEqual(float(row["error"]) / error, 1, delta=0.051, msg=row)

    def test_refusals(self) -> None:
        self.assert_refused("adapt", "-p", "x^3", status=2, naming="--in")
        self.assert_refused("adapt", "-p", "x^2", "--in", "0:1", status=1, naming="degree 3")
        self.assert_refused("adapt", "-p", "x^40", "--in", "0:1", status=1, naming="32")
        self.assert_refused("adapt", "-p", "1,1j,1,1", "--in", "0:1", status=2, naming="real")
        words = ["adapt", "-p", "x^3 + 1", "--in", "0:1", "--emit-c", "--name", "int"]
        self.assert_refused(*words, status=2, naming="int")
