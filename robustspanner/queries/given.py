"""The caller's queries and values."""

from collections.abc import Mapping
from numbers import Number
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from robustspanner.errors import InputError, InputTypeError
from robustspanner.points import PointsLike, Sites, as_coordinates, find_sites, labelled


class Queries(NamedTuple):
    distinct: Sites  # in curve order, so that each is near the one before
    shape: tuple[int, ...]

    @staticmethod
    def of(given: PointsLike, crs: Any) -> "Queries":
        """`crs` is that of the sites."""
        shape, own = None, labelled(given).crs
        if crs and own and not crs.equals(own, ignore_axis_order=True):
            raise InputError(f"the points are in {crs.name}, and the queries in {own.name}")
        if isinstance(given, np.ndarray) and given.ndim > 2 and given.shape[-1] == 2:
            given, shape = given.reshape(-1, 2), given.shape[:-1]
        elif _is_one_point(given):
            given, shape = as_one_row(given), ()
        points = as_coordinates(given)
        return Queries(find_sites(points), (len(points),) if shape is None else shape)

    def spread(self, answers: NDArray[Any]) -> NDArray[Any]:
        """From an answer for each distinct query to one for each that was asked."""
        each = answers.take(self.distinct.of_row, axis=0)
        return each.reshape(self.shape + answers.shape[1:])[()]


def _is_one_point(given: Any) -> bool:
    if isinstance(given, Mapping):
        given = list(given.values())[:2]
    if isinstance(given, list | tuple) or getattr(given, "shape", None) == (2,):
        return len(given) == 2 and isinstance(next(iter(given)), Number | str)
    return type(given).__name__ == "Point"


def as_one_row(point: Any) -> PointsLike:
    """A mapping, or a row of a frame, is read by its names."""
    if hasattr(point, "items"):
        return {name: [value] for name, value in point.items()}
    return [point]


def as_values(values: Any, rows: int) -> NDArray[np.float64]:
    """Doubles, with NaN for what is missing."""
    try:
        table = np.asanyarray(values)
        if table.dtype.kind in "cmM":
            raise TypeError(f"they are {table.dtype}")
        doubles: NDArray[np.float64] = np.ma.filled(table.astype(np.float64, copy=False), np.nan)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputTypeError(f"values must be real numbers: {error}") from None
    if doubles.shape[:1] != (rows,):
        raise InputError(
            f"values must have one row for each of the {rows:,} points, not shape {doubles.shape}"
        )
    return np.asarray(doubles)
