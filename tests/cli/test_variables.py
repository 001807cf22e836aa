"""eval and solve with --variables, against sums of terms in rationals."""

import itertools
import math
from fractions import Fraction

import numpy as np
from numpy.polynomial.polynomial import polygrid2d, polygrid3d, polyval2d

from support import CommandTest

XY = "--variables", "x,y"
BARREL = "-p", "x - x(x^2 + y^2)/4", "-p", "y - y(x^2 + y^2)/4", *XY
FOLD = math.sqrt(4 / 3)


def barrel(x, y):
    x, y = Fraction(x), Fraction(y)
    return [float(t - t * (x * x + y * y) / 4) for t in (x, y)]


class Evaluation(CommandTest):
    def test_values_gradients_and_bounds(self):
        found = self.horner(
            *("eval", "-p", "1 + 2x + 3y + 4x*y", *XY, "--at", "2,3;4,5"),
            *("--gradient", "--bound", "--status", "--verify"),
        )
        self.assertEqual(found.lines[0], "x,y,value,d_x,d_y,bound,status")
        self.assertEqual(
            [found.numbers(name) for name in ("value", "d_x", "d_y")],
            [[38, 104], [14, 22], [11, 19]],
        )
        self.assertIn("confirmed a sample of 2 rows", found.stderr)

    def test_every_source_of_terms_gives_one_polynomial(self):
        """1 + 2x + 3y + 4xy + 5y^2 is 83 at (2, 3)."""
        table = np.array([[1.0, 3, 5], [2, 4, 0]])
        np.save(self.directory / "table.npy", table)
        np.save(self.directory / "turned.npy", np.asfortranarray(table[::-1, ::-1]))
        np.save(self.directory / "list.npy", np.arange(1, 6))
        terms = "--terms", "1,x,y,x*y,y^2"
        texts = {
            "1,x,y,x*y,y^2\n1,2,3,4,5\n": (),
            "model;y**2;x y;y;x;Intercept\nA;5,0;4;3;2;1\n": (),
            "id,c1,c2,c3,c4,c5,mass\n7,1,2,3,4,5,9\n": (*terms, "--columns", "c1..c5"),
            "1,2,3,4,5\n": (*terms, "--header", "no"),
            "term,estimate,std.error\n(Intercept),1,0\nx,2,0\ny,3,0\nx:y,4,0\nI(y^2),5,0\n": (),
            "x,y,coefficient\n0,0,1\n1,0,2\n0,1,3\n1,1,4\n0,2,5\n": (),
            "i,j,value\n0,2,5\n0,0,1\n1,0,2\n0,1,3\n1,1,4\n": (),
        }
        sources = [
            ("-p", "z = (1 + 2x)(1 + 2y) + y + 5y²"),
            ("-p", "1,2,3,4,5", *terms),
            ("table.npy",),
            ("turned.npy", "--order", "desc"),
            ("list.npy", *terms),
        ]
        sources += [
            (self.write(f"{i}.csv", text), *more) for i, (text, more) in enumerate(texts.items())
        ]
        for source in sources:
            with self.subTest(source):
                self.assertEqual(
                    self.horner("eval", *source, *XY, "--at", "2,3").column("value"), ["83"]
                )

    def test_points_are_found_by_name_and_keep_their_labels(self):
        self.write("points.csv", "site,T_cond,T\nA,3,2\nB,,1\n")
        job = "eval", "-p", "T T_cond^2", "--variables", "T,T_cond", "--points", "points.csv"
        found = self.horner(*job, "--status", status=3)
        self.assertEqual(
            found.lines, ["site,T,T_cond,value,status", "A,2,3,18,ok", "B,1,nan,,invalid"]
        )
        self.assertEqual(
            self.horner(*job, "--column", "T_cond,T", status=3).numbers("value")[0], 12
        )

    def test_polynomials_meet_points_in_every_way(self):
        self.write("maps.csv", "unit,1,x,x*y\nA,1,2,0\nB,0,0,1\n")
        self.write("log.csv", "unit,x,y\nB,2,3\nA,4,5\n")
        self.write("own.csv", "a,b,x,y\n1,2,2,3\n0,1,4,5\n")
        job = "eval", "maps.csv", *XY, "--points", "log.csv", "--verify"
        self.assertEqual(self.horner(*job).numbers("value"), [5, 9, 6, 20])
        self.assertEqual(self.horner(*job, "--pair").numbers("value"), [5, 20])
        self.assertEqual(self.horner(*job, "--key", "unit").numbers("value"), [6, 9])
        own = self.horner(
            "eval", "own.csv", *XY, "--columns", "a,b", "--terms", "1,x*y", "--verify"
        )
        self.assertEqual(own.numbers("value"), [13, 20])

    def test_arrays_and_grids_have_numpys_shapes(self):
        random = np.random.default_rng(16)
        tables = random.integers(-9, 9, (2, 3, 4)).astype(float)
        points = random.integers(-9, 9, (5, 7, 2)).astype(float)
        np.save(self.directory / "tables.npy", tables)
        np.save(self.directory / "points.npy", points)
        self.horner("eval", "tables.npy", *XY, "--points", "points.npy", "-o", "out.npy")
        expected = [polyval2d(points[..., 0], points[..., 1], table) for table in tables]
        np.testing.assert_array_equal(np.load(self.directory / "out.npy"), expected)
        grids = "--grid", "0:4:5", "--grid", "-1:1:3"
        self.horner(
            "eval",
            "tables.npy",
            *XY,
            *grids,
            "--offset",
            "1,0",
            "--scale",
            "2,4",
            "-o",
            "out.npy",
            "--resume",
        )
        expected = [
            polygrid2d((np.arange(5) - 1) / 2, np.arange(-1, 2) / 4, table) for table in tables
        ]
        np.testing.assert_array_equal(np.load(self.directory / "out.npy"), expected)
        cube = "eval", "tables.npy", "--variables", "x,y,z", *grids, "--grid", "0:39999:40000"
        axes = np.arange(5.0), np.arange(-1.0, 2), np.arange(40000.0)
        self.horner(*cube, "-o", "out.npy", "--verify")
        np.testing.assert_array_equal(
            np.load(self.directory / "out.npy"), polygrid3d(*axes, tables)
        )
        self.horner(*cube, "-o", "out.csv")
        rows = np.loadtxt(self.directory / "out.csv", delimiter=",", skiprows=1)
        np.testing.assert_array_equal(rows[:, 1:4], list(itertools.product(*axes)))

    def test_mistakes_and_limits_are_named(self):
        self.write("stray.csv", "1,x,y,x*z\n1,2,3,4\n")
        self.write("bare.csv", "a,b\n1,2\n")
        np.save(self.directory / "three.npy", np.ones((4, 3)))
        at = "--at", "1,2"
        for arguments, status, naming in [
            (("-p", "x + z", *XY, *at), 2, "z is not one of"),
            (("-p", "x^256 + y", *XY, *at), 2, "0 to 255"),
            (("-p", "1/x", *XY, *at), 2, "power -1"),
            (("-p", "x", "--variables", "a,b,c,d,x", *at), 2, "limit is 4"),
            (("-p", "x*y", *at), 2, "--variables"),
            (("-p", "x", *XY, "--at", "1,2,3,4"), 2, "2 variables"),
            (("-p", "x", *XY, "--grid", "0:1:2"), 2, "once for each"),
            (("-p", "x", *XY, *at, "--exact"), 2, "--exact"),
            (("-p", "1,2", *XY, *at, "--terms", "x,y,1"), 2, "3 terms"),
            (("-p", "1,2", *XY, *at, "--terms", "x*y,y*x"), 2, "twice"),
            (("stray.csv", *XY, *at), 2, "x*z"),
            (("bare.csv", *XY, *at), 2, "--terms"),
            (("-p", "x", *XY, "--points", "three.npy"), 1, "last axis"),
        ]:
            with self.subTest(arguments):
                self.assert_refused("eval", *arguments, status=status, naming=naming)


class Inversion(CommandTest):
    def test_targets_keep_their_labels_and_names(self):
        points = [(0, 0), (0.5, 0.25), (-0.75, 0.5)]
        lines = [f"s{i},{u!r},{v!r}" for i, (u, v) in enumerate(barrel(*point) for point in points)]
        self.write("seen.csv", "\n".join(["star,a,b", *lines, ""]))
        found = self.horner(
            "solve", *BARREL, "--targets", "seen.csv", "--column", "a,b", "--verify"
        )
        self.assertEqual(found.lines[0], "star,a,b,x,y,error,iterations,status")
        self.assertIn("confirmed a sample of 3 rows", found.stderr)
        for row, point in zip(found.rows, points, strict=True):
            self.assertLessEqual(
                max(abs(float(row[name]) - t) for name, t in zip("xy", point, strict=True)),
                float(row["error"]),
            )
            self.assertLessEqual(float(row["error"]), 1e-12 * max(map(abs, point)))

    def test_the_far_side_of_the_fold_is_flagged_or_left(self):
        """1.5 and (sqrt 37 - 3) / 4 both map to 0.65625, and only -2.3 and beyond map to 0.8."""
        found = self.horner("solve", *BARREL, "--equals", "0.65625,0", "--guess", "1.6,0")
        self.assertAlmostEqual(found.numbers("x")[0], (math.sqrt(37) - 3) / 4, delta=1e-12)
        self.write("far.csv", "u,v,gx,gy\n0.65625,0,1.6,0\n0.8,0,-2.5,0\n")
        job = "solve", *BARREL, "--targets", "far.csv", "--guess", "gx,gy", "--verify"
        found = self.horner(*job, status=3)
        self.assertEqual(
            (found.column("status"), found.column("x")[1]), (["ok", "beyond-fold"], "")
        )
        self.assertIn("--anywhere", found.stderr)
        found = self.horner(*job, "--anywhere")
        self.assertAlmostEqual(found.numbers("x")[0], 1.5, delta=2e-12)

    def test_a_singular_centre_gives_way_to_the_guess(self):
        self.write("square.csv", "part,term,coefficient\nP,x^2,1\nP,y^2,-1\nQ,x*y,2\nQ,y^2,0\n")
        job = "solve", "square.csv", *XY, "--equals", "3,4"
        self.assertIn("singular", self.horner(*job, status=3).stderr)
        for more, sign in (("--guess", "-1,-1"), -1), (("--centre", "1,0"), 1):
            found = self.horner(*job, *more, "--verify")
            np.testing.assert_allclose(
                found.numbers("x") + found.numbers("y"), [2 * sign, sign], 2e-12
            )

    def test_a_third_polynomial_may_be_the_denominator(self):
        """r / (1 - r^2) takes 0.5 to 2/3 and -2 to 2/3, across a pole."""
        job = "solve", "-p", "3x", "-p", "3y", "-p", "1 - x^2 - y^2", *XY, "--rational", "--verify"
        for precision in "f64", "f32":
            found = self.horner(
                *job, "--equals", "2,0", "--guess", "-2,0", "--precision", precision
            )
            self.assertLessEqual(abs(found.numbers("x")[0] - 0.5), found.numbers("error")[0])
            self.assertIn("confirmed", found.stderr)
        found = self.horner(*job, "--equals", "2,0", "--guess", "-2.5,0", "--anywhere")
        self.assertLessEqual(abs(found.numbers("x")[0] + 2), found.numbers("error")[0])

    def test_statuses_are_true(self):
        for parts, more, status in [
            (("x", "y-2x*y+2y^2"), ("--equals", "1.0625,-0.140625"), "ok"),
            (("x+x^9", "y+y^9"), ("--equals", "1e6,1e6"), "ok"),
            (("x*y", "x*y"), ("--equals", "0,0", "--anywhere"), "no-convergence"),
            (BARREL[1:4:2], ("--equals", "0.9,0"), "beyond-fold"),
            (BARREL[1:4:2], ("--equals", "0.7,0", "--max-iterations", "1"), "no-convergence"),
        ]:
            with self.subTest(parts):
                job = "solve", "-p", parts[0], "-p", parts[1], *XY, *more, "--verify"
                found = self.horner(*job, status=0 if status == "ok" else 3)
                self.assertEqual(found.column("status"), [status])

    def test_a_singular_solution_is_ok_unless_a_common_factor_vanishes_at_it(self):
        # The two parts of each map are coprime, and meet at 0 with a singular Jacobian.
        for parts in ("x^2", "y^2"), ("x^2-y^3", "x^3-y^2"), ("x*y", "x^2+3y^2"):
            for factors, status in [
                (("1", "1+x+y", "x-1", "2y+1", "x*y^2-3"), "ok"),
                (("x", "y", "x+y", "x^2-y^3+y"), "no-convergence"),
            ]:
                for factor in factors:
                    first, second = (f"({part})({factor})" for part in parts)
                    job = "solve", "-p", first, "-p", second, *XY, "--equals", "0,0", "--anywhere"
                    found = self.horner(*job, status=0 if status == "ok" else 3)
                    self.assertEqual(found.column("status"), [status], job)

    def test_a_grid_goes_to_an_array_of_pairs(self):
        for precision, tolerance in ("f64", 1e-12), ("f32", 1e-5):
            self.horner(
                *("solve", *BARREL, "--grid", "-1:1:41", "--grid", "-0.5:0.5:11", "-o", "out.npy"),
                *("--precision", precision, "--resume", "--verify=all"),
                status=3,
            )
            x = np.load(self.directory / "out.npy").astype(float)
            targets = np.stack(
                np.meshgrid(np.linspace(-1, 1, 41), np.linspace(-0.5, 0.5, 11), indexing="ij"), -1
            )
            inside = np.hypot(*targets.T).T < 0.999 * FOLD * 2 / 3
            self.assertTrue(np.isnan(x[np.hypot(*targets.T).T > FOLD * 2 / 3]).all())
            images = x - x * (x**2).sum(-1, keepdims=True) / 4
            np.testing.assert_allclose(images[inside], targets[inside], 0, 2 * tolerance)

    def test_what_is_no_map_is_refused(self):
        uv = "--equals", "1,2"
        for arguments, status, naming in [
            (("-p", "x", *XY, *uv), 2, "two polynomials"),
            (("-p", "x", "-p", "y", "--variables", "x,y,z", *uv), 2, "two variables"),
            (("-p", "x + y^21", "-p", "y", *XY, *uv), None, "degree 21"),
            ((*BARREL, *uv, "--in", "0:1"), 2, "--in"),
            ((*BARREL, *uv, "--guess", "1"), 2, "2 numbers"),
            (("-p", "x", "--anywhere"), 2, "--variables"),
            ((*BARREL, *uv, "--rational"), 2, "three polynomials"),
            ((*BARREL, "-p", "1 + x", *uv), 2, "--rational"),
            ((*BARREL, "-p", "0", *uv, "--rational"), None, "denominator is 0"),
        ]:
            with self.subTest(arguments):
                self.assert_refused("solve", *arguments, status=status, naming=naming)
