"""roots takes what numpy.roots takes, and finds roots that were planted."""

import unittest

import numpy as np
from numpy.polynomial import Polynomial
from numpy.testing import assert_allclose, assert_array_equal

import horner
from horner import Status

NAN = np.nan


class LikeNumpy(unittest.TestCase):
    def test_the_same_roots_shape_and_kind(self):
        """The roots are simple and far apart, so numpy's too are within the tolerance."""
        cases = [[1, -3, 2], [1, 0, 4], [0, 0, 2, -1], [1, -1, 0, 0], [5], [], [0, 0], [1, 1j]]
        cases += [np.poly1d([1, 0, -9]), (1.0, 2, 5), np.array([2, 4], np.int8), [1 + 0j, -2]]
        for p in cases:
            with self.subTest(p=p):
                ours, theirs = horner.roots(p), np.sort(np.roots(p))
                self.assertEqual((ours.shape, ours.dtype.kind), (theirs.shape, theirs.dtype.kind))
                assert_allclose(ours, theirs, rtol=1e-12)

    def test_numbers_that_are_not_finite_raise_numpys_error(self):
        with self.assertRaises(np.linalg.LinAlgError):
            horner.roots([1, NAN, 1])

    def test_single_precision_stays_single(self):
        self.assertEqual(horner.roots(np.float32([1, 0, 2])).dtype, np.complex64)

    def test_a_series_has_its_roots_in_its_domain(self):
        p = Polynomial.fromroots([3, 4.5, 9], domain=[2, 10])
        assert_allclose(horner.roots(p), [3, 4.5, 9], rtol=1e-12)


class Batches(unittest.TestCase):
    def test_planted_roots_are_within_their_errors(self):
        random = np.random.default_rng(5)
        planted = random.integers(-3, 4, (200, 5)) + 1j * random.integers(-1, 2, (200, 5))
        found = horner.roots([np.poly(row) for row in planted], full_output=True)
        assert_array_equal(found.statuses, Status.OK)
        for row, (roots, errors, multiplicities, count, _) in zip(
            planted, zip(*found, strict=True), strict=True
        ):
            inside = abs(roots[:count, None] - row) <= errors[:count, None]
            assert_array_equal(inside.sum(axis=1), multiplicities[:count])
            assert_array_equal(inside.sum(axis=0), 1)

    def test_roots_are_repeated_and_rows_padded(self):
        p = [[1, -9, 27, -27], [0, 0, 1, 2], [0, 1, -2, 1], [0, 0, 0, 0], [1, NAN, 0, 0]]
        expected = [[3, 3, 3], [-2, NAN, NAN], [1, 1, NAN], [NAN] * 3, [NAN] * 3]
        assert_allclose(horner.roots(p), expected, rtol=1e-12)
        assert_allclose(horner.roots(np.transpose(p), axis=0, real=True), expected, rtol=1e-12)
        statuses = horner.roots(p, full_output=True).statuses
        assert_array_equal(statuses, [Status.OK] * 3 + [Status.INVALID] * 2)

    def test_batches_with_no_rows_or_no_roots(self):
        self.assertEqual(horner.roots(np.zeros((0, 4))).shape, (0, 3))
        self.assertEqual(horner.roots(np.ones((2, 3, 1))).shape, (2, 3, 0))
        assert_array_equal(horner.roots([[1], [2]], full_output=True).counts, [0, 0])


class Choices(unittest.TestCase):
    p = np.polymul(np.poly([-2, 1, 1, 5]), [1, 0, 1])

    def test_each_option_chooses_its_roots(self):
        for options, expected in [
            ({"real": True}, [-2, 1, 1, 5]),
            ({"real": True, "method": "deflation"}, [-2, 1, 1, 5]),
            ({"interval": (1, np.inf)}, [1, 1, 5]),
            ({"interval": (2, 3)}, []),
            ({"pick": "smallest"}, -2),
            ({"pick": "largest", "interval": (0, 2)}, 1),
            ({"near": 4}, 5),
            ({"near": 4, "interval": (2, 3)}, NAN),
        ]:
            with self.subTest(options):
                found = horner.roots(self.p, **options)
                self.assertEqual((found.shape, found.dtype), (np.shape(expected), np.float64))
                assert_allclose(found, expected, rtol=1e-12)

    def test_full_output_has_each_root_once(self):
        found = horner.roots(self.p, real=True, full_output=True)
        assert_array_equal(found.multiplicities, [1, 2, 1])
        self.assertTrue((abs(found.roots - [-2, 1, 5]) <= found.errors).all())

    def test_a_root_beyond_the_range_warns(self):
        with self.assertWarnsRegex(horner.AccuracyWarning, "OVERFLOW"):
            assert_array_equal(np.isnan(horner.roots([1e-300, 1e300])), [True])

    def test_refusals_name_their_cause(self):
        for words, arguments in [
            ("only one", {"pick": "largest", "near": 1}),
            ("pick is 'first'", {"pick": "first"}),
            ("method is 'qr'", {"method": "qr"}),
            ("NaN", {"near": NAN}),
        ]:
            with self.subTest(words), self.assertRaisesRegex(ValueError, words):
                horner.roots(self.p, **arguments)
