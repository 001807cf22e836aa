"""Calls whose arrays are on an OpenCL device.

The package's functions run as they do for numpy, but on `Resident` stand-ins. The native module
hands an operation that meets one to `_perform`, which lays the arrays out as one call of the
library on their own queue.
"""

from __future__ import annotations

import inspect
import math
import threading
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np
import pyopencl.array

from . import _native
from ._arguments import Settings
from ._arrays import Array, check_out, coefficient_array, numbers
from ._resident import Resident, Shape

# An idle context holds built programs, and also keeps its queue alive.
_MOST_IDLE_CONTEXTS = 8
_idle: list[tuple[tuple[int, int], object]] = []
_idle_lock = threading.Lock()


def _mapped(change: Callable[[Any], Any], value: Any) -> Any:
    """`value`, with each entry changed if it is a tuple, a list or a dict, to any depth."""
    if isinstance(value, dict):
        return {name: _mapped(change, entry) for name, entry in value.items()}
    if not isinstance(value, tuple | list):
        return change(value)
    entries = [_mapped(change, entry) for entry in value]
    return type(value)(*entries) if hasattr(value, "_fields") else type(value)(entries)


def _on_host(value: Any) -> Any:
    return np.asarray(value) if isinstance(value, Resident) else value


def _residents_in(value: Any) -> list[Resident]:
    found: list[Resident] = []
    _mapped(lambda entry: found.append(entry) if isinstance(entry, Resident) else None, value)
    return found


def _common_queue(arrays: list[Any]) -> Any:
    """The first array's queue, once the work on every array has finished."""
    queues = [array.queue for array in arrays if array.queue is not None]
    if not queues:
        raise ValueError("the PyOpenCL arrays have no queue; with_queue gives one")
    if any(array.context != queues[0].context for array in arrays):
        raise ValueError("the PyOpenCL arrays belong to different OpenCL contexts")
    for queue in queues:
        queue.finish()
    for array in arrays:
        for event in list(array.events):  # Array.finish would empty the list under other threads
            event.wait()
    return queues[0]


def _stacked(queue: Any, entries: Any, axis: int) -> Resident:
    """As coefficient_array does for a list like [1, b, c]."""
    arrays = [given if isinstance(given, Resident) else numbers("p", given) for given in entries]
    weighed = (
        given if type(given) in (int, float, complex) else array.dtype
        for given, array in zip(entries, arrays, strict=True)
    )
    dtype = np.result_type(*weighed)
    shapes = {array.shape for array in arrays}
    shape = len(arrays), *np.broadcast_shapes(*shapes)
    planes = Resident.empty(queue, shape, dtype if dtype.kind in "fc" else float)
    for power, array in enumerate(arrays):
        planes[power] = array
    # Arrays with equally many axes are the rows of one array, as they would be to numpy.
    return planes.with_axis_moved(0, axis) if len(set(map(len, shapes))) > 1 else planes


def call_on_device(
    function: Callable[..., Any], arrays: list[Any], given: tuple[Any, ...], options: dict[str, Any]
) -> Any:
    """`arrays` are those of PyOpenCL among the arguments."""
    if (
        options.get("backend", "auto") not in ("auto", "opencl")
        or options.get("device") is not None
    ):
        raise ValueError(
            "a call on PyOpenCL arrays runs on their queue, so it takes no device and no other "
            "backend; .get() brings an array to the host"
        )
    queue = _common_queue(arrays)

    def stand_in(value: Any) -> Any:
        return Resident.of(value, queue) if isinstance(value, pyopencl.array.Array) else value

    call = inspect.signature(function).bind(*_mapped(stand_in, given), **_mapped(stand_in, options))
    p = call.arguments.get("p")
    if isinstance(p, list | tuple) and _residents_in(p):
        call.apply_defaults()
        call.arguments["p"] = _stacked(queue, p, call.arguments["axis"])

    def exported(result: Any) -> Any:
        if result is call.arguments.get("out"):
            return options.get("out")
        if isinstance(result, np.ndarray | np.generic):
            result = Resident.uploaded(queue, result)
        return result.as_pyopencl() if isinstance(result, Resident) else result

    return _mapped(exported, function(*call.args, **call.kwargs))


def _take_context(key: tuple[int, int]) -> object:
    with _idle_lock:
        for place, (known, _) in enumerate(_idle):
            if known == key:
                return _idle.pop(place)[1]
    return _native.open_queue(*key)


def call_native(function: Callable[..., Any], *arguments: Any) -> Any:
    """Calls a native function that hands its arrays to the library unread, and whose last argument
    is the settings. It gets each `Resident` as a numpy array at the addresses of its buffer."""
    residents = [array for array in _residents_in(arguments) if array.size]
    if not residents:
        return function(*_mapped(_on_host, arguments))
    key = residents[0].queue.int_ptr, arguments[-1].get("threads", 0)
    buffers = list({array.memory.int_ptr for array in residents})

    def call_at(addresses: list[int]) -> Any:
        def placeholder(array: Any) -> Any:
            if not isinstance(array, Resident) or array.size == 0:
                return _on_host(array)
            address = addresses[buffers.index(array.memory.int_ptr)] + array.offset
            layout = {"shape": array.shape, "strides": array.strides, "typestr": array.dtype.str}
            interface = {"version": 3, "data": (address, False), **layout}
            return np.asarray(SimpleNamespace(__array_interface__=interface))

        # Not named, so that no traceback can hold arrays whose addresses are gone.
        return function(*_mapped(placeholder, arguments))

    context = _take_context(key)
    try:
        return _native.call_with_buffers(context, buffers, call_at)
    finally:
        with _idle_lock:
            _idle.insert(0, (key, context))
            del _idle[_MOST_IDLE_CONTEXTS:]


def _flattened(array: Any, shape: Shape, dtype: Any, kept_axes: int = 0) -> Any:
    if isinstance(array, Resident):
        return array.flattened(shape, dtype, kept_axes)
    axes = len(shape) - kept_axes
    whole = np.require(np.broadcast_to(array, shape), dtype, ["C", "A"])
    return whole.reshape(math.prod(shape[:axes]), *shape[axes:])


def _read(name: str, value: Any) -> Any:
    if not isinstance(value, Resident):
        return numbers(name, value)
    if value.dtype.kind not in "biufc":
        raise TypeError(f"{name} must hold numbers, not {value.dtype}")
    return value


def _batch_of(p: Any, axis: int) -> Any:
    """The coefficients, along the last axis; None unless `axis` holds some."""
    array = _read("p", p) if isinstance(p, Resident) else coefficient_array(p, axis)
    if array.ndim == 0 and axis in (0, -1):
        return array[None]
    if not -array.ndim <= axis < array.ndim or array.shape[axis] == 0:
        return None
    if isinstance(array, Resident):
        return array.with_axis_moved(axis, -1)
    return np.moveaxis(array, axis, -1)


def _meeting(batch: Shape, points: Shape, shape: Shape) -> tuple[Shape, Shape, bool]:
    """The shapes that the polynomials and the points must have for HORNER_EVERY or HORNER_PAIR to
    give the rows of `shape` in order, and whether it is the latter."""
    axes = len(shape)
    batch, points = ((1,) * (axes - len(own)) + own for own in (batch, points))
    parts = [
        (shape[:cut] + (1,) * (axes - cut), (1,) * cut + shape[cut:]) for cut in range(axes + 1)
    ]
    for leading, trailing in parts:
        if batch == leading and (points == trailing or math.prod(batch) == 1):
            return leading, trailing, False
    return batch if any(batch == trailing for _, trailing in parts) else shape, shape, True


class _Operation:
    """One call of a native operation, some of whose arrays are on the device."""

    def __init__(self, name: str, p: Any, axis: int, x: Any, settings: Settings) -> None:
        self.name, self.p, self.axis, self.x, self.settings = name, p, axis, x, settings
        self.takes_curve = name.startswith("curve_")
        self.polynomials = None if self.takes_curve else _batch_of(p, axis)
        self.points = np.zeros(()) if x is None else _read("x" if "evaluate" in name else "y", x)
        self.columns = {
            column: _read(column, settings[column]) for column in _native.columns_of(name, settings)
        }
        self.batch: Shape = () if self.polynomials is None else self.polynomials.shape[:-1]
        others = (array.shape for array in (self.points, *self.columns.values()))
        self.shape: Shape = np.broadcast_shapes(self.batch, *others)

    def suits_the_device(self) -> bool:
        """A single row is trimmed as numpy trims it, and the host has the words for a bad axis."""
        is_read = self.takes_curve or self.polynomials is not None
        return is_read and self.shape != () and 0 not in self.shape

    def _sample_results(self) -> list[Array | None]:
        """The results for no rows, which check the arguments and show types and further axes."""

        def emptied(given: Any, array: Any) -> Any:
            return np.empty(0, array.dtype) if array.ndim else _on_host(given)

        p, axis = self.p, self.axis
        if self.polynomials is not None and (self.batch or isinstance(p, Resident)):
            p, axis = np.empty((0, self.polynomials.shape[-1]), self.polynomials.dtype), -1
        columns = {name: emptied(self.settings[name], a) for name, a in self.columns.items()}
        operation = getattr(_native, self.name)
        return list(
            operation(p, axis, emptied(self.x, self.points), None, self.settings | columns)
        )[:-1]

    def _inputs(self, real: np.dtype[Any]) -> tuple[Any, Any, bool, Settings]:
        def working_type(array: Any) -> Any:
            return np.promote_types(real, np.complex64) if array.dtype.kind == "c" else real

        batch, points, is_paired = _meeting(self.batch, self.points.shape, self.shape)
        p = self.p
        if self.polynomials is not None:
            p = self.polynomials
            p = _flattened(p, (*batch, p.shape[-1]), working_type(p), kept_axes=1)
            p = p if self.settings.get("ascending") else p[:, ::-1]
        settings = dict(self.settings)
        for name, array in self.columns.items():
            shape = array.shape if name == "guess" and array.size == 1 else self.shape
            if name == "keys":  # which the library takes only as a packed array
                settings[name] = _flattened(np.asarray(array), shape, np.int32)
            else:
                settings[name] = _flattened(array, shape, real)
        return p, _flattened(self.points, points, working_type(self.points)), is_paired, settings

    def _first_result(self, queue: Any, sample: Array, out: Any) -> Resident:
        """It is `out` if the library can write there. Otherwise it is copied there afterwards."""
        shape = self.shape + sample.shape[1:]
        if out is None:
            return Resident.empty(queue, shape, sample.dtype)
        check_out(_like(out), shape, sample.dtype, "detail" not in self.settings)
        inputs = _residents_in((self.p, self.x, self.settings))
        if (
            isinstance(out, Resident)
            and (out.dtype, out.offset, out.is_packed()) == (sample.dtype, 0, True)
            and not any(array.memory == out.memory for array in inputs)
        ):
            return out
        return Resident.empty(queue, shape, sample.dtype)

    def run(self, queue: Any, out: Any) -> tuple[Any, ...]:
        first, *others = self._sample_results()
        assert first is not None
        p, x, is_paired, settings = self._inputs(np.finfo(first.dtype).dtype)
        results: list[Any] = [self._first_result(queue, first, out)] + [
            None
            if sample is None
            else Resident.empty(queue, self.shape + sample.shape[1:], sample.dtype)
            for sample in others
        ]
        outputs = list(results)
        # The host counts the statuses of a solver for its warnings, and has read them anyway.
        statuses = _STATUSES.get(self.name.removeprefix("curve_"))
        if statuses is not None:
            outputs[statuses] = np.empty(self.shape, np.uint8)
        repeats = self.name == "roots" and "detail" not in settings and "pick" not in settings
        if repeats:
            outputs[_MULTIPLICITIES] = Resident.empty(queue, results[0].shape, np.int32)
        is_batch = math.prod(self.batch) > 1
        findings = call_native(
            _native.perform_flat, self.name, p, x, (is_paired, is_batch), tuple(outputs), settings
        )
        if repeats:
            results[0].repeat_roots(outputs[_MULTIPLICITIES])
        if statuses is not None and results[statuses] is not None:
            results[statuses] = outputs[statuses]
        return *results, findings


# The places of results, as native/operations.c lists them.
_STATUSES = {"solve": 3, "roots": 4}
_MULTIPLICITIES = 2


def _like(out: Any) -> Any:
    """A numpy array of the shape and type of `out`, whose memory is never touched."""
    return np.empty(out.shape, out.dtype) if isinstance(out, Resident) else out


def _perform(name: str, p: Any, axis: int, x: Any, out: Any, settings: Settings) -> tuple[Any, ...]:
    """As the native operation of that name."""
    if not name.startswith("exact_"):
        operation = _Operation(name, p, axis, x, settings)
        if operation.suits_the_device():
            return operation.run(_residents_in((p, x, out, settings))[0].queue, out)
    on_host = _on_host(p), axis, _on_host(x), _like(out), _mapped(_on_host, settings)
    found: tuple[Any, ...] = getattr(_native, name)(*on_host)
    return found


_native.divert_operations(Resident, _perform)
