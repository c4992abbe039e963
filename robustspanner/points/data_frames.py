"""The x and y columns of a data frame, or of a mapping of columns, with no value converted."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeGuard, TypeVar

import numpy as np

from robustspanner.errors import InputError, InputTypeError, import_extra
from robustspanner.points.columns import listed, names_coordinates
from robustspanner.points.matching import (
    Column,
    ColumnNames,
    Split,
    known_columns,
    named_columns,
    names_axes,
    split_by_name,
)

if TYPE_CHECKING:
    from pandas import DataFrame, Series
    from pyarrow import Table


Name = TypeVar("Name")


def is_pandas(given: object) -> TypeGuard["Series | DataFrame"]:
    return hasattr(given, "iloc")


def frame_columns(points: object, known: ColumnNames | None) -> Split | None:
    """None if this is no frame."""
    import narwhals as nw

    if hasattr(points, "npartitions") and hasattr(points, "columns"):
        raise InputTypeError(
            "this frame is lazy; pass points.compute(), or use robustspanner.cluster.spanner_edges"
        )
    if isinstance(points, nw.DataFrame | nw.Series):
        points = points.to_native()
    if nw.dependencies.is_pandas_like_dataframe(points):
        return _pandas_columns(points, known)
    frame = nw.from_native(points, pass_through=True)
    if isinstance(frame, nw.LazyFrame):
        raise InputTypeError("this frame is lazy; pass points.collect()")
    if not isinstance(frame, nw.DataFrame):
        if not (hasattr(points, "__arrow_c_stream__") and hasattr(points, "schema")):
            return None
        frame = nw.from_native(import_extra("pyarrow", "parquet").table(points))
    index = _stored_index(frame.to_native())
    names = _candidates([name for name in frame.columns if name not in index], index, known)
    return split_by_name(names, lambda k: column_values(frame.get_column(names[k])), known)


def _pandas_columns(frame: "DataFrame", known: ColumnNames | None) -> Split:
    """By position, since its names may repeat, or be no text."""
    names = _candidates(list(frame.columns), list(frame.index.names), known)
    levels = len(names) - len(frame.columns)

    def column(k: int) -> Column:
        if k < levels:
            return column_values(frame.index.get_level_values(k).to_series())
        return column_values(frame.iloc[:, k - levels])

    return split_by_name(names, column, known)


def _candidates(columns: list[Name], index: list[Name], known: ColumnNames | None) -> list[Name]:
    """The names to choose from. Those of the index come first, if x or y is among them."""
    both = index + columns
    if known_columns(columns, known) or not any(index):
        return columns
    if known_columns(both, known) or (names_coordinates(both) and not names_coordinates(columns)):
        return both
    return columns


def _stored_index(table: "Table") -> list[str]:
    """The columns of an Arrow table that were the index of a pandas frame."""
    if not hasattr(type(table), "replace_schema_metadata"):
        return []
    described = (table.schema.pandas_metadata or {}).get("index_columns", [])
    return [name for name in described if name in table.column_names]


def column_values(column: Any) -> Column:
    """An array or a list. On the way to NumPy, integers beside a null would become floats."""
    if isinstance(column, list | tuple):
        return column
    if not isinstance(column, np.ndarray):
        import narwhals as nw

        series = nw.from_native(column, allow_series=True, pass_through=True)
        if isinstance(series, nw.Series):
            fits = series.dtype.is_integer() and series.dtype not in (nw.Int128, nw.UInt128)
            if series.dtype.is_float() or (fits and not series.null_count()):
                return series.to_numpy()
            return series.to_list()
        if hasattr(column, "to_pylist"):
            return list(column.to_pylist())
    return np.asanyarray(column) if hasattr(column, "__array__") else list(column)


def mapping_columns(points: Mapping[Hashable, Any], known: ColumnNames | None) -> Split:
    columns = dict(getattr(points, "variables", points))  # an xarray Dataset hides its coordinates
    names = list(columns)
    if not names_axes(names, known) and (
        len(names) != 2 or any(np.shape(column) in ((), (2,)) for column in columns.values())
    ):
        raise InputTypeError(
            f"a mapping needs the columns x and y, not {listed(names)}; "
            "if its values are points, pass list(points.values())"
        )
    places = named_columns(names, known)
    x, y = (names[k] for k in places)
    xs, ys = columns[x], columns[y]
    for name, column in ((x, xs), (y, ys)):
        ordered = isinstance(column, Sequence) or hasattr(column, "__array__")
        if isinstance(column, str | bytes) or not ordered or getattr(column, "ndim", 1) != 1:
            raise InputTypeError(f"{name!r} must be one column of numbers, in order")
    if len(xs) != len(ys):
        raise InputError(f"{x!r} has {len(xs):,} rows, but {y!r} has {len(ys):,}")
    if getattr(xs, "dims", None) != getattr(ys, "dims", None) and hasattr(points, "dims"):
        raise InputError(f"{x!r} and {y!r} are the axes of a grid; pass points.stack(row=[...])")
    if hasattr(xs, "iloc") and hasattr(ys, "iloc") and not xs.index.equals(ys.index):
        raise InputError(f"{x!r} and {y!r} have different indexes; pass pandas.DataFrame(points)")
    return Split(column_values(xs), column_values(ys), ColumnNames.at(names, *places))
