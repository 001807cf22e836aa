"""Curves from scipy's splines, against scipy itself."""

import subprocess
import sys

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from binding import QuietTest, need
from horner import Curve, InputWarning, Status

# Coefficients and values here are under 10 in size, and a piece is taken at most half its length
# beyond its end. Both sides then err by less than 1e3 times 10 times the unit roundoff.
AGREEMENT = {"rtol": 1e-11, "atol": 1e-11}


def points_around(knots):
    """The knots, their neighbouring floats, points between them and points beyond the ends."""
    knots = np.unique(knots)
    beyond = 1.5 * knots[[0, -1]] - 0.5 * knots[[1, -2]]
    between = 0.3 * knots[1:] + 0.7 * knots[:-1]
    neighbours = [np.nextafter(knots, side) for side in (-np.inf, np.inf)]
    return np.concatenate([knots, *neighbours, between, beyond, [np.nan]])


class SplineTest(QuietTest):
    def setUp(self):
        super().setUp()
        self.scipy = need("scipy.interpolate")
        self.random = np.random.default_rng(10)
        self.knots = np.cumsum(self.random.uniform(0.5, 1.5, 12)) - 4

    def check(self, spline, knots, derivative=0):
        x = points_around(knots)
        found, expected = Curve(spline)(x, derivative=derivative), spline(x, derivative)
        self.assertEqual(found.shape, expected.shape)
        assert_allclose(found, expected, **AGREEMENT)


class Values(SplineTest):
    def test_pieces_that_jump_agree_at_every_knot_and_beyond(self):
        for kind in self.scipy.PPoly, self.scipy.BPoly:
            for knots in self.knots, self.knots[::-1]:
                for extrapolate in True, False:
                    for degree in 0, 3, 7:
                        spline = kind(self.random.normal(size=(degree + 1, 11)), knots, extrapolate)
                        with self.subTest(kind, degree=degree, rises=knots[0] < knots[1]):
                            self.check(spline, knots)
                            self.check(spline, knots, derivative=1)

    def test_a_bernstein_form_of_high_degree_loses_nothing(self):
        spline = self.scipy.BPoly(self.random.normal(size=(41, 11)), self.knots, False)
        self.check(spline, self.knots)

    def test_b_splines_with_repeated_knots(self):
        for degree in 0, 1, 3, 7:
            knots = np.sort([*self.knots, *self.knots[[0, 5, -1]].repeat(degree)])
            for extrapolate in True, False:
                weights = self.random.normal(size=len(knots) - degree - 1)
                spline = self.scipy.BSpline(knots, weights, degree, extrapolate)
                with self.subTest(degree=degree, extrapolate=extrapolate):
                    self.check(spline, knots)
                    self.check(self.scipy.PPoly.from_spline(spline, extrapolate), knots)

    def test_steps_of_no_length_hold_at_the_ends_and_beyond(self):
        steps = Curve(self.scipy.make_interp_spline([0, 1, 2, 3], [10, 20, 30, 40], k=0))
        assert_array_equal(steps([0, 2.5, 3, 4]), [10, 30, 40, 40])
        for repeats in [0], [-1], [0, 0, 5, 5, -1, -1]:
            knots = np.sort([*self.knots, *self.knots[repeats]])
            heights = self.random.normal(size=len(knots) - 1)
            for extrapolate in True, False:
                self.check(self.scipy.BSpline(knots, heights, 0, extrapolate), knots)
                for kind in self.scipy.PPoly, self.scipy.BPoly:
                    for breaks in knots, knots[::-1]:
                        self.check(kind([heights], breaks, extrapolate), knots)

    def test_a_b_spline_that_is_zero_everywhere_adds_nothing_at_the_last_knot(self):
        steps = self.scipy.make_interp_spline([0, 1, 2, 3], [10, 20, 30, 40], k=0)
        self.assertEqual(Curve(steps.antiderivative())(3), 60)

    def test_ranges_that_overlap_slightly_meet_with_a_warning(self):
        ends = [59999, 60000], [60000 + 3e-11, 60001]
        with self.assertWarnsRegex(InputWarning, "overlap at 1 knot"):
            curve = Curve([[1], [2]], order="asc", piecewise=ends)
        assert_array_equal(curve([60000, ends[1][0], 60000 + 1e-10]), [1, 1, 2])
        with self.assertRaisesRegex(ValueError, "before the previous"):
            Curve([[1], [2]], order="asc", piecewise=([0, 1], [1.000002, 2]))

    def test_the_usual_interpolators(self):
        y = self.random.normal(size=12)
        for name in "CubicSpline", "PchipInterpolator", "Akima1DInterpolator", "make_interp_spline":
            with self.subTest(name):
                self.check(getattr(self.scipy, name)(self.knots, y), self.knots)
                self.check(getattr(self.scipy, name)(self.knots, y), self.knots, derivative=2)

    def test_periodic_splines(self):
        y = np.append(self.random.normal(size=11), 0)
        y[0] = 0
        x = self.random.uniform(-50, 50, 200)
        for make in self.scipy.CubicSpline, self.scipy.make_interp_spline:
            spline = make(self.knots, y, bc_type="periodic")
            assert_allclose(Curve(spline)(x), spline(x), **AGREEMENT)

    def test_values_with_axes_of_their_own(self):
        for make in self.scipy.CubicSpline, self.scipy.make_interp_spline:
            for axis in 0, 1, 2:
                y = np.moveaxis(self.random.normal(size=(12, 2, 3)), 0, axis)
                spline = make(self.knots, y, axis=axis)
                self.check(spline, self.knots)
                for x in 0.5, np.ones((4, 5)):
                    self.assertEqual(Curve(spline)(x).shape, spline(x).shape)

    def test_components_have_the_bits_of_their_keys_in_every_layout(self):
        curve = Curve(self.scipy.CubicSpline(self.knots, self.random.normal(size=(12, 3))))
        image = np.linspace(-4, 9, 3000).reshape(30, 100)
        for x in image, image.T, image[:, 7:60], (image * 9).astype(np.int16), image[:0], 0.5:
            for order in 0, 1:
                each = [curve(x, key=key, derivative=order) for key in range(3)]
                assert_array_equal(curve(x, derivative=order), np.stack(each, axis=-1))
        for out in np.empty((30, 100, 3)), np.empty((3, 100, 30)).T:
            self.assertIs(curve(image, out=out), out)
            assert_array_equal(out, curve(image))
        masked = curve(np.ma.masked_equal([1, 2], 2), derivative=1)
        assert_array_equal(masked.mask, [[False] * 3, [True] * 3])

    def test_scipy_is_not_imported(self):
        code = (
            "import horner, sys; horner.Curve([1], order='asc')(1); print('scipy' in sys.modules)"
        )
        self.assertEqual(subprocess.check_output([sys.executable, "-B", "-c", code]), b"False\n")

    def test_what_is_not_a_real_spline_is_refused(self):
        with self.assertRaisesRegex(TypeError, "complex"):
            Curve(self.scipy.CubicSpline(self.knots, 1j * self.knots))
        with self.assertRaisesRegex(TypeError, "not a PPoly"):
            Curve(self.scipy.interp1d(self.knots, self.knots))


class Inverses(SplineTest):
    def test_knots_come_back_from_their_own_values_and_nothing_beyond_them(self):
        makers = [
            self.scipy.PchipInterpolator,
            self.scipy.CubicSpline,
            self.scipy.make_interp_spline,
            lambda x, y: self.scipy.BPoly.from_power_basis(self.scipy.CubicSpline(x, y)),
        ]
        for make in makers * 10:
            knots = np.cumsum(self.random.uniform(0.5, 1.5, 30)) - 9
            y = self.random.choice([-1, 1]) * (knots + 0.3 * np.sin(knots) + self.random.normal())
            spline = make(knots, y)
            curve = Curve(spline)
            for values in y, spline(knots), curve(knots):
                found = curve.inverse(values, full_output=True)
                self.assertLessEqual(set(found.statuses), {Status.OK, Status.CLAMPED})
                assert_allclose(found.x, knots, **AGREEMENT)
            assert_array_equal(curve.inverse([y.min() - 1e-9, y.max() + 1e-9]), np.nan)

    def test_a_real_jump_is_not_clamped(self):
        curve = Curve(self.scipy.PPoly([[1, 1], [0, 2]], [0, 1, 2]))
        assert_array_equal(curve.inverse([0.5, 1.5, 2.5]), [0.5, np.nan, 1.5])

    def test_roots_are_scipys(self):
        for extrapolate in True, False:
            spline = self.scipy.CubicSpline(
                self.knots, self.random.normal(size=12), extrapolate=extrapolate
            )
            for y in 0, 0.3:
                assert_allclose(Curve(spline).roots(y), np.sort(spline.solve(y)), 1e-9)
