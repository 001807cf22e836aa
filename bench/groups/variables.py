"""Several variables from Python. Every side allocates its result; a map is prepared beforehand."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import cv2
import numpy as np
from astropy import wcs
from numpy.polynomial.polynomial import polyval2d

from groups import MILLION
from harness.checks import Agreement, horner_tolerance
from harness.native import Array
from harness.session import Session, counted
from harness.table import Row
from harness.timing import allocating_side

LENS = np.array([-0.28, 0.07, 2e-4, 2e-5])
OPENCV_ERROR = 1e-3  # of its five iterations, on this lens
ASTROPY_ERROR = 1e-4  # its default tolerance, in pixels
PEER_SHARE = 8  # a slow peer takes only the first points


def race(
    session: Session,
    job: str,
    ours: Callable[..., Array],
    peer: tuple[str, Callable[[], Array], float],
    counts: tuple[int, int],
    agreement: Agreement,
) -> Iterator[Row]:
    sides = []
    for backend in session.contexts:
        device = session.device if backend == "opencl" else None
        way = partial(ours, backend=backend, device=device)
        sides.append(allocating_side(backend, counts[0] / MILLION, way, agreement.check))
    name, theirs, target = peer
    sides.append(allocating_side(name, counts[1] / MILLION, theirs, agreement.check))
    job = f"{job}, {counted(counts[0])} points"
    yield from session.compare(job, "M points/s", sides, 5, {name: target})


def _scattered(session: Session, horner: Any) -> Iterator[Row]:
    random, count = session.random(), session.size(2e6)
    table = random.standard_normal((4, 4))
    x, y = random.uniform(-1, 1, (2, count))
    ours = partial(horner.Multivariate(table, order="asc"), x, y)
    peer = "numpy polyval2d", lambda: np.asarray(polyval2d(x, y, table)), 30
    agreement = Agreement(horner_tolerance(8, np.abs(table).sum()))
    yield from race(session, "degree 3 × 3, scattered", ours, peer, (count, count), agreement)


def _lens(session: Session, horner: Any) -> Iterator[Row]:
    count = session.size(2e6)
    points = session.random().uniform(-0.5, 0.5, (count, 1, 2))
    ours = partial(horner.Lens(LENS).undistort, points)
    peer = "OpenCV undistortPoints", partial(cv2.undistortPoints, points, np.eye(3), LENS), 2
    job = "undistort a lens, proved to 1e-12"
    yield from race(session, job, ours, peer, (count, count), Agreement(OPENCV_ERROR))


def _sip(session: Session, horner: Any) -> Iterator[Row]:
    """astropy inverts SIP only on the way from the sky, so its projection is the identity."""
    random, count = session.random(), session.size(2e6)
    degrees = np.add.outer(np.arange(4), np.arange(4))
    a, b = np.isin(degrees, (2, 3)) * random.normal(0, 10, (2, 4, 4)) / 2048.0**degrees
    sky = wcs.WCS(naxis=2)
    sky.wcs.crpix = sky.wcs.crval = 2048, 1024
    sky.sip = wcs.Sip(a, b, None, None, sky.wcs.crpix)
    focal = random.uniform(1, (4096, 2048), (count, 2))
    few = count // PEER_SHARE
    ours = partial(horner.Sip(a, b, sky.wcs.crpix, origin=1).focal_to_pixel, focal)
    peer = "astropy all_world2pix", partial(sky.all_world2pix, focal[:few], 1), 20
    job = "invert SIP of order 3, proved to 1e-12"
    yield from race(session, job, ours, peer, (count, few), Agreement(ASTROPY_ERROR))


def rows(session: Session) -> Iterator[Row]:
    horner = session.binding()
    for group in _scattered, _lens, _sip:
        yield from group(session, horner)
