"""The binding on an OpenCL device."""

import multiprocessing
import unittest

import numpy as np
from numpy.testing import assert_array_equal

import horner
from support import PATIENCE

P = np.random.default_rng(6).standard_normal(9)
X = np.linspace(-1, 1, 10_001)


def evaluate(options):
    try:
        return horner.polyval(P, X, **options)
    except horner.DeviceError as error:
        return str(error)


class Devices(unittest.TestCase):
    def setUp(self):
        self.device = next(device for device in horner.devices() if device.has_f64)
        self.expected = horner.polyval(P, X, backend="reference")

    def test_a_device_is_chosen_by_number_or_name_and_gives_the_same_bits(self):
        for device in self.device.number, self.device.name:
            assert_array_equal(evaluate({"backend": "opencl", "device": device}), self.expected)

    def test_a_missing_device_is_an_error(self):
        self.assertIn("abacus", evaluate({"backend": "opencl", "device": "abacus"}))

    def test_a_forked_child_gets_the_cpu_or_an_error(self):
        preferred, forced = {"device": self.device.number}, {"backend": "opencl"}
        evaluate(preferred)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            values, message = pool.map_async(evaluate, [preferred, forced]).get(timeout=PATIENCE)
        assert_array_equal(values, self.expected)
        self.assertIn("fork", message)
        assert_array_equal(evaluate(preferred), self.expected)
