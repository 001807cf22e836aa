"""Threads and processes."""

import multiprocessing
import sys
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.testing import assert_array_equal

import horner
from support import PATIENCE

POINTS = np.arange(300_000.0)  # enough to start the library's threads


def job(constant):
    p = [1, 0, -constant * constant]
    return (
        horner.polyval(p, POINTS, threads=2).sum(),
        horner.roots([p] * 8, real=True, threads=2).round(9).tolist(),
        horner.digits(p, threads=2),
        horner.solve(p, guess=1, full_output=True),
    )


class Concurrency(unittest.TestCase):
    def test_threads_get_their_own_answers(self):
        with ThreadPoolExecutor(4) as pool:
            for slope, values in enumerate(
                pool.map(lambda k: horner.polyval([k, 1], POINTS), range(24))
            ):
                assert_array_equal(values, slope * POINTS + 1)

    def test_python_runs_during_a_call(self):
        """This thread sees the result half written, which it could not if the call held the GIL."""
        out = np.zeros(200_000)
        arguments = {"out": out, "threads": 1, "backend": "reference"}
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1e-4)
        worker = threading.Thread(
            target=horner.polyval, args=(np.ones(300), np.ones_like(out)), kwargs=arguments
        )
        worker.start()
        half_written = False
        while worker.is_alive() and not half_written:
            half_written = out[0] != 0 and out[-1] == 0
        worker.join()
        self.assertTrue(half_written)

    def test_children_work_after_the_parent_has_started_its_threads(self):
        expected = [job(constant) for constant in (1, 2, 3)]
        for method in multiprocessing.get_all_start_methods():
            with self.subTest(method), multiprocessing.get_context(method).Pool(2) as pool:
                self.assertEqual(pool.map_async(job, (1, 2, 3)).get(timeout=PATIENCE), expected)
        self.assertEqual(job(1), expected[0])
