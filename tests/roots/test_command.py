"""horner roots as a user runs it, against roots known in closed form or to 40 digits."""

import csv
import math
from collections import defaultdict
from fractions import Fraction

import numpy as np

from support import CommandTest, exact_value

ROOT_3 = Fraction(math.isqrt(3 * 10**80), 10**40)
WAYS = [
    ("--backend", backend, "--method", method)
    for backend in ("cpu", "reference")
    for method in ("aberth", "deflation")
]


def exact(cell):
    return Fraction(float(cell))


class RootsTest(CommandTest):
    def assert_roots(self, rows, truth, digits=39):
        """The rows are the true (re, im, multiplicity), one to one, each within its error."""
        self.assertEqual(len(rows), len(truth), rows)
        left = list(truth)
        for row in rows:
            re, im, error = exact(row["re"]), exact(row["im"]), exact(row["error"])
            squares = [(re - root[0]) ** 2 + (im - root[1]) ** 2 for root in left]
            root = left.pop(squares.index(min(squares)))
            allowed = error + (abs(re) + abs(im)) / 10**digits
            self.assertEqual((row["status"], int(row["multiplicity"])), ("ok", root[2]), row)
            self.assertEqual(im == 0, root[1] == 0, row)
            self.assertLessEqual(min(squares), allowed**2, row)
            self.assertLessEqual(error**2, (re**2 + im**2) / 10**24, row)

    def assert_brackets(self, ascending, row, y=0.0):
        """p - y changes sign within the error of a real root."""
        x, error = exact(row["re"]), exact(row["error"])
        below, above = (exact_value(ascending, x + side) - Fraction(y) for side in (-error, error))
        self.assertLessEqual(below * above, 0, row)
        self.assertEqual((row["im"], row["status"]), ("0", "ok"))


class KnownAnswers(RootsTest):
    def test_multiple_roots_and_zero_padding(self):
        cases = {
            "1,-9,27,-27": [(3, 0, 3)],
            "4,-12,13,-6,1,0,0": [(0, 0, 2), (Fraction(1, 2), 0, 2), (1, 0, 2)],
            "0,0,0,1,4,1,0": [(0, 0, 1), (-2 - ROOT_3, 0, 1), (-2 + ROOT_3, 0, 1)],
            "1,0,2,0,1": [(0, -1, 2), (0, 1, 2)],
            "1,-1-2i,2i": [(1, 0, 1), (0, 2, 1)],
        }
        for way in WAYS:
            for coefficients, truth in cases.items():
                self.assert_roots(self.horner("roots", "-p", coefficients, *way).rows, truth)

    def test_roots_of_very_different_sizes(self):
        cases = {
            "1,10000,200,1": [-9999.97999997, -0.0100100150263001, -0.0099900149737999],
            "0.05,-5e15,-0.2,0.5": [-1.000000002e-8, 9.99999998e-9, 1e17],
            "1,-1000000.000001,1": [1e-6, 1e6],
        }
        for way in WAYS:
            for text, roots in cases.items():
                result = self.horner("roots", "-p", text, *way)
                np.testing.assert_allclose(result.numbers("re"), roots, rtol=1e-12)
                for row in result.rows:
                    self.assert_brackets([float(c) for c in reversed(text.split(","))], row)

    def test_no_real_root_is_proved(self):
        for way in WAYS:
            result = self.horner("roots", "-p", "1,0,-1,0,1", "--real", *way)
            self.assertEqual((result.lines[1:], result.stderr), ([",,,,no-root"], ""))

    def test_imaginary_roots_have_no_real_part(self):
        result = self.horner("roots", "-p", "1,0,5,0,4")
        self.assertEqual(result.column("re"), ["0"] * 4)
        self.assert_roots(result.rows, [(0, im, 1) for im in (-2, -1, 1, 2)])

    def test_hard_polynomials(self):
        with self.shared("hard_polynomials.csv").open() as file:
            cases = list(csv.DictReader(file))
        truth = defaultdict(list)
        with self.shared("hard_roots.csv").open() as file:
            for row in csv.DictReader(file):
                root = Fraction(row["re"]), Fraction(row["im"]), int(row["multiplicity"])
                truth[row["name"]].append(root)
        lists = [case["descending"].split() for case in cases]
        width = max(map(len, lists))
        self.write("all.csv", "".join(",".join(["0"] * (width - len(c)) + c) + "\n" for c in lists))
        self.assertEqual(len(cases), 71)
        for way in WAYS:
            found = defaultdict(list)
            for row in self.horner("roots", "all.csv", "--order", "desc", *way).rows:
                found[int(row["poly"])].append(row)
            for index, case in enumerate(cases):
                with self.subTest(case["name"], way=way):
                    self.assert_roots(found[index], truth[case["name"]], digits=38)


class Filip(CommandTest):
    def test_the_certified_residual_needs_a_higher_rung(self):
        with self.shared("strd_certified.csv").open() as file:
            fit = next(row for row in csv.DictReader(file) if row["dataset"] == "Filip")
        with self.shared("strd_data.csv").open() as file:
            data = [row for row in csv.DictReader(file) if row["dataset"] == "Filip"]
        ascending = [float(fit[f"b{k}"]) for k in range(11)]
        points = [float(row["x"]) for row in data]

        def misfit(values):
            total = sum(
                (Fraction(v) - Fraction(row["y"])) ** 2 for v, row in zip(values, data, strict=True)
            )
            return abs(total / Fraction(fit["residual_ss"]) - 1)

        job = "-p", ",".join(map(str, ascending[::-1])), "--at", ",".join(map(str, points))
        misfits = {
            accuracy: misfit(self.horner("eval", *job, "--accuracy", accuracy).numbers("value"))
            for accuracy in ("fast", "compensated", "rounded")
        }
        best = misfit([exact_value(ascending, x) for x in points])
        self.assertLess(max(misfits["compensated"], misfits["rounded"]), best + 1e-13)
        self.assertGreater(misfits["fast"], 10 * best)


class Questions(RootsTest):
    def test_interval_is_closed_and_picks_break_ties_downwards(self):
        for options, roots in {
            "--in 1:2": [1, 2],
            "--in 2:inf": [2, 3],
            "--in -inf:1": [1],
            "--in 2.5:∞": [3],
            "--in 2:2": [2],
            "--pick largest": [3],
            "--pick smallest --in 1.5:9": [2],
            "--pick near:2.5": [2],
            "--pick near:2.6": [3],
        }.items():
            for more in ([], ["--exact"]):
                result = self.horner("roots", "-p", "1,-6,11,-6", *options.split(), *more)
                self.assert_roots(result.rows, [(root, 0, 1) for root in roots])

    def test_lens(self):
        options = "--grid", "0:1.5:16", "--in", "0:inf", "--pick", "smallest"
        result = self.horner("roots", "-p", "-0.01x^5 - 0.1x^3 + x", *options)
        self.assertEqual(result.lines[:2], ["y,re,im,multiplicity,error,status", "0,0,0,1,0,ok"])
        for row in result.rows:
            if float(row["y"]) > 1.09:  # the curve peaks at 1.088, where x is 1.54
                self.assertEqual(row["status"], "no-root")
            else:
                self.assert_brackets([0, 1, 0, -0.1, 0, -0.01], row, float(row["y"]))
                self.assertLess(float(row["re"]), 1.54)

    def test_rate_of_return_over_ten_years_of_days(self):
        flows = [-2000.0] + [1.0 + day % 7 / 8 for day in range(3650)]
        self.write("flows.csv", ",".join(map(str, flows)))
        result = self.horner("roots", "flows.csv", "--order", "asc", "--in", "0:inf")
        (row,) = result.rows
        self.assertEqual(row["status"], "ok")
        for side in (-1, 1):
            x = exact(row["re"]) + side * exact(row["error"])
            value, power = 0, 1
            for flow in reversed(flows):
                value, power = value * x.numerator + int(flow * 8) * power, power * x.denominator
            self.assertGreaterEqual(side * value, 0)

    def test_fast_is_inexact_and_honest(self):
        result = self.horner("roots", "-p", "1,-9,27,-27", "--accuracy", "fast", status=3)
        (row,) = result.rows
        self.assertEqual((row["multiplicity"], row["status"]), ("3", "inexact"))
        self.assertLessEqual(abs(float(row["re"]) - 3), float(row["error"]))
        self.assertLess(float(row["error"]), 0.01)

    def test_fast_bounds_roots_beyond_the_range_of_the_kernels(self):
        result = self.horner("roots", "-p", "1e-200,1,1e-200", "--accuracy", "fast", status=3)
        (row,) = result.rows
        self.assertEqual((row["re"], row["multiplicity"], row["status"]), ("0", "2", "inexact"))
        self.assertTrue(1.01e200 < float(row["error"]) < 1e202)

    def test_a_root_at_zero_does_not_inherit_a_doubtful_pick(self):
        e = 2.0**-30  # x (x + e) (x - 1)^3
        text = ",".join(map(str, [1, e - 3, 3 - 3 * e, 3 * e - 1, -e, 0]))
        options = "-p", text, "--pick", "near:0.50000008"
        self.assert_roots(self.horner("roots", *options).rows, [(1, 0, 3)])
        result = self.horner("roots", *options, "--accuracy", "fast", status=3)
        self.assertEqual(result.column("status"), ["inexact"])

    def test_array_repeats_and_pads(self):
        self.write("rows.csv", "1,-9,27,-27\n0,1,0,1\n0,0,0,0\n")
        for more in ([], ["--exact"]):
            self.horner("roots", "rows.csv", "-o", "roots.npy", *more, status=3)
            blank = complex(math.nan, math.nan)
            expected = [[3, 3, 3], [-1j, 1j, blank], [blank] * 3]
            np.testing.assert_allclose(np.load(self.directory / "roots.npy"), expected, rtol=1e-12)


class AsTyped(RootsTest):
    def test_double_root(self):
        result = self.horner("roots", "-p", "x^2 - 0.2x + 0.01", "--exact")
        self.assertEqual(result.column("re"), ["0.1"])
        self.assert_roots(result.rows, [(Fraction(1, 10), 0, 2)])

    def test_a_dropped_pair_points_to_exact(self):
        rounded = self.horner("roots", "-p", "1,-1.4,0.49", "--real")
        self.assertEqual(rounded.column("status"), ["no-root"])
        self.assertIn("--exact", rounded.stderr)
        typed = self.horner("roots", "-p", "1,-1.4,0.49", "--real", "--exact")
        self.assert_roots(typed.rows, [(Fraction(7, 10), 0, 2)])
        self.assertEqual(typed.stderr, "")

    def test_targets_labels_and_mapping(self):
        self.write("rows.csv", "name,c2,c1,c0\nsquare,1,0,0\n")
        options = "--offset", "0.1", "--scale", "-1/3", "--exact", "--verify=all"
        result = self.horner("roots", "rows.csv", "--equals", "0.09", *options)
        self.assertEqual(result.lines[1], "square,0,0.09,0,0,1,0,ok")
        self.assert_roots(result.rows, [(0, 0, 1), (Fraction(1, 5), 0, 1)])
        result = self.horner("roots", "-p", "x^2", "--grid", "0:0.01:2", "--in", "0.1:1", "--exact")
        self.assertEqual(result.column("re"), ["", "0.1"])

    def test_a_long_pipe_into_an_array(self):
        rows = "".join(f"10,-{k}\n" for k in range(70000))
        self.horner("roots", "-", "--order", "desc", "--exact", "-o", "roots.npy", stdin=rows)
        np.testing.assert_array_equal(
            np.load(self.directory / "roots.npy")[:, 0], np.arange(70000) / 10
        )

    def test_refusals(self):
        for options, word in {
            "--exact --accuracy fast": "--accuracy",
            "--exact --steps": "--steps",
            "--exact --backend opencl": "OpenCL",
            "--steps --method aberth": "deflation",
            "--steps --grid 0:1:5000": "1000 rows",
            "--pick middle": "near:X",
            "--in 2:1": "--in",
            "--tol 0": "--tol",
            "--condition --exact": "--condition",
            "--condition --stats": "--condition",
            "--condition -o roots.npy": "--condition",
        }.items():
            self.assert_refused("roots", "-p", "1,2", *options.split(), status=2, naming=word)


class Conditions(RootsTest):
    def test_wilkinsons_roots_are_as_far_off_as_their_conditions_allow(self):
        whole = [1]
        for root in range(1, 21):
            whole = [a - root * b for a, b in zip([*whole, 0], [0, *whole], strict=True)]
        result = self.horner("roots", "-p", ",".join(map(str, whole)), "--condition")
        self.assertEqual(result.lines[0], "re,im,multiplicity,error,condition,status")
        rounded = [Fraction(float(c)) for c in reversed(whole)]
        slope = [k * c for k, c in enumerate(rounded)][1:]
        for root, row in enumerate(result.rows, 1):
            x, condition = exact(row["re"]), float(row["condition"])
            terms = exact_value([abs(c) for c in rounded], x)
            # The manual promises three digits.
            self.assertAlmostEqual(condition / abs(terms / x / exact_value(slope, x)), 1, places=3)
            self.assertLessEqual(abs(x - root), condition * 2**-53 * root + float(row["error"]))

    def test_multiple_roots_and_rows_without_roots(self):
        found = self.horner("roots", "-p", "1,-2,1,0", "-p", "1,0,1", "--real", "--condition")
        self.assertEqual(found.column("condition"), ["0", "inf", ""])
        for command in "roots", "solve":
            for words in ["x^2"], ["x^3", "--offset", "5"], ["9,-6,1"]:
                found = self.horner(command, "-p", *words, "--condition")
                self.assertEqual(found.column("condition"), ["inf"], (command, words))

    def assert_condition(self, words, expected):
        for command in "roots", "solve":
            (row,) = self.horner(command, *words, "--condition").rows
            self.assertAlmostEqual(float(row["condition"]) / expected, 1, delta=1e-3, msg=words)

    def test_roots_that_are_nearly_multiple(self):
        """(x - 1)^n = y has the root 1 + d, with d = y^(1/n)."""
        for n, precision, powers in (
            (2, "f32", (6, 12, 20)),
            (2, "f64", (20, 29)),
            (3, "f32", (21,)),
        ):
            for y in (10.0**-power for power in powers):
                d = y ** (1 / n)
                words = ["-p", f"(x-1)^{n}", "--equals", repr(y), "--precision", precision]
                expected = (y + (2 + d) ** n) / ((1 + d) * n * d ** (n - 1))
                self.assert_condition([*words, "--in", "1:2"], expected)

    def test_julian_dates_in_f32(self):
        """There x is a multiple of a quarter of a day, in a domain of two days."""
        for basis, kind in (
            ("chebyshev", np.polynomial.Chebyshev),
            ("legendre", np.polynomial.Legendre),
        ):
            series = kind([0.25, 1, 0.125, 0.0625])
            for y in -0.375, 0.125, 1.25:
                (t,) = (root.real for root in (series - y).roots() if root.imag == 0)
                size = abs(y) + sum(abs(c * kind.basis(k)(t)) for k, c in enumerate(series.coef))
                words = ["-p", "0.25,1,0.125,0.0625", "--order", "asc", "--basis", basis]
                words += ["--domain", "2451544:2451546", "--in", "2451544:2451546"]
                words += ["--equals", str(y), "--precision", "f32"]
                self.assert_condition(words, size / ((2451545 + t) * series.deriv()(t)))


class Poles(RootsTest):
    def test_a_pole_is_no_root_whatever_the_coefficients(self):
        for command in "roots", "solve":
            for accuracy in [], ["--accuracy", "fast"]:
                words = [command, "--order", "asc", "--lowest-power", "-1", "--equals", "0.1"]
                found = self.horner(*words, *accuracy, "-p", "0,0.1,-2")
                self.assertEqual(found.column("status"), ["no-root"])
        # -2 x (1 - x)^2 reaches the exact rung.
        found = self.horner("roots", *words[1:], "-p", "0,0.1,-2,4,-2")
        self.assert_roots(found.rows, [(1, 0, 2)])


class Steps(RootsTest):
    def test_roots_are_divided_out_from_the_largest_down(self):
        text = "1,4,-72,-214,1127,1602,-5040"
        result = self.horner("roots", "-", "--order", "desc", "--steps", stdin=text)
        self.assertTrue(result.lines[0].endswith(text.replace(",", " ")))
        found = [float(line.split()[1][:-1]) for line in result.lines if "divide it out" in line]
        np.testing.assert_allclose(found, [7, 3, 2, -3, -5, -8], rtol=1e-12)
        table = list(csv.DictReader(result.lines[-7:]))
        self.assert_roots(table, [(root, 0, 1) for root in (7, 3, 2, -3, -5, -8)])
