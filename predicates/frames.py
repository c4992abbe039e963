"""Chooses an origin and a unit for exact points, and expresses points in them."""

import math
import sys
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from predicates.coordinates import GRID_BITS, Coordinates
from predicates.rationals import Point, Rational
from predicates.subnormals import TINY, flushing

LIMB_BITS = 53
_LARGEST_LOW = 2 ** (GRID_BITS - 54)
_FARTHEST = int(sys.float_info.max)  # a point beyond is put here, where no filter speaks of it
_to_int = np.frompyfunc(int, 1, 1)
_SAMPLE = 1_000  # points that the frame is fitted to, when it cannot fit all


def from_limbs(upper: Any, lower: Any, origin: Point = (0, 0), unit: Rational = 1) -> Coordinates:
    """The integers upper × 2⁵³ + lower, with lower in [0, 2⁵³) and upper in [−2⁵², 2⁵²)."""
    upper, lower = upper.astype(np.float64), lower.astype(np.float64)
    upper *= 2.0**LIMB_BITS
    high = upper + lower
    upper -= high  # Dekker's two-sum
    lower += upper
    return Coordinates(high, lower if lower.any() else lower[:0].copy(), origin, unit)


def from_integers(values: NDArray[Any], origin: Point = (0, 0), unit: Rational = 1) -> Coordinates:
    """An (n, 2) array of int64, of uint64, or of Python integers of up to 105 bits."""
    return from_limbs(values >> LIMB_BITS, values & (2**LIMB_BITS - 1), origin, unit)


def from_rationals(xs: Sequence[Rational], ys: Sequence[Rational]) -> Coordinates:
    """Any exact points: as integers if a common denominator allows, else most of them so."""
    if len(xs) == 0:
        return Coordinates(np.empty((0, 2)))
    origin = min(xs), min(ys)
    span = max(max(xs) - origin[0], max(ys) - origin[1])
    offsets = [[x - origin[0] for x in xs], [y - origin[1] for y in ys]]
    scale = 1
    for denominator in {offset.denominator for column in offsets for offset in column}:
        scale = math.lcm(scale, denominator)
        if scale * span >= 2**GRID_BITS:
            step = len(xs) // _SAMPLE + 1
            return in_frame(list(zip(xs, ys, strict=True)), *_fitted(xs[::step], ys[::step]))
    integers = [[int(offset * scale) for offset in column] for column in offsets]
    values = np.array(integers, np.int64 if scale * span < 2**63 else object).T.copy()
    return from_integers(values, origin, mpq(1, scale))


def _fitted(xs: Sequence[Rational], ys: Sequence[Rational]) -> tuple[Point, Rational]:
    """A frame for the middle of the points, whose grid has their commonest denominators."""
    columns, quarter = (sorted(xs), sorted(ys)), len(xs) // 4
    spread = mpq(max(column[-1 - quarter] - column[quarter] for column in columns) or 1)
    scale, room = 1, 2 ** (GRID_BITS - 10) / spread
    for denominator, _ in Counter(value.denominator for value in (*xs, *ys)).most_common():
        if (multiple := math.lcm(scale, denominator)) <= room:
            scale = multiple
    spare = room / scale
    unit = mpq(2) ** (spare.denominator.bit_length() - spare.numerator.bit_length()) / scale
    middles = (column[len(column) // 2] for column in columns)
    x, y = (0 if abs(middle) < 16 * spread else middle // unit * unit for middle in middles)
    return (x, y), unit


def in_frame(points: Sequence[Point], origin: Point, unit: Rational) -> Coordinates:
    scale = 1 / mpq(unit)
    parts = [_split((point[k] - origin[k]) * scale) for point in points for k in (0, 1)]
    high, low, inexact = np.array(parts).reshape(-1, 2, 3).transpose(2, 0, 1).copy()
    if not inexact.any():
        return Coordinates(high, low if low.any() else low[:0], origin, unit)
    rationals = np.empty((len(points), 2), object)
    rationals[:, 0], rationals[:, 1] = zip(*points, strict=True)
    return Coordinates(high, low, origin, unit, rationals, inexact.any(axis=1))


def _split(value: Rational) -> tuple[float, float, bool]:
    """High, low, and whether they move the value. Python divides integers with one rounding."""
    above, below = int(value.numerator), int(value.denominator)
    if abs(above) > _FARTHEST * below:
        return float(_FARTHEST if above > 0 else -_FARTHEST), 0.0, True
    if above and abs(value) < TINY:
        return 0.0 if flushing() else above / below, 0.0, True
    high = above / below
    taken, scale = high.as_integer_ratio()
    rest, below = above * scale - taken * below, below * scale
    return high, rest / below, rest % below != 0 or abs(rest) > _LARGEST_LOW * below


def reframed(points: Coordinates, like: Coordinates) -> Coordinates:
    """The same points, with the origin and the unit of others."""
    if (points.origin, points.unit) == (like.origin, like.unit):
        return points
    ratio = mpq(points.unit) / like.unit
    shift = [
        mpq(own - other) / like.unit for own, other in zip(points.origin, like.origin, strict=True)
    ]
    reach = int(np.abs(points.high).max(initial=1)) * ratio + max(map(abs, shift))
    if points.whole and reach < 2**53 and all(n.denominator == 1 for n in (ratio, *shift)):
        high = points.high * int(ratio) + np.array(shift, np.float64)
        return Coordinates(high, origin=like.origin, unit=like.unit)
    return in_frame(points.exact, like.origin, like.unit)


def in_one_frame(points: Coordinates, others: Coordinates) -> tuple[Coordinates, Coordinates]:
    """Both on a grid that holds them all, if there is one. Otherwise in the first's frame."""
    same = (points.origin, points.unit) == (others.origin, others.unit)
    if same or points.rationals is not None or others.rationals is not None:
        return points, reframed(others, points)
    both, origin = (points, others), points[0]
    shifts = [_fraction_bits(own.high) for own in both]
    units = [mpq(own.unit) / 2**shift for own, shift in zip(both, shifts, strict=True)]
    offsets = [[mpq(own.origin[k] - origin[k]) for k in (0, 1)] for own in both]
    scale = math.lcm(*(step.denominator for step in (*units, *offsets[0], *offsets[1])))
    reach = max(
        (int(np.abs(own.high).max()) + 1) * own.unit + max(map(abs, offset))
        for own, offset in zip(both, offsets, strict=True)
    )
    if reach * scale >= 2 ** (GRID_BITS - 1):
        return points, reframed(others, points)
    kind, framed = np.int64 if reach * scale < 2**62 else object, []
    for own, shift, unit, offset in zip(both, shifts, units, offsets, strict=True):
        parts = (np.ldexp(part, shift) for part in (own.high, own.low) if len(part))
        whole = sum(_to_int(part) if kind is object else part.astype(kind) for part in parts)
        values = whole * int(unit * scale) + np.array([int(n * scale) for n in offset], kind)
        framed.append(from_integers(values, origin, mpq(1, scale)))
    return framed[0], framed[1]


def _fraction_bits(doubles: NDArray[np.float64]) -> int:
    """How many binary places they have."""
    fractions, exponents = np.frexp(doubles[doubles != np.rint(doubles)])
    digits = np.ldexp(fractions, LIMB_BITS).astype(np.int64)
    return int((LIMB_BITS + 1 - exponents - np.frexp(digits & -digits)[1]).max(initial=0))
