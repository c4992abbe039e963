"""The closed box that the cells are clipped to."""

import sys
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from predicates.coordinates import Coordinates
from predicates.rationals import NumberLike, Point, Rational, rational
from robustspanner.errors import InputError, InputTypeError, read_as

_LARGEST = rational(sys.float_info.max)
_NAMES = "xmin", "ymin", "xmax", "ymax"


class Box(NamedTuple):
    low: Point
    high: Point

    def corners(self) -> list[Point]:
        """Counterclockwise, from `low`."""
        return [self.low, (self.high[0], self.low[1]), self.high, (self.low[0], self.high[1])]

    def corners_between(self, start: Point, end: Point) -> list[Point]:
        """Those passed on the way counterclockwise between two points of the outline."""
        corners, (first, along), (last, until) = self.corners(), *map(self._place, (start, end))
        last += 4 * ((last, until) < (first, along))
        passed = [corners[side % 4] for side in range(first + 1, last + 1)]
        return [corner for corner in passed if corner != end]

    def _place(self, point: Point) -> tuple[int, Rational]:
        """A key that grows along the outline. Side k has corner k, and not the next."""
        (x, y), (left, bottom), (right, top) = point, self.low, self.high
        if y == bottom and x < right:
            return 0, x
        if x == right and y < top:
            return 1, y
        return (2, -x) if y == top and x > left else (3, -y)


def exact_box(box: Iterable[NumberLike]) -> Box:
    if isinstance(box, str | bytes) or not np.iterable(box):
        raise InputTypeError(f"the box must be (xmin, ymin, xmax, ymax), not {type(box).__name__}")
    given = list(box)
    if len(given) != len(_NAMES):
        raise InputError(f"the box must be (xmin, ymin, xmax, ymax), not {len(given)} values")
    left, bottom, right, top = map(_bound, given, _NAMES)
    for axis, low, high in (("x", left, right), ("y", bottom, top)):
        if low >= high:
            raise InputError(f"the box has no area: its {axis}min must be below its {axis}max")
    return Box((left, bottom), (right, top))


def _bound(value: NumberLike, name: str) -> Rational:
    return read_as(f"the box's {name}", rational, value)


def box_around(points: Coordinates) -> Box:
    """The sites' own box, with a margin of a sixteenth of its longer side.

    One site has a margin of 1, or more if doubles would lose that. No margin takes a side out of
    the range of doubles.
    """
    (left, right), (bottom, top) = (_extent(points, axis) for axis in (0, 1))
    margin = mpq(max(right - left, top - bottom), 16)
    margin = margin or max(1, max(abs(left), abs(bottom)) // 2**40)

    def beyond(value: Rational) -> Rational:
        return min(value + margin, _LARGEST) if value <= _LARGEST else value + margin

    return Box((-beyond(-left), -beyond(-bottom)), (beyond(right), beyond(top)))


def _extent(points: Coordinates, axis: int) -> tuple[Rational, Rational]:
    """Rounding never reverses an order, so the extremes are among those of the doubles."""
    if not len(points):
        return 0, 0
    column = points.high[:, axis]
    extreme = np.flatnonzero((column == column.min()) | (column == column.max()))
    values = [points[site][axis] for site in extreme.tolist()]
    return min(values), max(values)
