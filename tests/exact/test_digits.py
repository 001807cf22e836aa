"""horner digits, as a user runs it."""

from __future__ import annotations

import csv
import math
import sys
from fractions import Fraction

from rational import parse, table, value, words_of

from support import CommandTest

WANG_92 = "x^3 + 2 3/4 x^2 + 2 21/50 x = 812591 59/125"
WANG_13 = "x^3 + 17 37/89 x^2 + 99 14/89 x = 6429 27/89"
BANANA_LEAF = "x^2 + 82655x - 2269810000 = 0"
SHARED_FIRST_DIGIT = "x^4 - 26x^3 - 467x^2 + 8300x + 97440 = 0"


class DigitsTest(CommandTest):
    def roots(self, polynomial: str, *options: object) -> list[str]:
        return self.horner("digits", "-p", polynomial, *options).column("root")

    def lines(self, polynomial: str, *options: object) -> list[str]:
        return self.horner("digits", "-p", polynomial, *options).lines[1:]


class KnownAnswers(DigitsTest):
    def test_classical_equations(self) -> None:
        result = self.horner("digits", "-p", WANG_92)
        self.assertEqual(result.lines, ["root,multiplicity,exact", "92.4,1,462/5"])
        self.assertEqual(self.lines(WANG_13), ["13,1,13"])
        self.assertEqual(
            self.roots("-x^4 + 763200x^2 - 40642560000 = 0"), ["-840", "-240", "240", "840"]
        )
        self.assertEqual(self.lines(BANANA_LEAF)[1], "21742.08265479485476250419,1,")
        self.assertEqual(
            self.roots(SHARED_FIRST_DIGIT),
            [
                "-14.10477392641412235464",
                "-10.72756885242645522341",
                "24",
                "26.83234277884057757806",
            ],
        )

    def test_polynomials_that_trouble_floating_point(self) -> None:
        self.assertEqual(self.lines("1,-9,27,-27"), ["3,3,3"])
        self.assertEqual(self.lines("4,-12,13,-6,1,0,0"), ["0,2,0", "0.5,2,1/2", "1,2,1"])
        self.assertEqual(self.lines("1,-0.2,0.01"), ["0.1,2,1/10"])
        self.assertEqual(self.roots("1,-1000000.000001,1"), ["0.000001", "1000000"])
        self.assertEqual(self.roots("0,0,0,1,4,1,0", "--digits", 5), ["-3.73205", "-0.26794", "0"])
        self.assertEqual(
            self.roots("1,10000,200,1", "--digits", 7),
            ["-9999.9799999", "-0.0100100", "-0.0099900"],
        )
        self.assertEqual(
            self.roots("0.05,-5e15,-0.2,0.5", "--digits", 12),
            ["-0.000000010000", "0.000000009999", "100000000000000000.000000000000"],
        )
        self.assertEqual(
            self.roots("1,4,-72,-214,1127,1602,-5040"), ["-8", "-5", "-3", "2", "3", "7"]
        )
        self.assertEqual(self.lines("1,0,-1,0,1"), [",,"])

    def test_historical_equations(self) -> None:
        with self.shared("historical_equations.csv").open(newline="") as file:
            equations = list(csv.DictReader(file))
        self.write("all.csv", table([parse(row["descending"]) for row in equations]))
        found = self.horner("digits", "all.csv", "--in", "0:inf").rows
        for index, equation in enumerate(equations):
            rows = [row for row in found if row["poly"] == str(index)]
            roots = [Fraction(row["root"]) for row in rows]
            recorded = Fraction(equation["root"])
            with self.subTest(equation["name"]):
                if equation["kind"] == "exact":
                    self.assertIn(equation["root"], [row["root"] for row in rows])
                    self.assertIn(str(recorded), [row["exact"] for row in rows])
                elif equation["kind"] == "truncated":
                    self.assertIn(recorded, [math.floor(root) for root in roots])
                else:
                    self.assertIn(recorded, [round(root, 2) for root in roots])

    def test_long_expansion_against_an_integer_square_root(self) -> None:
        if hasattr(sys, "set_int_max_str_digits"):
            sys.set_int_max_str_digits(0)
        (root,) = self.roots("x^2 = 2", "--in", "0:2", "--digits", "2e4")
        self.assertEqual(root.replace(".", ""), str(math.isqrt(2 * 10**40000)))


class Writing(DigitsTest):
    def test_truncation_is_toward_zero_and_keeps_the_sign(self) -> None:
        self.assertEqual(self.lines("3x + 2", "--digits", 4), ["-0.6666,1,-2/3"])
        self.assertEqual(self.roots("2x^2 = 1", "--digits", 3), ["-0.707", "0.707"])
        self.assertEqual(self.roots("2x^2 = 1", "--digits", 0), ["-0", "0"])
        self.assertEqual(self.roots("x^2 = 99", "--digits", 0), ["-9", "9"])
        self.assertEqual(self.lines("x = 1.0005", "--digits", 2), ["1.00,1,2001/2000"])

    def test_a_rational_root_is_found_beyond_the_digits_shown(self) -> None:
        root = Fraction(3**90, 7**50)
        polynomial = f"({root.denominator}x - {root.numerator})(x^2 + x + 1)"
        self.assertEqual(self.lines(polynomial, "--digits", 0), [f"{math.floor(root)},1,{root}"])

    def test_bases(self) -> None:
        self.assertEqual(self.roots("x^2 = 2", "--base", 60, "--digits", 3)[1], "1;24,51,10")
        self.assertEqual(self.roots("x^2 = 2", "--base", 16, "--digits", 8)[1], "1.6a09e667")
        self.assertEqual(self.roots("3x = 1", "--base", 3), ["0.1"])
        self.assertEqual(self.roots("x = 0.1", "--base", 2, "--digits", 9), ["0.000110011"])
        self.assertEqual(self.roots("x = 3725.5", "--base", 60), ["1,2,5;30"])

    def test_extreme_sizes(self) -> None:
        self.assertEqual(self.roots("1,0,-1e2000")[1], "1" + "0" * 1000)
        tiny = self.roots("1,0,-2e-2000", "--digits", 1004)[1]
        self.assertEqual(tiny, "0." + "0" * 999 + "14142")
        (root,) = self.roots("x^5001 - 2", "--digits", 12)
        low = Fraction(root)
        self.assertTrue(low**5001 < 2 < (low + Fraction(1, 10**12)) ** 5001)

    def test_qin(self) -> None:
        def qin(polynomial: str) -> list[str]:
            return self.horner("digits", "-p", polynomial, "--qin").column("qin")

        self.assertEqual(qin(BANANA_LEAF)[1], "21742 10426/126140")
        self.assertEqual(qin("x^2 = 7"), ["-2 3/5", "2 3/5"])
        self.assertEqual(qin("(x^2 - 7)^2 (x - 4)"), ["-2 3/5", "2 3/5", "4"])
        self.assertEqual(qin("(3x - 1)(3x - 2)"), ["", ""])


class Choosing(DigitsTest):
    def test_interval_is_closed_and_exact(self) -> None:
        cubic = "(3x - 1)(x^2 - 2)"
        self.assertEqual(self.roots(cubic, "--in", "1/3:1/3", "--digits", 2), ["0.33"])
        self.assertEqual(self.roots(cubic, "--in", "-inf:0", "--digits", 2), ["-1.41"])
        below = "1.4142135623730950488016887242096980785696"
        self.assertEqual(self.roots(cubic, "--in", f"1:{below}"), [""])
        self.assertEqual(self.roots(cubic, "--in", f"{below}:1e400", "--digits", 2), ["1.41"])

    def test_nearest(self) -> None:
        for near, root in [(25, "24"), (25.5, "26"), (-1000, "-14"), (1000, "26"), (24, "24")]:
            self.assertEqual(self.roots(SHARED_FIRST_DIGIT, "--near", near, "--digits", 0), [root])
        self.assertEqual(self.roots(SHARED_FIRST_DIGIT, "--near", -9, "--in", "0:25"), ["24"])

    def test_ties_go_to_the_smaller_and_near_ties_do_not(self) -> None:
        for polynomial, near, root in [
            ("x^2 - 2", "0", "-1.4"),
            ("x^2 - 2", "1e-500", "1.4"),
            ("x^2 - 2", "-1e-500", "-1.4"),
            ("(3x - 1)^2 - 2", "1/3", "-0.1"),
            ("(x - 1)^2 (x - 2)", "1.5", "1"),
            ("(x^3 + 2)^2 (x^3 - 2)", "0", "-1.2"),
        ]:
            self.assertEqual(self.roots(polynomial, "--near", near, "--digits", 1), [root])

    def test_offset_and_scale(self) -> None:
        self.assertEqual(self.roots("x^2 = 1", "--offset", 0.1, "--scale", 0.2), ["-0.1", "0.3"])


class Batches(DigitsTest):
    def test_labels_statuses_and_where(self) -> None:
        self.write("in.csv", "name,c2,c1,c0\na,1,0,-4\nb,1,0,4\nc,0,0,0\nd,1,nan,1\ne,,2,-1\n")
        result = self.horner("digits", "in.csv", "--status", status=3)
        self.assertEqual(
            result.lines,
            [
                "name,poly,root,multiplicity,exact,status",
                "a,0,-2,1,-2,ok",
                "a,0,2,1,2,ok",
                "b,1,,,,no-root",
                "c,2,,,,invalid",
                "d,3,,,,invalid",
                "e,4,0.5,1,1/2,ok",
            ],
        )
        self.assertIn("poly 2: every number is a root", result.stderr)
        self.horner("digits", "in.csv", "--where", "name=e", "-o", "out.csv")
        self.assertEqual((self.directory / "out.csv").read_text().split()[1], "e,4,0.5,1,1/2")

    def test_any_number_of_threads_gives_the_same_lines(self) -> None:
        cubics = [[Fraction(c) for c in (1, 0, k, -k - 7)] for k in range(1500)]
        outputs = [
            self.horner("digits", "-", "--threads", threads, stdin=table(cubics))
            for threads in (1, 3)
        ]
        self.assertEqual(outputs[0].stdout, outputs[1].stdout)
        for cubic, root in zip(cubics, map(Fraction, outputs[0].column("root")), strict=True):
            self.assertTrue(value(cubic, root) <= 0 < value(cubic, root + Fraction(1, 10**20)))

    def test_refusals(self) -> None:
        square = ["digits", "-p", "x^2 - 2"]
        self.assert_refused(*square, "--base", 40, status=2, naming="base")
        self.assert_refused(*square, "--digits", "1e12", status=2, naming="--digits")
        self.assert_refused(*square, "--in", "2:1", status=2, naming="interval")
        self.assert_refused(*square, "--in", "2", status=2, naming="LO:HI")
        self.assert_refused(*square, "--near", "two", status=2, naming="two")
        self.assert_refused(*square, "-o", "roots.npy", status=2, naming="CSV")
        self.assert_refused(*square, "--backend", "opencl", status=2, naming="host")
        self.assert_refused("digits", "-p", "1,1e999999999", status=2, naming="exponent")
        self.assert_refused("digits", "-p", "x^99999 - 3x + 1", status=1, naming="limit")
        self.assertEqual(self.files(), [])


class Steps(DigitsTest):
    def steps(self, polynomial: str, *options: object) -> str:
        return self.horner("digits", "-p", polynomial, "--steps", *options).stdout

    def test_cleared_fractions_and_wang_step(self) -> None:
        steps = self.steps(WANG_13)
        for words in ["y = 89x", "y^3 + 1550y^2 + 785425y - 4532459568", "Wang Xiaotong", "1654"]:
            self.assertIn(words, steps)
        self.assertIn("2550 * 1000 = 2550000", steps)
        self.assertIn("board: 1 4550 6885425 -1197034568", words_of(steps))
        self.assertIn("y = 1157\n", steps)
        self.assertTrue(steps.endswith("x = y / 89 = 13\n\nroot,multiplicity,exact\n13,1,13\n"))

    def test_every_board_is_the_polynomial_reduced_by_the_digits_so_far(self) -> None:
        quartic = parse("1 -26 -467 8300 97440")
        lines = words_of(self.steps(SHARED_FIRST_DIGIT, "--near", 27, "--digits", 6))
        boards = [parse(line[7:]) for line in lines if line.startswith("board: ")]
        prefixes = [line[12:] for line in lines if line.startswith("so far: x = ")]
        self.assertEqual(prefixes, ["20", "26"] + ["26.832342"[:n] for n in range(4, 10)])
        for board, prefix in zip(boards, prefixes, strict=True):
            scale = 10 ** len(prefix.partition(".")[2])
            for y in map(Fraction, range(5)):
                expected = scale**4 * value(quartic, Fraction(prefix) + y / scale)
                self.assertEqual(value(board, y), expected)
        self.assertNotIn("Wang", " ".join(lines))

    def test_negative_and_multiple_roots(self) -> None:
        steps = self.steps("(x^2 - 2)^2 (x + 1/2)", "--digits", 2)
        self.assertIn("multiplicity 2", steps)
        for result in ["= -1.41...", "= -0.5\n", "= 1.41..."]:
            self.assertIn(result, steps)

    def test_long_working_is_cut_short_and_the_answer_is_not(self) -> None:
        steps = self.steps("x^3 - 2x - 5", "--digits", 3000)
        self.assertIn("blocks", steps)
        self.assertEqual(len(steps.splitlines()[-1]), len("2.,1,") + 3000)
        self.assertIn("too long to show", self.steps("x^2000 - 2"))
