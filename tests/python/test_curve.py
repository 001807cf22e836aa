"""Curves from coefficients and from numpy's series."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy import polynomial
from numpy.testing import assert_allclose, assert_array_equal

from binding import QuietTest
from horner import Curve, InputWarning, Status
from support import SOURCE

NAN = np.nan
TOLERANCE = 1e-12
SERIES = "Polynomial", "Chebyshev", "Legendre", "Hermite", "HermiteE", "Laguerre"


def type_j():
    table = np.loadtxt(SOURCE / "data/type_j.csv", delimiter=",", skiprows=1)
    return Curve(table[:, 2:], order="asc", piecewise=(table[:, 0], table[:, 1]))


class Series(QuietTest):
    def test_each_kind_agrees_with_numpy_in_and_beyond_its_domain(self):
        """Where |t| <= 2, the sizes of these terms sum to under 1000 in any of the bases."""
        for name in SERIES:
            for ends in {}, {"domain": [0.1, 0.7]}, {"domain": [9, 2], "window": [0, 0.3]}:
                series = getattr(polynomial, name)([0.5, -1, 0.25, 2, 0.3], **ends)
                curve, (low, high) = Curve(series), series.domain
                x = np.linspace(1.4 * low - 0.4 * high, 1.4 * high - 0.4 * low, 15)
                with self.subTest(name, **ends):
                    assert_allclose(curve(x), series(x), rtol=0, atol=1e-11)
                    assert_allclose(curve(x, derivative=2), series.deriv(2)(x), 1e-10, 1e-10)
                    nearest = abs(curve.roots()[:, None] - series.roots()).min(axis=0)
                    self.assertLess(nearest.max(), 1e-9 * abs(series.roots()).max())

    def test_the_inverse_stays_in_the_domain(self):
        series = polynomial.Polynomial([3, 2.5, 0.4, -0.02], domain=[0, 100])
        curve = Curve(series)
        self.assertEqual(curve.domain, (0, 100))
        assert_allclose(curve.inverse([3, 50]), [50, NAN], TOLERANCE)
        assert_allclose(curve.inverse(series(np.array([0.0, 100]))), [0, 100], atol=100 * TOLERANCE)
        assert_allclose(curve.inverse(3, interval=(200, np.inf)), 1300, TOLERANCE)
        self.assertEqual(curve.inverse(50, clamp=True), 100)
        self.assertEqual(Curve(polynomial.Polynomial([0, 2])).inverse(10), 5)
        assert_array_equal(Curve(polynomial.Chebyshev([0, 2])).inverse([1, 10]), [0.5, NAN])

    def test_complex_points_and_a_poly1d(self):
        self.assertEqual(Curve(np.poly1d([1, 0, 1]))(1j), 0)

    def test_a_conversion_that_would_lose_the_series_is_refused(self):
        with self.assertRaisesRegex(ValueError, "at most 20"):
            Curve(polynomial.Laguerre(np.ones(30)))


class Coefficients(QuietTest):
    def test_the_order_is_never_guessed(self):
        self.assertEqual(
            (Curve([1, 2, 3], order="asc")(2), Curve([1, 2, 3], order="desc")(2)), (17, 11)
        )
        with self.assertRaisesRegex(ValueError, "order is None"):
            Curve([1, 2, 3])

    def test_the_source_is_copied(self):
        given = np.array([1.0, 2])
        curve = Curve(given, order="asc")
        given[:] = 0
        self.assertEqual((curve(1), curve.inverse(3)), (3, 1))

    def test_a_batch_broadcasts_or_is_chosen_by_number(self):
        curve = Curve([[0, 2], [1, 3]], order="asc", offset=[0, 1])
        assert_array_equal(curve([[1], [2]]), [[2, 1], [4, 4]])
        assert_array_equal(curve([10, 20], key=[1, 0]), [28, 40])
        assert_array_equal(curve.inverse(4), [2, 2])
        assert_array_equal(curve.inverse([28, 40], key=[1, 0]), [10, 20])
        assert_array_equal(curve.roots(1, key=[1, 1, 0]), [[1], [1], [0.5]])

    def test_a_batch_of_series_is_inverted_in_each_domain(self):
        curve = Curve([[0, 1], [0, 1]], order="asc", basis="legendre", domain=([0, 4], [2, 8]))
        assert_array_equal(curve.inverse([[0.5], [2]]), [[1.5, 7], [NAN, NAN]])
        assert_array_equal(curve.inverse([0.5, 2], key=1), [7, NAN])

    def test_single_precision_needs_both_in_it(self):
        curve = Curve([[0, 1], [1, 1]], order="asc", breaks=[0, 1, 2], offset=[0, 1], dtype="f4")
        for call in curve, curve.inverse:
            assert_array_equal(call(np.float32([1.5])), np.float32([1.5]), strict=True)
            assert_array_equal(call([1.5]), np.float64([1.5]), strict=True)

    def test_out_masks_and_scalars_are_a_ufuncs(self):
        curve, x = type_j(), np.array([0.0, 100, 900])
        expected = curve(x)
        self.assertIs(type(curve(100)), np.float64)
        self.assertEqual(curve(np.ma.masked_equal(x, 100)).tolist(), [0, None, expected[2]])
        self.assertIs(curve(x, out=x), x)
        assert_array_equal(x, expected)


class Pieces(QuietTest):
    def test_a_thermocouple_goes_there_and_back(self):
        curve = type_j()
        x = np.random.default_rng(9).permutation([*np.linspace(-209, 1199, 300), -210, 1200])
        assert_allclose(curve.inverse(curve(x)), x, rtol=0, atol=1e-8)
        found = curve([2000, NAN, 0], full_output=True)
        assert_array_equal(found.statuses, [Status.OUT_OF_RANGE, Status.INVALID, Status.OK])
        self.assertEqual(curve.inverse(99, full_output=True).statuses, Status.OUT_OF_RANGE)

    def test_a_splines_table_without_its_offset_is_told(self):
        table = {"source": [[2, 0], [3, 2]], "order": "desc", "breaks": [0, 1, 2]}
        with self.assertWarnsRegex(InputWarning, "offset=") as caught:
            self.assertEqual(Curve(**table)(1.5), 6.5)
        self.assertEqual(caught.filename, __file__)
        self.assertEqual(Curve(**table, offset=[0, 1])(1.5), 3.5)

    def test_pieces_of_mixed_degrees_in_any_order_extrapolate_on_request(self):
        table = {"source": [[0, 0, 1], [-1]], "order": "asc", "piecewise": ([1, -3], [2, 0])}
        assert_array_equal(Curve(**table)([-9, -1, 0.5, 1.5, 3]), [NAN, -1, NAN, 2.25, NAN])
        curve = Curve(**table, extrapolate=True)
        assert_array_equal(curve([-9, 0.5, 3]), [-1, NAN, 9])
        assert_array_equal(curve.inverse([2.25, 9]), [1.5, NAN])

    def test_roots_are_as_many_as_there_are(self):
        breaks = np.arange(101.0)
        zigzag = np.outer((-1) ** np.arange(100), [-1, 2])
        curve = Curve(zigzag, order="asc", breaks=breaks, offset=breaks[:-1])
        assert_array_equal(curve.roots(), breaks[:-1] + 0.5)
        assert_array_equal(curve.roots([0, 5], interval=(0, 2)), [[0.5, 1.5], [NAN, NAN]])
        self.assertEqual(curve.roots(near=7.4), 7.5)
        self.assertEqual(curve.roots(1, full_output=True).roots.tolist(), list(range(1, 100, 2)))

    def test_a_piece_that_is_all_roots_is_told(self):
        curve = Curve([[0, 0], [-3, 2]], order="asc", breaks=[0, 1, 2])
        with self.assertWarnsRegex(InputWarning, "throughout"):
            assert_array_equal(curve.roots(), [0, 1, 1.5])
        assert_array_equal(curve.roots(interval=(1.1, 2)), [1.5])

    def test_refusals_name_their_cause(self):
        for error, words, arguments in [
            (ValueError, r"\[1, 3\] starts before", {"piecewise": ([0, 1], [2, 3])}),
            (ValueError, r"piecewise has the shape \(3,\)", {"breaks": [0, 1, 2, 3]}),
            (ValueError, "not the name of a column", {"offset": "lo"}),
            (ValueError, "key a is repeated", {"key": ["a", "a"]}),
            (ValueError, "key is missing", {"key": [1, NAN]}),
            (ValueError, "only pieces have ends", {"extrapolate": False}),
            (ValueError, "takes no order", {"source": polynomial.Chebyshev([1])}),
            (ValueError, "no coefficients", {"source": []}),
            (ValueError, "power", {"basis": "chebyshev", "lowest_power": -1}),
            (TypeError, "real coefficients", {"source": [[1j], [2]], "breaks": [0, 1, 2]}),
        ]:
            with self.subTest(words), self.assertRaisesRegex(error, words):
                Curve(**{"source": [[1, 2], [3, 4]], "order": "asc", **arguments})


class ValidRange(QuietTest):
    PT100 = 100, 0.39083, -5.775e-5

    def test_it_cuts_a_polynomial_off_and_rescales_nothing(self):
        for source, form in (self.PT100, {"order": "asc"}), (polynomial.Polynomial(self.PT100), {}):
            curve = Curve(source, valid=(0, 850), **form)
            assert_allclose(curve([100, 851]), [138.5055, NAN], TOLERANCE)
            assert_allclose(curve.inverse([138.5055, 99]), [100, NAN], TOLERANCE)
            assert_allclose(curve.roots(138.5055), [100], TOLERANCE)
            self.assertEqual(curve.domain, (0, 850))

    def test_each_row_may_have_its_own(self):
        rows, ends = [[0, 1], [0, 2]], ([0, 5], [1, 9])
        batch = Curve(rows, order="asc", valid=ends, offset=[0, 1])
        assert_array_equal(batch([[1], [6]]), [[1, NAN], [NAN, 10]])
        assert_array_equal(batch.inverse([1, 10]), [1, 6])
        keyed = Curve(rows, order="asc", valid=ends, key=["b", "a"])
        assert_array_equal(keyed([[1], [6]], key=["b", "a"]), [[1, NAN], [NAN, 12]])
        with self.assertRaisesRegex(ValueError, "low <= high"):
            Curve(rows, order="asc", valid=(1, 0))

    def test_an_inverse_goes_beyond_it_only_on_request_and_for_want_of_a_root(self):
        square = polynomial.Chebyshev([0.5, 0, 0.5], domain=[-1, 3], window=[-1, 3])
        for curve in [
            Curve([0, 0, 1], order="asc", valid=(-1, 3)),
            Curve([[0, 0, 1]] * 3, order="asc", valid=(-1, 3)),
            Curve([[0, 0, 1]] * 2, order="asc", breaks=[-1, 1, 3], extrapolate=True),
            Curve(square),
        ]:
            found = curve.inverse([4, 16, -1], extrapolate=True)
            assert_allclose(found, [2, 4, NAN], TOLERANCE)
            assert_allclose(curve.inverse([4, 16, -1]), [2, NAN, NAN], TOLERANCE)


class Descriptions(QuietTest):
    def test_coefficients_and_form_make_the_same_curve(self):
        x, rows = np.reshape([0.25, 1.5, 7], (3, 1, 1)), [[1, 2, 3], [4, 5, 6]]
        for curve, key in [
            (type_j(), None),
            (Curve(polynomial.Legendre([1, 2, 3], domain=[0.1, 9])), None),
            (Curve([rows, rows], order="desc", offset=[1, 2], lowest_power=-1), None),
            (Curve([rows, rows], order="desc", scale=[1, 2], valid=(0, [1, 2])), None),
            (Curve(rows, order="desc", key=["b", "a"], valid=(0, [1, 2])), ["a", "b"]),
            (
                Curve([[1], *rows], order="asc", piecewise=([1, 0, 0], [2, 1, 9]), key=[5, 5, 3]),
                [3, 5],
            ),
        ]:
            with self.subTest(repr(curve)):
                expected = curve(x, key=key)
                assert_array_equal(Curve(curve.coefficients, **curve.form)(x, key=key), expected)
                curve.coefficients[...] = 0
                assert_array_equal(curve(x, key=key), expected)

    def test_knots_and_coefficients(self):
        curve = Curve([[3, 2, 1], [4]], order="desc", piecewise=([2, 0], [3, 1]))
        assert_array_equal(curve.coefficients, [[4, 0, 0], [1, 2, 3]])
        assert_array_equal(curve.knots, [0, 1, 2, 3])
        self.assertEqual(Curve([1], order="asc").knots.size, 0)

    def test_reprs(self):
        for curve, words in [
            (Curve([1, 2, 3], order="asc"), "a polynomial of degree 2"),
            (type_j(), "2 polynomial pieces of degree 8, for x from -210 to 1200"),
            (
                Curve([[1], [2]], order="asc", key=[5, 6]),
                "a polynomial of degree 0 for each of 2 keys",
            ),
            (
                Curve(polynomial.Chebyshev([1, 2])),
                "a Chebyshev series of degree 1, inverted for x from -1 to 1",
            ),
        ]:
            self.assertEqual(repr(curve), f"<horner.Curve: {words}>")


class Keys(QuietTest):
    def test_keys_of_each_type_choose_their_rows(self):
        for b, a, other in ("B", "A", "Ab"), (7, 5, 6), (2**40, -3, 0), (0.5, 0.25, 1.0):
            curve = Curve([[1, 3], [0, 2]], order="asc", key=[b, a])
            for keys in [b, a] * 4, np.array([b, a] * 4, object):
                assert_array_equal(curve([10, 20] * 4, key=keys), [31, 40] * 4)
            assert_array_equal(curve.inverse([[31], [40]], key=[b, a]), [[10, 15.5], [13, 20]])
            with self.assertWarnsRegex(InputWarning, "1 row.*unknown key"):
                assert_array_equal(curve(1, key=[a, a, b, b, a, other]), [2, 2, 4, 4, 2, NAN])
            for call in curve, curve.inverse, curve.roots:
                found = call(1, key=[other, a], full_output=True)
                assert_array_equal(found.statuses, [Status.UNKNOWN_KEY, Status.OK])
        with self.assertRaisesRegex(TypeError, "needs key="):
            curve(1)

    def test_keys_in_any_layout(self):
        curve = Curve(np.arange(6.0)[:, None], order="asc")
        keys = np.arange(24).reshape(4, 6) % 6
        for view in keys.T, keys[::-1, ::2], keys[:, :1]:
            assert_array_equal(curve(np.zeros(view.shape, order="F"), key=view), view)

    def test_a_bad_function_spoils_only_its_own_rows(self):
        rows = {"piecewise": ([0, 1, 0, 1], [1, 2, 2, 3]), "key": list("aabb")}
        with self.assertWarnsRegex(InputWarning, "1 key.*for b"):
            curve = Curve([[1], [2], [3], [4]], order="asc", **rows)
        assert_array_equal(curve([0.5, 1.5, 0.5], key=list("aab")), [1, 2, NAN])


class Sharing(QuietTest):
    def test_a_curve_that_was_used_pickles_and_copies(self):
        curve, y = type_j(), np.linspace(-8, 69, 50)
        expected = curve.inverse(y)
        for twin in pickle.loads(pickle.dumps(curve)), copy.deepcopy(curve):
            assert_array_equal(twin.inverse(y), expected)

    def test_threads_share_one(self):
        curve, y = type_j(), np.linspace(-8, 69, 5000)
        with ThreadPoolExecutor(4) as pool:
            for x in pool.map(curve.inverse, [y] * 8):
                assert_array_equal(x, type_j().inverse(y))
