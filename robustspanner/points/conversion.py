"""From the caller's points, of whatever number types, to exact `Coordinates`."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import TypeAlias

import numpy as np

from predicates.coordinates import Coordinates
from predicates.grids import from_integers, from_rationals
from predicates.rationals import Rational, rational
from predicates.subnormals import at_risk, fit_doubles, flushing
from robustspanner.errors import InputError, InputTypeError
from robustspanner.points.containers import split_columns
from robustspanner.points.decimals import BULK_FROM, parse_columns
from robustspanner.points.labels import PointsLike, already_labelled
from robustspanner.points.matching import Column, ColumnNames
from robustspanner.runtime import Doubles

Locator: TypeAlias = Callable[[int], str]  # names a row in an error

MAX_SITES = 2**29  # a mesh has eight half-edges a site, numbered in 32 bits

_DOUBLES = {float, np.float64, np.float32, np.float16}


def as_coordinates(points: PointsLike) -> Coordinates:
    return named_coordinates(points)[0]


def named_coordinates(points: PointsLike) -> tuple[Coordinates, ColumnNames | None]:
    if (own := already_labelled(points)) is not None:
        coordinates, names = named_coordinates(own.points)
        return coordinates, own.columns or names
    if isinstance(points, Coordinates):
        return points, None
    if isinstance(points, Sequence) or (isinstance(points, np.ndarray) and points.ndim):
        _check_count(len(points))
    if (
        type(points) is np.ndarray
        and points.dtype == np.float64
        and points.shape[1:] == (2,)
        and not at_risk(points)
    ):
        return _from_doubles(points, row_number), None
    xs, ys, names = split_columns(points)
    _check_count(len(xs))
    return from_columns(xs, ys), names


def _check_count(rows: int) -> None:
    if rows > MAX_SITES:
        raise InputError(f"{rows:,} rows are more than the limit of {MAX_SITES:,}")


def row_number(row: int) -> str:
    return f"row {row}"


def from_columns(xs: Column, ys: Column, where: Locator = row_number) -> Coordinates:
    """Two arrays or lists of equal length. Each value keeps its own type until it is exact."""
    if not len(xs):
        return Coordinates(np.empty((0, 2)))
    if hasattr(xs, "mask") or hasattr(ys, "mask"):
        masked = np.ma.getmask(xs) | np.ma.getmask(ys)
        if masked.any():
            raise InputError(f"{where(int(masked.argmax()))}: a coordinate is masked")
    xs, ys = (np.asarray(c) if isinstance(c, np.ndarray) else c for c in (xs, ys))
    x_doubles, y_doubles = _as_doubles(xs), _as_doubles(ys)
    if x_doubles is not None and y_doubles is not None:
        return _from_doubles(np.column_stack([x_doubles, y_doubles]), where)
    if {_kind(xs), _kind(ys)} in ({"i"}, {"u"}):
        integers = np.column_stack([xs, ys])
        return from_integers(integers.astype(_kind(xs) + "8", copy=False))
    xs, ys = (np.asarray(c).tolist() if _kind(c) in "iuU" else c for c in (xs, ys))
    types = set(map(type, xs)) | set(map(type, ys))
    if types == {int}:
        return from_rationals(list(xs), list(ys))
    if types <= {str, Decimal, int} and len(xs) >= BULK_FROM:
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
    return from_rationals(exact[::2], exact[1::2])


def _from_doubles(doubles: Doubles, where: Locator) -> Coordinates:
    if np.count_nonzero(np.isfinite(doubles)) < doubles.size:
        row, axis = np.argwhere(~np.isfinite(doubles))[0]
        raise InputError(f"{where(row)}: {doubles[row, axis]} is not finite")
    return Coordinates(np.ascontiguousarray(doubles))


def _kind(column: Column) -> str:
    return column.dtype.kind if isinstance(column, np.ndarray) else "O"


def _as_text(column: Column) -> list[str]:
    return [str(Decimal(value) if type(value) is int else value) for value in column]


def _as_doubles(column: Column) -> Doubles | None:
    """The column as doubles if that rounds nothing, else None."""
    if isinstance(column, np.ndarray) and _kind(column) != "O":
        return column.astype(np.float64, copy=False) if fit_doubles(column) else None
    if type(column[0]) not in _DOUBLES | {int}:
        return None
    types = set(map(type, column))
    others = types - _DOUBLES
    if np.float32 in types and flushing():
        return None
    if not others or (
        others == {int} and all(type(v) is not int or abs(v) <= 2**53 for v in column)
    ):
        return _as_doubles(np.array(column, np.float64))
    return None
