"""The lenses of OpenCV and ROS from Python, against OpenCV. Every side allocates its result."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import cv2
import numpy as np

from groups.variables import race
from harness.checks import Agreement
from harness.native import Array
from harness.session import Session
from harness.table import Row

SIZE = 1920, 1080
CAMERA = np.array([[1400.0, 0, 959.5], [0, 1400, 539.5], [0, 0, 1]])
BARREL = np.array([-0.28, 0.07, 2e-4, 2e-5, -0.004])
RATIONAL = np.array([5.1, 3.3, 3e-4, -2e-4, 0.17, 5.4, 4.9, 0.9])
FISHEYE = np.array([-0.02, 0.01, -0.005, 0.0008])
OPENCV_ERROR = 2.5  # in pixels: its five iterations miss the rational lens's corners by 2.12
TABLE_ERROR = 2.0**-12  # the spacing of float32 below 4096


def _points(session: Session, horner: Any) -> Iterator[Row]:
    count = session.size(2e6)
    pixels = session.random().uniform(0, SIZE, (count, 1, 2))
    for model, vector, name, theirs in (
        ("rational", RATIONAL, "undistortPoints", cv2.undistortPoints),
        ("fisheye", FISHEYE, "fisheye.undistortPoints", cv2.fisheye.undistortPoints),
    ):
        ours = partial(horner.Lens(vector, CAMERA, model=model).undistort, pixels)
        peer = f"OpenCV {name}", partial(theirs, pixels, CAMERA, vector, P=CAMERA), 2
        job = f"undistort a {model} lens, proved to 1e-12"
        yield from race(session, job, ours, peer, (count, count), Agreement(OPENCV_ERROR))


def _our_table(lens: Any, **running: Any) -> Array:
    return np.asarray(lens.remap_tables(*SIZE, **running)[0])


def _their_table(vector: Array, rotation: Array) -> Array:
    tables = cv2.initUndistortRectifyMap(CAMERA, vector, rotation, CAMERA, SIZE, cv2.CV_32FC1)
    return np.asarray(tables[0])


def _tables(session: Session, horner: Any) -> Iterator[Row]:
    count = SIZE[0] * SIZE[1]
    turned = cv2.Rodrigues(np.array([0.01, -0.02, 0.005]))[0]
    for name, vector, rotation in (
        ("lens", BARREL, np.eye(3)),
        ("rotated rational lens", RATIONAL, turned),
    ):
        ours = partial(_our_table, horner.Lens(vector, CAMERA, rotation=rotation))
        peer = "OpenCV initUndistortRectifyMap", partial(_their_table, vector, rotation), 1
        job = f"remap tables of a {name}, 1920 × 1080"
        yield from race(session, job, ours, peer, (count, count), Agreement(TABLE_ERROR))


def rows(session: Session) -> Iterator[Row]:
    horner = session.binding()
    for group in _points, _tables:
        yield from group(session, horner)
