"""Lengths: compared exactly, or rounded for reporting and for bounds, where they decide no edge."""

from typing import TypeAlias

import gmpy2
import numpy as np
from numpy.typing import ArrayLike

from predicates.coordinates import Coordinates, Places
from predicates.grids import magnitude, scaled
from predicates.indexed import compare_distance
from predicates.rationals import Point, Rational
from predicates.signs import Points
from robustspanner.runtime import Counts, Doubles, Indices, sweep

Lengths: TypeAlias = Doubles  # or objects, gmpy2's mpfr, where doubles lack the range

# A vector costs 2.2ε; its squares and their sum 2ε, which the root halves; and the root, the unit
# and the division ε each: 6.2ε in all, with ε = 2⁻⁵³.
RELATIVE_ERROR = 2.0**-50

_SMALLEST, _LARGEST = 2.0**-400, 2.0**400


def squared_distance(a: Point, b: Point) -> Rational:
    return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2


def measure(points: Coordinates, start: ArrayLike, end: ArrayLike) -> Lengths:
    """The distances from `start` to `end`, arrays of indices, each within RELATIVE_ERROR."""
    start, end = np.broadcast_arrays(start, end)
    lengths, doubtful = _in_doubles(points, start, end)
    with gmpy2.context():
        roots = [gmpy2.sqrt(squared_distance(points[start[k]], points[end[k]])) for k in doubtful]
        if not all(root == 0 or _SMALLEST**2 < root < _LARGEST**2 for root in roots):
            lengths = np.array([gmpy2.mpfr(length) for length in lengths.tolist()], object)
    lengths[doubtful] = roots
    return lengths


def rounded_lengths(points: Coordinates, edges: Places) -> Doubles:
    """As `measure`, in doubles: beyond their range, a length becomes infinity or zero."""
    exponent = magnitude(points)
    with np.errstate(all="ignore"):
        lengths, doubtful = _in_doubles(scaled(points, -exponent), *edges.T)
        np.ldexp(lengths, exponent, out=lengths)
    lengths[doubtful] = measure(points, *edges[doubtful].T)
    return lengths


def _in_doubles(points: Coordinates, start: Places, end: Places) -> tuple[Doubles, Places]:
    """And which of them cannot be trusted."""
    vectors = points.vectors(start, end)
    scale = float(1 / gmpy2.mpq(points.unit)) if _SMALLEST < points.unit < _LARGEST else np.nan
    with np.errstate(over="ignore", under="ignore"):
        vectors *= vectors
        lengths: Doubles = np.sqrt(vectors[:, 0] + vectors[:, 1])
    trusted = (lengths > _SMALLEST) & (lengths < _LARGEST) & np.isfinite(scale)
    trusted &= ~points.blurred(start, end, lengths)
    lengths /= scale
    return lengths, np.flatnonzero(~trusted)


def walk_length(points: Coordinates, walk: list[int]) -> tuple[gmpy2.mpfr, float]:
    """The length of a walk through these points, and its ratio to the distance between its ends."""
    lengths = measure(points, [walk[0], *walk[:-1]], [walk[-1], *walk[1:]])
    with gmpy2.context():
        distance, length = gmpy2.mpfr(lengths[0]), gmpy2.fsum(lengths[1:].tolist())
        return length, float(length / distance) if distance else 1.0


def compare_lengths(points: Coordinates, edges: Indices, others: Indices) -> Counts:
    """The sign of each edge's length, less that of its partner in `others`."""
    sides = np.empty(len(edges), np.int64)
    ends = edges.flatten(), others.flatten()
    sweep(_compare_lengths, len(edges), points, *ends, sides)
    return sides


def _compare_lengths(
    points: Points, ends: Indices, others: Indices, sides: Counts, start: int, stop: int
) -> None:
    for k in range(start, stop):
        a, b, c, d = ends[2 * k], ends[2 * k + 1], others[2 * k], others[2 * k + 1]
        sides[k] = compare_distance(points, a, b, c, d)
