"""Convex cells with their corners rounded to doubles, as rings that are still valid polygons.

Rounding may dent a cell, which does no harm. It may also fold one over itself. Only such a ring is
replaced, by its convex hull, so all the others keep the very corners that their neighbours have.
"""

from typing import NamedTuple

import gmpy2
import numpy as np

from predicates.indexed import orientation
from predicates.rationals import Point
from predicates.signs import Points
from robustspanner.checking import find_crossing
from robustspanner.points import Rows, as_coordinates, find_sites
from robustspanner.queries import hull_edges
from robustspanner.runtime import Counts, Doubles, Flags, sweep
from robustspanner.triangulation import triangulate


class Rings(NamedTuple):
    """Ring k is corners[first[k]:first[k + 1]], counterclockwise. It may be empty."""

    corners: Doubles
    first: Counts

    def sizes(self) -> Counts:
        return np.diff(self.first)

    def closed(self, chosen: Rows) -> "Rings":
        """The chosen rings, each with its first corner again at its end. -1 is an empty one."""
        sizes = np.append(self.sizes(), 0)[chosen]
        sizes += sizes > 0
        first = np.append(0, sizes.cumsum())
        places = np.arange(first[-1]) + (self.first[chosen] - first[:-1]).repeat(sizes)
        places[first[1:][sizes > 0] - 1] = self.first[chosen[sizes > 0]]
        return Rings(self.corners.take(places, axis=0), first)

    def keeping(self, kept: Flags) -> "Rings":
        """Without the corners that are not `kept`."""
        dropped_before = np.flatnonzero(~kept).searchsorted(self.first)
        return Rings(self.corners.compress(kept, axis=0), self.first - dropped_before)


def nearest_doubles(corners: list[Point]) -> Doubles:
    with gmpy2.ieee(64):
        return np.reshape([float(gmpy2.mpfr(value)) for xy in corners for value in xy], (-1, 2))


def valid_rings(rounded: Rings) -> Rings:
    """A ring that has collapsed, or has an infinite corner, becomes empty."""
    rings = _without_repeats(_finite(rounded))
    kept = np.ones(len(rings.corners), np.bool_)
    for k in np.flatnonzero(_doubtful(rings)).tolist():
        start, end = rings.first[k : k + 2]
        if not _is_simple(ring := rings.corners[start:end]):
            hull = _hull(ring)
            ring[: len(hull)], kept[start + len(hull) : end] = hull, False
    return rings if kept.all() else rings.keeping(kept)


def _finite(rings: Rings) -> Rings:
    if np.isfinite(rings.corners).all():
        return rings
    owners = np.arange(len(rings.first) - 1).repeat(rings.sizes())
    return rings.keeping(~np.isin(owners, owners[np.isinf(rings.corners).any(axis=1)]))


def _without_repeats(rings: Rings) -> Rings:
    """This is what makes one corner of all the triangles on one circle."""
    places, filled = rings.corners.view(np.complex128).ravel(), rings.sizes() > 0
    starts, ends = rings.first[:-1][filled], rings.first[1:][filled]
    fresh = np.empty(len(places), np.bool_)
    fresh[1:], fresh[starts] = places[1:] != places[:-1], places[starts] != places[ends - 1]
    return rings if fresh.all() else rings.keeping(fresh)


def _doubtful(rings: Rings) -> Flags:
    """A shortcut: a ring is simple if all its sides go counterclockwise round some point.

    It cannot go round twice, since rounding keeps the order of x along the top and the bottom.
    """
    sizes = rings.sizes()
    filled, doubtful = np.flatnonzero(sizes), np.zeros(len(sizes), np.bool_)
    middles = np.zeros((len(sizes), 2))
    with np.errstate(all="ignore"):
        middles[filled] = np.add.reduceat(rings.corners, rings.first[filled]) / sizes[filled, None]
    points = as_coordinates(np.concatenate([rings.corners, np.nan_to_num(middles)]))
    sweep(_look_from_middles, len(sizes), points, rings.first, doubtful)
    return doubtful


def _look_from_middles(
    points: Points, first: Counts, doubtful: Flags, start: int, stop: int
) -> None:
    """The middles come after all the corners."""
    for ring in range(start, stop):
        middle, before = first[len(first) - 1] + ring, first[ring + 1] - 1
        for corner in range(first[ring], first[ring + 1]):
            doubtful[ring] |= orientation(points, middle, before, corner) <= 0
            before = corner


def _is_simple(ring: Doubles) -> bool:
    """And counterclockwise, as the turn at its least corner shows."""
    count = len(ring)
    if count < 3 or len(np.unique(ring, axis=0)) < count:
        return False
    points = as_coordinates(ring)
    least, ends = int(points.lexicographic_order()[0]), np.arange(count, dtype=np.uint32)
    turn = orientation(points, (least - 1) % count, least, (least + 1) % count)
    return turn > 0 and not find_crossing(points, np.column_stack([ends, np.roll(ends, 1)]))


def _hull(ring: Doubles) -> Doubles:
    sites = find_sites(ring)
    return ring[sites.row[hull_edges(triangulate(sites.points))[:, 0]]]
