"""Lens against OpenCV's forward maps, for each model and each way of viewing it."""

import pickle
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from binding import QuietTest, need
from horner import AccuracyWarning, Lens, Map, Status, _native

CAMERA = np.array([[900.0, 0, 640.5], [0, 905, 359.25], [0, 0, 1]])
NEW_CAMERA = np.array([[700.0, 0, 600, -42], [0, 700, 380, 0], [0, 0, 1, 0]])
TURN = np.array([0.02, -0.1, 0.03])
WIDE = np.array([5.1, 3.3, 3e-4, -2e-4, 0.17, 5.4, 4.9, 0.9])
FISHEYE = np.array([-0.02, 0.01, -0.005, 0.0008])
MODELS = [
    ("plumb_bob", np.array([-0.28, 0.07, 2e-4, 2e-5, 0])),
    ("rational_polynomial", WIDE),
    ("rational", np.array([*WIDE, 1e-3, -2e-4, 3e-4, 1e-4])),
    ("equidistant", FISHEYE),
]
PIXELS = np.random.default_rng(1).uniform(0, (1280, 720), (300, 1, 2))
# A solution is within 1e-12 of coordinates below 3000, and no model here stretches by 1.5.
PIXEL_ERROR = 5e-9


def recorded_by_opencv(model, vector, ideal, camera):
    cv2 = need("cv2")
    rays = np.concatenate([ideal, np.ones_like(ideal[..., :1])], -1) @ np.linalg.inv(camera).T
    if model == "equidistant":
        return cv2.fisheye.distortPoints(rays[..., :2] / rays[..., 2:], CAMERA, vector)
    return cv2.projectPoints(rays, np.zeros(3), np.zeros(3), CAMERA, vector)[0]


class Models(QuietTest):
    def test_points_and_tables_are_opencvs(self):
        cv2 = need("cv2")
        rotation = cv2.Rodrigues(TURN)[0]
        for model, vector in MODELS:
            make_tables = (cv2.fisheye if model == "equidistant" else cv2).initUndistortRectifyMap
            for new, turn in (CAMERA, np.eye(3)), (NEW_CAMERA, np.eye(3)), (NEW_CAMERA, rotation):
                with self.subTest(model=model, new=new, turn=turn):
                    lens = Lens(vector, CAMERA, model=model, new_camera_matrix=new, rotation=turn)
                    ideal = lens.undistort(PIXELS)
                    theirs = recorded_by_opencv(model, vector, ideal, new[:, :3] @ turn)
                    assert_allclose(theirs, PIXELS, 0, PIXEL_ERROR)
                    assert_allclose(lens.distort(ideal), theirs, 0, PIXEL_ERROR)
                    tables = make_tables(CAMERA, vector, turn, new, (67, 48), cv2.CV_32FC1)
                    assert_allclose(lens.remap_tables(67, 48), tables, 2.0**-23, 1e-9)

    def test_a_view_may_be_given_to_each_call(self):
        view = {"new_camera_matrix": NEW_CAMERA.ravel(), "rotation": TURN}
        matrix = need("cv2").Rodrigues(TURN)[0]
        made = Lens(FISHEYE, CAMERA, model="fisheye", new_camera_matrix=NEW_CAMERA, rotation=matrix)
        plain = pickle.loads(pickle.dumps(Lens(FISHEYE, CAMERA.ravel(), model="fisheye")))
        ideal = made.undistort(PIXELS)
        assert_allclose(plain.undistort(PIXELS, **view), ideal, 0, PIXEL_ERROR)
        assert_allclose(plain.distort(ideal, **view), PIXELS, 0, PIXEL_ERROR)
        assert_allclose(plain.remap_tables(9, 7, **view), made.remap_tables(9, 7), 2.0**-23)
        assert_array_equal(plain.undistort(PIXELS, rotation=np.eye(3)), plain.undistort(PIXELS))
        guessed = made.undistort(PIXELS, guess=ideal, full_output=True)
        self.assertEqual(guessed.iterations.max(), 0)

    def test_a_fisheye_has_no_ideal_point_from_90_degrees_on(self):
        lens = Lens(np.zeros(4), model="fisheye")
        angles = np.array([0, 1e-200, 1, 1.57, np.pi / 2, 2, 7])
        found = lens.undistort(0, angles, full_output=True)
        assert_array_equal(found.statuses, [Status.OK] * 4 + [Status.OUT_OF_RANGE] * 3)
        self.assertTrue((abs(found.y - np.tan(angles)) <= found.errors)[:4].all())
        with self.assertWarnsRegex(AccuracyWarning, "3 OUT_OF_RANGE"):
            self.assertTrue(np.isnan(lens.undistort(0, angles)[1][4:]).all())
        turned = {"rotation": [1, 0, 0]}
        assert_allclose(lens.undistort(0, 2.0, **turned), [0, np.tan(1)], 0, 1e-12)
        assert_allclose(lens.distort(0, np.tan(1), **turned), [0, 2], 0, 1e-12)
        behind = Lens(np.zeros(4)).distort(0, 5.0, full_output=True, **turned)
        self.assertEqual((behind.statuses, np.isnan(behind.v)), (Status.OUT_OF_RANGE, True))

    def test_a_fisheye_may_be_skewed(self):
        cv2 = need("cv2")
        skewed = CAMERA + np.array([[0, 9, 0], [0, 0, 0], [0, 0, 0]])
        ideal = Lens(FISHEYE, skewed, model="fisheye", ideal="normalised").undistort(PIXELS)
        theirs = cv2.fisheye.distortPoints(ideal, CAMERA, FISHEYE, alpha=0.01)
        assert_allclose(theirs, PIXELS, 0, PIXEL_ERROR)

    def test_a_camera_info_is_read_in_each_form(self):
        rotation = np.array([[0.8, 0, 0.6], [0, 1, 0], [-0.6, 0, 0.8]])
        fields = {"D": WIDE, "K": CAMERA, "R": rotation, "P": NEW_CAMERA}
        names = "distortion_coefficients camera_matrix rectification_matrix projection_matrix"
        ros1 = {name: field.ravel().tolist() for name, field in fields.items()}
        ros1 |= {"distortion_model": "rational_polynomial", "width": 16, "height": 12}
        ros2 = {name.lower(): field for name, field in ros1.items()}
        file = {name: {"data": ros1[key]} for name, key in zip(names.split(), fields, strict=True)}
        file |= {"distortion_model": "rational_polynomial", "image_width": 16, "image_height": 12}
        lens = Lens(WIDE, CAMERA, new_camera_matrix=NEW_CAMERA, rotation=rotation)
        tables = np.array(lens.remap_tables(16, 12))
        for info in ros1, ros2, file:
            assert_array_equal(Lens(info).remap_tables(), tables)
        crop = {"x_offset": 4, "y_offset": 2, "width": 8, "height": 6}
        cropped = Lens(ros2 | {"roi": crop, "binning_x": 2, "binning_y": 2}).remap_tables()
        expected = (tables[:, 2:8:2, 4:12:2] - np.reshape([4, 2], (2, 1, 1))) / 2
        assert_allclose(cropped, expected, 2.0**-22)
        unrectified = Lens(ros1 | {"R": [0] * 9, "P": [0] * 12})
        assert_array_equal(unrectified.distort(PIXELS), Lens(WIDE, CAMERA).distort(PIXELS))

    def test_mistakes_are_named(self):
        for arguments, keywords, naming in [
            (([*WIDE, 0, 0, 0, 0, 0.1, 0],), {}, "tilted"),
            ((WIDE,), {"model": "fisheye"}, "k1, k2, k3, k4"),
            ((WIDE,), {"model": "omni"}, "plumb_bob"),
            ((WIDE, NEW_CAMERA), {}, "camera_matrix must be"),
            ((WIDE, [900, 1, 640, 0, 900, 360, 0, 0, 1]), {}, "skew"),
            ((WIDE, CAMERA), {"rotation": np.zeros(9)}, "singular"),
            ((WIDE, CAMERA), {"rotation": [np.nan, 0, 0]}, "finite"),
            ((WIDE, CAMERA), {"new_camera_matrix": CAMERA, "ideal": "normalised"}, "pixels"),
            (({"D": WIDE, "K": [0] * 9},), {}, "uncalibrated"),
            (({"K": CAMERA},), {}, "distortion_coefficients"),
            (({"D": FISHEYE, "K": CAMERA},), {}, "model="),
        ]:
            with self.subTest(naming), self.assertRaisesRegex(ValueError, naming):
                Lens(*arguments, **keywords)


class ValidArea(QuietTest):
    def test_a_bad_calibration_is_told_from_a_failed_solve(self):
        """r (1 - r^2 / 4) is at most 0.7698."""
        lens = Lens((-0.25, 0, 0, 0))
        found = lens.undistort([0.76, 0.77, 0.9, 1e300], 0, full_output=True)
        assert_array_equal(found.statuses, [Status.OK, *[Status.BEYOND_FOLD] * 3])
        hurried = lens.undistort(0.76, 0, max_iterations=1, full_output=True)
        self.assertEqual(hurried.statuses, Status.NO_CONVERGENCE)

    def test_points_past_the_fold_are_reported_and_masked(self):
        lens = Lens((-0.25, 0, 0, 0), [[20, 0, 30], [0, 20, 25], [0, 0, 1]])
        found = lens.distort([40, 60, np.nan], 25, full_output=True)
        assert_array_equal(found.statuses, [Status.OK, Status.BEYOND_FOLD, Status.INVALID])
        assert_array_equal(found.u, [39.375, 43.125, np.nan])
        radii = np.hypot(np.arange(60) - 30, np.arange(50)[:, None] - 25) / 20
        fold = (4 / 3) ** 0.5
        for image, edge in ("ideal", fold), ("recorded", fold * 2 / 3):
            mask = lens.valid_mask(60, 50, image=image)
            self.assertTrue(mask[radii < 0.993 * edge].all() and not mask[radii >= edge].any())

    def test_the_forward_map_does_not_find_the_region(self):
        with mock.patch.object(_native, "create_map", wraps=_native.create_map) as create:
            lens = Lens(WIDE, CAMERA)
            lens.distort(PIXELS)
            lens.remap_tables(4, 3)
        self.assertEqual([call.args[-1] for call in create.call_args_list], [True])

    def test_any_map_may_have_a_denominator(self):
        projective = Map({"x": 1}, {"y": 1}, denominator={"1": 1, "x": 1})
        self.assertEqual(projective(1, 3), (0.5, 1.5))
        found = projective.inverse([0.5, 2], 0.5, full_output=True)
        assert_array_equal(found.statuses, [Status.OK, Status.BEYOND_FOLD])
        assert_allclose(projective.inverse(2, 1.5, anywhere=True, guess=(-3, 0)), [-2, -1.5], 1e-12)
        for below, naming in ({"1": 0}, "denominator is 0"), ({"x^20": 1}, "add up to 20"):
            with self.assertRaisesRegex(ValueError, naming):
                Map({"x": 1}, {"y": 1}, denominator=below)
