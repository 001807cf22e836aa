"""The C side of the comparison: our library and the native peers, through ctypes."""

from __future__ import annotations

import ctypes
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
BACKENDS = {"auto": 0, "opencl": 1, "cpu": 2, "reference": 3}
ACCURACIES = {"fast": 1, "compensated": 2, "rounded": 3}


class BenchError(Exception):
    """A job could not be run."""


def _argument(value: object) -> object:
    """Every integer of the C side is an int64_t, and every array is packed."""
    if isinstance(value, np.ndarray):
        if not value.flags.c_contiguous:
            raise BenchError("an array for the C side is not packed")
        return ctypes.c_void_p(value.ctypes.data)
    if isinstance(value, float):
        return ctypes.c_double(value)
    return ctypes.c_int64(value) if isinstance(value, int) else value


class Module:
    """A shared object whose functions return an int."""

    def __init__(self, path: Path) -> None:
        if not path.exists():
            raise BenchError(f"{path} is missing; ./run bench builds it")
        self._library = ctypes.CDLL(str(path))

    def integer(self, name: str, *arguments: object) -> int:
        return int(getattr(self._library, name)(*map(_argument, arguments)))

    def text(self, name: str, *arguments: object) -> str:
        function = getattr(self._library, name)
        function.restype = ctypes.c_char_p
        return str(function(*map(_argument, arguments)).decode())

    def call(self, name: str, *arguments: object) -> None:
        if self.integer(name, *arguments) != 0:
            raise BenchError(f"{name} failed")


class Context:
    """One horner_context, which lasts as long as the run."""

    def __init__(self, module: Module, backend: str, device: str | None = None) -> None:
        self._module = module
        self._handle = ctypes.c_void_p()
        name = None if device is None else device.encode()
        status = module.integer("ours_create", BACKENDS[backend], name, ctypes.byref(self._handle))
        self._check(status)

    def _check(self, status: int) -> None:
        if status != 0:
            raise BenchError(self._module.text("horner_message", self._handle))

    def call(self, name: str, *arguments: object) -> None:
        """Calls a function of native/ours.c."""
        self._check(self._module.integer(name, self._handle, *arguments))

    def evaluate(
        self,
        coefficients: Array,
        x: Array,
        values: Array,
        accuracy: str = "fast",
        split: int = 0,
        calls: int = 1,
    ) -> None:
        options = ACCURACIES[accuracy], split, calls
        degree = len(coefficients) - 1
        self.call("ours_evaluate", coefficients, degree, x, values, len(x), *options)

    def take_rungs(self) -> list[int]:
        """The rows that have entered each rung of the ladder since the last call of this."""
        rows = np.zeros(3, np.int64)
        self.call("ours_take_rungs", rows)
        return [int(count) for count in rows]

    def devices(self) -> list[tuple[str, bool]]:
        """Each OpenCL device's description, and whether it is a GPU."""
        found: list[tuple[str, bool]] = []
        text = ctypes.create_string_buffer(512)
        while True:
            arguments = self._handle, len(found), text, len(text)
            kind = self._module.integer("ours_describe_device", *arguments)
            if kind < 0:
                return found
            found.append((text.value.decode(errors="replace"), kind == 1))
