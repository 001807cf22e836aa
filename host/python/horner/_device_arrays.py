"""The decorator by which a call takes PyOpenCL's arrays, and refuses CUDA's with a reason.

PyOpenCL is never imported here: whoever holds one of its arrays has done that.
"""

import functools
import sys
from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

import numpy as np

_Function = TypeVar("_Function", bound=Callable[..., Any])
_DLPACK_CUDA = 2
# A longer list holds numbers, and looking through it would be most of the call.
_LONGEST_LIST_OF_ARRAYS = 1000


def is_resident(value: object) -> bool:
    """Whether it stands for a device's array; see _resident.py."""
    return type(value).__name__ == "Resident" and type(value).__module__ == "horner._resident"


def dtype_of(value: Any) -> Any:
    """That of ``np.asarray(value)``, with no download."""
    return value.dtype if is_resident(value) else np.asarray(value).dtype


def call_on_axes(
    function: Callable[..., None], polynomials: object, axes: Any, *others: Any
) -> None:
    """Calls a native function of several variables: on its arrays' queue, if they have one."""
    if any(is_resident(entry) for entry in _entries((axes, *others), {})):
        sys.modules["horner._resident_calls"].call_native(function, polynomials, axes, *others)
    else:
        function(polynomials, axes, *others)


def _entries(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Iterator[Any]:
    """The arguments, and what is in those like [1, b, c] or (low, high)."""
    for given in (*arguments, *keywords.values()):
        if type(given) in (list, tuple) and len(given) <= _LONGEST_LIST_OF_ARRAYS:
            yield from given
        else:
            yield given


def _is_on_cuda(value: Any) -> bool:
    try:
        return hasattr(value, "__cuda_array_interface__") or (
            hasattr(value, "__dlpack_device__") and value.__dlpack_device__()[0] == _DLPACK_CUDA
        )
    except (RuntimeError, TypeError):  # as PyTorch's tensors with a gradient raise
        return bool(getattr(value, "is_cuda", False))


def _numpy_converts(value: Any) -> bool:
    try:
        return hasattr(value, "__array__") and np.asarray(value).dtype.kind != "O"
    except (RuntimeError, TypeError, ValueError):
        return False


def refuse_cuda(arguments: tuple[Any, ...], keywords: dict[str, Any], cause: Exception) -> None:
    """After a call has failed: says why, if an array in CUDA's memory was the cause."""
    for value in _entries(arguments, keywords):
        if _is_on_cuda(value) and not _numpy_converts(value):
            kind = f"{type(value).__module__.partition('.')[0]}.{type(value).__name__}"
            raise TypeError(
                f"this {kind} is in CUDA's memory, which horner cannot read: it reaches a GPU "
                "through OpenCL alone. Copy the array to the host (.get() in CuPy, "
                ".detach().cpu() in PyTorch), or keep the data in a pyopencl.array.Array"
            ) from cause


def takes_device_arrays(function: _Function) -> _Function:
    """If any argument is an array of PyOpenCL's, every result is one too, on the same queue."""

    @functools.wraps(function)
    def either(*arguments: Any, **keywords: Any) -> Any:
        try:
            if "pyopencl.array" in sys.modules:
                kind = sys.modules["pyopencl.array"].Array
                found = [
                    given for given in _entries(arguments, keywords) if isinstance(given, kind)
                ]
                if found:
                    from ._resident_calls import call_on_device

                    return call_on_device(function, found, arguments, keywords)
            return function(*arguments, **keywords)
        except (RuntimeError, TypeError, ValueError) as error:
            refuse_cuda(arguments, keywords, error)
            raise

    return cast(_Function, either)
