"""The x and y columns of the containers that users keep points in, with no value converted."""

from collections.abc import Mapping, Sequence, Set
from typing import Any

import numpy as np

from robustspanner.errors import InputError, InputTypeError, import_extra
from robustspanner.points.columns import coordinate_columns, warn_if_geographic, warn_planar

_UNORDERED_OR_TEXT = (str, bytes, Set, Mapping)


def split_columns(points: Any) -> tuple[Any, Any]:
    if hasattr(points, "geoms"):  # a MultiPoint
        return _geometry_columns(list(points.geoms))
    if hasattr(points, "geometry") and hasattr(type(points), "crs"):  # GeoPandas
        if points.crs is not None and points.crs.is_geographic:
            warn_planar()
        return _geometry_columns(list(points.geometry))
    if hasattr(points, "iloc") and points.ndim == 2:  # pandas
        x, y = _named(list(points.columns))
        return _series_values(points.iloc[:, x]), _series_values(points.iloc[:, y])
    if isinstance(points, np.ndarray):
        list_of_rows = points.ndim == 1 and (points.dtype == np.object_ or not len(points))
        if not list_of_rows:
            return _array_columns(points)
    rows = list(points)
    if rows and hasattr(rows[0], "geom_type"):
        return _geometry_columns(rows)
    if not (set(map(type, rows)) <= {tuple, list} and set(map(len, rows)) <= {2}):
        rows = [_as_pair(row, number) for number, row in enumerate(rows)]
    return [row[0] for row in rows], [row[1] for row in rows]


def _series_values(series: Any) -> Any:
    """A pandas column as an array. Nullable integers would otherwise pass through floats."""
    return series.to_numpy(dtype=object if series.hasnans else None)


def _named(names: Sequence[Any]) -> tuple[int, int]:
    x, y = coordinate_columns(names, "pass just those two, as in points[['x', 'y']]")
    warn_if_geographic(names[x], names[y])
    return x, y


def _array_columns(array: Any) -> tuple[Any, Any]:
    fields = array.dtype.names
    if fields and array.ndim == 1:
        xs, ys = (array[fields[k]] for k in _named(fields))
    elif array.shape[1:] == (2,):
        xs, ys = array[:, 0], array[:, 1]
    else:
        raise InputError(f"points must have shape (n, 2), not {array.shape}")
    if hasattr(array, "mask"):
        masked = np.ma.getmaskarray(xs) | np.ma.getmaskarray(ys)
        if masked.any():
            raise InputError(f"row {masked.argmax()}: a coordinate is masked")
    return np.asarray(xs).reshape(len(array)), np.asarray(ys).reshape(len(array))


def _as_pair(row: Any, number: int) -> tuple[Any, ...]:
    if isinstance(row, _UNORDERED_OR_TEXT) or not np.iterable(row):
        raise InputTypeError(f"row {number}: expected a pair, not {type(row).__name__}")
    pair = tuple(row)
    if len(pair) != 2:
        raise InputError(f"row {number}: expected 2 coordinates, found {len(pair)}")
    return pair


def _geometry_columns(geometries: list[Any]) -> tuple[Any, Any]:
    shapely = import_extra("shapely", "shapely")
    values = np.fromiter(geometries, object, len(geometries))
    checked = np.where(shapely.is_geometry(values), values, np.array(None))
    wrong = np.flatnonzero((shapely.get_type_id(checked) != 0) | shapely.is_empty(checked))
    if len(wrong):
        raise InputError(f"row {wrong[0]}: expected a point, not {str(values[wrong[0]])[:40]}")
    return shapely.get_x(values), shapely.get_y(values)
