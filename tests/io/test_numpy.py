"""Arrays that numpy writes, and results that numpy reads."""

from __future__ import annotations

import subprocess
from io import BytesIO
from typing import Any

import numpy as np
from numpy.polynomial import polynomial

from support import HORNER, CommandTest


class Arrays(CommandTest):
    def save(self, name: str, array: Any) -> None:
        np.save(self.directory / name, array)

    def result(self, *arguments: object, status: int = 0, stdin: bytes = b"") -> Any:
        self.horner(*arguments, "-o", "out.npy", status=status, stdin=stdin)
        return np.load(self.directory / "out.npy")

    def identity(self, points: Any, *options: str) -> Any:
        self.save("x.npy", points)
        return self.result("eval", "-p", "x", "--points", "x.npy", *options)

    def test_every_type_in_both_byte_orders(self) -> None:
        for code in ["f8", "f4", "f2", "i8", "i4", "i2", "i1", "u8", "u4", "u2", "u1", "c8", "c16"]:
            if code[0] in "iu":
                values: Any = [np.iinfo(code).min, 0, 1, np.iinfo(code).max]
            else:
                limits = np.finfo(code)
                values = np.array([limits.min, limits.tiny / 4, 0.1, limits.max], dtype=code)
                values[2] += -3j if code[0] == "c" else 0
            for order in "<>":
                with self.subTest(type=order + code):
                    points = np.array(values, dtype=order + code)
                    found = self.identity(points)
                    self.assertEqual(found.dtype, "c16" if code[0] == "c" else "f8")
                    np.testing.assert_array_equal(found, points.astype(found.dtype))

    def test_any_rank_in_either_order_keeps_its_shape(self) -> None:
        for shape in [(), (1,), (5,), (0, 3), (3, 4), (2, 1, 3), (2, 3, 4, 5), (70, 50, 90)]:
            for order in "CF":
                with self.subTest(shape=shape, order=order):
                    points = np.arange(np.prod(shape)).reshape(shape)
                    found = self.identity(points.T.copy().T if order == "F" else points)
                    self.assertEqual(found.shape, shape)
                    np.testing.assert_array_equal(found, points)

    def test_every_version_of_the_format(self) -> None:
        for major in (1, 2, 3):
            file = BytesIO()
            write_array: Any = np.lib.format.write_array
            write_array(file, np.array([1.0, 2, 3]), version=(major, 0))
            result = self.horner("eval", "-", "--at", 2, stdin=file.getvalue())
            self.assertEqual(result.column("value"), ["11"])
            self.assertIn("x^2 + 2x + 3", result.stderr)

    def test_any_axis_may_hold_the_coefficients(self) -> None:
        cube = np.random.default_rng(1).integers(-9, 9, (3, 4, 5))
        for axis in range(3):
            expected = polynomial.polyval(2, np.moveaxis(cube, axis, 0))
            for stored in (cube, np.asfortranarray(cube)):
                self.save("c.npy", stored)
                options = ("--axis", axis, "--order", "asc", "--at", 2)
                piped = (self.directory / "c.npy").read_bytes()
                for found in (
                    self.result("eval", "c.npy", *options),
                    self.result("eval", "-", *options, stdin=piped),
                ):
                    np.testing.assert_array_equal(found.reshape(expected.shape), expected)

    def test_a_cube_corrects_a_stack_of_frames(self) -> None:
        random = np.random.default_rng(2)
        # Small whole numbers, so that every step is exact.
        cube = random.integers(-9, 9, (3, 120, 130)).astype(">f4")
        frames = random.integers(0, 65535, (4, 120, 130)).astype("u2")
        self.save("cube.npy", cube)
        self.save("frames.npy", frames)
        found = self.result(
            "eval", "cube.npy", "--axis", 0, "--order", "asc", "--points", "frames.npy", "--pair"
        )
        expected = polynomial.polyval(frames.astype("f8"), cube.astype("f8"), tensor=False)
        self.assertEqual(found.shape, frames.shape)
        np.testing.assert_array_equal(found, expected)

    def test_f32_rounds_once_and_refuses_overflow(self) -> None:
        # Through a double this would land on a tie, and then round down.
        found = self.identity(np.array([2**60 + 2**36 + 1]), "--precision", "f32")
        self.assertEqual((found.dtype, int(found[0])), (np.dtype("f4"), 2**60 + 2**37))
        self.save("x.npy", np.array([1, 1e300]))
        job = ("eval", "-p", "x", "--points", "x.npy", "--precision", "f32")
        self.assert_refused(*job, status=1, naming=["row 1", "f32"])

    def test_rows_counted_only_at_the_end(self) -> None:
        text = "".join(f"{number}\n" for number in range(300_000)).encode()
        job = ["eval", "-p", "2x", "--points", "-"]
        np.testing.assert_array_equal(self.result(*job, stdin=text), 2 * np.arange(300_000))
        (self.directory / "pipe.npy").symlink_to("/dev/stdout")
        piped = subprocess.check_output(
            [HORNER, *job, "-o", "pipe.npy"], input=text, cwd=self.directory
        )
        self.assertEqual(piped, (self.directory / "out.npy").read_bytes())

    def test_text_that_numpy_saves(self) -> None:
        rows = np.array([[1, 2, 3], [0.1, 0, 0]])
        for delimiter in (" ", ",", "\t"):
            for header in ("c0,c1,c2", "c0 c1 c2"):
                np.savetxt(self.directory / "p.txt", rows, delimiter=delimiter, header=header)
                self.assertEqual(
                    self.horner("eval", "p.txt", "--at", 2).numbers("value"), [17, 0.1]
                )
        np.savetxt(self.directory / "p.txt", np.array([[1j, 2 - 3j]]))
        self.assertEqual(self.horner("eval", "p.txt", "--at", 2).column("value"), ["2-1j"])
