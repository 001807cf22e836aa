"""A camera's calibration, read from the forms in which OpenCV and ROS keep it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array
from ._terms import real_numbers

_PINHOLE_MODELS = "brown-conrady", "plumb_bob", "rational", "rational_polynomial"
_FISHEYE_MODELS = "fisheye", "equidistant"

# The lengths of OpenCV's vector: k1 k2 p1 p2 [k3 [k4 k5 k6 [s1 s2 s3 s4 [tau_x tau_y]]]].
_OPENCV_LENGTHS = 4, 5, 8, 12, 14


@dataclass(frozen=True)
class Calibration:
    is_fisheye: bool
    coefficients: tuple[float, ...]  # a fisheye's four, or OpenCV's first twelve
    camera_matrix: Array
    new_camera_matrix: Array | None  # None if ideal points are normalised
    rotation: Array
    size: tuple[int, int] | None = None


def _finite(name: str, given: Any) -> Array:
    """ROS's YAML files hold a matrix as its rows, cols and data."""
    array = real_numbers(name, given["data"] if isinstance(given, Mapping) else given).astype(float)
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite")
    return array


def _read_coefficients(given: Any, is_fisheye: bool) -> tuple[float, ...]:
    vector = _finite("coefficients", given)
    is_vector = vector.size in vector.shape
    if is_fisheye:
        # Some of ROS's drivers pad every model's vector with zeros.
        if not is_vector or vector.size < 4 or vector.ravel()[4:].any():
            raise ValueError(
                f"a fisheye's coefficients are (k1, k2, k3, k4), not of the shape {vector.shape}"
            )
        return tuple(vector.ravel()[:4].tolist())
    if not is_vector or vector.size not in _OPENCV_LENGTHS:
        raise ValueError(
            "coefficients are (k1, k2, p1, p2[, k3[, k4, k5, k6[, s1, s2, s3, s4]]]), "
            f"not of the shape {vector.shape}"
        )
    padded = [*vector.ravel().tolist(), *[0.0] * (_OPENCV_LENGTHS[-1] - vector.size)]
    if any(padded[12:]):
        raise ValueError("tau_x and tau_y make this OpenCV's tilted model, which is not taken")
    return tuple(padded[:12])


def read_camera_matrix(name: str, given: ArrayLike, is_projection: bool = False) -> Array:
    """A projection may have a fourth column, a stereo baseline, which moves no direction."""
    matrix = _finite(name, given)
    if matrix.shape in ((9,), (3, 3), *([(12,), (3, 4)] if is_projection else [])):
        matrix = matrix.reshape(3, -1)[:, :3]
    if matrix.shape != (3, 3) or matrix[1, 0] or list(matrix[2]) != [0, 0, 1]:
        raise ValueError(
            f"{name} must be [[fx, 0, cx], [0, fy, cy], [0, 0, 1]], or that as 9 numbers"
        )
    if not (matrix[0, 0] and matrix[1, 1]):
        raise ValueError(f"a focal length of {name} is 0")
    return matrix


def read_rotation(given: ArrayLike) -> Array:
    """From a matrix, or by Rodrigues's formula from the axis times the angle."""
    array = _finite("rotation", given)
    if array.shape in ((9,), (3, 3)):
        if np.linalg.matrix_rank(array.reshape(3, 3)) < 3:
            raise ValueError("rotation is a singular matrix")
        return array.reshape(3, 3)
    if array.size != 3:
        raise ValueError(f"rotation is 3 x 3, or a vector of 3, not of the shape {array.shape}")
    cross, angle = np.cross(np.eye(3), array.ravel()), np.linalg.norm(array)
    turned = np.sinc(angle / np.pi) * cross + np.sinc(angle / (2 * np.pi)) ** 2 / 2 * cross @ cross
    matrix: Array = np.eye(3) + turned
    return matrix


def _field(info: Mapping[str, Any], *names: str) -> Any:
    return next((info[name] for name in names if info.get(name) is not None), None)


def _matrix_field(info: Mapping[str, Any], letter: str, name: str) -> Array | None:
    """By its name in ROS 1, ROS 2 or the YAML file. ROS fills one that is not known with zeros."""
    given = _field(info, letter, letter.lower(), name)
    matrix = None if given is None else _finite(name, given)
    return matrix if matrix is not None and matrix.any() else None


def _as_delivered(lens: Calibration, info: Mapping[str, Any]) -> Calibration:
    """The matrices are of the whole sensor, but the images may be cropped, and then binned."""
    crop = info.get("roi") or {}
    bins = [info.get(name) or 1 for name in ("binning_x", "binning_y")]
    shift = [[1, 0, -crop.get("x_offset", 0)], [0, 1, -crop.get("y_offset", 0)], [0, 0, 1]]
    change = np.array(shift) / np.array([*bins, 1])[:, None]
    width, height = (crop.get(n) or _field(info, n, f"image_{n}") for n in ("width", "height"))
    return replace(
        lens,
        camera_matrix=change @ lens.camera_matrix,
        new_camera_matrix=change @ np.asarray(lens.new_camera_matrix),
        size=(width // bins[0], height // bins[1]) if width and height else None,
    )


def _from_camera_info(info: Mapping[str, Any], model: str | None) -> Calibration:
    camera_matrix = _matrix_field(info, "K", "camera_matrix")
    if camera_matrix is None:
        raise ValueError(
            "the camera_info has no K, k or camera_matrix, or it is all 0: uncalibrated"
        )
    if _field(info, "D", "d", "distortion_coefficients") is None:
        raise ValueError("the camera_info has no D, d or distortion_coefficients")
    given = _matrix_field(info, "D", "distortion_coefficients")
    model = model or info.get("distortion_model") or None
    if model is None and given is not None and given.size == 4:
        raise ValueError(
            "the camera_info has no distortion_model, and four coefficients may be a fisheye's; "
            "give model="
        )
    lens = read_calibration(np.zeros(4) if given is None else given, camera_matrix, model)
    if (rotation := _matrix_field(info, "R", "rectification_matrix")) is not None:
        lens = replace(lens, rotation=read_rotation(rotation))
    if (projection := _matrix_field(info, "P", "projection_matrix")) is not None:
        lens = replace(lens, new_camera_matrix=read_camera_matrix("P", projection, True))
    return _as_delivered(lens, info)


def read_calibration(
    coefficients: ArrayLike | Mapping[str, Any], camera_matrix: ArrayLike | None, model: str | None
) -> Calibration:
    """The ideal camera is the real one, unless a camera_info has another."""
    if isinstance(coefficients, Mapping) and "data" not in coefficients:
        if camera_matrix is not None:
            raise ValueError("a camera_info has its own camera_matrix")
        return _from_camera_info(coefficients, model)
    if model not in (None, *_PINHOLE_MODELS, *_FISHEYE_MODELS):
        names = ", ".join(f'"{name}"' for name in (*_PINHOLE_MODELS, *_FISHEYE_MODELS))
        raise ValueError(f"model is {model!r}; it may be {names}")
    is_fisheye = model in _FISHEYE_MODELS
    matrix = None if camera_matrix is None else read_camera_matrix("camera_matrix", camera_matrix)
    if matrix is not None and matrix[0, 1] and not is_fisheye:
        raise ValueError("camera_matrix has a skew, which only the fisheye model has")
    vector = _read_coefficients(coefficients, is_fisheye)
    return Calibration(
        is_fisheye, vector, np.eye(3) if matrix is None else matrix, matrix, np.eye(3)
    )
