"""The native module, host/python/native/.

An operation takes coefficients `p` with the highest power first along `axis`, points `x`, an
`out` or None, and a dict of settings, which operations.c and request.c name. It returns the results
that operations.c lists, with None for those beyond the setting "detail", and then its findings.
The first result is `out` itself if the library could write there.
"""

from collections.abc import Callable
from typing import Any, TypeAlias, TypedDict

from numpy.typing import NDArray

VERSION: str
CHOICES: dict[str, dict[str, int]]
NO_PLACES: int
FULL: int
EXTRA: int
CLAMP_ALWAYS: int
CLAMP_ROUNDING: int

class DeviceError(RuntimeError): ...

class Findings(TypedDict):
    status_counts: tuple[int, ...]  # all 0 unless a row is in doubt, or the only row is invalid
    nearly_real_rows: int
    near_end_rows: int
    flat_rows: int
    choice: tuple[float, float, int, tuple[float, ...]] | None  # y, x, a count of others, and some

class CurveSummary(TypedDict):
    invalid_function_count: int
    first_invalid_function: int
    first_invalid_piece: int
    why_invalid: str | None
    meets_if_shifted: int
    overlap_count: int
    first_overlapping_piece: int

_Settings: TypeAlias = dict[str, Any]
_Operation: TypeAlias = Callable[[object, int, object, object, _Settings], tuple[Any, ...]]

evaluate: _Operation
solve: _Operation
roots: _Operation
exact_solve: _Operation  # `p` and `x` are packed arrays of bytes objects
exact_roots: _Operation
curve_evaluate: _Operation  # `p` is from create_curve
curve_components: _Operation  # the values of the first "components" functions, along a last axis
curve_solve: _Operation
curve_roots: _Operation

def create_curve(ascending: NDArray[Any], settings: _Settings, /) -> tuple[object, CurveSummary]:
    """Every array is packed, and of the type that <horner/curve.h> gives it."""

def to_bernstein(knots: NDArray[Any], spans: NDArray[Any], terms: NDArray[Any], /) -> None:
    """Turns a B-spline's weights, (functions, spans, degree + 1), into Bernstein coefficients.

    The arrays are packed: float64, the int64 place of each span's low knot, and longdouble.
    """

def find_powers(names: list[bytes], /) -> tuple[list[int | None], list[int], str | None, bool]:
    """The powers; the other names that may be terms; any doubt; whether they are x^2, not c2."""

_Terms: TypeAlias = tuple[NDArray[Any], ...]  # rows of coefficients, powers, offsets and scales
_Axes: TypeAlias = tuple[NDArray[Any], ...]  # an array of one axis for each variable
_Outputs: TypeAlias = tuple[NDArray[Any] | None, ...]  # four, packed, along one axis

def evaluate_several(
    terms: _Terms, points: _Axes, is_grid: bool, outputs: _Outputs, settings: _Settings, /
) -> None:
    """Fills the values, bounds, gradients and statuses. Rows pair with points, or meet a grid."""

def create_map(
    parts: tuple[_Terms, ...],
    centre: tuple[float, ...],
    camera: tuple[float, ...],
    is_equidistant: bool,
    forward_only: bool,
    /,
) -> tuple[object, tuple[float, float], bytes]:
    """The map, and the origin and sides of its region. A camera is nine numbers, or none."""

def apply_map(
    map: object,
    points: _Axes,
    layout: tuple[bool, int, bool],
    outputs: _Outputs,
    settings: _Settings,
    /,
) -> None:
    """Fills the first output with images, and the last with statuses.

    The layout is (whether the points are the axes of an image, part_stride, in_f32).
    """

def invert_map(
    map: object,
    targets: _Axes,
    guesses: _Axes,
    options: tuple[float, int, bool],
    outputs: _Outputs,
    settings: _Settings,
    /,
) -> None:
    """Fills x, errors, iterations and statuses, under (tolerance, max_iterations, anywhere)."""

def term_powers(name: str, /, *variables: str) -> bytes | None: ...
def digits(
    ascending: NDArray[Any], width: int, settings: _Settings, /
) -> list[str | list[tuple[str, int, str]]]:
    """For each row a message, or its roots as (digits, multiplicity, rational or "")."""

def devices() -> list[tuple[str, str, str, bool, bool, bool, int, int, int]]: ...

# queues.c

def divert_operations(kind: type, perform: Callable[..., tuple[Any, ...]], /) -> None:
    """An operation that meets an array of that type calls `perform`, with its name first."""

def open_queue(queue: int, threads: int, /) -> object:
    """A context on a cl_command_queue, for one thread at a time."""

def call_with_buffers(
    context: object, buffers: list[int], function: Callable[[list[int]], Any], /
) -> Any:
    """Gives `function` an address for each cl_mem. Its first native call takes `context`."""

def columns_of(operation: str, settings: _Settings, /) -> list[str]:
    """Those of the settings that have an entry for each row."""

def perform_flat(
    operation: str,
    p: object,
    x: NDArray[Any],
    is_paired_and_is_batch: tuple[bool, bool],
    results: tuple[NDArray[Any] | None, ...],
    settings: _Settings,
    /,
) -> Findings | None:
    """One call of the library, on arrays of the working type. `p` is a curve or ascending rows, `x`
    and the columns have one axis, and the results are packed. It reads only a solver's statuses."""
