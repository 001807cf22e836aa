"""Contexts, which are kept between calls because they hold built kernels; errors; devices."""

import ctypes
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple, TypedDict

from . import _library as c
from ._arguments import c_text, choice, whole_number

Backend = Literal["auto", "opencl", "cpu", "reference"]


class Running(TypedDict, total=False):
    backend: Backend
    device: int | str | None
    threads: int | None


class DeviceError(RuntimeError):
    """The backend or device that was asked for is missing, lacks the precision, or failed."""


_ERRORS: dict[int, type[Exception]] = {
    c.ERROR_ARGUMENT: ValueError,
    c.ERROR_MEMORY: MemoryError,
    c.ERROR_UNAVAILABLE: DeviceError,
    c.ERROR_DEVICE: DeviceError,
    c.ERROR_LIMIT: ValueError,
}


class Context:
    def __init__(self, options: c.ContextOptions) -> None:
        self._handle = ctypes.c_void_p()
        try:
            self._check(c.functions.horner_create(options, self._handle))
        except BaseException:
            c.functions.horner_destroy(self._handle)
            raise

    def call(self, function: Callable[..., int], *arguments: object) -> None:
        self._check(function(self._handle, *arguments))

    def _check(self, status: int) -> None:
        if status != 0:
            message = c.functions.horner_message(self._handle).decode(errors="replace")
            raise _ERRORS[status](message)


# A context serves one call at a time, so each call takes an idle one or makes another. No lock is
# needed, nor can one be left held by a fork: these operations on dicts and lists are atomic.
_idle: dict[tuple[int, bytes | None, int], list[Context]] = {}

# A child must neither use nor destroy its parent's contexts, whose driver threads it lacks.
os.register_at_fork(after_in_child=_idle.clear)


@contextmanager
def borrowed_context(
    backend: str, device: int | str | None, threads: int | None
) -> Iterator[Context]:
    key = (
        choice("backend", backend, c.BACKENDS),
        None if device is None else c_text(str(device)),
        0 if threads is None else whole_number("threads", threads, least=1),
    )
    idle = _idle.setdefault(key, [])
    try:
        context = idle.pop()
    except IndexError:
        context = None
    if context is None:
        context = Context(c.ContextOptions(backend=key[0], device=key[1], threads=key[2]))
    try:
        yield context
    finally:
        idle.append(context)


class Device(NamedTuple):
    """An OpenCL device. Its number, or part of its name, is a value for ``device=``."""

    number: int
    name: str
    platform: str
    driver: str
    is_gpu: bool
    has_f64: bool
    shares_host_memory: bool
    compute_units: int
    memory_bytes: int
    max_buffer_bytes: int


def devices() -> list[Device]:
    """Return the OpenCL devices of this machine. Without any, the "cpu" backend does the work."""
    count = ctypes.c_int32()
    with borrowed_context("auto", None, None) as context:
        context.call(c.functions.horner_list_devices, None, 0, count)
        found = (c.Device * count.value)()
        context.call(c.functions.horner_list_devices, found, len(found), count)
    return [
        Device(
            number,
            device.name.decode(errors="replace"),
            device.platform.decode(errors="replace"),
            device.driver.decode(errors="replace"),
            bool(device.is_gpu),
            bool(device.has_f64),
            bool(device.shares_host_memory),
            device.compute_units,
            device.memory_bytes,
            device.max_buffer_bytes,
        )
        for number, device in enumerate(found[: count.value])
    ]
