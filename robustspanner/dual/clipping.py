"""One Voronoi cell within a box, in rationals, in time linear in its number of neighbours.

The side between the cells of p and q lies on their bisector, between the centres of the triangles
to the right and to the left of pq. Where there is no triangle, it has no end. The outline of the
cell is what the box leaves of its sides, joined along the box's own outline.
"""

from collections.abc import Sequence
from typing import NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq

from predicates.polynomials import cross, dot
from predicates.rationals import Point, Rational
from robustspanner.dual.box import Box

_HALF = mpq(1, 2)


class Cell(NamedTuple):
    corners: list[Point]  # counterclockwise; none if the cell has no area in the box
    touching: list[int]  # the places, among the neighbours, of those that share a side with it


def clipped_cell(p: Point, neighbours: Sequence[Point | None], box: Box) -> Cell:
    """`neighbours` go counterclockwise, with None for each gap that no triangle fills.

    A cell with no side in the box comes out empty, even if it holds the whole box.
    """
    sides = {}
    for k, q in enumerate(neighbours):
        right, left = neighbours[k - 1], neighbours[(k + 1) % len(neighbours)]
        if q is not None and (side := _side(p, q, right, left, box)):
            sides[k] = side
    corners, ends = [], list(sides.values())
    for (start, end), (onward, _) in zip(ends, ends[1:] + ends[:1], strict=True):
        corners += [start] if end == onward else [start, end, *box.corners_between(end, onward)]
    return Cell(corners, list(sides))


def _side(
    p: Point, q: Point, right: Point | None, left: Point | None, box: Box
) -> tuple[Point, Point] | None:
    """Its ends, with p on its left, if some length of it is strictly inside the box.

    The bisector is middle + t × way. Each triangle, and each side of the box, bounds t.
    """
    middle, way = ((p[0] + q[0]) * _HALF, (p[1] + q[1]) * _HALF), (p[1] - q[1], q[0] - p[0])
    after = [] if right is None else [_centre(p, q, right)]
    before = [] if left is None else [_centre(p, q, left)]
    for origin, step, low, high in zip(middle, way, box.low, box.high, strict=True):
        if step:
            after.append(((low if step > 0 else high) - origin) / step)
            before.append(((high if step > 0 else low) - origin) / step)
        elif not low < origin < high:
            return None
    first, last = max(after), min(before)
    if first >= last:  # they are equal where the two triangles have one circle
        return None
    start, end = ((middle[0] + t * way[0], middle[1] + t * way[1]) for t in (first, last))
    return start, end


def _centre(p: Point, q: Point, r: Point) -> Rational:
    """The t of the centre of the circle pqr: half the cotangent of the angle at r."""
    u, v = (p[0] - r[0], p[1] - r[1]), (q[0] - r[0], q[1] - r[1])
    return _HALF * dot(u, v) / cross(u, v)


def area(corners: list[Point]) -> float:
    """The sum of a fan of triangles. Each is rounded, or a hub's denominators would pile up."""
    arms = [(x - corners[0][0], y - corners[0][1]) for x, y in corners[1:]]
    with gmpy2.context(precision=100):
        return float(gmpy2.fsum([mpfr(_HALF * part) for part in map(cross, arms, arms[1:])]))
