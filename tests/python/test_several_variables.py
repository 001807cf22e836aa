"""Multivariate against numpy, Lens against OpenCV, and Sip against astropy."""

import pickle

import numpy as np
from numpy.polynomial import polynomial
from numpy.testing import assert_allclose, assert_array_equal

from binding import QuietTest, need
from horner import AccuracyWarning, Lens, Map, Multivariate, Sip, Status

CAMERA = np.array([[900.0, 0, 640.5], [0, 905, 359.25], [0, 0, 1]])
BARREL = -0.28, 0.07, 2e-4, 2e-5, -0.004


def whole_numbers(*shape):
    """On these all arithmetic is exact, so any order of it gives the same bits."""
    return np.random.default_rng(sum(shape)).integers(-5, 6, shape).astype(float)


class Evaluation(QuietTest):
    def test_points_and_grids_are_numpys(self):
        table, cube, x, y = (whole_numbers(*shape) for shape in ((3, 4), (2, 3, 4), (5, 1), (7,)))
        p = Multivariate(table, order="asc")
        assert_array_equal(p(x, y), polynomial.polyval2d(*np.broadcast_arrays(x, y), table))
        assert_array_equal(p(np.stack([y, -y], -1)), polynomial.polyval2d(y, -y, table))
        assert_array_equal(p.grid(x, y[::-2]), polynomial.polygrid2d(x, y[::-2], table))
        assert_array_equal(Multivariate(table[::-1, ::-1], order="desc")(x, y), p(x, y))
        assert_array_equal(
            Multivariate(cube, order="asc").grid(y, x, y), polynomial.polygrid3d(y, x, y, cube)
        )
        found = p(y, 2, full_output=True)
        for axis, slope in enumerate(found.gradient):
            derived = polynomial.polyder(table, axis=axis)
            assert_array_equal(slope, polynomial.polyval2d(y, 0 * y + 2, derived))
        self.assertEqual(p(np.empty((0, 3)), 1).shape, (0, 3))

    def test_terms_may_be_named(self):
        for p in (
            Multivariate({"1": 1, "x": 2, "y": 3, "x*y": 4}),
            Multivariate({(0, 0): 1, (1, 0): 2, (0, 1): 3, (1, 1): 4}),
            Multivariate([4, 3, 2, 1], terms="S D,D,S,1", variables="S,D"),
            Multivariate(need("pandas").Series({"const": 1, "x": 2, "y": 3, "x:y": 4})),
        ):
            self.assertEqual(pickle.loads(pickle.dumps(p))(2, 3), 38)

    def test_a_batch_broadcasts_with_the_points(self):
        tables, x = whole_numbers(4, 1, 2, 3), whole_numbers(2, 1, 5)
        found = Multivariate(tables, variables=2, order="asc", offset=(1, 0), scale=(2, 1))(x, 3)
        t = (x[:, 0] - 1) / 2
        expected = [polynomial.polyval2d(t, 0 * t + 3, table[0]) for table in tables]
        assert_array_equal(found, np.moveaxis(expected, 0, 1))
        assert_array_equal(Multivariate({"x": [1, 2], "y": 1})(2, 3), [5, 7])

    def test_float32_stays_and_masks_are_kept(self):
        p = Multivariate({"x*y": 1}, dtype=np.float32)
        self.assertEqual(p(np.ones(3, np.float32), 2.0).dtype, np.float32)
        self.assertEqual(p(np.ones(3), 2.0).dtype, np.float64)
        self.assertEqual(p(2, np.ma.array([1, 2], mask=[0, 1])).tolist(), [2, None])

    def test_mistakes_and_limits_are_named(self):
        for source, arguments, naming in [
            (np.ones((2, 2)), {}, "order="),
            (np.ones((1,) * 5), {"order": "asc"}, "2 to 4"),
            (np.ones((257, 1)), {"order": "asc"}, "0 to 255"),
            ({"x*z": 1}, {}, "variables="),
            ({"x*y": 1, "y*x": 2}, {}, "same powers"),
            ({(1, 0): 1, (1, 0, 0): 1}, {}, "every variable"),
        ]:
            with self.assertRaisesRegex(ValueError, naming):
                Multivariate(source, **arguments)


class Maps(QuietTest):
    def test_a_lens_is_opencvs(self):
        cv2 = need("cv2")
        pixels = np.random.default_rng(1).uniform(0, (1280, 720), (500, 1, 2))
        patient = cv2.TERM_CRITERIA_COUNT, 200, 0
        for given in BARREL[:4], BARREL, (*BARREL, 0, 0, 0, 1e-3, -2e-4, 3e-4, 1e-4):
            vector = np.array([given])
            ideal = Lens(vector, CAMERA, ideal="normalised").undistort(pixels)
            rays = np.concatenate([ideal, np.ones((500, 1, 1))], -1)
            # Both are within 1e-12 of coordinates below 1280.
            assert_allclose(
                cv2.projectPoints(rays, np.zeros(3), np.zeros(3), CAMERA, vector)[0],
                pixels,
                0,
                3e-9,
            )
            lens = Lens(vector, CAMERA)
            undistort = getattr(cv2, "undistortPointsIter", cv2.undistortPoints)
            theirs = undistort(pixels, CAMERA, vector, R=np.eye(3), P=CAMERA, criteria=patient)
            assert_allclose(lens.undistort(pixels), theirs, 0, 3e-9)
            assert_allclose(lens.distort(theirs), pixels, 0, 3e-9)
            tables = cv2.initUndistortRectifyMap(
                CAMERA, vector, None, CAMERA, (64, 48), cv2.CV_32FC1
            )
            assert_allclose(lens.remap_tables(64, 48), tables, 2.0**-23, 1e-9)

    def test_sip_is_astropys(self):
        wcs = need("astropy.wcs")
        random = np.random.default_rng(2)
        degrees = np.add.outer(np.arange(4), np.arange(4))
        a, b = np.isin(degrees, (2, 3)) * random.normal(0, 5, (2, 4, 4)) / 2048.0**degrees
        sky = wcs.WCS(naxis=2)
        sky.wcs.crpix = 2048, 1024.5
        sky.sip = wcs.Sip(a, b, None, None, sky.wcs.crpix)
        pixels = random.uniform(0, (4096, 2048), (500, 2))
        for origin in 0, 1:
            sip = Sip(a, b, sky.wcs.crpix, origin=origin)
            focal = sky.pix2foc(pixels, origin)
            assert_allclose(sip.pixel_to_focal(pixels), focal, 0, 1e-11)
            assert_allclose(sip.focal_to_pixel(focal), pixels, 0, 1e-12 * 4096)
        with self.assertRaisesRegex(ValueError, "origin"):
            Sip(a, b, (1, 1))

    def test_rows_with_no_proof_say_so(self):
        lens = Lens((-0.25, 0, 0, 0))
        self.assertAlmostEqual(lens.region.distances[0] / (4 / 3) ** 0.5, 0.995, delta=0.005)
        u, guess = np.array([0, 0.65625, 0.8, np.nan]), (np.array([1, 1.6, -2.5, 0]), 0)
        found = lens.inverse(u, 0, guess=guess, full_output=True)
        assert_array_equal(
            found.statuses, [Status.OK, Status.OK, Status.BEYOND_FOLD, Status.INVALID]
        )
        assert_allclose(found.x, [0, (37**0.5 - 3) / 4, np.nan, np.nan], 1e-12)
        with self.assertWarnsRegex(AccuracyWarning, "1 BEYOND_FOLD"):
            lens.inverse(u, 0, guess=guess)
        self.assertAlmostEqual(
            lens.inverse(u, 0, guess=guess, anywhere=True)[0][1], 1.5, delta=2e-12
        )

    def test_a_map_pickles_and_keeps_labels(self):
        pandas, xarray, dask = need("pandas"), need("xarray"), need("dask.array")
        shear = pickle.loads(pickle.dumps(Map({"x": 2, "y^2": 0.125}, {"y": 4})))
        u = pandas.Series([2.125, 4.5], list("ab"))
        x, y = shear.inverse(u, pandas.Series([8.0, 4], list("ba")))
        assert_allclose([x["a"], x["b"], y["b"]], [1, 2, 2], 1e-12)
        image = shear(xarray.DataArray([1.0, 2], dims="i"), xarray.DataArray([0.0, 1, 2], dims="j"))
        self.assertEqual((image[0].dims, float(image[0][1, 2])), (("i", "j"), 4.5))
        lazy = shear.inverse(dask.from_array(u.to_numpy(), 1), np.array([4.0, 8]))[0]
        assert_allclose(lazy.compute(), [1, 2], 1e-12)
