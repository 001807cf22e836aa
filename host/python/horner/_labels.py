"""Runs a function of numpy arrays as a ufunc runs: labels are kept, and lazy arrays stay lazy.

A function here takes arrays that broadcast together and returns a tuple of arrays of their shape,
each perhaps with further axes of fixed lengths. No library is imported: whoever holds one of its
arrays has done that. Each library aligns its own arrays, as it does for numpy.add.
"""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol

import numpy as np

from ._arrays import Array, from_dlpack
from ._status import InputWarning, warn

Function = Callable[..., tuple[Any, ...]]

# Of two libraries, the earlier takes the call: it may hold the arrays of the later.
_LIBRARIES = "xarray", "dask", "dask_expr", "polars", "pandas"
_PLAIN_TYPES = frozenset({np.ndarray, float, int, list, np.float64, str})
# Above this size, a float64 cannot tell neighbouring integers apart.
LONG_INTEGER = 2**53


class _Table(Protocol):
    def to_numpy(self) -> Any: ...


class _Lazy(Protocol):
    def compute(self) -> Any: ...


class _Expression(Protocol):
    def is_null(self) -> Any: ...


# For a type checker, which need not know the libraries: an array whose kind a result keeps.
Labelled = _Table | _Lazy | _Expression


class Prepared(dict[Any, Any]):
    """A cache of the library's handles. A pickle or a copy of it is empty, and fills itself."""

    def __reduce__(self) -> tuple[Any, ...]:
        return Prepared, ()


def library_of(value: object) -> str | None:
    """The library whose labelled or lazy array this is, if any; a subclass counts."""
    if type(value) in _PLAIN_TYPES:
        return None
    for kind in type(value).__mro__:
        name = kind.__module__.partition(".")[0]
        if name == "pandas" and kind.__name__ not in ("Series", "DataFrame", "Index"):
            continue
        if name in _LIBRARIES:
            return name
    return None


def may_be_rounded(array: Array) -> bool:
    """Whether these floats may have come from integers that they do not equal."""
    return array.dtype.kind == "f" and bool(
        np.fmax.reduce(abs(array), None, initial=0) >= LONG_INTEGER
    )


def _polars_as_numpy(value: Any) -> Any:
    array = value.to_numpy()
    is_frame = hasattr(value, "columns")
    dtypes = value.dtypes if is_frame else [value.dtype]
    if not (any(dtype.is_integer() for dtype in dtypes) and may_be_rounded(array)):
        return array
    exact = np.array(value.rows() if is_frame else value.to_list(), object)
    return np.where(np.isnan(array), np.nan, exact)


def _pandas_as_numpy(value: Any) -> Any:
    dtypes = list(value.dtypes) if value.ndim == 2 else [value.dtype]
    kinds = {(d.categories.dtype if d.name == "category" else d).kind for d in dtypes}
    is_nullable = not all(isinstance(dtype, np.dtype) for dtype in dtypes)
    if is_nullable and kinds <= set("biuf") and np.any(value.isna().any()):
        array = value.astype(float).to_numpy()
    else:
        array = value.to_numpy()
    if kinds & set("iu") and may_be_rounded(array):
        return np.where(np.isnan(array), np.nan, value.astype(object).to_numpy())
    return array


def as_numpy(value: Any) -> Any:
    """The array within a column or table, with NaN for a missing number.

    Integers that would be rounded beside NaN or floats become objects, since they may be keys.
    """
    library = library_of(value)
    if library == "polars":
        return _polars_as_numpy(value)
    return _pandas_as_numpy(value) if library == "pandas" else from_dlpack(value)


def is_categorical(value: object) -> bool:
    return hasattr(value, "codes") and hasattr(value, "categories")


def _row_entries(value: Any) -> Any:
    """As as_numpy, but a pandas Categorical stays one, so that each category is looked up once."""
    is_column = library_of(value) == "pandas" and value.ndim == 1 and value.dtype.name == "category"
    return value.array if is_column else as_numpy(value)


def _is_pandas_table(value: object) -> bool:
    return library_of(value) == "pandas" and hasattr(value, "align")


def _able_to_miss(table: Any) -> Any:
    """Alignment would make floats of a table's long integers, to fill in NaN."""
    nullable = {"int64": "Int64", "uint64": "UInt64"}
    if table.ndim == 1:
        return table.astype(nullable[table.dtype.name]) if table.dtype.name in nullable else table
    return table.astype(
        {c: nullable[d.name] for c, d in table.dtypes.items() if d.name in nullable}
    )


def _taken(table: Any, axis: int, positions: Array, labels: Any) -> Any:
    """The position -1 gives missing values."""
    numbered = _able_to_miss(table).set_axis(range(table.shape[axis]), axis=axis)
    taken = numbered.reindex(**{"columns" if axis else "index": positions})
    return taken.set_axis(labels, axis=axis)


def _joined(tables: list[Any], axis: int) -> list[Any]:
    """The tables with the same labels along an axis.

    pandas aligns two Series at a time, and may repeat their rows. So it is given positions to
    align, from which those of every table follow.
    """
    labels = [table.axes[axis] for table in tables]
    if all(own.equals(labels[0]) for own in labels[1:]):
        return tables
    series = sys.modules["pandas"].Series
    common, positions = labels[0], [np.arange(len(labels[0]))]
    for own in labels[1:]:
        pair = series(np.arange(len(common)), common).align(series(np.arange(len(own)), own))
        kept, added = (side.fillna(-1).to_numpy(np.intp) for side in pair)
        common = pair[0].index
        positions = [*(np.append(earlier, -1)[kept] for earlier in positions), added]
    return [_taken(table, axis, at, common) for table, at in zip(tables, positions, strict=True)]


def in_order_of(table: Any, value: Any) -> Any:
    """A Series with the labels of a DataFrame's rows, in their order; anything else as it is."""
    if not (_is_pandas_table(table) and _is_pandas_table(value) and table.ndim > value.ndim):
        return value
    rows, own = table.index, value.index
    has_same_labels = own.is_unique and rows.is_unique and own.isin(rows).all()
    return value.reindex(rows) if has_same_labels and len(own) == len(rows) else value


def _with_pandas_aligned(arguments: Sequence[Any]) -> list[Any]:
    """Unlike in numpy.add, a Series goes with the rows of a DataFrame."""
    aligned = list(arguments)
    for axis in 0, 1:
        own = [
            i for i, given in enumerate(aligned) if _is_pandas_table(given) and given.ndim > axis
        ]
        for i, table in zip(own, _joined([aligned[i] for i in own], axis), strict=True):
            aligned[i] = table
    return aligned


def _sample_results(function: Function, arguments: Sequence[Any]) -> tuple[Array, ...]:
    """The results for no rows, which show their types and further axes."""
    return function(*(np.empty(0, _dtype_of(argument)) for argument in arguments))


def _dtype_of(argument: Any) -> Any:
    """Found without computing a lazy array."""
    if library_of(argument) is None:
        return np.asarray(from_dlpack(argument)).dtype
    dtype = getattr(argument, "dtype", None)
    return dtype if isinstance(dtype, np.dtype) else float


def _alone(function: Function, *arguments: Any) -> Any:
    """For libraries that want a single result bare, and several as a tuple."""
    results = like_ufunc(function, *arguments)
    return results[0] if len(results) == 1 else results


def _as_tuple(results: Any) -> tuple[Any, ...]:
    return results if isinstance(results, tuple) else (results,)


def _xarray_join(arguments: Sequence[Any]) -> tuple[str, list[Any]]:
    """How xarray is set to join labels; and the arguments, safe from a join that fills in NaN."""
    join = sys.modules["xarray"].get_options()["arithmetic_join"]

    def exact(given: Any) -> Any:
        is_long = library_of(given) == "xarray" and _dtype_of(given) in (np.int64, np.uint64)
        return given.astype(object) if is_long and join not in ("inner", "exact") else given

    return join, [as_numpy(arguments[0]), *(exact(as_numpy(given)) for given in arguments[1:])]


def _on_xarray(function: Function, arguments: Sequence[Any]) -> tuple[Any, ...]:
    further = [
        [f"component{axis or ''}" for axis in range(sample.ndim - 1)]
        for sample in _sample_results(function, arguments)
    ]
    if len(further) > 1:  # results of different lengths cannot share a name
        further = [[f"{name}_{i}" for name in names] for i, names in enumerate(further)]
    apply_ufunc = sys.modules["xarray"].apply_ufunc
    join, arguments = _xarray_join(arguments)
    return _as_tuple(
        apply_ufunc(
            partial(_alone, function),
            *arguments,
            dask="allowed",
            output_core_dims=further,
            join=join,
            dataset_join=join,
            dataset_fill_value=np.nan,
        )
    )


@dataclass(frozen=True)
class _Partitionwise:
    """One result of a function, posing as a ufunc so that dask aligns the partitions for it."""

    function: Function
    index: int
    fixed: dict[int, Any]  # the arguments that every partition gets whole, by their positions
    signature = None
    nout = 1

    def __call__(self, *partitions: Any) -> Any:
        arguments = list(partitions)
        for position, value in self.fixed.items():
            arguments.insert(position, value)
        return like_ufunc(self.function, *arguments)[self.index]


def _is_dask_frame(value: object) -> bool:
    return library_of(value) in ("dask", "dask_expr") and hasattr(value, "map_partitions")


def _check_beside_dask_frame(model: Any, given: Any) -> None:
    """A partition cannot know which part of an array without labels is its own."""
    if _is_pandas_table(given):
        if not model.known_divisions:
            raise ValueError(
                "a pandas argument cannot be aligned with a dask frame of unknown divisions; "
                "make it a column of that frame"
            )
    elif not _is_dask_frame(given):
        shape = np.shape(from_dlpack(given))
        if len(shape) >= model.ndim and shape[-model.ndim] != 1:
            raise TypeError("an array cannot go with the rows of a dask frame; give a Series")


def _sample_beside(model: Any, given: Any) -> Any:
    """The argument for no rows of a dask frame."""
    if _is_dask_frame(given):
        return given._meta
    if _is_pandas_table(given):
        return given.iloc[:0]
    array = as_numpy(given)
    return array[:0] if np.ndim(array) == model.ndim and len(array) > 1 else array


def _unchanged(partition: Any) -> Any:
    return partition


def _mapped(model: Any, function: _Partitionwise, frames: list[Any], sample: Any) -> Any:
    """map_partitions aligns nothing, so several frames go the way of a ufunc."""
    if len(frames) == 1:
        return sys.modules["dask.dataframe"].map_partitions(function, model, meta=sample)
    result = model.__array_ufunc__(
        function, "__call__", *frames, meta=sample, transform_divisions=False
    )
    # dask's optimiser fails on a column of a ufunc's DataFrame, unless a step stands between.
    return result.map_partitions(_unchanged, meta=sample) if sample.ndim == 2 else result


def _on_dask_frames(function: Function, arguments: Sequence[Any]) -> tuple[Any, ...]:
    model = max(filter(_is_dask_frame, arguments), key=lambda frame: frame.ndim)
    fixed, frames = {}, []
    for position, given in enumerate(arguments):
        if model.npartitions > 1:
            _check_beside_dask_frame(model, given)
        if _is_dask_frame(given) or _is_pandas_table(given):
            frames.append(given)
        else:
            fixed[position] = as_numpy(given)
    samples = like_ufunc(function, *(_sample_beside(model, given) for given in arguments))
    return tuple(
        _mapped(model, _Partitionwise(function, index, fixed), frames, sample)
        for index, sample in enumerate(samples)
    )


def _on_dask(function: Function, arguments: Sequence[Any]) -> tuple[Any, ...]:
    if any(map(_is_dask_frame, arguments)):
        return _on_dask_frames(function, arguments)
    arrays = sys.modules["dask.array"]
    arguments = [arrays.asanyarray(as_numpy(argument)) for argument in arguments]
    samples = _sample_results(function, arguments)
    if len(samples) == 1 and samples[0].ndim == 1:  # this way takes chunks of unknown lengths too
        return (
            arrays.core.elemwise(partial(_alone, function), *arguments, dtype=samples[0].dtype),
        )
    further = [
        {f"n{index}_{axis}": length for axis, length in enumerate(sample.shape[1:])}
        for index, sample in enumerate(samples)
    ]
    outputs = ",".join(f"({','.join(axes)})" for axes in further)
    return _as_tuple(
        arrays.apply_gufunc(
            partial(_alone, function),
            f"{','.join(['()'] * len(arguments))}->{outputs}",
            *arguments,
            meta=samples if len(samples) > 1 else samples[0],
            output_sizes={name: length for axes in further for name, length in axes.items()},
            allow_rechunk=True,
        )
    )


def _goes_with_rows(given: Any, model: Any) -> bool:
    """Beside a table, a Series does. An Index is an array, and goes with the columns if it can."""
    if library_of(given) != library_of(model) or len(given.shape) >= len(model.shape):
        return False
    if library_of(given) != "pandas" or _is_pandas_table(given):
        return True
    if len(given) == len(model.columns) and given.equals(model.index):
        if len(given) > 1 and not given.equals(model.columns):
            warn(
                "the frame's index goes with its columns, as any array does; "
                "index.to_series() goes with its rows",
                InputWarning,
            )
        return False
    return len(given) == len(model) != len(model.columns)


def _model_and_arrays(library: str, arguments: Sequence[Any]) -> tuple[Any, list[Any]]:
    """The argument that results are to look like, and arrays that broadcast as they should."""
    own = [given for given in arguments if library_of(given) == library]
    model = max(own, key=lambda given: (len(given.shape), _is_pandas_table(given)))
    arrays = [as_numpy(arguments[0]), *map(_row_entries, arguments[1:])]
    return model, [
        array[:, None] if _goes_with_rows(given, model) else array
        for given, array in zip(arguments, arrays, strict=True)
    ]


def _on_polars_batches(function: Function, index: int, columns: Sequence[Any]) -> Any:
    return _on_polars(function, columns)[index]


def _on_polars_expressions(function: Function, arguments: Sequence[Any]) -> tuple[Any, ...]:
    polars = sys.modules["polars"]
    columns = [
        given if isinstance(given, polars.Expr) else polars.lit(given) for given in arguments
    ]
    # The type of a column is not known until the query runs, so the points are made float64.
    columns[0] = columns[0].cast(polars.Float64)
    return tuple(
        polars.map_batches(
            columns,
            partial(_on_polars_batches, function, index),
            return_dtype=polars.Series(sample).dtype,
            is_elementwise=True,
        )
        for index, sample in enumerate(function(*[np.empty(0)] * len(arguments)))
    )


def _on_polars(function: Function, arguments: Sequence[Any]) -> tuple[Any, ...]:
    polars = sys.modules["polars"]
    if any(isinstance(argument, polars.Expr) for argument in arguments):
        return _on_polars_expressions(function, arguments)
    model, arrays = _model_and_arrays("polars", arguments)
    points = arguments[0]

    def rebuilt(result: Array) -> Any:
        if isinstance(model, polars.DataFrame):
            is_like = result.shape == model.shape
            return polars.DataFrame(result, model.columns, orient="row") if is_like else result
        column = polars.Series(model.name, result)
        has_nulls = isinstance(points, polars.Series) and points.null_count() > 0
        if has_nulls and result.shape == points.shape and result.dtype.kind == "f":
            column = column.scatter(points.is_null().arg_true(), None)
        return column

    return tuple(map(rebuilt, function(*arrays)))


def _on_pandas(function: Function, arguments: Sequence[Any]) -> tuple[Any, ...]:
    pandas = sys.modules["pandas"]
    model, arrays = _model_and_arrays("pandas", arguments)

    def rebuilt(result: Array) -> Any:
        if isinstance(model, pandas.Index):
            return pandas.Index(result, name=model.name) if result.shape == model.shape else result
        if result.shape == model.shape and model.ndim == 1:
            return pandas.Series(result, model.index, name=model.name, copy=False)
        # A further axis must be the results' own: one from an argument stands before the labels.
        is_first = all(np.ndim(array) <= model.ndim for array in arrays)
        if result.ndim == 2 and len(result) == len(model) and is_first:
            return pandas.DataFrame(
                result, model.index, getattr(model, "columns", None), copy=False
            )
        return result

    return tuple(map(rebuilt, function(*arrays)))


_RUNNERS = {
    "xarray": _on_xarray,
    "dask": _on_dask,
    "dask_expr": _on_dask,
    "polars": _on_polars,
    "pandas": _on_pandas,
}


def _leading_library(arguments: Sequence[Any]) -> str | None:
    libraries = set(map(library_of, arguments))
    return next((library for library in _LIBRARIES if library in libraries), None)


def like_ufunc(function: Function, *arguments: Any) -> tuple[Any, ...]:
    """The function's results, each of the kind of the arguments. It must pickle, for dask."""
    library = _leading_library(arguments)
    if library is None:
        return function(*arguments)
    return _RUNNERS[library](function, _with_pandas_aligned(arguments))


def aligned_arrays(*arguments: Any) -> list[Any]:
    """The arrays that like_ufunc would pass, for results that take no labels. None is lazy."""
    is_lazy = [library_of(given) in ("dask", "dask_expr") for given in arguments]
    computed = [
        given.compute() if lazy else given for given, lazy in zip(arguments, is_lazy, strict=True)
    ]
    arrays = _with_pandas_aligned(computed)
    library = _leading_library(arrays)
    if library != "xarray":
        return arrays if library is None else _model_and_arrays(library, arrays)[1]
    xarray = sys.modules["xarray"]
    join, arrays = _xarray_join(arrays)
    own = xarray.align(*(given for given in arrays if library_of(given)), join=join)
    spread = iter(xarray.broadcast(*own))
    return [np.asarray(next(spread)) if library_of(given) else given for given in arrays]
