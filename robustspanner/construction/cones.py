"""Each site's eight closed cones, clockwise from the ray to its nearest neighbour.

A *spoke* is a half-edge, seen from the site that it leaves.
"""

from typing import NamedTuple

from predicates.indexed import cones as cones_containing
from predicates.signs import Points
from robustspanner.construction.marks import GREEDY
from robustspanner.construction.order import precedes
from robustspanner.runtime import Bytes, Indices
from robustspanner.triangulation import GHOST, Mesh, target, turn

_NEAREST_CONES = 0b1000_0001  # the first edge is the boundary between cones 7 and 0


class Stars(NamedTuple):
    spoke: Indices  # one for each site
    fanned: Bytes  # for each site: nonzero if some cone holds three spokes
    cones: Bytes  # for each half-edge: the cones that contain it, as bits; ghosts have none


def cone_numbers(bits: int) -> list[int]:
    return [cone for cone in range(8) if bits >> cone & 1]


def find_cones(
    points: Points, mesh: Mesh, stars: Stars, marks: Bytes, start: int, stop: int
) -> None:
    """Place each site's spokes, and mark as GREEDY those that no other spoke there can block.

    The first edge at a site is always taken, so the others in its cones block nothing.
    """
    for p in range(start, stop):
        first = _first_spoke(points, mesh, stars.spoke[p])
        stars.cones[first], marks[first] = _NEAREST_CONES, GREEDY
        leader, last, shared, fanned = first, _NEAREST_CONES, 0, 0
        spoke = turn(mesh, first, True)
        while spoke != first:
            q = target(mesh, spoke)
            cones = cones_containing(points, p, target(mesh, first), q) if q != GHOST else 0
            fanned, shared, last = fanned | shared & cones, last & cones, cones
            leads = (cones != 0) & (cones & _NEAREST_CONES == 0)
            if leads & (shared != 0):  # `leader` is the earliest so far in the same cone
                leads = precedes(points, p, q, target(mesh, leader))
                marks[leader] &= not leads
            stars.cones[spoke], marks[spoke] = cones, GREEDY * leads
            leader = spoke if leads | (cones != shared) else leader
            spoke = turn(mesh, spoke, True)
        stars.fanned[p] = fanned | shared & _NEAREST_CONES


def _first_spoke(points: Points, mesh: Mesh, any_spoke: int) -> int:
    """The one to the nearest neighbour, q_min."""
    start = any_spoke if target(mesh, any_spoke) != GHOST else turn(mesh, any_spoke, True)
    p, first, nearest = mesh.corner[start], start, target(mesh, start)
    spoke = turn(mesh, start, True)
    while spoke != start:
        q = target(mesh, spoke)
        if q != GHOST and precedes(points, p, q, nearest):
            first, nearest = spoke, q
        spoke = turn(mesh, spoke, True)
    return first
