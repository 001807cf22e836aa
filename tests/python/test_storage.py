"""Points of any type and layout give the bits of their packed twins, and are never copied whole."""

import itertools
import tracemalloc
import unittest
import warnings

import numpy as np
from numpy.testing import assert_array_equal

import horner

REAL_TYPES = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8"]


def any_bits(random, code, count):
    """Every kind of value that the type has: its extremes, NaN, infinities and subnormals."""
    dtype = np.dtype(code)
    return random.integers(0, 256, count * dtype.itemsize, np.uint8).view(dtype)


def views(random, image):
    """Of an array with three axes."""
    yield image
    yield image[1:-1, 2:-3]
    yield image[..., :3]
    yield image[::-1, ::2, ::-1]
    yield image[1:, 1:].T
    yield np.moveaxis(image, -1, 0)
    yield np.broadcast_to(image[:1, :, :1], image.shape)
    yield image.reshape(2, 3, 5, 7, 10, 2, 2)[:, 1:, 1:, 1:, 1:, ::-1]
    records = np.zeros(image.shape, [("flag", "u1"), ("x", image.dtype)])
    records["x"] = image
    yield records["x"]
    yield image[tuple(slice(random.integers(n), None, random.integers(1, 4)) for n in image.shape)]


def assert_same_bits(found, expected):
    assert_array_equal(found, expected, strict=True)
    assert found.tobytes() == expected.tobytes()


class Numbers(unittest.TestCase):
    def test_each_type_is_read_as_numpy_converts_it(self):
        random = np.random.default_rng(1)
        for order, code, real in itertools.product("<>", [*REAL_TYPES, "c8", "c16"], "fd"):
            x = any_bits(random, order + code, 5003)
            identity = np.array([1, 0], real)
            for points in x, x[::-3]:
                with self.subTest(order + code, real=real), np.errstate(invalid="ignore"):
                    twin = points.astype(np.result_type(identity, points))
                    assert_same_bits(
                        horner.polyval(identity, points), horner.polyval(identity, twin)
                    )

    def test_every_half_precision_number(self):
        x = np.arange(2**16, dtype=np.uint16).view(np.float16)
        x = x[np.isfinite(x)]
        assert_array_equal(horner.polyval([1.0, 0.0], x), x.astype(float), strict=True)

    def test_types_that_the_library_does_not_read(self):
        for x in np.array([True, False]), np.array([1, 0], np.longdouble):
            assert_array_equal(horner.polyval([2.0, 1.0], x), [3.0, 1.0], strict=True)


class Layouts(unittest.TestCase):
    def test_polyval_in_each_layout(self):
        random = np.random.default_rng(2)
        for code in "u2", ">f8", "f8", "c8":
            image = random.uniform(0, 200, (30, 70, 4)).astype(code)
            for x in views(random, image):
                twin = np.array(x, np.result_type(x, float), order="C")
                for shape in (
                    (),
                    x.shape[-1:],
                    x.shape,
                    (2,) + (1,) * x.ndim,
                    (len(x),) + (1,) * (x.ndim - 1),
                ):
                    p = random.integers(-9, 9, (3, *shape)).astype(float)
                    found = horner.polyval(p, x, axis=0)
                    assert_same_bits(found, horner.polyval(p, twin, axis=0))
                    if code == "u2":  # all is exact
                        assert_array_equal(found, np.polyval(p, twin))

    def test_each_operation_and_backend(self):
        x = np.random.default_rng(3).uniform(0, 9, (40, 130)).astype(">f4")[1:, 3:]
        x[5, 5:8] = np.nan, np.inf, 0
        twin = x.astype(float)
        p = [1.0, -3.0, 0.5, 0.1]
        curve = horner.Curve([[1.0, 0, 0], [0, 4, -4]], breaks=[0, 2, 10], order="desc")
        calls = [
            lambda x: horner.polyval(p, x, full_output=True, derivatives=2),
            lambda x: horner.polyval(p, x, full_output=True),
            lambda x: [horner.polyval(p, x, accuracy="rounded")],
            lambda x: [horner.polyval(p, x, backend="reference")],
            lambda x: [horner.polyval(np.polynomial.Chebyshev(p, [0, 9]), x)],
            lambda x: horner.solve(p, x, full_output=True),
            lambda x: horner.roots(p, x[:9], full_output=True),
            lambda x: [curve(x), curve.inverse(x), curve.roots(x[:9])],
        ]
        for call in calls:
            with warnings.catch_warnings(record=True) as said:
                warnings.simplefilter("always")
                found = call(x)
                count = len(said)
                expected = call(twin)
            messages = [str(warning.message) for warning in said]
            self.assertEqual(messages[:count], messages[count:])
            for one, other in zip(found, expected, strict=True):
                assert_array_equal(one, other, strict=True)

    def test_solvers_with_a_polynomial_for_each_line(self):
        random = np.random.default_rng(5)
        for lines, width in (50, 3), (7, 40):
            slopes = 2.0 ** random.integers(-3, 4, (lines, 1))
            p = np.stack([slopes, 0 * slopes], axis=-1)
            y = random.integers(1, 99, (lines, width + 1), np.uint8)[:, 1:]
            assert_array_equal(horner.solve(p, y, axis=-1), y / slopes)
            assert_array_equal(horner.roots(p, y, real=True)[..., 0], y / slopes)

    def test_a_result_follows_a_transposed_crop(self):
        x = np.ones((30, 40), np.uint16, order="F")[2:-2, 1:]
        self.assertTrue(horner.polyval([2.0, 1.0], x).flags.f_contiguous)

    def test_out_may_lie_over_points_of_another_type(self):
        out = np.zeros(6000)
        x = out.view(np.uint16)[:6000]
        x[:] = np.arange(6000)
        horner.polyval([2.0, 1.0], x, out=out)
        assert_array_equal(out, 2 * np.arange(6000) + 1)

    def test_points_are_not_copied(self):
        image = np.ones((400, 500))
        for x in image.astype("u2"), image.astype(">f8"), image.astype("f4")[1:, 1:]:
            out = np.empty(x.shape)
            for call in horner.polyval, horner.solve:
                tracemalloc.start()
                call([1.0, 0.0, 1.0, 0.0], x, out=out)
                peak = tracemalloc.get_traced_memory()[1]
                tracemalloc.stop()
                self.assertLess(peak, 1.5 * x.size)  # solve has a status a row


class Channels(unittest.TestCase):
    def test_each_channel_has_the_bits_of_its_own_call(self):
        random = np.random.default_rng(4)
        for channels, code in itertools.product(
            [2, 3, 7, 8, 16, 50, 128], ["f8", "f4", "u1", "c16"]
        ):
            x = random.uniform(0, 3, (1601, channels)).astype(code)
            p = random.standard_normal((4, channels)).astype("f4")
            offsets = random.standard_normal(channels).astype("f4")
            for options in {}, {"full_output": True, "derivatives": 1}, {"offset": offsets}:
                if code == "c16" and "offset" in options:
                    continue  # that is exact arithmetic, and slow
                found = horner.polyval(p, x, **options)
                for i in 0, channels - 1:
                    own = (
                        {**options, "offset": offsets[i : i + 1]}
                        if "offset" in options
                        else options
                    )
                    expected = horner.polyval(p[:, i], x[:, i], **own)
                    if "full_output" in options:
                        for one, other in zip(found, expected, strict=True):
                            assert_same_bits(one[:, i], other)
                    else:
                        assert_same_bits(found[:, i], expected)

    def test_in_place(self):
        x = np.arange(30003.0).reshape(-1, 3)
        expected = x * [1, 2, 3] + [4, 5, 6]
        assert_array_equal(horner.polyval([[1, 2, 3], [4, 5, 6]], x, out=x), expected)


class PackedTiles(unittest.TestCase):
    def test_special_numbers_have_the_bits_of_the_reference(self):
        random = np.random.default_rng(6)
        special = [0.0, -0.0, np.inf, -np.inf, -np.nan, 1e-40, 1e38, -1e38, 1.5, -0.5]
        for real, count, _ in itertools.product("fd", range(1, 8), range(8)):
            p = random.choice(special + [0.0, 2.0] * 5, count).astype(real)
            x = random.uniform(-2, 2, 700).astype(real)
            x[random.integers(0, 250, 30)] = random.choice(special, 30)
            assert_same_bits(horner.polyval(p, x), horner.polyval(p, x, backend="reference"))
