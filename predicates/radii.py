"""Whether the circle through three points is larger than a given one, for arrays of triangles.

With sides u, v and w, the radius is |u||v||w| / 2|u × v|. So the polynomial is
|u|²|v|²|w|² − (2r)²(u × v)², for any rational r. In the filter, which follows `filters`:

- A vector is off by 2.2ε in norm, so by 3.2ε in length. Its square is then off by under 9ε, and the
  product of three by under 29ε.
- u × v is off by at most `bilinear_bound`, which is taken away and added. What follows has five
  roundings, counting that of r, of which three are squared: 8ε. So 64ε covers both sides.
- Norms are kept between 2⁻¹²⁰ and 2¹²⁰, and r between 2⁻²⁰⁰ and 2²⁰⁰, where nothing overflows. The
  second term may underflow, but then the first is larger by far.
"""

import math
from functools import cache

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from predicates.coordinates import Coordinates, Places
from predicates.filters import EPSILON, bilinear_bound
from predicates.polynomials import Vector, cross, dot
from predicates.rationals import Point, Rational
from predicates.subnormals import flushing

_ERROR = 64 * EPSILON
_LARGEST_NORM, _LARGEST_DIAMETER = 2.0**120, 2**200
_PIECE = 8192  # triangles whose temporaries stay in the cache


def compare_to_radius(points: Coordinates, corners: Places, radius: Rational) -> NDArray[np.int8]:
    """For each row of three corners, not on a line: the sign of its circumradius less `radius`."""
    signs, exact = np.zeros(len(corners), np.int8), cache(_exact_sign)
    for start in range(0, len(corners), _PIECE):
        piece, some = corners[start : start + _PIECE], signs[start : start + _PIECE]
        with np.errstate(all="ignore"):
            some[:] = _filtered(points, piece, radius)
        unsure = np.flatnonzero(some == 0)
        first, shape = _alike(points, piece[unsure])
        sides = (_sides(*(points[site] for site in piece[k].tolist())) for k in unsure[first])
        some[unsure] = np.array([exact(u, v, radius) for u, v in sides], np.int8)[shape]
    return signs


def _sides(a: Point, b: Point, c: Point) -> tuple[Point, Point]:
    return (b[0] - a[0], b[1] - a[1]), (c[0] - b[0], c[1] - b[1])


def _exact_sign(u: Vector[Rational], v: Vector[Rational], radius: Rational) -> int:
    w = u[0] + v[0], u[1] + v[1]
    value = dot(u, u) * dot(v, v) * dot(w, w) - (2 * radius * cross(u, v)) ** 2
    return int(value > 0) - int(value < 0)


def _filtered(points: Coordinates, corners: Places, radius: Rational) -> NDArray[np.int8]:
    """0 where doubles cannot tell. Lengths are scaled by a power of two, which is exact."""
    a, b, c = corners.T.astype(np.intp)
    vectors = points.vectors(a, b), points.vectors(b, c), points.vectors(c, a)
    limit = 700 if points.rationals is not None or flushing() else 1020  # short of the range's ends
    scale = 2.0 ** -min(max(math.frexp(abs(vectors[0][len(a) // 2]).sum())[1], -limit), limit)
    u, v, w = sides = [(x * scale, y * scale) for x, y in (vector.T for vector in vectors)]
    norms, valid = [abs(x) + abs(y) for x, y in sides], np.ones(len(a), np.bool_)
    for start, end, norm in zip((a, b, c), (b, c, a), norms, strict=True):
        valid &= (norm > 1 / _LARGEST_NORM) & (norm < _LARGEST_NORM)
        if points.rationals is not None:
            valid &= ~points.blurred(start, end, norm / scale)
    diameter = 2 * mpq(radius) * mpq(scale) / points.unit
    least = float(min(diameter, _LARGEST_DIAMETER)) if diameter * _LARGEST_DIAMETER > 1 else 0.0
    most = max(least, 1 / _LARGEST_DIAMETER) if diameter < _LARGEST_DIAMETER else math.inf
    lengths, area = dot(u, u) * dot(v, v) * dot(w, w), abs(cross(u, v))
    error = bilinear_bound(norms[0], norms[1])
    larger = lengths * (1 - _ERROR) > (most * (area + error)) ** 2
    smaller = lengths * (1 + _ERROR) < (least * np.maximum(area - error, 0)) ** 2
    signs: NDArray[np.int8] = (valid & larger).view(np.int8) - (valid & smaller).view(np.int8)
    return signs


def _alike(points: Coordinates, corners: Places) -> tuple[Places, Places]:
    """One triangle of each shape, and the shape of each. On a grid, many tie and few differ."""
    each = np.arange(len(corners))
    if not len(corners) or len(points.low) or len(points.moved):
        return each, each
    start, end = points.high[corners[:, :2]], points.high[corners[:, 1:]]
    with np.errstate(all="ignore"):
        sides = end - start  # one of the two ways back is exact, by Dekker's lemma
        is_exact = ((end - sides == start) & (start + sides == end)).all(axis=(1, 2))
    keys = np.column_stack([sides.reshape(-1, 4), np.where(is_exact, -1, each)])
    return np.unique(keys.view("V40").ravel(), return_index=True, return_inverse=True)[1:]
