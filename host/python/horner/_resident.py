"""Arrays that stay on an OpenCL device during a call, and the few kernels that rearrange them."""

from __future__ import annotations

import functools
import math
import threading
from typing import Any

import numpy as np
import pyopencl as cl
import pyopencl.array
from numpy.typing import DTypeLike, NDArray

Shape = tuple[int, ...]

# By numpy's kind and size. A complex number is two of these.
_INTEGERS = {1: "char", 2: "short", 4: "int", 8: "long"}
_C_TYPES = (
    {"b1": "uchar", "f2": "half", "f4": "float", "f8": "double", "c8": "float", "c16": "double"}
    | {f"i{size}": name for size, name in _INTEGERS.items()}
    | {f"u{size}": f"u{name}" for size, name in _INTEGERS.items()}
)

_PRELUDE = """
#ifdef cl_khr_fp64
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
#endif
"""

# `layout` is the count of axes, both offsets, and for each axis its length and both strides.
_COPY = """
__kernel void run(long count, __global char *to, __global const char *from,
                  __global const long *layout)
{
    long index = get_global_id(0);
    if (index >= count)
        return;
    to += layout[1];
    from += layout[2];
    for (long axis = layout[0]; axis > 0; axis--) {
        long rest = index / layout[3 * axis], step = index - rest * layout[3 * axis];
        to += step * layout[3 * axis + 1];
        from += step * layout[3 * axis + 2];
        index = rest;
    }
    for (int part = 0; part < TO_PARTS; part++)
        WRITE((part < FROM_PARTS ? READ((__global const FROM *)from + part) : 0),
              (__global TO *)to + part);
}
"""

# As repeat_multiple_roots in native/root_lists.c. A root is WORDS words of 32 bits.
_REPEAT = """
__kernel void run(long count, __global uint *roots, __global const int *multiplicities, long width)
{
    if (get_global_id(0) >= count)
        return;
    roots += get_global_id(0) * width * WORDS;
    multiplicities += get_global_id(0) * width;
    long end = 0;
    for (long i = 0; i < width; i++)
        end += multiplicities[i];
    for (long i = width - 1; i >= 0; i--)
        for (int copy = 0; copy < multiplicities[i]; copy++)
            if (--end < width && end != i)
                for (int word = 0; word < WORDS; word++)
                    roots[end * WORDS + word] = roots[i * WORDS + word];
}
"""

# Work-items a group. It is fixed, since PoCL compiles a kernel again for each size.
_GROUP = 64
# A kernel object holds its arguments, so one thread at a time may launch it.
_launching = threading.Lock()


@functools.lru_cache(maxsize=32)
def _kernel(context: Any, source: str) -> Any:
    return cl.Kernel(cl.Program(context, source).build("-w"), "run")


def _launch(queue: Any, text: str, macros: dict[str, Any], count: int, *arguments: Any) -> None:
    defined = "".join(f"#define {name} {value}\n" for name, value in macros.items())
    with _launching:
        kernel = _kernel(queue.context, _PRELUDE + defined + text)
        largest = kernel.get_work_group_info(
            cl.kernel_work_group_info.WORK_GROUP_SIZE, queue.device
        )
        group = min(_GROUP, largest)
        done = kernel(queue, (-(-count // group) * group,), (group,), np.int64(count), *arguments)
    done.wait()


class Resident(np.lib.mixins.NDArrayOperatorsMixin):
    """Stands for a device's array inside the package. Nothing is in flight on it.

    Slices and the library's calls leave it on the device. To all else it is a numpy array, which is
    downloaded for the purpose.
    """

    def __init__(
        self,
        queue: Any,
        memory: Any,
        dtype: np.dtype[Any],
        offset: int,
        shape: Shape,
        strides: Shape,
    ) -> None:
        self.queue, self.memory, self.offset = queue, memory, offset
        self.dtype, self.shape, self.strides = dtype, shape, strides
        self.ndim, self.size = len(shape), math.prod(shape)

    @staticmethod
    def of(array: Any, queue: Any) -> Resident:
        shape, strides = (tuple(map(int, sizes)) for sizes in (array.shape, array.strides))
        made = Resident(queue, array.base_data, array.dtype, int(array.offset), shape, strides)
        first, end = made.byte_range()
        if made.size and (first < 0 or end > made.memory.size):
            raise ValueError(
                f"a buffer is too small: it has {made.memory.size} bytes, and an array in it runs "
                f"from byte {first} to byte {end}"
            )
        return made

    @staticmethod
    def empty(queue: Any, shape: Shape, dtype: DTypeLike) -> Resident:
        return Resident.of(pyopencl.array.empty(queue, shape, dtype), queue)

    @staticmethod
    def uploaded(queue: Any, values: Any) -> Resident:
        return Resident.of(pyopencl.array.to_device(queue, np.array(values, order="C")), queue)

    def as_pyopencl(self) -> Any:
        return pyopencl.array.Array(
            self.queue,
            self.shape,
            self.dtype,
            data=self.memory,
            offset=self.offset,
            strides=self.strides,
        )

    def byte_range(self) -> tuple[int, int]:
        reaches = [(n - 1) * stride for n, stride in zip(self.shape, self.strides, strict=True)]
        first = self.offset + sum(min(reach, 0) for reach in reaches)
        return first, first + sum(map(abs, reaches)) + self.dtype.itemsize

    def _c_type(self) -> str | None:
        """None if a kernel could not read the elements where they lie."""
        size = self.dtype.itemsize // (2 if self.dtype.kind == "c" else 1)
        if not self.dtype.isnative or any(n % size for n in (self.offset, *self.strides)):
            return None
        return _C_TYPES.get(f"{self.dtype.kind}{self.dtype.itemsize}")

    def _is_in_buffer(self) -> bool:
        """The other kind of memory is shared virtual memory, which only a kernel can take."""
        return isinstance(self.memory, cl.MemoryObjectHolder)

    def _view(self, shape: Shape, strides: Shape) -> Resident:
        return Resident(self.queue, self.memory, self.dtype, self.offset, shape, strides)

    def _broadcast(self, shape: Shape) -> Resident:
        if np.broadcast_shapes(self.shape, shape) != shape:
            raise ValueError(f"the shape {self.shape} does not broadcast to {shape}")
        own = (0 if n == 1 else stride for n, stride in zip(self.shape, self.strides, strict=True))
        return self._view(shape, (0,) * (len(shape) - self.ndim) + tuple(own))

    def with_axis_moved(self, source: int, target: int) -> Resident:
        order = list(range(self.ndim))
        order.insert(target % self.ndim, order.pop(source))
        return self._view(
            tuple(self.shape[i] for i in order), tuple(self.strides[i] for i in order)
        )

    def _step(self, axes: int) -> int | None:
        """The one stride, not 0, that runs through the first `axes` axes in C's order; or None."""
        moving = [
            (n, stride)
            for n, stride in zip(self.shape[:axes], self.strides[:axes], strict=True)
            if n > 1
        ]
        step = span = moving[-1][1] if moving else self.dtype.itemsize
        for n, stride in reversed(moving):
            if stride != span or stride == 0:
                return None
            span *= n
        return step

    def flattened(self, shape: Shape, dtype: DTypeLike, kept_axes: int = 0) -> Resident:
        """Broadcast to `shape`, whose axes but for the last `kept_axes` become one, as the library
        takes it. That is a view wherever possible, and otherwise a copy on the device."""
        axes = len(shape) - kept_axes
        whole = self._broadcast(shape)
        step = whole._step(axes)
        inner = zip(shape[axes:], whole.strides[axes:], strict=True)
        if (
            step is None
            or whole.dtype != dtype
            or not (whole._is_in_buffer() and whole._c_type())
            or step % whole.dtype.itemsize
            or any(n > 1 and (stride == 0 or stride % whole.dtype.itemsize) for n, stride in inner)
        ):
            whole = whole.astype(dtype)
            step = math.prod(shape[axes:]) * whole.dtype.itemsize
        return whole._view((math.prod(shape[:axes]), *shape[axes:]), (step, *whole.strides[axes:]))

    def is_packed(self) -> bool:
        return self._is_in_buffer() and self._step(self.ndim) == self.dtype.itemsize

    def astype(self, dtype: DTypeLike, **_: Any) -> Resident:
        made = Resident.empty(self.queue, self.shape, dtype)
        made[...] = self
        return made

    def copy(self) -> Resident:
        return self.astype(self.dtype)

    def reshape(self, *shape: Any) -> Resident:
        packed = self if self.is_packed() else self.copy()
        return Resident.of(packed.as_pyopencl().reshape(*shape), self.queue)

    def repeat_roots(self, multiplicities: Resident) -> None:
        """In place, for two packed arrays that each start their buffer."""
        if self.size:
            width, macros = self.shape[-1], {"WORDS": self.dtype.itemsize // 4}
            arguments = self.memory, multiplicities.memory, np.int64(width)
            _launch(self.queue, _REPEAT, macros, self.size // width, *arguments)

    def __getitem__(self, index: Any) -> Any:
        parts = index if isinstance(index, tuple) else (index,)
        if not all(part is None or part is ... or type(part) in (int, slice) for part in parts):
            return np.asarray(self)[index]
        is_whole = all(part is ... for part in parts)
        return self if is_whole else Resident.of(self.as_pyopencl()[parts], self.queue)

    def __setitem__(self, index: Any, values: Any) -> None:
        to = self[index]
        if not isinstance(to, Resident) or to._c_type() is None:
            raise TypeError(f"results cannot be written to this device array of {self.dtype}")
        if to.size == 0:
            return
        if not isinstance(values, Resident) or values._c_type() is None:
            values = Resident.uploaded(self.queue, np.asarray(values).astype(to.dtype))
        source = values._broadcast(to.shape)
        axes = zip(to.shape, to.strides, source.strides, strict=True)
        layout = np.array([(to.ndim, to.offset, source.offset), *axes], np.int64)
        macros = {
            "TO": to._c_type(),
            "FROM": source._c_type(),
            "TO_PARTS": 1 + (to.dtype.kind == "c"),
            "FROM_PARTS": 1 + (source.dtype.kind == "c"),
            "READ(at)": "vload_half(0, at)" if source.dtype == np.float16 else "*(at)",
            "WRITE(x, at)": "vstore_half(x, 0, at)" if to.dtype == np.float16 else "*(at) = x",
        }
        table = Resident.uploaded(self.queue, layout).memory
        _launch(self.queue, _COPY, macros, to.size, to.memory, source.memory, table)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if self.size == 0:
            return np.empty(self.shape, dtype or self.dtype)
        if not self._is_in_buffer():
            if self._c_type() is None:
                raise TypeError(f"this array of {self.dtype} in shared virtual memory is not taken")
            return np.asarray(self.copy(), dtype)
        first, end = self.byte_range()
        raw = np.empty(end - first, np.uint8)
        cl.enqueue_copy(self.queue, raw, self.memory, src_offset=first)
        values: NDArray[Any] = np.ndarray(
            self.shape, self.dtype, raw.data, self.offset - first, self.strides
        )
        return np.asarray(values, dtype)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if any(isinstance(out, Resident) for out in options.get("out", ())):
            return NotImplemented
        arrays = (np.asarray(given) if isinstance(given, Resident) else given for given in inputs)
        return getattr(ufunc, method)(*arrays, **options)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or not hasattr(np.ndarray, name):
            raise AttributeError(name)
        return getattr(np.asarray(self), name)

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("an array with no axes has no length")
        return self.shape[0]

    def __iter__(self) -> Any:
        if self.ndim > 1:
            return (self[i] for i in range(len(self)))
        return iter(np.asarray(self))

    def __float__(self) -> float:
        return float(np.asarray(self))

    def __int__(self) -> int:
        return int(np.asarray(self))
