"""Reduces a failing input to one from which nothing can be removed."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, TypeAlias

from robustspanner.testing.families import PointList

Items: TypeAlias = list[Any]


def shrink(
    items: Items, fails: Callable[[Items], bool], simpler: Callable[[Items], Iterator[Items]]
) -> Items:
    while (smaller := next(filter(fails, simpler(items)), None)) is not None:
        items = smaller
    return items


def fewer(items: Items) -> Iterator[Items]:
    """The list without a half, then without a quarter, and so on down to one item."""
    width = len(items) // 2 or len(items)
    while width:
        yield from (items[:k] + items[k + width :] for k in range(0, len(items), width))
        width //= 2


def simpler_points(points: PointList) -> Iterator[PointList]:
    """Fewer points, or as many in fewer bits, so that shrinking ends."""
    yield from fewer(points)
    exact = [(Fraction(x), Fraction(y)) for x, y in points]
    moved: list[PointList] = [[(x - a, y - b) for x, y in exact] for a, b in exact]
    moved += [[(x // unit, y // unit) for x, y in exact] for unit in (2**32, 5, 3, 2, 1)]
    yield from (candidate for candidate in moved if _bits(candidate) < _bits(points))


def _bits(points: PointList) -> int:
    values = (Fraction(value) for point in points for value in point)
    return sum(value.numerator.bit_length() + value.denominator.bit_length() for value in values)
