"""horner solve and horner roots: columns, statuses, and errors checked by exact sign changes."""

import math
from fractions import Fraction

from support import CommandTest, exact_value


class SolveTest(CommandTest):
    def assert_encloses_root(self, ascending: list[int], row: dict[str, str]) -> None:
        y, x, error = (Fraction(float(row[name])) for name in ("y", "x", "error"))
        self.assertEqual(row["status"], "ok")
        self.assertLessEqual(error, abs(x) * Fraction(1e-12))
        below, above = (exact_value(ascending, end) - y for end in (x - error, x + error))
        self.assertLessEqual(below * above, 0)

    def test_the_target_defaults_to_zero(self) -> None:
        result = self.horner("solve", "-p", "x^3 - 2x - 5")
        self.assertEqual(result.lines[0], "y,x,error,iterations,status")
        self.assertEqual(result.column("y"), ["0"])
        self.assert_encloses_root([-5, -2, 0, 1], result.rows[0])

    def test_targets_from_a_list_and_a_grid(self) -> None:
        for targets in (["--equals", "1,2,3,4"], ["--grid", "1:4:4"]):
            result = self.horner("solve", "-p", "1,0,0", *targets, "--in", "-inf:0", "--verify=all")
            self.assertEqual(result.numbers("y"), [1, 2, 3, 4])
            for row in result.rows:
                self.assertLess(float(row["x"]), 0)
                self.assert_encloses_root([0, 0, 1], row)

    def test_the_guess_chooses_the_root(self) -> None:
        for guess in (-3, 3):
            x = self.horner("solve", "-p", "x^2 = 4", "--guess", guess).numbers("x")[0]
            self.assertEqual(round(x), math.copysign(2, guess))

    def test_rows_with_their_own_target_and_guess(self) -> None:
        self.write("p.csv", "name,c2,c1,c0,y,guess\na,1,0,0,4,-1\nb,1,0,0,9,1\n")
        result = self.horner("solve", "p.csv", "--verify")
        self.assertEqual(result.lines[0], "name,poly,y,x,error,iterations,status")
        self.assertEqual([round(x) for x in result.numbers("x")], [-2, 3])

        result = self.horner("solve", "p.csv", "--equals", "25,36", "--verify")
        self.assertEqual(result.column("input_y"), ["4", "4", "9", "9"])
        self.assertEqual([round(x) for x in result.numbers("x")], [-5, -6, 5, 6])

    def test_guesses_beside_the_targets(self) -> None:
        self.write("t.csv", "y,guess\n4,-1\n36,1\n")
        for words, expected in [
            ("-p x^2", [-2, 6]),
            ("-p x^2 -p 4x^2", [-2, 6, -1, 3]),
            ("-p x^2 -p 4x^2 --pair", [-2, 3]),
            ("-p x^2 --guess 1 --accuracy rounded", [2, 6]),
        ]:
            result = self.horner("solve", *words.split(), "--targets", "t.csv", "--verify")
            self.assertEqual([round(x) for x in result.numbers("x")], expected)

    def test_no_root_is_no_failure(self) -> None:
        result = self.horner("solve", "-p", "x^2", "--equals", "-1,4", "--in", "0:10")
        self.assertEqual(result.column("status"), ["no-root", "ok"])
        self.assertEqual(
            (result.rows[0]["x"], result.rows[0]["error"], result.stderr), ("", "", "")
        )

    def test_a_small_step_is_not_convergence(self) -> None:
        row = self.horner("solve", "-p", "1,0,-1,0,1", "--guess", 0.001, status=None).rows[0]
        self.assertIn(row["status"], ("no-root", "no-convergence"))
        self.assertEqual(row["x"], "")

    def test_other_statuses_exit_with_3(self) -> None:
        result = self.horner(
            "solve", "-p", "x^2 = 2", "--guess", 1e9, "--max-iterations", 2, status=3
        )
        self.assertEqual(result.column("status"), ["no-convergence"])
        self.assertIn("1 no-convergence", result.stderr)
        self.assertEqual(self.horner("solve", "-p", 0, status=3).column("status"), ["invalid"])
        result = self.horner("solve", "-p", "x^2 = 2", "--tol", "1e-30", status=3)
        self.assertEqual(result.column("status"), ["inexact"])
        self.assertNotEqual(result.column("x"), [""])

    def test_statistics_leave_out_rows_with_no_root(self) -> None:
        result = self.horner("solve", "-p", "2,0", "--grid", "-2:6:5", "--in", "0:9", "--stats")
        self.assertEqual(result.lines[1], "5,0,3,1.5,1")

    def test_verification_accepts_any_true_root(self) -> None:
        job = ["solve", "-p", "1,4,-72,-214,1127,1602,-5040", "--grid", "-3000:3000:500", "--stats"]
        for extra in ([], ["--in", "-9:9"], ["--guess", "0.3"], ["--precision", "f32"]):
            result = self.horner(*job, *extra, "--verify=all")
            self.assertIn("verified 500 of 500 rows", result.stderr)


class RootsTest(CommandTest):
    def test_a_triple_root_is_one_row(self) -> None:
        result = self.horner("roots", "-p", "1,-9,27,-27")
        self.assertEqual(result.lines[0], "re,im,multiplicity,error,status")
        row = result.rows[0]
        self.assertEqual(
            (len(result.rows), row["re"], row["im"], row["multiplicity"]), (1, "3", "0", "3")
        )

    def test_labels_and_targets_repeat_over_the_roots(self) -> None:
        self.write("p.csv", "name,c0,c1,c2\nsquare,0,0,1\nline,0,1,\n")
        self.write("t.csv", "when,y\nam,4\npm,-9\n")
        result = self.horner("roots", "p.csv", "--targets", "t.csv", "--verify=all")
        self.assertEqual(result.lines[0], "name,when,poly,y,re,im,multiplicity,error,status")
        expected = [
            ("square,am,0,4", -2),
            ("square,am,0,4", 2),
            ("square,pm,0,-9", -3j),
            ("square,pm,0,-9", 3j),
            ("line,am,1,4", 4),
            ("line,pm,1,-9", -9),
        ]
        for row, (start, root) in zip(result.rows, expected, strict=True):
            self.assertEqual(",".join(list(row.values())[:4]), start)
            found = complex(float(row["re"]), float(row["im"]))
            self.assertLessEqual(abs(found - root), float(row["error"]))

    def test_a_row_without_roots_keeps_its_place(self) -> None:
        self.write("p.csv", "c0,c1,c2\n1,0,1\n5,,\n0,0,0\n-1,1,\n")
        result = self.horner("roots", "p.csv", "--real", "--verify", status=3)
        self.assertEqual(result.lines[1:4], ["0,,,,,no-root", "1,,,,,no-root", "2,,,,,invalid"])
        self.assertRegex(result.lines[4], r"^3,1,0,1,[^,]+,ok$")
        self.assertEqual(self.horner("roots", "-p", 5).lines[1], ",,,,no-root")

    def test_selections(self) -> None:
        for words, expected in [
            ("--real", [-8, -5, -3, 2, 3, 7]),
            ("--method deflation", [-8, -5, -3, 2, 3, 7]),
            ("--in -3:3", [-3, 2, 3]),
            ("--pick largest", [7]),
            ("--pick smallest --in 0:inf", [2]),
            ("--pick near:-4.5", [-5]),
            ("--real --offset 10 --scale 2", [-6, 0, 4, 14, 16, 24]),
        ]:
            with self.subTest(words):
                result = self.horner(
                    "roots", "-p", "1,4,-72,-214,1127,1602,-5040", *words.split(), "--verify"
                )
                self.assertEqual(set(result.column("im")), {"0"})
                for root, x, error in zip(
                    expected, result.numbers("re"), result.numbers("error"), strict=True
                ):
                    self.assertLessEqual(abs(x - root), error)

    def test_a_column_y_is_a_label_and_a_note_says_so(self) -> None:
        self.write("p.csv", "y,c0,c1\n4,0,1\n")
        result = self.horner("roots", "p.csv", "--accuracy", "rounded")
        self.assertEqual(result.column("re"), ["0"])
        self.assertIn("--column y --pair", result.stderr)
        result = self.horner("roots", "p.csv", "--targets", "p.csv", "--column", "y", "--pair")
        self.assertEqual((result.column("re"), result.stderr), (["4"], ""))

    def test_complex_coefficients(self) -> None:
        row = self.horner("roots", "-p", "1,-2-3i").rows[0]
        found = complex(float(row["re"]), float(row["im"]))
        self.assertLessEqual(abs(found - (2 + 3j)), float(row["error"]))

    def test_fast_accuracy_is_honest(self) -> None:
        result = self.horner(
            "roots", "-p", "1,-9,27,-27", "--accuracy", "fast", "--verify", status=3
        )
        self.assertEqual(set(result.column("status")), {"inexact"})

    def test_a_nearly_real_pair_points_to_exact(self) -> None:
        # Rounded to f64, (x - 0.7)^2 has a negative discriminant.
        self.assertLess(Fraction(1.4) ** 2, 4 * Fraction(0.49))
        self.assertIn("--exact", self.horner("roots", "-p", "1,-1.4,0.49", "--real").stderr)
        self.assertEqual(self.horner("roots", "-p", "1,0,1", "--real").stderr, "")

    def test_statistics_count_the_lines_of_the_table(self) -> None:
        result = self.horner("roots", "-p", "1,0,0", "--equals", "-1,0,4", "--real", "--stats")
        self.assertEqual([round(float(cell)) for cell in result.rows[0].values()], [4, -2, 2, 0, 1])
