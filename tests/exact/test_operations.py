"""divide, shift, matrix and exact evaluation, as a user runs them."""

from __future__ import annotations

import random
from fractions import Fraction

from rational import (
    Polynomial,
    derivative,
    listed,
    parse,
    random_fraction,
    random_polynomial,
    table,
    value,
    words_of,
)

from support import CommandTest

Matrix = list[list[Fraction]]
PROBES = [Fraction(k, 3) for k in range(-7, 8)]  # more than any degree here


def random_batch(generator: random.Random) -> list[Polynomial]:
    return [random_polynomial(generator, generator.randint(0, 9)) for _ in range(40)]


class Divide(CommandTest):
    def test_known_answers(self) -> None:
        for mode in [[], ["--exact"], ["--precision", "f32"]]:
            for polynomial, divisor, answer in [
                ("1,-6,11,-6", "x - 2", "1 -4 3,0"),
                ("4,-6,0,3,-5", "2x - 1", "2 -2 -1 1,-4"),
                ("1,-12,0,-42", "1,1,-3", "1 -13,16 -81"),
                ("0,0,2,4", "2", "1 2,0"),
                ("x + 1", "x^3", "0,1 1"),
            ]:
                result = self.horner("divide", "-p", polynomial, "--by", divisor, *mode)
                self.assertEqual(result.lines, ["quotient,remainder", answer])

    def test_quotient_times_divisor_plus_remainder(self) -> None:
        generator = random.Random(1)
        for order in range(5):
            batch, divisor = random_batch(generator), random_polynomial(generator, order)
            result = self.horner(
                "divide", "-", "--by", listed(divisor), "--exact", stdin=table(batch)
            )
            for polynomial, row in zip(batch, result.rows, strict=True):
                quotient, remainder = parse(row["quotient"]), parse(row["remainder"])
                self.assertTrue(len(remainder) <= order or remainder == [0])
                for x in PROBES:
                    rebuilt = value(quotient, x) * value(divisor, x) + value(remainder, x)
                    self.assertEqual(rebuilt, value(polynomial, x))

    def test_tableau(self) -> None:
        steps = self.horner("divide", "-p", "4,-6,0,3,-5", "--by", "2x - 1", "--steps").stdout
        for line in [
            "4 -6 0 3 -5",
            "1 2 -2 -1 1",
            "4 -4 -2 2 -4",
            "/ 2 2 -2 -1 1",
            "Remainder: -4",
        ]:
            self.assertIn(line, words_of(steps))
        steps = self.horner("divide", "-p", "1,-12,0,-42", "--by", "1,1,-3", "--steps").stdout
        for line in ["-1 -1 13", "3 3 -39", "1 -13 16 -81"]:
            self.assertIn(line, words_of(steps))

    def test_bad_rows_keep_their_places(self) -> None:
        self.write("in.csv", "id,c1,c0\na,1,2\nb,inf,1\nc,1e300,0\n")
        result = self.horner("divide", "in.csv", "--by", "x + 1e300", "--status", status=3)
        self.assertEqual(result.lines[1:], ["a,0,1,-1e+300,ok", "b,1,,,invalid", "c,2,,,overflow"])

    def test_refusals(self) -> None:
        self.assert_refused("divide", "-p", "1,2", status=2, naming="--by")
        for mode in [[], ["--exact"]]:
            self.assert_refused(
                "divide", "-p", "1,2", "--by", "0.0", *mode, status=2, naming="zero"
            )


class Shift(CommandTest):
    def test_known_answers(self) -> None:
        for mode in [[], ["--exact"]]:
            result = self.horner("shift", "-p", "x^3 - 2x - 5", "--by", 2, *mode)
            self.assertEqual(result.lines, ["coefficients", "1 6 10 -1"])
        tenth = ["shift", "-p", "x^2", "--by", "-0.1"]
        self.assertEqual(self.horner(*tenth).lines[1], f"1 -0.2 {0.1 * 0.1}")
        self.assertEqual(self.horner(*tenth, "--exact").lines[1], "1 -1/5 1/100")
        self.assertEqual(self.horner(*tenth, "--exact", "--as-decimal").lines[1], "1 -0.2 0.01")

    def test_an_overflow_ends_the_row_at_once(self) -> None:
        # All of its rounds would take 5e11 steps.
        result = self.horner("shift", "-p", "x^1000000", "--by", 1, "--status", status=3)
        self.assertEqual(result.column("status"), ["overflow"])

    def test_values_move(self) -> None:
        generator = random.Random(2)
        batch, distance = random_batch(generator), Fraction(-22, 7)
        result = self.horner("shift", "-", "--by", distance, "--exact", stdin=table(batch))
        for polynomial, shifted in zip(batch, result.column("coefficients"), strict=True):
            for x in PROBES:
                self.assertEqual(value(parse(shifted), x), value(polynomial, x + distance))

    def test_tableau(self) -> None:
        steps = words_of(self.horner("shift", "-p", "1,0,-2,-5", "--by", 2, "--steps").stdout)
        for line in ["1 2 2 -1", "1 4 10", "1 6", "p(x + D) = x^3 + 6x^2 + 10x - 1"]:
            self.assertIn(line, steps)


class Evaluate(CommandTest):
    def test_known_answers(self) -> None:
        result = self.horner("eval", "-p", "9286959,1556801,1900001", "--at", 1618823, "--exact")
        self.assertEqual(result.lines, ["x,value", "1618823,24337294952873469735"])
        result = self.horner("eval", "-p", "x^2 + 1", "--at", "i,1/2+i,0.1", "--exact")
        self.assertEqual(result.column("value"), ["0", "1/4+1j", "101/100"])

    def test_tableau(self) -> None:
        steps = words_of(self.horner("eval", "-p", "2,-6,2,-1", "--at", 3, "--steps").stdout)
        for line in ["2 -6 2 -1", "3 6 0 6", "2 0 2 5", "3,5"]:
            self.assertIn(line, steps)

    def test_derivatives_on_a_grid_with_a_mapping(self) -> None:
        batch = random_batch(random.Random(3))
        options = ["--grid", "-1:0.5:8", "--offset", "0.1", "--scale", "3", "--derivatives", 2]
        rows = self.horner("eval", "-", "--exact", *options, stdin=table(batch)).rows
        self.assertEqual(len(rows), 8 * len(batch))
        for index, row in enumerate(rows):
            x = -1 + Fraction(3, 14) * (index % 8)
            self.assertEqual((int(row["poly"]), Fraction(row["x"])), (index // 8, x))
            polynomial = batch[index // 8]
            for order, name in enumerate(["value", "d1", "d2"]):
                expected = value(polynomial, (x - Fraction(1, 10)) / 3) / 3**order
                self.assertEqual(Fraction(row[name]), expected)
                polynomial = derivative(polynomial)

    def test_own_points_pairs_and_labels(self) -> None:
        self.write("own.csv", "id,c1,c0,x\na,2,1,1/3\nb,3,0,0.1\n")
        result = self.horner("eval", "own.csv", "--exact")
        self.assertEqual(result.lines, ["id,poly,x,value", "a,0,1/3,5/3", "b,1,0.1,3/10"])
        self.write("lines.csv", "id,c1,c0\na,2,1\nb,3,0\n")
        paired = ["eval", "lines.csv", "--points", "-", "--exact", "--as-decimal"]
        result = self.horner(*paired, "--pair", stdin="time,x\nnoon,0.5\nnight,0.1\n")
        self.assertEqual(result.lines[1:], ["a,noon,0,0.5,2", "b,night,1,0.1,0.3"])

    def test_piped_points_meet_every_polynomial(self) -> None:
        self.write("lines.csv", "c1,c0\n2,1\n3,0\n")
        count = 300000  # more than one block
        points = "x\n" + "".join(f"{k}\n" for k in range(count))
        lines = self.horner("eval", "lines.csv", "--points", "-", "--exact", stdin=points).lines
        self.assertEqual(len(lines), 1 + 2 * count)
        self.assertEqual([lines[count], lines[-1]], ["0,299999,599999", "1,299999,899997"])

    def test_pieces(self) -> None:
        self.write("in.csv", "id,lo,hi,c1,c0\nf,0.1,inf,0,7\ng,0,1,1,0\nf,0,0.1,1,1\n")
        points = "-1,0.1,0.10000000000000000001"
        result = self.horner("eval", "in.csv", "--piecewise", "lo,hi", "--at", points, "--exact")
        self.assertEqual(result.column("value")[:5], ["", "11/10", "7", "", "1/10"])
        self.assertEqual(result.column("status")[:2], ["out-of-range", "ok"])

    def test_refusals(self) -> None:
        line = ["eval", "-p", "1,2", "--exact"]
        self.assert_refused(*line, "--at", 1, "--bound", status=2, naming="--bound")
        self.assert_refused(*line, "--at", 1, "--precision", "f32", status=2, naming="--precision")
        self.assert_refused(*line, "--grid", "0:1:1e6", "--steps", status=2, naming="--steps")
        self.write("f.csv", "name,lo,hi,c0,c1\na,0,1,1,1\nb,0,1,2,2\n")
        pieces = ["eval", "f.csv", "--piecewise", "lo,hi", "--at", "1"]
        self.assert_refused(*pieces, "--steps", status=2, naming="--where")

    def test_a_point_that_is_no_number_keeps_its_text(self) -> None:
        result = self.horner("eval", "-p", "x", "--at", "nan,2", "--exact", "--verify", status=3)
        self.assertEqual(result.lines[1:], ["nan,", "2,2"])


def product(left: Matrix, right: Matrix) -> Matrix:
    return [
        [
            sum((a * b for a, b in zip(row, column, strict=True)), Fraction(0))
            for column in zip(*right, strict=True)
        ]
        for row in left
    ]


def plus_diagonal(matrix: Matrix, number: Fraction) -> Matrix:
    return [[a + number * (i == j) for j, a in enumerate(row)] for i, row in enumerate(matrix)]


def characteristic_polynomial(matrix: Matrix) -> Polynomial:
    """By the Faddeev-LeVerrier recurrence."""
    coefficients = [Fraction(1)]
    power = matrix
    for k in range(1, len(matrix) + 1):
        coefficients.append(-sum((row[i] for i, row in enumerate(power)), Fraction(0)) / k)
        power = product(matrix, plus_diagonal(power, coefficients[-1]))
    return coefficients


class MatrixPolynomials(CommandTest):
    def random_matrix(self, generator: random.Random, order: int) -> Matrix:
        matrix = [[random_fraction(generator) for _ in range(order)] for _ in range(order)]
        self.write("matrix.csv", "".join(listed(row) + "\n" for row in matrix))
        return matrix

    def evaluate(self, batch: list[Polynomial], method: str) -> Matrix:
        options = ["--matrix", "matrix.csv", "--method", method]
        lines = self.horner("matrix", "-", *options, stdin=table(batch)).lines[1:]
        return [[Fraction(cell) for cell in line.split(",")[1:]] for line in lines]

    def test_cayley_hamilton(self) -> None:
        generator = random.Random(4)
        for order in [1, 2, 3, 7, 10]:
            polynomial = characteristic_polynomial(self.random_matrix(generator, order))
            for method in ["horner", "paterson-stockmeyer"]:
                self.assertEqual(self.evaluate([polynomial], method), [[0] * order] * order)

    def test_every_degree_against_plain_powers(self) -> None:
        generator = random.Random(5)
        matrix = self.random_matrix(generator, 2)
        batch = [random_polynomial(generator, degree) for degree in range(27)]
        expected = []
        for polynomial in batch:
            total = [[Fraction(0)] * 2] * 2
            power = plus_diagonal(total, Fraction(1))
            for c in reversed(polynomial):
                total = [[total[i][j] + c * power[i][j] for j in range(2)] for i in range(2)]
                power = product(power, matrix)
            expected += total
        for method in ["horner", "paterson-stockmeyer"]:
            self.assertEqual(self.evaluate(batch, method), expected)

    def test_a_matrix_of_one_number(self) -> None:
        self.assertEqual(self.horner("matrix", "-p", "x^2", "--matrix", 5).lines, ["col0", "25"])

    def test_product_counts(self) -> None:
        fibonacci = ["matrix", "-p", "x^100", "--matrix", "1,1;1,0", "--verbose"]
        for method, count in [("horner", 99), ("paterson-stockmeyer", 18)]:
            result = self.horner(*fibonacci, "--method", method)
            self.assertEqual(result.column("col1")[0], "354224848179261915075")
            self.assertIn(f"matrix products: {count}\n", result.stderr)

    def test_refusals(self) -> None:
        self.write("wide.csv", "1,2,3\n4,5,6\n")
        self.assert_refused("matrix", "-p", "x", "wide.csv", status=1, naming="square")
        self.write("nan.csv", "1,2\n3,nan\n")
        self.assert_refused("matrix", "-p", "x", "nan.csv", status=1, naming="row 2, column 2")
        self.assert_refused("matrix", "-p", "x", status=2, naming="--matrix")
        square = self.write("square.csv", "1,2\n3,4\n")
        result = self.horner("matrix", "-p", "x^2", "--matrix", square, "-o", square, status=None)
        self.assertNotEqual(result.status, 0)
        self.assertEqual(square.read_text(), "1,2\n3,4\n")
