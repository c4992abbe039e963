"""The caller's queries, in batches of near ones, so that a call needs little memory."""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from gmpy2 import mpfr
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.subnormals import TINY, flushing
from robustspanner.errors import InputError
from robustspanner.points import (
    UNNAMED,
    ColumnNames,
    Crs,
    PointsLike,
    Rows,
    Scalar,
    along_curve,
    check_same_plane,
    crs_of,
    from_columns,
    query_columns,
    row_to_insert,
    unmasked,
)

LARGEST_BATCH = 1 << 17
_PLAIN = float, int, np.float64
_MOST_STRIPS = 256  # a strip's number is one byte
_SAMPLE_PER_STRIP = 256


class Batch(NamedTuple):
    rows: Rows  # places among the queries, laid flat
    points: Coordinates  # in curve order, so that each is near the one before


class Queries:
    """A query that is missing, NaN or infinite is in no batch."""

    def __init__(self, given: PointsLike, crs: Crs, known: ColumnNames | None) -> None:
        """`crs` and `known` are those of the sites."""
        self._exact: Coordinates | None = None
        self._present: Rows | None = None  # the rows that `_exact` has, if not all
        self.shape: tuple[int, ...]
        self.pair = two_doubles(given)
        if self.pair is not None:
            self._exact, self.shape, self.count = Coordinates(np.array([self.pair])), (), 1
            return
        check_same_plane(crs, crs_of(given))
        read = query_columns(given, known or UNNAMED)
        if isinstance(read, Coordinates):
            self._exact, self.shape = read, (len(read),)
        else:
            self._xs, self._ys, self.shape = read.xs, read.ys, read.xs.shape
            if not {self._xs.dtype.kind, self._ys.dtype.kind} <= set("fiu"):
                self._read_objects()
        self.count = math.prod(self.shape)

    def groups(self, size: int) -> Iterator[Rows]:
        """The rows of each `batch`. None is longer than `size`."""
        for strip in self._strips(size):
            for start in range(0, len(strip), size):
                yield strip[start : start + size]

    def batch(self, rows: Rows) -> Batch:
        if self._exact is None:
            xs, ys = unmasked(_at(self._xs, rows)), unmasked(_at(self._ys, rows))
            finite = _is_finite(xs) & _is_finite(ys)
            rows, points = rows[finite], from_columns(xs[finite], ys[finite])
        else:
            points = self._exact.take(rows)
            rows = rows if self._present is None else self._present[rows]
        if len(rows) == 1:
            return Batch(rows, points)
        order = along_curve(points)
        return Batch(rows[order], points.take(order))

    def shaped(self, answers: NDArray[Scalar]) -> NDArray[Scalar]:
        """From a row of answers for each query to the shape in which they were asked."""
        return answers.reshape(self.shape + answers.shape[1:])[()]

    def _read_objects(self) -> None:
        """All at once, since they take far more memory than their coordinates will."""
        xs, ys = (unmasked(column).ravel() for column in (self._xs, self._ys))
        try:
            self._exact = from_columns(xs, ys)
        except InputError:
            missing = [is_missing(x) or is_missing(y) for x, y in zip(xs, ys, strict=True)]
            self._present = rows = np.flatnonzero(np.logical_not(missing))
            self._exact = from_columns(xs[rows], ys[rows], lambda k: f"row {rows[k]}")

    def _strips(self, size: int) -> Iterator[Rows]:
        """Upright strips, in which queries lie as densely as in all. Only speed depends on them."""
        xs = self._xs if self._exact is None else self._exact.high[:, 0]
        if xs.size <= size:
            yield np.arange(xs.size)
            return
        count = min(5 * xs.size // (4 * size) + 1, _MOST_STRIPS)  # most fall short of `size`
        borders, strips = _borders(xs, count), np.empty(xs.size, np.uint8)
        for start in range(0, xs.size, size):
            strips[start : start + size] = borders.searchsorted(xs.flat[start : start + size])
        for strip in range(count):
            yield from _rows_of(strips, strip, size)


def _borders(xs: NDArray[Scalar], strips: int) -> NDArray[Scalar]:
    """A copy, so that the sample does not stay in memory behind it."""
    sample = np.random.default_rng(0).integers(xs.size, size=strips * _SAMPLE_PER_STRIP)
    return np.sort(_at(xs, sample))[_SAMPLE_PER_STRIP::_SAMPLE_PER_STRIP].copy()


def _rows_of(strips: NDArray[np.uint8], strip: int, size: int) -> Iterator[Rows]:
    """In pieces, since queries on one upright line are all in one strip."""
    rows = np.empty(0, np.intp)
    for start in range(0, len(strips), 4 * size):
        rows = np.append(rows, start + np.flatnonzero(strips[start : start + 4 * size] == strip))
        if len(rows) >= size:
            yield rows
            rows = rows[:0]
    yield rows


def _at(column: NDArray[Scalar], rows: Rows) -> NDArray[Scalar]:
    """As from the flattened array, which may be a view that is too large to copy."""
    column = np.atleast_1d(column)
    return column[rows] if column.ndim == 1 else column[np.unravel_index(rows, column.shape)]


def _is_finite(column: NDArray[np.generic]) -> NDArray[np.bool_]:
    return np.isfinite(column.astype(np.float64) if column.dtype.hasobject else column)


def is_missing(value: object) -> bool:
    if isinstance(value, float | np.floating | Decimal | mpfr | str):
        return str(value).strip().lstrip("+-").lower() in ("nan", "snan", "inf", "infinity")
    return value is None or value is np.ma.masked or type(value).__name__ == "NAType"


def two_doubles(given: object) -> tuple[float, float] | None:
    """A shortcut for the usual lone point: a plain pair that doubles hold, with room to spare."""
    if type(given) is np.ndarray and given.shape == (2,) and given.dtype.char in "dlq":
        given = given.tolist()
    if (type(given) is tuple or type(given) is list) and len(given) == 2:
        x, y = given
        if type(x) in _PLAIN and type(y) in _PLAIN and _is_usual(x) and _is_usual(y):
            return float(x), float(y)
    return None


def _is_usual(number: float) -> bool:
    return bool(TINY < abs(number) < 2**53 or (number == 0 and not flushing()))


def one_point(
    given: PointsLike, crs: Crs, known: ColumnNames | None, row: int
) -> tuple[Coordinates, ColumnNames | None]:
    """A point that is to be inserted as `row`, and the names that it was read by."""
    if (pair := two_doubles(given)) is not None:
        return Coordinates(np.array([pair])), None
    check_same_plane(crs, crs_of(given))
    try:
        read = row_to_insert(given, known or UNNAMED)
        if isinstance(read, Coordinates):
            point, names = read, None
        else:
            point, names = from_columns(read.xs.ravel(), read.ys.ravel()), read.names
    except InputError as error:
        raise type(error)(str(error).replace("row 0", f"row {row}", 1)) from None
    if len(point) != 1:
        raise InputError(f"row {row}: expected one point, found {len(point):,}")
    return point, names
