"""Quotients of polynomials in exact points, as accurate doubles.

A formula is evaluated on arrays of double-doubles that carry a bound on their error. Where that
is too large, it is evaluated again on rationals. These are measurements, and decide nothing.
"""

import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias

import gmpy2
import numpy as np
from gmpy2 import mpfr, mpq

from predicates.coordinates import Coordinates
from predicates.filters import EPSILON
from predicates.grids import double_doubles, exact_product, magnitude, scaled
from predicates.polynomials import R, Vector
from predicates.rationals import Rational
from predicates.subnormals import flushing
from robustspanner.runtime import Doubles, Indices

Quotients: TypeAlias = tuple[Sequence[R], R]  # numerators, and their denominator
Formula: TypeAlias = Callable[..., Quotients[Any]]  # from points, whatever their numbers
_Part: TypeAlias = Any  # an array of doubles, or one that stands for all

_ROUNDING = 2.0**-100  # of a number to a double-double: over ten times what that can be
_UNDERFLOW = 2.0**-900  # more than any operation loses at the bottom of the range
_TRUSTED = 2.0**-57  # two such errors and a rounding stay within an ulp
_PIECE = 8192  # rows whose temporaries stay in the cache


@dataclass(slots=True)
class _Estimate:
    """Its error follows the roundings that were made, so an exact operation adds next to none."""

    high: _Part
    low: _Part
    error: _Part  # NaN or infinite after an overflow

    def __add__(self, other: "_Estimate") -> "_Estimate":
        (high, lost), lows = _two_sum(self.high, other.high), self.low + other.low
        low = lost + lows
        error = self.error + other.error + 2 * EPSILON * (abs(lows) + abs(low))
        return _Estimate(*_two_sum(high, low), error + _UNDERFLOW)

    def __sub__(self, other: "_Estimate") -> "_Estimate":
        return self + _Estimate(-other.high, -other.low, other.error)

    def __mul__(self, other: "_Estimate") -> "_Estimate":
        """A cross term is rounded twice, and the product of the lows is below an ε of it."""
        high, lost = exact_product(self.high, other.high)
        one, two = self.high * other.low, self.low * other.high
        low = lost + (one + two)
        error = self.error * (abs(other.high) + other.error) + other.error * abs(self.high)
        error += 4 * EPSILON * (abs(one) + abs(two)) + 2 * EPSILON * abs(low)
        return _Estimate(*_two_sum(high, low), error + _UNDERFLOW)


def _two_sum(a: _Part, b: _Part) -> tuple[_Part, _Part]:
    head = a + b
    b_used = head - a
    return head, (a - (head - b_used)) + (b - b_used)


def between(start: Vector[R], end: Vector[R]) -> Vector[R]:
    return end[0] - start[0], end[1] - start[1]


def quotients(
    formula: Formula,
    points: Coordinates,
    rows: Indices,
    queries: Coordinates | None = None,
    *,
    nearest: bool = False,
) -> Doubles:
    """For each row of indices: each numerator over the denominator, within an ulp or `nearest`.

    Those are coordinates. But with `queries`, the formula takes the row's query first, and gives
    shares of 1, each within an ulp of 1. Their frame depends on them all, so must have no effect.
    """
    pieces, exponent = [], magnitude(points)
    for start in range(0, len(rows), _PIECE):
        piece = rows[start : start + _PIECE]
        with np.errstate(all="ignore"):
            given = [_point(scaled(points.take(column), -exponent)) for column in piece.T]
            if queries is not None:
                asked = queries.take(np.arange(start, start + len(piece)))
                given.insert(0, _query(scaled(asked, -exponent)))
            columns, trusted = _estimated(formula, given, 0 if queries is None else 1, nearest)
            doubles = np.column_stack(columns)
            if exponent and queries is None:
                doubles = np.ldexp(doubles, exponent)
                if nearest or flushing():  # a subnormal one has been rounded twice, or lost
                    trusted &= (abs(doubles) > sys.float_info.min).all(axis=1)
        at = cache(points.__getitem__)  # most points are in several rows
        with gmpy2.ieee(64):
            for k in np.flatnonzero(~trusted).tolist():
                query = [] if queries is None else [queries[start + k]]
                above, below = formula(*query, *map(at, piece[k].tolist()))
                doubles[k] = [float(mpfr(mpq(part) / below)) for part in above]
        pieces.append(doubles)
    return np.concatenate(pieces)


def lone_shares(formula: Formula, points: Sequence[Sequence[float]]) -> list[float] | None:
    """One row of `quotients`, to the bit, for a query and sites that are doubles of `magnitude` 0.

    None if the estimate is not enough.
    """
    given = [(_Estimate(x, 0.0, _UNDERFLOW), _Estimate(y, 0.0, _UNDERFLOW)) for x, y in points]
    try:
        shares, trusted = _estimated(formula, given, 1, False)
    except ZeroDivisionError:
        return None
    return shares if trusted else None


def _estimated(
    formula: Formula, given: list[Vector[_Estimate]], floor: float, nearest: bool
) -> tuple[list[_Part], _Part]:
    """Each quotient, and whether all can be trusted. Its operations suit floats and arrays."""
    above, below = formula(*given)
    trusted, doubles = below.error < _TRUSTED * abs(below.high), []
    for part in above:
        first = part.high / below.high
        rest = part - _Estimate(first, 0.0, 0.0) * below
        step = rest.high / below.high
        doubles.append(first + step)
        if nearest:  # the step is off by the error of the rest, and by under four roundings
            doubt = 2 * rest.error / abs(below.high) + 8 * EPSILON * abs(step)
            trusted &= first + (step - doubt) == first + (step + doubt)
        error, least = part.error, floor * abs(below.high)
        trusted &= (error < _TRUSTED * abs(part.high)) | (error < _TRUSTED * least)
        trusted &= (abs(doubles[-1]) < math.inf) & (floor > 0 or abs(first) > _UNDERFLOW)
    return doubles, trusted


def _query(queries: Coordinates) -> Vector[_Estimate]:
    high, low = double_doubles(queries)
    error = np.where(low == 0, _UNDERFLOW, _moved_by(high))
    x, y = (_Estimate(*(_lean(part[:, axis]) for part in (high, low, error))) for axis in (0, 1))
    return x, y


def _moved_by(high: Doubles) -> Doubles:
    """One that was out of range is held at its edge, and so overflows here."""
    return abs(high) * 2 * _ROUNDING + _UNDERFLOW


def _lean(column: Doubles) -> _Part:
    """Arithmetic on one number gives the same bits as on an array of one, and is much quicker."""
    return column[0] if len(column) == 1 else column


def _point(points: Coordinates) -> Vector[_Estimate]:
    coordinates = []
    for axis in (0, 1):
        high = points.high[:, axis]
        value = _Estimate(
            _lean(high), _lean(points.low[:, axis]) if len(points.low) else 0.0, _UNDERFLOW
        )
        if len(points.moved):
            value.error += _lean(points.moved * _moved_by(high))
        if (points.origin[axis], points.unit) != (0, 1):
            value = value * _constant(points.unit) + _constant(points.origin[axis])
        coordinates.append(value)
    return coordinates[0], coordinates[1]


def _constant(value: Rational) -> _Estimate:
    if abs(value) > 1 / _UNDERFLOW:
        return _Estimate(0.0, 0.0, np.inf)
    high = float(value)
    return _Estimate(high, float(value - mpq(high)), abs(high) * _ROUNDING + _UNDERFLOW)
