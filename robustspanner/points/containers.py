"""The x and y columns of the containers that users keep points in, with no value converted.

This one reader serves points, queries and inserted rows. `matching` says what `known` is.
"""

import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from robustspanner.errors import InputError, InputTypeError
from robustspanner.points.columns import warn_planar
from robustspanner.points.data_frames import column_values, frame_columns, mapping_columns
from robustspanner.points.geometries import geometry_columns, is_geopandas
from robustspanner.points.matching import (
    ColumnNames,
    Split,
    names_axes,
    ordered_columns,
    split_by_name,
)
from robustspanner.points.single_rows import geometry_of, row_columns


def split_columns(points: Any, known: ColumnNames | None = None) -> Split:
    """Each column is a list, a tuple or a flat array, which may be masked."""
    if isinstance(points, str | bytes | os.PathLike):
        raise _wrong_type(points)
    if is_geopandas(points):
        if points.crs is not None and points.crs.is_geographic:
            warn_planar()
        return geometry_columns(list(points.geometry), gaps=known is not None)
    if hasattr(points, "geoms"):  # a MultiPoint
        return geometry_columns(list(points.geoms), gaps=known is not None)
    if isinstance(points, Mapping):
        return mapping_columns(points, known)
    if not isinstance(points, list | tuple | np.ndarray | Iterator):
        if (columns := _table_columns(points, known)) is not None:
            return columns
        if not (np.iterable(points) or hasattr(points, "__array__")):
            raise _wrong_type(points)
        points = column_values(points)
    if isinstance(points, np.ndarray):
        list_of_rows = points.ndim == 1 and (points.dtype == np.object_ or not len(points))
        if points.dtype.names and (len(points) or names_axes(points.dtype.names, known)):
            list_of_rows = False
        if not list_of_rows:
            return _array_columns(points, known)
    rows = list(points)
    if geometry_of(next((row for row in rows if row is not None), None)) is not None:
        shapes = [row if (shape := geometry_of(row)) is None else shape for row in rows]
        return geometry_columns(shapes, gaps=known is not None)
    return row_columns(rows, known)


def _wrong_type(points: object) -> InputTypeError:
    return InputTypeError(
        "points must be an (n, 2) array, a frame or an iterable of pairs, "
        f"not {type(points).__name__}"
    )


def _table_columns(points: Any, known: ColumnNames | None) -> Split | None:
    if hasattr(points, "dims") and points.ndim == 2:  # xarray, which may name the columns
        names = list(points.indexes.get(points.dims[1], ()))
        return frame_columns(points.to_pandas(), known) if names_axes(names, known) else None
    if hasattr(type(points), "levels") and len(points.names) == 2:  # a MultiIndex
        x, y = ordered_columns(points.names, known)
        xs, ys = (column_values(points.get_level_values(k).to_series()) for k in (x, y))
        return Split(xs, ys, ColumnNames.at(points.names, x, y))
    return frame_columns(points, known)


def _array_columns(array: NDArray[np.void], known: ColumnNames | None) -> Split:
    fields = array.dtype.names
    if fields and array.ndim == 1:
        return split_by_name(fields, lambda k: array[fields[k]].reshape(len(array)), known)
    if array.shape[1:] == (2,):
        array = array if np.ma.isMaskedArray(array) else np.asarray(array)  # no matrix
        return Split(array[:, 0], array[:, 1])
    advice = ""
    if array.ndim == 2:
        advice += "; if its rows are x and y, pass points.T" * (len(array) == 2)
        advice += "; if it begins with x and y, pass points[:, :2]" * (array.shape[1] > 2)
    raise InputError(f"points must have shape (n, 2), not {array.shape}{advice}")
