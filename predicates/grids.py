"""Chooses an origin and a unit for exact points, and expresses points in them."""

import math
import sys
from collections import Counter
from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from predicates.coordinates import GRID_BITS, Coordinates, Doubles
from predicates.rationals import Point, Rational
from predicates.subnormals import TINY, flushing

LIMB_BITS = 53
_ROOMY = 2 ** (GRID_BITS - 1)
_LARGEST_LOW = 2 ** (GRID_BITS - 54)
_FARTHEST = int(sys.float_info.max)  # a point beyond is put here, where no filter speaks of it
_to_int = np.frompyfunc(int, 1, 1)
_SAMPLE = 1_000  # points that the frame is fitted to, when it cannot fit all


def from_limbs(
    upper: NDArray[np.number], lower: NDArray[np.number], origin: Point = (0, 0), unit: Rational = 1
) -> Coordinates:
    """The integers upper × 2⁵³ + lower, with lower in [0, 2⁵³) and upper in [−2⁵², 2⁵²)."""
    top, low = upper.astype(np.float64, "C"), lower.astype(np.float64, "C")
    top *= 2.0**LIMB_BITS
    high = top + low
    top -= high  # Dekker's two-sum
    low += top
    return Coordinates(high, low if low.any() else low[:0].copy(), origin, unit)


def from_integers(
    values: NDArray[np.integer], origin: Point = (0, 0), unit: Rational = 1
) -> Coordinates:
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
    is_lone = len(points) == 1 and (points.origin, points.unit) != (like.origin, like.unit)
    placed = None if is_lone else on_grid(points, like.origin, like.unit)  # arrays would be slower
    return in_frame(points.exact, like.origin, like.unit) if placed is None else placed


def refitted(points: Coordinates) -> Coordinates:
    """The same points, in a frame of their own if many are off the grid of the one they have."""
    if 8 * np.count_nonzero(points.moved) <= len(points):
        return points
    return from_rationals(*zip(*points.exact, strict=True))


def concatenated(parts: Sequence[Coordinates]) -> Coordinates:
    """All their points, on one grid if there is one, and otherwise in the frame of the largest."""
    like = max(parts, key=len, default=Coordinates(np.empty((0, 2))))
    if len(like) == (total := sum(map(len, parts))):
        return like
    for part in parts:
        if len(part) and on_grid(part, like.origin, like.unit) is None:
            like = refined(like, part) or like
    whole, start = Coordinates(np.empty((total, 2)), origin=like.origin, unit=like.unit), 0
    for part in filter(len, parts):
        whole.put(slice(start, start := start + len(part)), reframed(part, like))
    return whole


def refined(points: Coordinates, others: Coordinates) -> Coordinates | None:
    """The same points on a grid that holds the others too, if there is one."""
    if points.rationals is not None or others.rationals is not None:
        return None
    steps = [mpq(own.unit) / 2 ** _fraction_bits(own.high) for own in (points, others)]
    for origin in (points.origin, points[0]):  # the first is quicker, and the second has more room
        offsets = [mpq(own.origin[k] - origin[k]) for own in (points, others) for k in (0, 1)]
        unit = mpq(1, math.lcm(*(step.denominator for step in (*steps, *offsets))))
        if max(_reach(own, origin) for own in (points, others)) < _ROOMY * unit:
            return on_grid(points, origin, unit)
    return None


def on_grid(points: Coordinates, origin: Point, unit: Rational) -> Coordinates | None:
    """The same points in another frame, all at once; None unless they are on its grid."""
    if (points.origin, points.unit) == (origin, unit):
        return points
    if points.rationals is not None:
        return None
    shift = _fraction_bits(points.high)
    factor = mpq(points.unit) / unit / 2**shift
    offset = [mpq(points.origin[k] - origin[k]) / unit for k in (0, 1)]
    reach = _reach(points, origin) / unit
    if reach >= _ROOMY or any(number.denominator != 1 for number in (factor, *offset)):
        return None
    parts = [np.ldexp(part, shift) for part in (points.high, points.low) if len(part)]
    if len(parts) == 1 and not any(offset) and float(factor) == factor:
        high, low = exact_product(parts[0], float(factor))
        return Coordinates(high, low if low.any() else low[:0].copy(), origin, unit)
    kind = np.int64 if reach < 2**62 else object
    whole = sum(_to_int(part) if kind is object else part.astype(kind) for part in parts)
    return from_integers(whole * int(factor) + np.array(list(map(int, offset)), kind), origin, unit)


def _reach(points: Coordinates, origin: Point) -> Rational:
    """No coordinate is farther than this from `origin`, nor is the points' own origin."""
    offset = max(abs(points.origin[k] - origin[k]) for k in (0, 1))
    return (int(np.abs(points.high).max(initial=0)) + 1) * mpq(points.unit) + offset


def magnitude(points: Coordinates) -> int:
    """The power of two of a usual coordinate, or 0 if that is far from either end of the range."""
    if points.are_doubles and len(points) and 2.0**-50 < abs(points.high.item(0)) < 2.0**50:
        return 0
    sample = (points[k] for k in range(0, len(points), len(points) // 5 + 1))
    sizes = sorted(mpq(max(abs(x), abs(y))) for x, y in sample) or [mpq(0)]
    usual = sizes[len(sizes) // 2]
    exponent = usual.numerator.bit_length() - usual.denominator.bit_length()
    return exponent if abs(exponent) > 100 else 0


def scaled(points: Coordinates, exponent: int) -> Coordinates:
    """Times a power of two. That is exact, unless they are doubles and leave the range of those."""
    if not exponent:
        return points
    if points.are_doubles:
        with np.errstate(all="ignore"):
            return Coordinates(np.ldexp(points.high, exponent))
    factor, (x, y) = mpq(2) ** exponent, points.origin
    rationals = None if points.rationals is None else points.rationals.copy()
    if rationals is not None:
        rationals[points.moved] *= factor
    frame = (x * factor, y * factor), points.unit * factor
    return Coordinates(points.high, points.low, *frame, rationals, points.moved)


def at_usual_scale(points: Coordinates) -> tuple[Coordinates, int]:
    """Exactly the points over 2ᵏ, and k: their `magnitude` about their origin, or else 0."""
    if not (exponent := magnitude(Coordinates(points.high, unit=points.unit))):
        return points, 0
    usual = scaled(points, -exponent)
    is_exact = not points.are_doubles or np.array_equal(scaled(usual, exponent).high, points.high)
    return (usual, exponent) if is_exact else (points, 0)


def double_doubles(points: Coordinates) -> tuple[Doubles, Doubles]:
    """Each coordinate's nearest double, and the nearest to what that leaves, whatever the frame."""
    if points.rationals is None and not len(points.low):
        if (points.origin, points.unit) == ((0, 0), 1):
            return points.high, np.zeros_like(points.high)
        scale = math.lcm(*(mpq(part).denominator for part in (points.unit, *points.origin)))
        if points.whole and max(scale, _reach(points, (0, 0)) * scale) < 2**53:
            origin = [float(part * scale) for part in points.origin]
            above = points.high * float(points.unit * scale) + origin
            high = above / float(scale)
            taken, lost = exact_product(high, float(scale))
            return high, (above - taken - lost) / float(scale)  # a remainder is always a double
    parts = np.array([_split(value)[:2] for point in points.exact for value in point])
    return parts[:, 0].reshape(-1, 2), parts[:, 1].reshape(-1, 2)


def exact_product(a: Doubles, b: Doubles | float) -> tuple[Doubles, Doubles]:
    """Dekker's: the rounded product and what it leaves, unless they overflow or underflow."""
    high, (p, q), (r, s) = a * b, _halves(a), _halves(b)
    return high, p * r - high + p * s + q * r + q * s


def _halves(a: Doubles | float) -> tuple[Doubles | float, Doubles | float]:
    spread = a * (2.0**27 + 1)
    upper = spread - (spread - a)
    return upper, a - upper


def _fraction_bits(doubles: Doubles) -> int:
    """How many binary places they have."""
    fractions, exponents = np.frexp(doubles[doubles != np.rint(doubles)])
    digits = np.ldexp(fractions, LIMB_BITS).astype(np.int64)
    return int((LIMB_BITS + 1 - exponents - np.frexp(digits & -digits)[1]).max(initial=0))
