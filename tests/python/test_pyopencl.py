"""PyOpenCL's arrays in and out. The oracle for the bits is the same call on numpy arrays."""

import subprocess
import sys
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

import numpy as np

import horner

try:
    import pyopencl as cl
    import pyopencl.array
    import pyopencl.tools
except ImportError:
    cl = None

ROWS = 3000
RANDOM = np.random.default_rng(24)
SPLINE = horner.Curve([[0.1, 1, 0.2, 0.03]] * 2, order="asc", breaks=[-1, 0.25, 1])


def on_host(result):
    """Any layout, which .get() does not take."""
    if result.size == 0:
        return np.empty(result.shape, result.dtype)
    raw = np.empty(result.base_data.size, np.uint8)
    cl.enqueue_copy(result.queue, raw, result.base_data)
    return np.ndarray(result.shape, result.dtype, raw.data, result.offset, result.strides)


@unittest.skipIf(cl is None, "needs PyOpenCL")
class OnDevice(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.queue = cl.CommandQueue(cl.create_some_context(interactive=False))

    def sent(self, array):
        return pyopencl.array.to_device(self.queue, np.array(array, order="C"))

    def check_equal(self, found, expected):
        if isinstance(expected, tuple):
            self.assertIs(type(found), type(expected))
            for pair in zip(found, expected, strict=True):
                self.check_equal(*pair)
            return
        self.assertIsInstance(found, pyopencl.array.Array)
        self.assertEqual(found.queue, self.queue)
        self.assertEqual((found.shape, found.dtype), (expected.shape, expected.dtype))
        self.assertEqual(on_host(found).tobytes(), expected.tobytes())

    def check(self, call, *arrays, stays=True):
        """With `stays`, the package may move no large array of numbers by itself. What the library
        moves is counted in tests/opencl/test_buffers.c."""
        given = [self.sent(array) for array in arrays]
        with mock.patch.object(cl, "enqueue_copy", wraps=cl.enqueue_copy) as copies:
            found = call(*given)
        moved = [
            array.nbytes
            for made in copies.call_args_list
            for array in made.args
            if isinstance(array, np.ndarray)
        ]
        self.check_equal(found, call(*arrays))
        if stays:
            self.assertLessEqual(max(moved, default=0), ROWS)

    def test_a_curve_and_its_inverse(self):
        x = RANDOM.uniform(-1.1, 1.1, ROWS)
        self.check(lambda x: SPLINE.inverse(SPLINE(x)), x)
        self.check(lambda x: SPLINE.inverse(x, full_output=True), x)

    def test_layouts_and_broadcasting(self):
        p, x = RANDOM.normal(size=(3, 20, 30)), RANDOM.normal(size=(20, 30))
        for call in [
            lambda _, x: horner.polyval([1, 2, 3], x[3:, ::-2]),
            lambda _, x: horner.polyval([1, 2, 3], x.T),
            horner.polyval,
            lambda p, _: horner.polyval(p, 0.5),
            lambda p, x: horner.polyval(p[:, 0], x),
            lambda p, x: horner.polyval(p[:, :, :1], x[0]),
            lambda p, x: horner.polyval(p[:, :, :1], x),
            lambda p, x: horner.polyval(p[::-1, 0, 0], x, order="asc"),
            lambda p, x: horner.polyval(p.transpose((1, 2, 0)), x[:, :1], axis=-1),
            lambda p, x: horner.polyval([2, p[0], p[1, 0]], x),
            lambda p, x: horner.polyval([1, 2, 3], 1.5, offset=x, scale=p[0, 0]),
            lambda _, x: horner.polyval([1, 2, 3], x[:0]),
            lambda _, x: horner.polyval([1, 2, 3], x[1, 1]),
        ]:
            with self.subTest(line=call.__code__.co_firstlineno):
                self.check(call, p, x)

    def test_types(self):
        x = RANDOM.uniform(0, 100, ROWS)
        for dtype in np.uint8, np.int64, np.float16, np.float32:
            self.check(lambda x: horner.polyval([1, 2, 3], x), x.astype(dtype))
        self.check(lambda x: horner.polyval(np.float32([1, 2, 3]), x), x.astype(np.float32))
        self.check(lambda x: horner.polyval([1, 2, 3], x), x.astype(">f8"), stays=False)

    def test_out(self):
        x = RANDOM.normal(size=(2, ROWS))
        expected = horner.polyval([1, 2, 3], x[0])
        on_device = self.sent(x)
        strided = self.sent(np.zeros(2 * ROWS))[::2]
        for out in self.sent(x[1]), strided, on_device[1], on_device[0]:
            self.assertIs(horner.polyval([1, 2, 3], on_device[0], out=out), out)
            self.check_equal(out, expected)
        out = np.empty(ROWS)
        self.assertIs(horner.polyval([1, 2, 3], self.sent(x[0]), out=out), out)
        np.testing.assert_array_equal(out, expected)
        with self.assertRaisesRegex(ValueError, "out has the shape"):
            horner.polyval([1, 2, 3], on_device, out=strided)

    def test_solve_and_its_warnings(self):
        p = np.array([RANDOM.uniform(1, 2, ROWS), np.zeros(ROWS), np.full(ROWS, -2.0)])
        self.check(lambda p: horner.solve(p, interval=(0, p[0] + 1), guess=1, full_output=True), p)
        with self.assertWarns(horner.RootChoiceWarning):
            horner.solve(self.sent(p))

    def test_roots_with_hard_rows_among_them(self):
        p = RANDOM.normal(size=(ROWS, 3))
        p[7], p[8], p[9] = [1, -6, 9], [0, 2, 1], np.nan
        self.check(horner.roots, p)
        self.check(lambda p: horner.roots(p, real=True, full_output=True), p)
        self.check(lambda p: horner.roots(p[7]), p)

    def test_maps(self):
        lens = horner.Lens([-0.2, 0.05, 1e-3, -2e-3], [[500, 0, 320], [0, 500, 240], [0, 0, 1]])
        points = RANDOM.uniform(100, 400, (ROWS, 2))
        self.check(lambda points: lens.undistort(lens.distort(points)), points)
        self.check(lambda p: lens.undistort(*lens.distort(p[:, 0], p[:, 1])), points)
        self.check(lambda p: lens.undistort(p[:50, :1], p[:40, 1], full_output=True), points)
        self.check(lambda p: lens.undistort(300.0, 200.0, guess=p), points)
        surface = horner.Multivariate({"1": 1, "x*y": 2})
        self.check(surface, points)

    def test_calculus(self):
        x = RANDOM.uniform(-1, 1, ROWS)
        self.check(lambda x: SPLINE(x, derivative=1), x)

    def test_what_only_the_host_can_do_still_gives_device_arrays(self):
        keyed = horner.Curve([[1, 2], [3, 4]], order="asc", key=[10, 20])
        self.check(lambda x, key: keyed(x, key=key), np.arange(4.0), np.array([10, 20, 20, 10]))
        self.check(lambda y: horner.solve([2, 0], y, exact=True), np.arange(4.0))

    def test_work_on_an_array_comes_first(self):
        other = cl.CommandQueue(self.queue.context)
        pool = pyopencl.tools.MemoryPool(pyopencl.tools.ImmediateAllocator(other))
        x = pyopencl.array.to_device(other, np.zeros(ROWS), allocator=pool)
        gate = cl.UserEvent(other.context)
        x.add_event(
            cl.enqueue_copy(other, x.data, np.ones(ROWS), wait_for=[gate], is_blocking=False)
        )
        with ThreadPoolExecutor(2) as threads:
            calls = [
                threads.submit(horner.polyval, [n, 2], x.with_queue(self.queue)) for n in (1, 2)
            ]
            gate.set_status(cl.command_execution_status.COMPLETE)
            for value, call in enumerate(calls, 3):
                self.check_equal(call.result(), np.full(ROWS, float(value)))

    def test_refusals(self):
        x = self.sent(np.zeros(4))
        foreign = pyopencl.array.empty(cl.CommandQueue(cl.Context([self.queue.device])), 4, float)
        too_long = pyopencl.array.Array(self.queue, 5, float, data=x.data)
        for error, cause, call in [
            (ValueError, "different OpenCL contexts", lambda: horner.polyval(x, foreign)),
            (ValueError, "no queue", lambda: horner.polyval([1], x.with_queue(None))),
            (ValueError, "too small", lambda: horner.polyval([1], too_long)),
            (ValueError, "runs on their queue", lambda: horner.polyval([1], x, backend="cpu")),
            (ValueError, "broadcast", lambda: horner.polyval(np.ones((2, 3)), x)),
            (ValueError, "axis is 3", lambda: horner.polyval([1, 2], x, axis=3)),
            (TypeError, "real numbers", lambda: horner.solve([1j, 2], x)),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(error, cause):
                call()

    def test_the_example(self):
        example = Path(__file__).parents[2] / "examples/opencl/gas.py"
        printed = subprocess.run(
            [sys.executable, example], capture_output=True, text=True, check=False
        )
        # There (3 + 3 / v^2) (3 v - 1) = 12, so v = 1.
        self.assertIn("Z = 0.7500000000", printed.stdout, printed.stderr)


class OnCuda(unittest.TestCase):
    class Array:
        """As CuPy's."""

        __cuda_array_interface__ = property(
            lambda _: {"shape": (2,), "typestr": "<f8", "version": 3}
        )

        def __array__(self, *_, **__):
            raise TypeError("no implicit conversion")

    def test_an_array_that_numpy_cannot_convert_is_refused_with_advice(self):
        lens, x = horner.Lens([0.1, 0, 0, 0]), self.Array()
        for call in [
            lambda: horner.polyval([1, 2], x),
            lambda: horner.solve([1, x, 2]),
            lambda: horner.roots(x),
            lambda: horner.roots([1, 2], x),
            lambda: SPLINE.inverse(x),
            lambda: lens.distort(x, x),
        ]:
            with self.assertRaisesRegex(TypeError, r"CUDA's memory.*OpenCL alone.*\.get\(\)"):
                call()

    def test_one_that_it_converts_is_taken(self):
        class Convertible(self.Array):
            def __array__(self, *_, **__):
                return np.array([1.0, 2.0])

        with warnings.catch_warnings():
            warnings.simplefilter("error")
            self.assertEqual(horner.polyval([1, 2], Convertible()).tolist(), [3, 4])
