"""Distances from points to segments: bounds in doubles, for arrays, and the exact comparison.

Write M for the sum of the 1-norms of the points concerned. Rounding them moves a distance by at
most εM. A difference adds εM, and a direction, which is off by 5ε, moves the foot of a
perpendicular by under 16εM. The other roundings add under 8εM. So 64εM bounds it all, and 2⁻¹⁰⁰⁰
covers underflow. A coordinate that could overflow becomes NaN, as does any bound that uses it.
"""

from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from predicates.coordinates import Coordinates, Doubles, Places
from predicates.filters import EPSILON
from predicates.polynomials import dot
from predicates.rationals import Point, Rational

_ERROR, _UNDERFLOW, _LARGEST = 64 * EPSILON, 2.0**-1000, 2.0**1000


def approximate(points: Coordinates, indices: Places) -> Doubles:
    """(2, k) the x and the y of these points, in units."""
    high = points.high.take(indices, axis=0).T
    return np.where(abs(high) < _LARGEST, high, np.nan)


def of_length(points: Coordinates, length: Rational | None) -> tuple[float, float]:
    """A lower and an upper bound, in units. None is infinite."""
    if length is None or mpq(length) / points.unit > 8 * _LARGEST:
        return 8 * _LARGEST, np.inf
    rounded = float(mpq(length) / points.unit)
    return rounded * (1 - _ERROR) - _UNDERFLOW, rounded * (1 + _ERROR) + _UNDERFLOW


def to_segments(q: Doubles, a: Doubles, b: Doubles) -> tuple[Doubles, Doubles]:
    """A lower and an upper bound."""
    side, offset = b - a, q - a
    length = np.hypot(*side)
    direction = side / np.maximum(length, _UNDERFLOW)
    foot = (offset * direction).sum(axis=0).clip(0, length) * direction
    distance, error = np.hypot(*(offset - foot)), _error(abs(q) + abs(a) + abs(b))
    return distance - error, distance + error


def above_to_points(q: Doubles, a: Doubles) -> Doubles:
    above: Doubles = np.hypot(*(q - a)) + _error(abs(q) + abs(a))
    return above


def below_to_boxes(q: Doubles, low: Doubles, high: Doubles) -> Doubles:
    """A box's nearest point is no farther from the origin than q and the distance together."""
    gap = np.maximum(np.maximum(low - q, q - high), 0)
    below: Doubles = np.hypot(*gap) - _error(abs(q) + gap)
    return below


def _error(sizes: Doubles) -> Doubles:
    error: Doubles = _ERROR * (sizes[0] + sizes[1]) + 4 * _UNDERFLOW
    return error


def nearest_segment(
    q: Point, segments: Sequence[tuple[Point, Point]], reach: Rational | None
) -> int | None:
    """Which has the nearest point to q, and of those the least; None if that is beyond `reach`."""
    square, _, best = min((*_nearest_point(q, *ends), k) for k, ends in enumerate(segments))
    return best if reach is None or square <= reach * reach else None


def _nearest_point(q: Point, a: Point, b: Point) -> tuple[Rational, Point]:
    """With the square of its distance first."""
    side, offset = (b[0] - a[0], b[1] - a[1]), (q[0] - a[0], q[1] - a[1])
    share = min(max(mpq(dot(offset, side)) / (dot(side, side) or 1), 0), 1)
    gap = offset[0] - share * side[0], offset[1] - share * side[1]
    return dot(gap, gap), (q[0] - gap[0], q[1] - gap[1])
