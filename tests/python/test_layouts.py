"""Broadcasting, strides and out=: every layout gives the same numbers, and few are copied."""

import tracemalloc
import unittest

import numpy as np
from numpy.testing import assert_array_equal

import horner


def scrambled(random, array):
    """The same values with the axes in another order in memory, some reversed or with gaps."""
    order = random.permutation(array.ndim)
    steps = random.choice([1, 1, 1, -1, 2], array.ndim)
    room = np.full(np.array(array.shape, int)[order] * abs(steps), np.nan)
    view = room[(*(slice(None, None, step) for step in steps), ...)].transpose(np.argsort(order))
    view[...] = array
    return view


def whole_numbers(random, shape, *more):
    """An array that broadcasts to `shape`, then has the axes `more`. Sums of these are exact."""
    own = [n if random.random() < 0.6 else 1 for n in shape][random.integers(2) :]
    array = scrambled(random, random.integers(1, 9, [*own, *more]))
    return np.broadcast_to(array, [*shape, *more]) if random.random() < 0.15 else array


def random_shapes(random, count):
    return [random.integers(1, 5, random.integers(5)).tolist() for _ in range(count)]


def extra_bytes(job):
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


class Broadcasting(unittest.TestCase):
    def test_polyval_in_random_layouts(self):
        random = np.random.default_rng(2)
        for shape in random_shapes(random, 600):
            p = np.moveaxis(whole_numbers(random, shape, 4), -1, 0)
            x = whole_numbers(random, shape)
            expected = np.polyval(p, x)
            assert_array_equal(horner.polyval(p, x, axis=0), expected, strict=True)
            out = scrambled(random, np.zeros_like(expected))
            found = horner.polyval(p, x, axis=0, out=out, derivatives=2, full_output=True)
            self.assertIs(found.values, out)
            assert_array_equal(out, expected)
            assert_array_equal(found.derivatives[..., 1], 6 * p[0] * x + 2 * p[1])

    def test_solve_in_random_layouts(self):
        random = np.random.default_rng(3)
        for shape in random_shapes(random, 300):
            p = whole_numbers(random, shape, 3) * [1, 0, 0]
            y = whole_numbers(random, shape)
            guess = scrambled(random, whole_numbers(random, shape) - 4.5)
            expected = np.copysign(np.sqrt(y / p[..., 0]), guess)
            found = horner.solve(p, y, guess=guess, axis=-1, full_output=True)
            self.assertEqual(found.x.shape, expected.shape)
            self.assertTrue(
                np.all(abs(found.x - expected) <= found.errors + abs(np.spacing(expected)))
            )

    def test_roots_in_random_layouts(self):
        random = np.random.default_rng(4)
        for shape in random_shapes(random, 150):
            p = scrambled(random, whole_numbers(random, shape, 3) * [1, 0, 0])
            y = whole_numbers(random, shape)
            expected = np.sqrt(y / p[..., 0])[..., None] * [-1, 1]
            out = scrambled(random, np.zeros_like(expected))
            self.assertIs(horner.roots(p, y, real=True, out=out), out)
            self.assertTrue(np.all(abs(out - expected) <= 1e-12 * abs(expected)))

    def test_a_large_result_is_an_ordinary_array_in_the_order_of_its_points(self):
        x = np.arange(4.4e6).reshape(2000, -1)
        for points in x, x.T:
            values = horner.polyval([2, 1], points)
            self.assertEqual(values.strides, points.strides)
            values -= 1
            self.assertTrue(np.array_equal(values, 2 * points))

    def test_fields_of_a_packed_record(self):
        records = np.zeros(50, [("flag", "u1"), ("x", "f8"), ("value", "f8")])
        records["x"] = np.arange(50)
        horner.polyval([2, 1], records["x"], out=records["value"])
        assert_array_equal(records["value"], 2 * np.arange(50) + 1)


class Out(unittest.TestCase):
    def test_out_may_overlap_any_input(self):
        for x, out in [
            (np.s_[:], np.s_[:]),
            (np.s_[:-1], np.s_[1:]),
            (np.s_[::-1], np.s_[:]),
            (np.s_[:1], np.s_[:1]),
        ]:
            memory = np.arange(5000.0)
            expected = np.polyval(memory[1:4], memory[x])
            horner.polyval(memory[1:4], memory[x], out=memory[out])
            assert_array_equal(memory[out], expected)

    def test_solvers_may_overwrite_their_targets(self):
        y = np.arange(1.0, 300)
        assert_array_equal(horner.solve([2, 0], y, out=y), np.arange(1, 300) / 2)
        assert_array_equal(horner.roots([2, 0], y, pick="largest", out=y), np.arange(1, 300) / 4)

    def test_out_of_another_precision_is_cast_unless_that_spoils_a_bound(self):
        out = np.zeros(2, np.float32)
        assert_array_equal(horner.polyval([0.1, 0], [1, 2], out=out), np.float32([0.1, 0.2]))
        with self.assertRaisesRegex(TypeError, "float32"):
            horner.polyval([0.1, 0], [1, 2], out=out, full_output=True)


class Copies(unittest.TestCase):
    """numpy reports its allocations to tracemalloc."""

    def test_polyval_allocates_its_result_alone(self):
        x, p = np.ones((400, 500)), np.ones((3, 400, 500))
        rows, out = np.ones((400, 500, 3)), np.empty_like(x)
        jobs = [
            lambda: horner.polyval([1, 2, 3], x, out=out),
            lambda: horner.polyval([1, 2, 3], x, out=x),
            lambda: horner.polyval([1, 2, 3], x.T[::2], out=out.T[::2]),
            lambda: horner.polyval(p, x, out=out),
            lambda: horner.polyval(rows, x, axis=-1, out=out),
        ]
        for job in jobs:
            self.assertLess(extra_bytes(job), x.nbytes / 20)
        self.assertAlmostEqual(extra_bytes(lambda: horner.polyval(p, x)) / x.nbytes, 1, delta=0.05)

    def test_solve_allocates_a_status_a_row(self):
        y = np.linspace(1, 2, 200_000)
        out = np.empty_like(y)
        self.assertLess(extra_bytes(lambda: horner.solve([1, 0, 1, 0], y, out=out)), 1.5 * len(y))
