"""Derivatives, antiderivatives, integrals and extrema, against scipy, numpy and fractions."""

import pickle
from fractions import Fraction

import numpy as np
from numpy.polynomial import Chebyshev, Legendre, Polynomial
from numpy.testing import assert_allclose, assert_array_equal

from binding import QuietTest, need
from horner import Curve, InputWarning

# The terms of every sum here are under 1e3 in size, and either side rounds under 100 times.
AGREEMENT = {"rtol": 1e-11, "atol": 1e-11}
EPSILON = np.finfo(float).eps
inf, nan = np.inf, np.nan


def powers(*ascending, **form):
    return Curve(ascending, order="asc", **form)


def exact_integral(ascending, lowest, offset, scale, a, b):
    ends = [(Fraction(x) - Fraction(offset)) / Fraction(scale) for x in (a, b)]
    terms = [(Fraction(c), k) for k, c in enumerate(ascending, lowest + 1) if c]
    return Fraction(scale) * sum(c / k * (ends[1] ** k - ends[0] ** k) for c, k in terms)


class CalculusTest(QuietTest):
    def setUp(self):
        super().setUp()
        self.random = np.random.default_rng(26)
        self.knots = np.cumsum(self.random.uniform(0.5, 1.5, 12)) - 4

    def series(self):
        for kind in Polynomial, Chebyshev, Legendre:
            for degree, domain in (0, (1, 4)), (1, (-1, 1)), (7, (0.1, 3.3)), (6, (5, 2)):
                yield kind(self.random.normal(size=degree + 1), domain)

    def splines(self):
        scipy, y = need("scipy.interpolate"), self.random.normal(size=(12, 2))
        y[-1] = y[0]
        yield scipy.CubicSpline(self.knots, y)
        yield scipy.CubicSpline(self.knots, y[:, 0], bc_type="periodic")
        yield scipy.PchipInterpolator(self.knots, y[:, 0])
        for degree in 1, 3, 7:
            yield scipy.make_interp_spline(self.knots, y[:, 1], degree)
        for kind in scipy.PPoly, scipy.BPoly:
            for knots in self.knots, self.knots[::-1]:
                yield kind(self.random.normal(size=(4, 11)), knots)


class Derivatives(CalculusTest):
    def test_series_agree_with_numpy(self):
        for series in self.series():
            curve, x = Curve(series), series.linspace(9)[0]
            for n in 0, 1, 2:
                assert_allclose(curve.derivative(n)(x), series.deriv(n)(x), **AGREEMENT)
                assert_allclose(curve.antiderivative(n)(x), series.integ(n)(x), **AGREEMENT)
            self.assertEqual(curve.derivative().domain, curve.domain)
            assert_array_equal(curve.derivative(10**9)(x), 0)

    def test_splines_agree_with_scipy(self):
        x = np.append(self.knots[:-1], np.linspace(self.knots[0] - 0.2, self.knots[-1] + 0.2, 50))
        for spline in self.splines():
            curve = Curve(spline)
            assert_allclose(curve.derivative()(x), spline.derivative()(x), **AGREEMENT)
            for n in 1, 2:
                assert_allclose(
                    curve.antiderivative(n)(x), spline.antiderivative(n)(x), **AGREEMENT
                )
            assert_array_equal(curve.derivative(-1)(x), curve.antiderivative()(x))

    def test_keys_ragged_pieces_and_gaps(self):
        rows, ends = [[1], [0, 2], [0, 0, 3], [nan], [4]], ([0, 1, 5, 0, 1], [1, 2, 6, 1, 2])
        curve = Curve(rows, order="asc", piecewise=ends, key=list("aaabb"), offset=ends[0])
        x, key = [1, 2, 3, 6, 0.5, 2], list("aaaabb")
        assert_array_equal(curve.derivative()(x, key=key), [0, 2, nan, 6, nan, 0])
        area = pickle.loads(pickle.dumps(curve.antiderivative()))
        assert_array_equal(area(x, key=key), [1, 2, nan, 3, nan, nan])

    def test_batches_keep_their_shape_and_type(self):
        rows = self.random.integers(-9, 9, (2, 3, 4))
        for dtype in np.float32, np.float64, np.complex128:
            curve = Curve(rows.astype(dtype), order="asc", offset=[1, 2, 3], scale=2)
            found = curve.derivative()(np.float32(5))
            self.assertEqual(found.dtype, dtype)
            assert_array_equal(found, curve(np.float32(5), derivative=1))

    def test_negative_powers_but_no_logarithm(self):
        curve = powers(4, 0, 3, lowest_power=-2)
        self.assertEqual((curve.derivative()(2), curve.antiderivative()(2)), (-1, 4))
        self.assertEqual(powers(4, lowest_power=3).antiderivative()(2), 16)
        for refused in (
            lambda: curve.antiderivative(2),
            lambda: curve.antiderivative().integrate(1, 2),
        ):
            self.assertRaisesRegex(ValueError, "logarithm", refused)
        self.assertRaises(TypeError, curve.derivative, 1.5)


class Integrals(CalculusTest):
    def test_splines_agree_with_scipy(self):
        a, b = self.random.uniform(self.knots[0] - 0.3, self.knots[-1] + 0.3, (2, 20))
        a[:3], b[:3] = self.knots[[0, 3, 5]], self.knots[[-1, 2, 5]]
        for spline in self.splines():
            reach = 9 if spline.extrapolate == "periodic" else 1
            expected = [spline.integrate(*ends) for ends in zip(reach * a, reach * b, strict=True)]
            assert_allclose(Curve(spline).integrate(reach * a, reach * b), expected, **AGREEMENT)

    def test_series_agree_with_numpy(self):
        for series in self.series():
            expected = series.integ()(2.5) - series.integ()(1.5)
            assert_allclose(Curve(series).integrate(1.5, 2.5), expected, **AGREEMENT)

    def test_a_short_interval_loses_nothing(self):
        """All terms are positive, so under 100 roundings of the widest floats add to the last."""
        tolerance = EPSILON + 100 * np.finfo(np.longdouble).eps
        for lowest in -4, 0, 2:
            terms = self.random.random(6) * (np.arange(6) + lowest != -1)
            curve = powers(*terms, lowest_power=lowest, offset=-0.3, scale=0.7)
            for a, b in (1e8, 1e8 + 1), (0.1, 0.1 + 1e-13), (9, 2):
                expected = float(exact_integral(terms, lowest, -0.3, 0.7, a, b))
                assert_allclose(curve.integrate(a, b), expected, tolerance)

    def test_only_the_pieces_between_the_ends_matter(self):
        heights = np.array([1e30, nan, *range(1, 20)])
        curve = Curve(heights[:, None], order="asc", breaks=np.arange(22))
        assert_array_equal(curve.integrate(2, np.arange(2, 22)), np.cumsum(np.arange(20)))
        assert_array_equal(curve.integrate([0, 0, 2, nan], [1, 3, 22, 3]), [1e30, nan, nan, nan])
        gap = Curve([[1], [2]], order="asc", piecewise=([0, 2], [1, 3]))
        assert_array_equal(gap.integrate([0, 0, 1.2, 2], [1, 3, 1.5, 3]), [1, nan, nan, 2])

    def test_improper_integrals(self):
        square = powers(1, lowest_power=-2)
        assert_array_equal(square.integrate([2, 0, -1, -1], [inf, 1, 0, 1]), [0.5, inf, inf, inf])
        assert_array_equal(powers(1, lowest_power=-3).integrate(-1, [0, 1]), [-inf, nan])
        assert_array_equal(powers(0, 1).integrate(-inf, [0, inf]), [-inf, nan])
        self.assertEqual(powers(0, 0).integrate(-inf, inf), 0)

    def test_keys_and_batches_broadcast(self):
        lines = Curve([[0, 2], [1, 0]], order="asc", key=["b", "a"])
        assert_array_equal(lines.integrate(0, 3), [3, 9])
        with self.assertWarnsRegex(InputWarning, "unknown key"):
            assert_array_equal(lines.integrate(0, [3, 4, 5], key=list("bac")), [9, 4, nan])
        batch = Curve([[0, 2], [1, 0]], order="asc")
        assert_array_equal(batch.integrate(0, [[1], [3]]), [[1, 1], [9, 3]])
        self.assertEqual(batch.integrate(0, np.empty((0, 1))).shape, (0, 2))


class Extrema(CalculusTest):
    def test_series_agree_with_numpys_stationary_points(self):
        for series in self.series():
            low, high = sorted(series.domain)
            roots = series.deriv().roots()
            x = np.sort(
                [low, high, *(t.real for t in roots if t.imag == 0 and low < t.real < high)]
            )
            y = series(x)
            expected = y.min(), x[y.argmin()], y.max(), x[y.argmax()]
            assert_allclose(Curve(series).extrema((low, high)), expected, 1e-9, 1e-9)

    def test_no_value_of_a_spline_lies_outside_and_both_are_approached(self):
        for spline in self.splines():
            curve = Curve(spline)
            for ends in self.knots[[0, -1]], (-9.1, 30.2), (0.3, 0.9):
                found = curve.extrema(ends)
                y = spline(np.linspace(*ends, 2000))
                slack = AGREEMENT["rtol"] * (1 + abs(y).max())
                self.assertTrue(np.all((found.min <= y + slack) & (y - slack <= found.max)))
                for value, x in found[:2], found[2:]:
                    beside = np.array([x - 1e-13, x, x + 1e-13])
                    there = curve(beside, key=range(np.size(x)))
                    self.assertLess(abs(there - value).min(axis=0).max(), slack)

    def test_a_tie_gives_the_smallest_x(self):
        found = Curve(Chebyshev.basis(40)).extrema()
        assert_allclose(found, (-1, -np.cos(np.pi / 40), 1, -1), 4 * EPSILON)
        zeros = Polynomial([-2, 0, 1]) ** 2 * Polynomial([-3, 1]) ** 2
        assert_allclose(Curve(zeros).extrema((-2, 4)).argmin, -(2**0.5), 1e-12)
        self.assertEqual(powers(7).extrema((1, 2)), (7, 1, 7, 1))
        for _ in range(10):
            knots = np.cumsum(self.random.uniform(0.5, 1.5, 7))
            waves = need("scipy.interpolate").PchipInterpolator(knots, [0.1, 0.7] * 3 + [0.1])
            assert_array_equal(Curve(waves).extrema()[1::2], knots[:2])

    def test_limits_at_a_jump_count_from_within_the_interval(self):
        saw = Curve([[0, 1], [-5, 1]], order="asc", breaks=[0, 1, 2])
        self.assertEqual(saw.extrema(), (-4, 1, 1, 1))
        self.assertEqual(saw.extrema((0, 1)), (0, 0, 1, 1))
        self.assertEqual(saw.extrema((1, 9)), (-4, 1, 1, 1))
        self.assertEqual(saw.extrema((1, 1)), (1, 1, 1, 1))
        assert_array_equal(saw.extrema((3, 4)), nan)
        steps = Curve(need("scipy.interpolate").make_interp_spline([0, 1, 2], [10, 20, 30], k=0))
        self.assertEqual(steps.extrema(), (10, 0, 30, 2))
        self.assertEqual(steps.extrema((1, 1.5)), (20, 1, 20, 1))

    def test_unbounded_curves(self):
        self.assertEqual(powers(0, -2, 1).extrema(), (-1, 1, inf, -inf))
        self.assertEqual(powers(0, 0, 0, -1, 0, scale=-1).extrema(), (-inf, -inf, inf, inf))
        self.assertEqual(Curve(Legendre([0, 0, -1])).extrema((0, inf)), (-inf, inf, 0.5, 0))
        hyperbola = powers(1, 0, 1, lowest_power=-1, offset=3)
        self.assertEqual(hyperbola.extrema((3, 9)), (2, 4, inf, 3))
        self.assertEqual(hyperbola.extrema((0, 3)), (-inf, 3, -2, 2))
        self.assertEqual(hyperbola.extrema((0, 9)), (-inf, 3, inf, 3))
        self.assertEqual(powers(1, lowest_power=-2).extrema((1, inf)), (0, inf, 1, 1))
        self.assertEqual(powers(1, lowest_power=2).extrema((-1, 2)), (0, 0, 4, 2))

    def test_a_periodic_spline_gives_its_first_turn_in_the_interval(self):
        wave = Curve(need("scipy.interpolate").PPoly([[1, -1], [0, 1]], [0, 1, 2], "periodic"))
        self.assertEqual(wave.extrema(), (0, 0, 1, 1))
        self.assertEqual(wave.extrema((5.5, inf)), (0, 6, 1, 7))
        self.assertEqual(wave.extrema((-2.5, -1.75)), (0, -2, 0.5, -2.5))

    def test_a_peak_between_two_floats_of_x_is_found(self):
        found = powers(0, 1, -1, offset=2.0**52).extrema((2.0**52, 2.0**52 + 1))
        self.assertEqual(found.max, 0.25)

    def test_batches_keys_and_bad_rows(self):
        batch = Curve([[0, -2, 1], [nan, 0, 1], [1, 1, 0]], order="asc")
        expected = [[-1, nan, 1], [1, nan, 0], [3, nan, 6], [3, nan, 5]]
        assert_array_equal(batch.extrema((0, [3, 4, 5])), expected)
        ends = [0, 1, 0, 1], [1, 2, 2, 3]
        with self.assertWarnsRegex(InputWarning, "only NaN"):
            keyed = Curve([[1], [2, 1], [3], [4]], order="asc", piecewise=ends, key=[7, 7, 9, 9])
        assert_array_equal(keyed.extrema().max, [4, nan])
        assert_array_equal(keyed.integrate(0, 1), [1, nan])
        self.assertEqual(keyed.extrema((0, 1.5), key=7), (1, 0, 3.5, 1.5))
        self.assertRaisesRegex(ValueError, "low end is above", batch.extrema, (1, 0))
        self.assertRaisesRegex(TypeError, "complex", powers(1j, 1).extrema)
