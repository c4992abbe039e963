"""From the caller's points, in whatever container and number types, to exact `Coordinates`."""

import os
from collections.abc import Callable, Mapping, Sequence, Set
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np

from predicates.coordinates import Coordinates
from predicates.rationals import Rational, rational
from robustspanner.columns import coordinate_columns, warn_if_geographic, warn_planar
from robustspanner.decimals import parse_columns
from robustspanner.errors import InputError, InputTypeError, import_extra
from robustspanner.execution import COMPILE_FROM
from robustspanner.mesh import MAX_SITES

PointsLike: TypeAlias = Any
Locator: TypeAlias = Callable[[int], str]  # names a row in an error

_DOUBLES = {float, np.float64, np.float32, np.float16}
_UNORDERED_OR_TEXT = (str, bytes, Set, Mapping)


def as_coordinates(points: PointsLike) -> Coordinates:
    if isinstance(points, Coordinates):
        return points
    if isinstance(points, str | bytes | os.PathLike | Mapping) or not (
        np.iterable(points) or hasattr(points, "geoms")
    ):
        raise InputTypeError(
            f"points must be an (n, 2) array or an iterable of pairs, not {type(points).__name__}"
        )
    if hasattr(points, "__len__") and len(points) > MAX_SITES:
        raise InputError(f"{len(points):,} rows are more than the limit of {MAX_SITES:,}")
    if type(points) is np.ndarray and points.dtype == np.float64 and points.shape[1:] == (2,):
        return _from_doubles(points, row_number)
    return from_columns(*_columns(points))


def row_number(row: int) -> str:
    return f"row {row}"


def from_columns(xs: Any, ys: Any, where: Locator = row_number) -> Coordinates:
    """Two arrays or lists of equal length. Each value keeps its own type until it is exact."""
    if not len(xs):
        return Coordinates(np.empty((0, 2)))
    x_doubles, y_doubles = _as_doubles(xs), _as_doubles(ys)
    if x_doubles is not None and y_doubles is not None:
        return _from_doubles(np.column_stack([x_doubles, y_doubles]), where)
    if {_kind(xs), _kind(ys)} in ({"i"}, {"u"}):
        integers = np.column_stack([xs, ys])
        return Coordinates.from_integers(integers.astype(_kind(xs) + "8", copy=False))
    xs, ys = (column.tolist() if _kind(column) in "iuU" else column for column in (xs, ys))
    types = set(map(type, xs)) | set(map(type, ys))
    if types == {int}:
        return Coordinates.from_rationals(xs, ys)
    if types <= {str, Decimal, int} and len(xs) >= COMPILE_FROM:
        texts = (xs, ys) if types == {str} else (_as_text(xs), _as_text(ys))
        if (decimals := parse_columns(*texts)) is not None:
            return decimals
    exact: list[Rational] = []
    for row, pair in enumerate(zip(xs, ys, strict=True)):
        try:
            exact += rational(pair[0]), rational(pair[1])
        except ValueError as error:
            raise InputError(f"{where(row)}: {error}") from None
        except TypeError as error:
            raise InputTypeError(f"{where(row)}: {error}") from None
    return Coordinates.from_rationals(exact[::2], exact[1::2])


def _from_doubles(doubles: Any, where: Locator) -> Coordinates:
    if not np.isfinite(doubles).all():
        row, axis = np.argwhere(~np.isfinite(doubles))[0]
        raise InputError(f"{where(row)}: {doubles[row, axis]} is not finite")
    return Coordinates(np.ascontiguousarray(doubles))


def _kind(column: Any) -> str:
    return column.dtype.kind if isinstance(column, np.ndarray) else "O"


def _as_text(column: Sequence[Any]) -> list[str]:
    return [str(Decimal(value) if type(value) is int else value) for value in column]


def _as_doubles(column: Any) -> Any:
    """The column as doubles if that rounds nothing, else None."""
    if _kind(column) == "f" and column.itemsize <= 8:
        return column.astype(np.float64, copy=False)
    if _kind(column) in "iu":
        small = int(column.min()) >= -(2**53) and int(column.max()) <= 2**53
        return column.astype(np.float64) if small else None
    if _kind(column) != "O" or type(column[0]) not in _DOUBLES | {int}:
        return None
    others = set(map(type, column)) - _DOUBLES
    if not others or (
        others == {int} and all(type(v) is not int or abs(v) <= 2**53 for v in column)
    ):
        return np.array(column, np.float64)
    return None


def _columns(points: PointsLike) -> tuple[Any, Any]:
    if hasattr(points, "geoms"):  # a MultiPoint
        return _geometry_columns(list(points.geoms))
    if hasattr(points, "geometry") and hasattr(type(points), "crs"):  # GeoPandas
        if points.crs is not None and points.crs.is_geographic:
            warn_planar()
        return _geometry_columns(list(points.geometry))
    if hasattr(points, "iloc") and points.ndim == 2:  # pandas
        names = list(points.columns)
        x, y = coordinate_columns(names, "pass just those two, as in frame[['x', 'y']]")
        warn_if_geographic(names[x], names[y])
        return series_values(points.iloc[:, x]), series_values(points.iloc[:, y])
    if isinstance(points, np.ndarray) and points.dtype.names is None:
        if points.shape[1:] == (2,):
            if hasattr(points, "mask"):
                _refuse_masked(points)
            plain = np.asarray(points)
            return plain[:, 0], plain[:, 1]
        if points.ndim != 1 or (len(points) and points.dtype != np.object_):
            raise InputError(f"points must have shape (n, 2), not {points.shape}")
    rows = list(points)
    if rows and hasattr(rows[0], "geom_type"):
        return _geometry_columns(rows)
    if not (set(map(type, rows)) <= {tuple, list} and set(map(len, rows)) <= {2}):
        rows = [_as_pair(row, number) for number, row in enumerate(rows)]
    return [row[0] for row in rows], [row[1] for row in rows]


def series_values(series: Any) -> Any:
    """A pandas column as an array. Nullable integers would otherwise pass through floats."""
    return series.to_numpy(dtype=object if series.hasnans else None)


def _refuse_masked(points: Any) -> None:
    masked = np.flatnonzero(np.ma.getmaskarray(points).any(axis=1))
    if len(masked):
        raise InputError(f"row {masked[0]}: a coordinate is masked")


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
