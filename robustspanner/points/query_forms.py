"""The forms that a query has besides those of points: one point, a grid, and SciPy's (xi, yi)."""

from collections.abc import Mapping
from dataclasses import replace
from numbers import Number
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from robustspanner.errors import InputError, warn
from robustspanner.points.containers import split_columns
from robustspanner.points.conversion import named_coordinates
from robustspanner.points.data_frames import column_values, is_pandas
from robustspanner.points.geometries import is_geopandas
from robustspanner.points.labels import PointsLike, already_labelled
from robustspanner.points.matching import (
    Column,
    ColumnNames,
    Split,
    known_columns,
    named_columns,
    names_axes,
    split_by_name,
)
from robustspanner.points.single_rows import as_record, geometry_of

Scalar = TypeVar("Scalar", bound=np.generic)


class Asked(NamedTuple):
    """x and y, each an array of the shape that the answers will have."""

    xs: NDArray[np.generic]
    ys: NDArray[np.generic]
    names: ColumnNames | None = None


def query_columns(given: PointsLike, known: ColumnNames) -> Asked | Coordinates:
    """Points that are read already stay as they are."""
    if already_labelled(given) is not None:
        points, names = named_coordinates(given)
        crossed = names is not None and known_columns([names.x, names.y], known) == (1, 0)
        return _mirrored(points) if crossed else points
    if isinstance(given, Coordinates):
        return given
    if _is_nested(given):
        given = np.array(given, object)
    if isinstance(given, np.ndarray) and given.ndim > 1:
        if fields := given.dtype.names:
            x, y = named_columns(fields, known)
            return Asked(given[fields[x]], given[fields[y]], ColumnNames.at(fields, x, y))
        if given.ndim > 2 and given.shape[-1] == 2:
            return Asked(given[..., 0], given[..., 1])
    if (axes := _axes(given, known)) is not None:
        return _broadcast(axes)
    if _is_one_point(given):
        row = dict(given.items()) if hasattr(given, "items") else given
        xs, ys, names = split_columns([row], known)
        return Asked(_alone(xs[0]), _alone(ys[0]), names)
    xs, ys, names = split_columns(given, known)
    return Asked(_flat(xs), _flat(ys), names)


def row_to_insert(given: PointsLike, known: ColumnNames) -> Asked | Coordinates:
    """A record or a table is read as a query is. Anything else is one plain pair, or a mistake."""
    if isinstance(given, np.ndarray):
        is_named = bool(given.dtype.names)
    else:
        is_named = hasattr(given, "items") or hasattr(given, "columns")
    return query_columns(given if is_named else [given], known)


def _mirrored(points: Coordinates) -> Coordinates:
    high, low = points.high[:, ::-1].copy(), points.low[:, ::-1].copy()
    rationals = None if points.rationals is None else points.rationals[:, ::-1]
    return replace(points, high=high, low=low, origin=points.origin[::-1], rationals=rationals)


def _is_scalar(value: object) -> bool:
    if isinstance(value, Number | str) or value is None or type(value).__name__ == "NAType":
        return True
    return getattr(value, "shape", None) == () and as_record(value) is None


def _is_nested(given: object) -> bool:
    """Whether it is a list of lists of points. A list of arrays might be meant as (xi, yi)."""
    for kind in (list, list, list | tuple):
        if not (isinstance(given, kind) and given) or hasattr(given, "_fields"):
            return False
        given = given[0]
    return True


def _is_one_point(given: Any) -> bool:
    shape = getattr(given, "shape", ())
    if is_geopandas(given) or len(shape) > 1 or hasattr(given, "variables"):
        return False
    if (geometry := geometry_of(given)) is not None:
        return isinstance(geometry.geom_type, str) and geometry.geom_type == "Point"
    if shape and not (shape[0] and _is_scalar(next(iter(given)))):
        return False  # a column of points
    if (record := as_record(given)) is not None:
        return bool(record.values) and _is_scalar(record.values[0])
    is_pair = shape == (2,) or (isinstance(given, list | tuple) and len(given) == 2)
    return is_pair and _is_scalar(next(iter(given)))


def _axes(given: object, known: ColumnNames) -> Split | None:
    """x and y, if they are given apart and are not simply one point or a table's columns."""
    if not isinstance(given, Mapping | tuple) or hasattr(given, "variables"):
        return None
    record = as_record(given)
    values = given if record is None else record.values
    if geometry_of(given) is not None or all(map(_is_scalar, values)):
        return None
    if record is not None and names_axes(record.names, known):
        axes = split_by_name(record.names, record.values.__getitem__, known)
        are_columns = all(not _is_scalar(a) and getattr(a, "ndim", 1) == 1 for a in axes[:2])
        return None if are_columns and isinstance(given, Mapping) else axes
    if isinstance(given, tuple) and len(given) == 2 and all(_is_axis(a, known) for a in given):
        return _xi_yi(given[0], given[1], known)
    return None


def _is_axis(part: object, known: ColumnNames) -> bool:
    """A number or an array of them, unless that is a row of a table."""
    if _is_scalar(part):
        return True
    if not (isinstance(part, list | range) or hasattr(part, "__array__")):
        return False
    if isinstance(part, np.void):
        return False
    if is_pandas(part) and len(part) and isinstance(part.index[0], str):
        return not names_axes(list(part.index), known)
    return True


def _xi_yi(first: Column, second: Column, known: ColumnNames) -> Split | None:
    names = [getattr(part, "name", None) for part in (first, second)]
    if all(isinstance(name, str) for name in names) and names_axes(names, known):
        return split_by_name(names, lambda k: (first, second)[k], known)
    if all(_as_array(part).shape == (2,) for part in (first, second)):
        warn(
            "a tuple of two arrays of length 2 is taken as two points, not as SciPy's (xi, yi); "
            'pass {"x": xi, "y": yi} for that, or a list for two points'
        )
        return None
    return Split(first, second)


def _broadcast(axes: Split) -> Asked:
    xs, ys = _as_array(axes.xs), _as_array(axes.ys)
    try:
        xs, ys = np.broadcast_arrays(*map(unmasked, (xs, ys)))
    except ValueError:
        raise InputError(
            f"xi has shape {xs.shape} and yi has shape {ys.shape}, which do not broadcast; "
            "for a grid, pass numpy.meshgrid(xi, yi) as a tuple"
        ) from None
    return Asked(xs, ys, axes.names)


def unmasked(column: NDArray[Scalar]) -> NDArray[Scalar]:
    """With NaN for what was masked."""
    if not np.ma.is_masked(column):
        return np.asarray(column)
    wide = column if column.dtype.kind == "f" else column.astype(object)
    return np.asarray(np.ma.filled(wide, np.nan))


def _as_array(column: object) -> NDArray[np.generic]:
    """Each value keeps its own type."""
    if isinstance(column, np.ndarray | np.generic):
        return np.asanyarray(column)
    if _is_scalar(column) and not hasattr(column, "__array__"):
        return np.array(column, object)
    if isinstance(column, list) and column and isinstance(column[0], list | np.ndarray):
        return np.array(column, object)
    return _flat(column_values(column))


def _alone(value: object) -> NDArray[np.generic]:
    if getattr(value, "shape", None) == ():
        return np.asanyarray(value)
    return _flat([value]).reshape(())


def _flat(values: Column) -> NDArray[np.generic]:
    return values if isinstance(values, np.ndarray) else np.fromiter(values, object, len(values))
