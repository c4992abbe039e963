"""The x and y columns of the containers that users keep points in, with no value converted."""

from collections.abc import Iterator, Mapping, Set
from typing import Any

import numpy as np

from robustspanner.errors import InputError, InputTypeError, import_extra
from robustspanner.points.columns import names_coordinates, warn_planar
from robustspanner.points.frames import column_values, frame_columns, mapping_columns, named_columns

_UNORDERED_OR_TEXT = (str, bytes, Set, Mapping)


def split_columns(points: Any) -> tuple[Any, Any]:
    xs, ys = _split(points)
    if hasattr(xs, "mask") or hasattr(ys, "mask"):
        masked = np.ma.getmaskarray(xs) | np.ma.getmaskarray(ys)
        if masked.any():
            raise InputError(f"row {masked.argmax()}: a coordinate is masked")
    x, y = (np.asarray(c).reshape(len(c)) if isinstance(c, np.ndarray) else c for c in (xs, ys))
    return x, y


def _split(points: Any) -> tuple[Any, Any]:
    if hasattr(points, "geoms"):  # a MultiPoint
        return _geometry_columns(list(points.geoms))
    if hasattr(points, "geometry") and hasattr(type(points), "crs"):  # GeoPandas
        if points.crs is not None and points.crs.is_geographic:
            warn_planar()
        return _geometry_columns(list(points.geometry))
    if isinstance(points, Mapping):
        return mapping_columns(points)
    if not isinstance(points, list | tuple | np.ndarray | Iterator):
        if hasattr(points, "dims") and points.ndim == 2:  # xarray, which may name the columns
            names = points.indexes.get(points.dims[1], ())
            points = points.to_pandas() if names_coordinates(list(names)) else points
        if (columns := frame_columns(points)) is not None:
            return columns
        if not (np.iterable(points) or hasattr(points, "__array__")):
            raise wrong_type(points)
        points = column_values(points)
    if isinstance(points, np.ndarray):
        list_of_rows = points.ndim == 1 and (points.dtype == np.object_ or not len(points))
        if not list_of_rows:
            return _array_columns(points)
    rows = list(points)
    if rows and hasattr(rows[0], "geom_type"):
        return _geometry_columns(rows)
    if not (set(map(type, rows)) <= {tuple, list} and set(map(len, rows)) <= {2}):
        rows = [_as_pair(row, number, len(rows)) for number, row in enumerate(rows)]
    return [row[0] for row in rows], [row[1] for row in rows]


def wrong_type(points: Any) -> InputTypeError:
    return InputTypeError(
        "points must be an (n, 2) array, a frame or an iterable of pairs, "
        f"not {type(points).__name__}"
    )


def _array_columns(array: Any) -> tuple[Any, Any]:
    fields = array.dtype.names
    if fields and array.ndim == 1:
        x, y = named_columns(fields)
        return array[fields[x]], array[fields[y]]
    if array.shape[1:] == (2,):
        return array[:, 0], array[:, 1]
    advice = ""
    if array.ndim == 2:
        advice += "; if its rows are x and y, pass points.T" * (len(array) == 2)
        advice += "; if it begins with x and y, pass points[:, :2]" * (array.shape[1] > 2)
    raise InputError(f"points must have shape (n, 2), not {array.shape}{advice}")


def _as_pair(row: Any, number: int, count: int) -> tuple[Any, ...]:
    if isinstance(row, _UNORDERED_OR_TEXT) or not np.iterable(row):
        raise InputTypeError(f"row {number}: expected a pair, not {type(row).__name__}")
    pair = tuple(row)
    if len(pair) == 2:
        return pair
    advice = ""
    if number == 0:
        advice += "; if the two rows are x and y, pass zip(*points)" * (count == 2)
        advice += "; if each begins with x and y, pass [p[:2] for p in points]" * (len(pair) > 2)
    raise InputError(f"row {number}: expected 2 coordinates, found {len(pair)}{advice}")


def _geometry_columns(geometries: list[Any]) -> tuple[Any, Any]:
    shapely = import_extra("shapely", "shapely")
    values = np.fromiter(geometries, object, len(geometries))
    checked = np.where(shapely.is_geometry(values), values, np.array(None))
    wrong = np.flatnonzero((shapely.get_type_id(checked) != 0) | shapely.is_empty(checked))
    if len(wrong):
        raise InputError(f"row {wrong[0]}: expected a point, not {str(values[wrong[0]])[:40]}")
    return shapely.get_x(values), shapely.get_y(values)
