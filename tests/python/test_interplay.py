"""What other libraries hand to horner is read as they mean it, or else draws a warning."""

import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import horner
from binding import QuietTest, need
from horner import Curve, DeviceWarning, InputWarning, Lens, Multivariate
from support import SOURCE

# As in test_splines.py: sizes are under 10, and both sides err by under 1e4 unit roundoffs.
AGREEMENT = {"rtol": 1e-11, "atol": 1e-11}
LINE = Curve([1, 2], order="asc")
BENT = Curve([[0, 2], [2, 4]], order="asc", breaks=[0, 1, 9], offset=[0, 1])
PRODUCT = Multivariate({"x*y": 1})
CALLS = [
    LINE,
    BENT,
    BENT.inverse,
    lambda x: horner.polyval([2, 1], x),
    lambda y: horner.solve([2, 1], y),
    lambda x: PRODUCT(x, 2.0),
    lambda x: Lens([0.01, 0, 0, 0]).inverse(x, 0.5)[0],
]


class Astropy(QuietTest):
    def test_a_mask_is_kept(self):
        masked = need("astropy.utils.masked").Masked
        x = masked(np.array([0.5, 2, 3]), [False, True, False])
        for call in CALLS:
            found = call(x)
            self.assertIsInstance(found, masked)
            assert_array_equal(found.mask, x.mask)
            assert_array_equal(found.unmasked[::2], call(x.unmasked)[::2])
        self.assertTrue(np.isnan(horner.roots([2, 1], x)[1, 0]))
        self.assertTrue(LINE(x[1]).mask)

    def test_a_unit_is_not_dropped_in_silence(self):
        units = need("astropy.units")
        for call in [
            *CALLS,
            lambda p: Curve(p, order="asc"),
            lambda ends: Curve([[1, 2]], order="asc", breaks=ends),
            lambda x: LINE.inverse(1, near=x[0]),
            lambda y: horner.solve([2, 1], y, exact=True),
        ]:
            with self.assertWarnsRegex(InputWarning, "km, is dropped") as caught:
                call([0.5, 1] * units.km)
            self.assertEqual((len(caught.warnings), caught.filename), (1, __file__))
        self.assertEqual(LINE(2 * units.one), 5)


class Fitpack(QuietTest):
    def setUp(self):
        super().setUp()
        self.scipy = need("scipy.interpolate")
        self.x = np.arange(8.0)
        self.y = np.sin(self.x)
        self.points = np.array([-0.5, *self.x, 2.5, 7.5])

    def test_a_tuple_is_a_spline(self):
        tuples = [self.scipy.splrep(self.x, self.y, k=k) for k in (1, 3, 5)]
        tuples += [self.scipy.splder(tuples[1], 3), self.scipy.splantider(tuples[1])]
        tuples.append(self.scipy.splrep(self.x, [*self.y[:-1], 0], per=True))
        tuples.append(self.scipy.splprep([self.y, self.x], u=self.x, s=0)[0])
        for tck in tuples:
            assert_allclose(
                Curve(tck)(self.points), self.scipy.splev(self.points, tck), **AGREEMENT
            )
        spline = self.scipy.make_interp_spline(self.x, np.outer(self.y, [1, 2, 3]))
        assert_allclose(Curve(spline.tck)(self.points), spline(self.points), **AGREEMENT)

    def test_elsewhere_it_draws_a_warning(self):
        tck = self.scipy.splrep(self.x, self.y)
        for call in [
            lambda: horner.polyval(tck, 1),
            lambda: horner.solve(tck, 1, pick="largest"),
            lambda: horner.roots(tck),
            lambda: Curve(tck, order="desc"),
        ]:
            with self.assertWarnsRegex(InputWarning, r"\(t, c, k\).*Curve"):
                call()
        assert_array_equal(horner.polyval((self.x, self.x + 1, 1), 1), 2 * self.x + 2)

    def test_a_univariate_spline_keeps_its_way_beyond_the_ends(self):
        for ext in 0, 1, 3:
            spline = self.scipy.InterpolatedUnivariateSpline(self.x, self.y + 2, ext=ext)
            assert_allclose(Curve(spline)(self.points), spline(self.points), **AGREEMENT)
            self.assertTrue(np.isnan(Curve(spline, extrapolate=False)(9)))
        self.assertTrue(np.isnan(Curve(self.scipy.UnivariateSpline(self.x, self.y, ext=2))(9)))

    def test_a_periodic_spline_of_no_values_or_at_no_points(self):
        for values in np.zeros(8), np.zeros((8, 0)):
            spline = self.scipy.CubicSpline(self.x, values, bc_type="periodic")
            for x in [], [1.0]:
                self.assertEqual(Curve(spline)(x).shape, spline(x).shape)
            self.assertIn("periodic", repr(Curve(spline)))


class XarrayFit(QuietTest):
    def setUp(self):
        super().setUp()
        self.xarray = need("xarray")
        values = np.random.default_rng(3).normal(size=(5, 3))
        self.data = self.xarray.DataArray(values, {"t": np.linspace(0, 1, 5), "id": list("abc")})
        self.fit = self.data.polyfit("t", 2, full=True)

    def test_powers_and_the_batch_go_by_name(self):
        terms, t = self.fit.polyfit_coefficients, self.data.t
        for source in self.fit, terms, terms.T, terms.sortby("degree"), terms.sel(degree=[0, 2]):
            expected = self.xarray.polyval(t, getattr(source, "polyfit_coefficients", source))
            self.xarray.testing.assert_allclose(
                pickle.loads(pickle.dumps(Curve(source)))(t), expected, **AGREEMENT
            )
        x = self.data.sel(id=["c", "a"]).T
        expected = self.xarray.polyval(x, terms.sel(id=x.id)).transpose(*x.dims)
        self.xarray.testing.assert_allclose(Curve(terms, order="desc")(x), expected, **AGREEMENT)
        assert_array_equal(Curve(terms)(0), terms.sel(degree=0))

    def test_the_older_functions_say_when_position_is_wrong(self):
        terms = self.fit.polyfit_coefficients
        with self.assertWarnsRegex(InputWarning, "Curve"):
            horner.roots(terms)
        assert_array_equal(horner.roots(terms, axis=0), horner.roots(terms.T))


class OnlyDLPack:
    def __init__(self, array, device=1):
        self.array, self.device = array, device

    def __dlpack__(self, **options):
        return self.array.__dlpack__(**options)

    def __dlpack_device__(self):
        return self.device, 0


class DLPack(QuietTest):
    def test_an_array_in_host_memory_is_read(self):
        for x in np.array([0.5, 2]), np.float32([0.5, 2]):
            for call in *CALLS, horner.roots, lambda p: Curve(p, order="asc")(1):
                assert_array_equal(call(OnlyDLPack(x)), call(x), strict=True)
        rows = Curve([[1], [2]], order="asc")
        assert_array_equal(rows(0, key=OnlyDLPack(np.array([1, 0]))), [2, 1])
        ends = OnlyDLPack(np.array([0.0, -9])), OnlyDLPack(np.array([9.0, 0]))
        assert_array_equal(horner.solve([1, 0, 0], 4, interval=ends), [2, -2])

    def test_one_on_a_device_is_refused(self):
        with self.assertRaisesRegex(TypeError, "(?i)copy .* to the (CPU|host)"):
            LINE(OnlyDLPack(np.ones(2), device=2))


class Notes(QuietTest):
    def test_a_square_array_needs_its_axis(self):
        square = np.array([[1.0, 2], [3, 4]])
        for call in horner.polyval, horner.solve:
            for p in square, square.tolist(), list(square):
                with self.assertWarnsRegex(InputWarning, "square.*axis="):
                    assert_array_equal(call(p, 1), call(p, 1, axis=0))
            for p in square[:, :1], square[:1, :1], [1, square[0]], [square[0], 1]:
                call(p, 9)

    def test_pieces_that_are_series_need_their_domain(self):
        table = {"source": [[1, 2], [3, 4]], "order": "asc", "basis": "chebyshev"}
        with self.assertWarnsRegex(InputWarning, "domain="):
            Curve(**table, breaks=[0, 10, 20])
        Curve(**table, breaks=[0, 10, 20], domain=([0, 10], [10, 20]))
        Curve(**table, breaks=[-1, 0.5, 1])

    def test_a_missing_device_is_told_in_every_call(self):
        for call in LINE, BENT.inverse, lambda x, device: PRODUCT(x, x, device=device):
            with self.assertWarnsRegex(DeviceWarning, "finished on the CPU") as caught:
                self.assertEqual(call(1.0, device="no such device"), call(1.0, device=None))
            self.assertEqual(caught.filename, __file__)
        self.assertRaises(DeviceWarning, LINE, 1.0, device="no such device")


class Packaging(QuietTest):
    def test_no_macro_returns_a_singleton_without_a_reference(self):
        """Python 3.12's headers leave the reference out, which 3.10 and 3.11 still count."""
        sources = list((SOURCE / "host/python/native").iterdir())
        self.assertTrue(sources)
        self.assertEqual([path.name for path in sources if "Py_RETURN_" in path.read_text()], [])

    def test_the_wheel_refuses_flint_3_at_once(self):
        check = sys.executable, "-B", SOURCE / "host/python/wheel/build.py", "--check"
        for major, status in (2, 0), (3, 1):
            with tempfile.TemporaryDirectory() as folder:
                Path(folder, "flint").mkdir()
                Path(folder, "flint/flint.h").write_text(f"#define __FLINT_VERSION {major}\n")
                environment = os.environ | {"CPATH": folder}
                done = subprocess.run(
                    check, env=environment, capture_output=True, text=True, check=False
                )
            self.assertEqual(done.returncode, status, done.stderr)
        self.assertRegex(done.stderr, "(?s)has FLINT 3.*pip install")
