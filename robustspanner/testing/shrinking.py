"""Reduces a failing input to one from which nothing can be removed, in plain numbers."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import chain, product
from typing import TypeAlias, TypeVar

from robustspanner.files import are_doubles
from robustspanner.testing.families import PointList

Item = TypeVar("Item")  # a point, or whatever else an input is a list of
Simpler: TypeAlias = Callable[[list[Item]], Iterator[list[Item]]]

_PLAINER_TRIES = 200  # each may start a process


def shrink(
    items: list[Item],
    fails: Callable[[list[Item]], bool],
    fewer: Simpler[Item],
    plainer: Simpler[Item] | None = None,
) -> list[Item]:
    """`fewer` is followed to the end, and `plainer` for a limited number of tries."""
    tries = iter(range(_PLAINER_TRIES))  # one budget for all the rounds
    while True:
        plain = (each for _, each in zip(tries, plainer(items) if plainer else (), strict=False))
        smaller = next(filter(fails, chain(fewer(items), plain)), None)
        if smaller is None:
            return items
        items = smaller


def fewer(items: list[Item], group: int = 1) -> Iterator[list[Item]]:
    """The list without a half, then without a quarter, and so on down to one group of items."""
    count = len(items) // group
    width = count // 2 or count
    while width:
        step = width * group
        yield from (items[:k] + items[k + step :] for k in range(0, len(items), step))
        width //= 2


def plainer_points(points: PointList) -> Iterator[PointList]:
    """As many exact points in fewer bits."""
    return (each for each in _moved(points) if _bits(each) < _bits(points))


def plainer_doubles(points: PointList) -> Iterator[PointList]:
    """As many pairs of doubles, shorter to print."""
    moved = (
        [(float(x), float(y)) for x, y in each] for each in _moved(points) if are_doubles(each)
    )
    candidates = chain(_rescaled(points), moved, _rounded(points))
    return (each for each in candidates if _length(each) < _length(points))


def _moved(points: PointList) -> Iterator[PointList]:
    exact = [(Fraction(x), Fraction(y)) for x, y in points]
    yield from ([(x - a, y - b) for x, y in exact] for a, b in exact)
    yield from ([(x // unit, y // unit) for x, y in exact] for unit in (2**32, 5, 3, 2, 1))


def _rescaled(points: PointList) -> Iterator[PointList]:
    """By a power of two, which changes no rounding: to whole numbers, or to about 1."""
    values = [Fraction(value) for point in points for value in point if value]
    if values:
        lowest = min(Fraction(v.numerator & -v.numerator, v.denominator) for v in values)
        for unit in (lowest, Fraction(2) ** math.frexp(max(map(abs, values)))[1] / 2):
            scaled = [(Fraction(x) / unit, Fraction(y) / unit) for x, y in points]
            if are_doubles(scaled):
                yield [(float(x), float(y)) for x, y in scaled]


def _rounded(points: PointList) -> Iterator[PointList]:
    """One value, wherever it occurs, so that what is equal stays equal."""
    values = dict.fromkeys(value for point in points for value in point)
    for digits, old in product((0, 1, 3, 7, 11), values):
        new = float(f"{old:.{digits}g}") if digits else 0.0
        if math.isfinite(new):
            yield [(new if x == old else x, new if y == old else y) for x, y in points]


def _bits(points: PointList) -> int:
    values = (Fraction(value) for point in points for value in point)
    return sum(value.numerator.bit_length() + value.denominator.bit_length() for value in values)


def _length(points: PointList) -> tuple[int, int]:
    return len(repr(points)), _bits(points)
