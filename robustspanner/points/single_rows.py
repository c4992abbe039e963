"""The x and y of points that come one at a time: as pairs, or as records with named fields."""

from collections.abc import Hashable, Mapping, Set
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from robustspanner.errors import InputError, InputTypeError
from robustspanner.points.matching import (
    Column,
    ColumnNames,
    Split,
    known_columns,
    named_columns,
    names_axes,
    ordered_columns,
)

if TYPE_CHECKING:
    from shapely import Geometry


class Record(NamedTuple):
    names: tuple[Hashable, ...]
    values: tuple[Any, ...]


def as_record(row: Any) -> Record | None:
    """None if its fields have no names."""
    if isinstance(row, np.void | np.ndarray):
        names = None if row.ndim else row.dtype.names
        return Record(names, tuple(np.asarray(row)[()])) if names else None
    if hasattr(row, "_fields") or hasattr(row, "__fields__"):  # Spark has the second
        names = getattr(row, "_fields", None) or getattr(row, "__fields__", None)
        return Record(tuple(names), tuple(row)) if names and np.iterable(row) else None
    if hasattr(row, "dims") and hasattr(row, "to_pandas") and row.ndim == 1:  # xarray
        row = row.to_pandas()
    if hasattr(row, "iloc"):
        return Record(tuple(row.index), tuple(row)) if row.ndim == 1 else None
    if hasattr(row, "keys"):  # a mapping, or a row from a database
        names = tuple(row.keys())
        return Record(names, tuple(row[name] for name in names))
    return None


def geometry_of(row: object) -> "Geometry | None":
    """The row itself if it is a geometry, or its field of that name; otherwise None."""
    if hasattr(row, "geom_type"):
        return row
    field = row.get("geometry") if isinstance(row, Mapping) else getattr(row, "geometry", None)
    return field if hasattr(field, "geom_type") else None


def row_columns(rows: Column, known: ColumnNames | None) -> Split:
    if set(map(type, rows)) <= {tuple, list} and set(map(len, rows)) <= {2}:
        return Split([row[0] for row in rows], [row[1] for row in rows])
    xs, ys, names = [], [], None
    places: dict[tuple[Hashable, ...], tuple[int, int]] = {}
    for number, row in enumerate(rows):
        if row is None and known is not None:  # a missing query
            row = None, None
        if (record := as_record(row)) is None:
            values, (x, y) = _as_pair(row, number, len(rows)), (0, 1)
        else:
            if record.names not in places:
                earlier = known_columns(record.names, names)
                places[record.names] = earlier or _fields(row, record, number, known)
            values, (x, y) = record.values, places[record.names]
            names = names or ColumnNames.at(record.names, x, y)
        xs.append(values[x])
        ys.append(values[y])
    return Split(xs, ys, names)


def _fields(row: object, record: Record, number: int, known: ColumnNames | None) -> tuple[int, int]:
    if len(record.names) != 2 and not names_axes(record.names, known):
        found = f"{len(record.names)} fields, and none that are named as x and y"
        raise InputError(f"row {number}: expected 2 coordinates, found {found}")
    is_from_table = isinstance(row, np.void | np.ndarray) or hasattr(row, "iloc")
    by_name = isinstance(row, Mapping) or (is_from_table and known is not None)
    choose = named_columns if by_name else ordered_columns
    try:
        return choose(record.names, known)
    except InputError as error:
        raise InputError(f"row {number}: {error}") from None


def _as_pair(row: object, number: int, count: int) -> tuple[object, ...]:
    if isinstance(row, str | bytes | Set) or not np.iterable(row):
        raise InputTypeError(f"row {number}: expected a pair, not {type(row).__name__}")
    pair = tuple(row)
    if len(pair) == 2:
        return pair
    advice = ""
    if number == 0:
        advice += "; if the two rows are x and y, pass zip(*points)" * (count == 2)
        advice += "; if each begins with x and y, pass [p[:2] for p in points]" * (len(pair) > 2)
    raise InputError(f"row {number}: expected 2 coordinates, found {len(pair)}{advice}")
