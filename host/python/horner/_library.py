"""The C interface as ctypes sees it. A test compares each struct and constant with the headers.

Structs are as in release 1.0, for which a `size` of 0 stands. ctypes releases the GIL in each call.
"""

import ctypes
from ctypes import POINTER, Structure, c_char, c_char_p, c_double, c_int, c_size_t, c_void_p
from ctypes import c_int32 as int32
from ctypes import c_int64 as int64
from pathlib import Path

BACKENDS = {"auto": 0, "opencl": 1, "cpu": 2, "reference": 3}
ACCURACIES = {None: 0, "fast": 1, "compensated": 2, "rounded": 3}
METHODS = {"aberth": 0, "deflation": 1}
PICKS = {None: 0, "smallest": 1, "largest": 2}
PICK_NEAREST = 3
F64, F32, COMPLEX_F64, COMPLEX_F32 = range(4)
EVERY, PAIR = range(2)
ERROR_ARGUMENT, ERROR_MEMORY, ERROR_UNAVAILABLE, ERROR_DEVICE, ERROR_LIMIT = range(1, 6)
FIELD_ROOT, FIELD_MULTIPLICITY, FIELD_EXACT = range(1, 4)
NO_PLACES = -1


def _fields(**types: type) -> list[tuple[str, type]]:
    return list(types.items())


class ContextOptions(Structure):
    _fields_ = _fields(
        size=c_size_t,
        backend=c_int,
        threads=int32,
        device=c_char_p,
        instruction_set=c_char_p,
        opencl_settings=c_char_p,
        chunk_rows=int64,
    )


class Device(Structure):
    _fields_ = _fields(
        size=c_size_t,
        name=c_char * 128,
        platform=c_char * 128,
        driver=c_char * 128,
        is_gpu=int32,
        has_f64=int32,
        shares_host_memory=int32,
        compute_units=int32,
        memory_bytes=int64,
        max_buffer_bytes=int64,
    )


class Polynomials(Structure):
    _fields_ = _fields(
        size=c_size_t,
        type=c_int,
        coefficients=c_void_p,
        count=int64,
        degree=int64,
        stride=int64,
        power_stride=int64,
        offset=c_double,
        scale=c_double,
        ranges=c_void_p,
    )


class Grid(Structure):
    _fields_ = _fields(low=c_double, high=c_double, total=int64, first=int64, count=int64)


class Points(Structure):
    _fields_ = _fields(
        size=c_size_t,
        type=c_int,
        data=c_void_p,
        count=int64,
        stride=int64,
        grid=Grid,
        imaginary=Grid,
    )


class Output(Structure):
    _fields_ = _fields(data=c_void_p, stride=int64)


class EvaluateOptions(Structure):
    _fields_ = _fields(
        size=c_size_t, pairing=c_int, accuracy=c_int, derivative_count=int64, split=int64
    )


class Evaluation(Structure):
    _fields_ = _fields(
        size=c_size_t,
        values=Output,
        derivatives=Output,
        bounds=Output,
        statuses=Output,
        statistics=c_void_p,
    )


class SolveOptions(Structure):
    _fields_ = _fields(
        size=c_size_t,
        pairing=c_int,
        accuracy=c_int,
        tolerance=c_double,
        max_iterations=int32,
        has_interval=int32,
        low=c_double,
        high=c_double,
        guesses=POINTER(Points),
    )


class Solutions(Structure):
    _fields_ = _fields(
        size=c_size_t,
        x=Output,
        errors=Output,
        iterations=Output,
        statuses=Output,
        statistics=c_void_p,
    )


class RootsOptions(Structure):
    _fields_ = _fields(
        size=c_size_t,
        pairing=c_int,
        accuracy=c_int,
        tolerance=c_double,
        method=c_int,
        real_only=int32,
        has_interval=int32,
        pick=c_int,
        low=c_double,
        high=c_double,
        nearest_to=c_double,
    )


class RootSets(Structure):
    _fields_ = _fields(
        size=c_size_t,
        roots=Output,
        errors=Output,
        multiplicities=Output,
        counts=Output,
        statuses=Output,
        nearly_real_rows=c_void_p,
    )


class ExactPolynomials(Structure):
    _fields_ = _fields(
        size=c_size_t,
        coefficients=POINTER(c_char_p),
        count=int64,
        degree=int64,
        stride=int64,
        power_stride=int64,
        offset=c_char_p,
        scale=c_char_p,
        ranges=c_void_p,
    )


class DigitsOptions(Structure):
    _fields_ = _fields(
        size=c_size_t,
        places=int64,
        base=int32,
        qin=int32,
        steps=int32,
        low=c_char_p,
        high=c_char_p,
        nearest_to=c_char_p,
    )


def _load() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(str(Path(__file__).with_name("libhorner.so")))
    except OSError as error:
        raise ImportError(
            f"{error}. horner needs the FLINT, GMP, OpenMP and OpenCL libraries that it was "
            "built with; on a machine that has other versions, build it again from source."
        ) from error

    def declare(name: str, result: type | None, *arguments: type) -> None:
        function = getattr(library, f"horner_{name}")
        function.restype, function.argtypes = result, arguments

    handle, made = c_void_p, POINTER(c_void_p)
    job = handle, POINTER(Polynomials), POINTER(Points)
    declare("version", c_char_p)
    declare("create", c_int, POINTER(ContextOptions), made)
    declare("destroy", None, handle)
    declare("message", c_char_p, handle)
    declare("list_devices", c_int, handle, POINTER(Device), int32, POINTER(int32))
    declare("evaluate", c_int, *job, POINTER(EvaluateOptions), POINTER(Evaluation))
    declare("solve", c_int, *job, POINTER(SolveOptions), POINTER(Solutions))
    declare("roots", c_int, *job, POINTER(RootsOptions), POINTER(RootSets))
    declare("digits", c_int, handle, POINTER(ExactPolynomials), POINTER(DigitsOptions), made)
    declare("answer_status", c_int, handle, int64)
    declare("answer_message", c_char_p, handle, int64)
    declare("answer_count", int64, handle, int64, c_int)
    declare("answer_text", c_char_p, handle, int64, c_int, int64)
    declare("free_answers", None, handle)
    return library


functions = _load()
