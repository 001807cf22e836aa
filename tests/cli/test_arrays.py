""".npy in and out, against numpy. Small whole numbers keep every result exact."""

from typing import Any

import numpy as np
from numpy.polynomial import polynomial

from support import CommandTest

Array = np.ndarray[Any, Any]


def whole_numbers(*shape: int) -> Array:
    return np.random.default_rng(sum(shape)).integers(-9, 10, shape).astype(float)


class ArrayTest(CommandTest):
    def save(self, name: str, array: Array) -> str:
        np.save(self.directory / name, array)
        return name

    def array(self, *arguments: object, status: int = 0, stdin: str | bytes = b"") -> Array:
        self.horner(*arguments, "-o", "out.npy", status=status, stdin=stdin)
        array: Array = np.load(self.directory / "out.npy")
        return array

    def assert_same(self, found: Array, expected: Array) -> None:
        self.assertEqual((found.shape, found.dtype), (expected.shape, expected.dtype))
        np.testing.assert_array_equal(found, expected)


class ShapeTest(ArrayTest):
    def test_the_axes_of_polynomials_come_before_those_of_points(self) -> None:
        cube, points = whole_numbers(4, 2, 3), whole_numbers(5, 6)
        job = ["eval", self.save("c.npy", cube), "--axis", 0, "--order", "asc", "--verify=all"]
        found = self.array(*job, "--points", self.save("x.npy", points))
        self.assert_same(found, polynomial.polyval(points, cube))

    def test_any_type_and_order(self) -> None:
        rows, points = whole_numbers(7, 4), whole_numbers(3, 5)
        expected = np.array([np.polyval(row, points) for row in rows])
        for dtype in ("<f8", ">f8", "<f4", ">i2", "<i8"):
            for order in (np.ascontiguousarray, np.asfortranarray):
                self.save("p.npy", order(rows.astype(dtype)))
                self.save("x.npy", order(points.astype(dtype)))
                self.assert_same(self.array("eval", "p.npy", "--points", "x.npy"), expected)
        found = self.array("eval", "p.npy", "--points", "x.npy", "--precision", "f32")
        self.assert_same(found, expected.astype(np.float32))

    def test_shapes_of_small_jobs(self) -> None:
        self.write("p.csv", "c0,c1\n1,2\n3,4\n")
        self.write("none.csv", "x\n")
        for words, shape in [
            ("eval -p 1,2 --at 1,2,3", (3,)),
            ("eval -p 1,2 --grid 0:1:4 --derivatives 2 --bound", (4, 4)),
            ("eval p.csv --at 1,2,3", (2, 3)),
            ("eval p.csv --at 1,2 --pair", (2,)),
            ("eval p.csv --points none.csv", (2, 0)),
            ("eval p.csv --at 1 --stats", (5,)),
            ("slope p.csv --at 1,2,3 --to 0", (2, 3)),
            ("solve p.csv", (2,)),
            ("solve -p 1,2", (1,)),
            ("roots -p 1,2,3", (1, 2)),
            ("roots -p 5", (1, 0)),
            ("roots p.csv --equals 1,2,3", (6, 1)),
        ]:
            with self.subTest(words):
                self.assertEqual(self.array(*words.split()).shape, shape)

    def test_derivatives_and_bounds_make_a_last_axis(self) -> None:
        found = self.array("eval", "-p", "1,0,0", "--at", "3,1+i", "--derivatives", 1, "--bound")
        self.assert_same(found[:, :2], np.array([[9, 6], [2j, 2 + 2j]]))
        self.assertTrue(np.all(found[:, 2].imag == 0) and np.all(found[:, 2].real >= 0))

    def test_no_answer_is_nan(self) -> None:
        self.assert_same(
            self.array("eval", "-p", "x^2", "--at", "2,1e200", status=3), np.array([4, np.nan])
        )
        found = self.array("solve", "-p", "2,0", "--equals", "4,-1", "--in", "0:9")
        self.assert_same(found, np.array([2, np.nan]))

    def test_roots_are_repeated_and_padded(self) -> None:
        self.write("p.csv", "1,-9,27,-27\n1,0,1\n2,-1\n")
        missing = complex(np.nan, np.nan)
        for words, expected in [
            ([], [[3, 3, 3], [-1j, 1j, missing], [0.5, missing, missing]]),
            (["--pick", "largest"], [[3, 3, 3], [missing] * 3, [0.5, missing, missing]]),
        ]:
            found = self.array("roots", "p.csv", *words)
            self.assertEqual(found.dtype, np.complex128)
            np.testing.assert_allclose(found, np.array(expected), rtol=1e-12, equal_nan=True)


class TableauTest(ArrayTest):
    def test_division_gives_quotients_and_remainders(self) -> None:
        cube = whole_numbers(3, 4, 6)
        found = self.array("divide", self.save("p.npy", cube), "--by", "x^2 - 2", "--verify=all")
        self.assertEqual(found.shape, (3, 4, 2, 6))
        for index in np.ndindex(3, 4):
            quotient, remainder = found[index]
            self.assertFalse(remainder[:-2].any())
            product = np.convolve(quotient, [1, 0, -2])[2:]
            self.assert_same(product + remainder, cube[index])

    def test_shifts_are_padded_to_the_highest_degree(self) -> None:
        text = "1,2\n" * 140_000 + "nan,1\n1,0,0\n"
        found = self.array("shift", "-", "--by", 3, stdin=text, status=3)
        expected = [[0, 1, 5]] * 140_000 + [[np.nan] * 3, [1, 6, 9]]
        self.assert_same(found, np.array(expected))


class FrameTest(ArrayTest):
    def test_a_cube_corrects_a_stack_of_frames(self) -> None:
        # The second cube is larger than one block, and the first stack is.
        for frames, rows, columns in [(30_000, 3, 4), (3, 290, 301)]:
            cube, stack = whole_numbers(3, rows, columns), whole_numbers(frames, rows, columns)
            expected = polynomial.polyval(stack, cube, tensor=False)
            job = [
                "--axis",
                0,
                "--order",
                "asc",
                "--pair",
                "--points",
                self.save("f.npy", stack),
                "--verify",
            ]
            self.assert_same(self.array("eval", self.save("c.npy", cube), *job), expected)

    def test_piped_polynomials_serve_every_frame(self) -> None:
        rows, stack = whole_numbers(70_000, 2), whole_numbers(3, 70_000)
        piped = (self.directory / self.save("p.npy", rows)).read_bytes()
        found = self.array(
            "eval", "-", "--pair", "--points", self.save("f.npy", stack), stdin=piped
        )
        self.assert_same(found, rows[:, 0] * stack + rows[:, 1])

    def test_a_transposed_cube_is_refused(self) -> None:
        self.save("c.npy", whole_numbers(3, 4, 2))
        self.save("f.npy", whole_numbers(5, 4, 3))
        self.assert_refused(
            "eval", "c.npy", "--points", "f.npy", "--pair", status=1, naming=["3 x 4", "5 x 4 x 3"]
        )

    def test_csv_repeats_the_polynomials_over_the_frames(self) -> None:
        self.write("p.csv", "name,c0,c1\na,0,1\nb,0,10\n")
        self.save("f.npy", np.array([[1, 2], [3, 4]]))
        result = self.horner("eval", "p.csv", "--points", "f.npy", "--pair")
        self.assertEqual(result.lines[1:], ["a,0,1,1", "b,1,2,20", "a,0,3,3", "b,1,4,40"])


class StreamTest(ArrayTest):
    """Inputs of several blocks, whose size is known only at their end."""

    def test_long_points_are_read_again_for_each_polynomial(self) -> None:
        count = 300_000
        text = "id,x\n" + "".join(f"n{i},{i}\n" for i in range(count))
        self.write("p.csv", "c0,c1\n0,1\n1,2\n5,0\n")
        expected = np.array([[0.0], [1], [5]]) + np.array([[1], [2], [0]]) * np.arange(count)
        self.assert_same(
            self.array("eval", "p.csv", "--points", self.write("x.csv", text)), expected
        )
        self.assert_same(self.array("eval", "p.csv", "--points", "-", stdin=text), expected)
        lines = self.horner("eval", "p.csv", "--points", "-", stdin=text).lines
        self.assertEqual(
            lines[1 + count : 1 + 2 * count], [f"n{i},1,{i},{2 * i + 1}" for i in range(count)]
        )
        self.assertEqual(len(lines), 1 + 3 * count)

    def test_long_polynomials(self) -> None:
        count = 150_000
        text = "c0,c1\n" + "".join(f"{i},2\n" for i in range(count))
        index = np.arange(count, dtype=float)
        self.assert_same(
            self.array("eval", "-", "--at", "0,1", stdin=text), np.stack([index, index + 2], axis=1)
        )
        self.write("x.csv", "x\n" + "".join(f"{i}\n" for i in range(count)))
        self.assert_same(
            self.array("eval", "-", "--points", "x.csv", "--pair", stdin=text), 3 * index
        )
        for changed in (text + "1,1\n", text[: text.rindex("\n", 0, -1)]):
            job = ["eval", "-", "--points", "x.csv", "--pair", "--stats"]
            self.assertIn("--pair", self.horner(*job, stdin=changed, status=1).stderr)

    def test_the_widest_row_may_come_last(self) -> None:
        found = self.array("roots", "-", stdin="1,-2\n" * 140_000 + "1,0,0\n")
        self.assertEqual(found.shape, (140_001, 2))
        self.assertTrue(np.all(found[:-1, 0] == 2) and np.all(np.isnan(found[:-1, 1])))
        self.assertEqual(list(found[-1]), [0, 0])


class PlaneTest(ArrayTest):
    def test_a_surface_is_polygrid2d(self) -> None:
        matrix = whole_numbers(3, 4)
        # The second grid's lines are longer than a batch.
        for rows, columns in [(9, 5), (2, 2**21 + 1)]:
            x, y = np.linspace(-4, 4, rows), np.linspace(0, 2, columns)
            grids = ["--grid", f"-4:4:{rows}", "--grid", f"0:2:{columns}", "--surface", "--verify"]
            expected = polynomial.polygrid2d(x, y, matrix)
            # Each side rounds at most twice a step, in five nested steps.
            allowed = 21 * 2.0**-53 * polynomial.polygrid2d(abs(x), y, abs(matrix))
            found = self.array("eval", self.save("c.npy", matrix), *grids)
            self.assertEqual(found.shape, expected.shape)
            self.assertTrue(np.all(abs(found - expected) <= allowed))
        self.assert_same(
            self.array("eval", self.save("c.npy", matrix[::-1, ::-1]), *grids, "--order", "desc"),
            found,
        )

    def test_a_surface_as_csv(self) -> None:
        result = self.horner(
            "eval", "-p", "1,10;100,0", "--surface", "--grid", "0:1:2", "--grid", "1:3:3"
        )
        self.assertEqual(result.lines[:5], ["x,y,value", "0,1,11", "0,2,21", "0,3,31", "1,1,111"])

    def test_the_complex_plane(self) -> None:
        job = ["eval", "-p", "1,0,-1", "--grid", "-2:2:5", "--grid", "-1:1:3", "--verify=all"]
        z = np.linspace(-2, 2, 5)[:, None] + 1j * np.linspace(-1, 1, 3)
        self.assert_same(self.array(*job), z * z - 1)
        self.assertEqual([complex(cell) for cell in self.horner(*job).column("x")], list(z.ravel()))

    def test_a_heat_map_reports_its_range(self) -> None:
        grids = ["--grid", "0:1:30", "--grid", "0:2:20"]
        result = self.horner("eval", "-p", "1,10;100,0", "--surface", *grids, "-o", "map.png")
        self.assertRegex(result.stderr, r"from 1 .* to 121 ")
        self.assertEqual((self.directory / "map.png").read_bytes()[:4], b"\x89PNG")
