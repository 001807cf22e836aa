"""digits takes numbers without rounding them."""

import math
import unittest
from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.polynomial import Polynomial

import horner
from horner import ExactRoot


class Digits(unittest.TestCase):
    def test_a_square_root_matches_the_integer_one(self):
        whole = str(math.isqrt(2 * 10**2000))
        root = f"{whole[0]}.{whole[1:]}"
        expected = [ExactRoot("-" + root, 1, None), ExactRoot(root, 1, None)]
        self.assertEqual(horner.digits([1, 0, -2], 1000), expected)

    def test_wang_xiaotongs_cubic(self):
        found = horner.digits([1, "2 3/4", Fraction(121, 50), Decimal("-812591.472")])
        self.assertEqual(found, [ExactRoot("92.4", 1, Fraction(462, 5))])

    def test_text_is_decimal_and_a_float_is_binary(self):
        self.assertEqual(horner.digits([1, "-0.2", "0.01"]), [("0.1", 2, Fraction(1, 10))])
        self.assertEqual(horner.digits([1, -0.1])[0].exact, Fraction(0.1))
        self.assertEqual(horner.digits(np.float32([1, -0.1]))[0].exact, float(np.float32(0.1)))

    def test_integers_of_any_length(self):
        large = 7**9000
        self.assertTrue(horner.digits([3, -large], 0)[0].exact == Fraction(large, 3))

    def test_options(self):
        self.assertEqual(horner.digits([1, 0, -2], 3, base=60, near=1)[0].root, "1;24,51,10")
        self.assertEqual(horner.digits([1, 0, -2], 0, interval=(0, math.inf)), [("1", 1, None)])

    def test_a_series_maps_its_domain_exactly(self):
        self.assertEqual(
            horner.digits(Polynomial([1, 3], domain=[0, 10]))[0].exact, Fraction(10, 3)
        )

    def test_a_batch_has_none_for_a_bad_row(self):
        p = [[1, 0, 1], [0, 0, 0], [0, 2, -1], [1, math.nan, 1]]
        expected = [[], None, [("0.5", 1, Fraction(1, 2))], None]
        self.assertEqual(horner.digits(p), expected)
        self.assertEqual(horner.digits(np.transpose(p), axis=0), expected)
        self.assertEqual(horner.digits(np.zeros((0, 3))), [])

    def test_refusals_name_their_cause(self):
        for error, words, arguments in [
            (ValueError, "zero polynomial", {"p": [0, 0]}),
            (ValueError, "'two'", {"p": [1, "two"]}),
            (ValueError, "null character", {"p": [1, "1\0002"]}),
            (TypeError, "real numbers", {"p": [1, 1j]}),
            (TypeError, "list of coefficients", {"p": "x^2 - 2"}),
            (ValueError, "37", {"p": [1, 1], "base": 37}),
        ]:
            with self.subTest(words), self.assertRaisesRegex(error, words):
                horner.digits(**arguments)
