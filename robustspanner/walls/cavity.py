r"""Makes a segment an edge: takes out the triangles that it crosses, and fills the cavity anew.

::

             5-----4                 The cavity's corners are numbered counterclockwise.
            /       \                Side k runs from corner k to corner k + 1. Each half
     a = 0 = 6 ----- 3 = b           is filled on its own. A site is two of the corners
            \       /                if an edge hangs into the cavity from it.
             1-----2

Every corner sees the segment, along an edge that was crossed. So every convex corner is an ear
(Toussaint and Avis). Ears are cut at random, and then put back in reverse with the usual flips, as
in Chew's algorithm for convex polygons. Each stage is the constrained Delaunay triangulation of a
polygon. The random order keeps the flips few; unlike Chew's, this has no proof of linear time.
"""

from typing import NamedTuple

import numpy as np

from predicates.indexed import orientation, perturbed_incircle
from predicates.signs import Points
from robustspanner.runtime import Counts, Flags, Indices
from robustspanner.triangulation import GHOST, Mesh, flip, link, preceding, write


class Cavity(NamedTuple):
    """Room for the work. Each array has an entry for each corner."""

    side: Indices  # the old half-edge of each side
    site: Indices
    outside: Indices  # the twin of that half-edge
    on_wall: Flags
    triangles: Indices  # those that were crossed, whose slots are free
    # In `patch`, corner k brings triangle 4k, and the padding 4k + 3 is the twin of side k.
    patch: Mesh
    slot: Counts  # where that triangle goes in the mesh
    before: Counts
    after: Counts
    untried: Counts  # a pool of corners that may be ears
    is_untried: Flags
    cut: Counts  # the ears, in order


def new_cavity(mesh: Mesh) -> Cavity:
    room = len(mesh.corner) // 4 + 4
    side, site, outside, triangles = np.empty((4, room), np.uint32)
    slot, before, after, untried, cut = np.empty((5, room), np.int64)
    on_wall, is_untried = np.empty((2, room), np.bool_)
    patch = Mesh(*np.empty((2, 4 * room), np.uint32))
    return Cavity(
        side,
        site,
        outside,
        on_wall,
        triangles,
        patch,
        slot,
        before,
        after,
        untried,
        is_untried,
        cut,
    )


def refill(
    points: Points, mesh: Mesh, is_wall: Flags, spokes: Indices, cavity: Cavity, b: int, count: int
) -> None:
    """The cavity has `count` sides, and the segment runs from corner 0 to corner b."""
    for k in range(count):
        edge = cavity.side[k]
        cavity.site[k], cavity.outside[k] = mesh.corner[edge], mesh.twin[edge]
        cavity.on_wall[k] = is_wall[edge]
    cavity.site[count] = cavity.site[0]
    for k in range(count):  # so that a hanging edge can find its other side
        mesh.corner[cavity.side[k]], mesh.twin[cavity.side[k]] = GHOST, k
    for k in range(count):
        edge = cavity.outside[k]
        hangs = mesh.corner[edge] == GHOST
        cavity.outside[k] = _twin_of_side(mesh.twin[edge] + 0) if hangs else edge
    # The segment's two halves count as two more sides, which hang from each other.
    for k, other in ((count, count + 1), (count + 1, count)):
        cavity.outside[k], cavity.on_wall[k] = _twin_of_side(other), True
    for first, last, base in ((0, b, count), (b, count, count + 1)):
        _cut_ears(points, cavity, first, last)
        _restore_ears(points, cavity, first, last, base)
    _glue(mesh, is_wall, spokes, cavity, b, count)


def _twin_of_side(k: int) -> int:
    return 4 * k + 3


def _is_padding(edge: int) -> bool:
    return edge & 3 == 3


def _cut_ears(points: Points, cavity: Cavity, first: int, last: int) -> None:
    site, before, after, untried = cavity.site, cavity.before, cavity.after, cavity.untried
    pool, cut, draw = 0, 0, last
    for k in range(first + 1, last):
        before[k], after[k], untried[pool], cavity.is_untried[k] = k - 1, k + 1, k, True
        pool += 1
    while pool:
        draw = (draw * 48271 + 1) % 2147483647  # the triangles do not depend on these draws
        ear, pool, place = untried[draw % pool], pool - 1, draw % pool
        untried[place], cavity.is_untried[ear] = untried[pool], False
        if orientation(points, site[before[ear]], site[ear], site[after[ear]]) > 0:
            after[before[ear]], before[after[ear]] = after[ear], before[ear]
            cavity.cut[cut], cut = ear, cut + 1
            for k in (before[ear], after[ear]):
                if first < k < last and not cavity.is_untried[k]:
                    untried[pool], cavity.is_untried[k], pool = k, True, pool + 1
    assert cut == last - first - 1, "the corner farthest from the segment is always an ear"


def _restore_ears(points: Points, cavity: Cavity, first: int, last: int, base: int) -> None:
    patch, site = cavity.patch, cavity.site
    patch.twin[_twin_of_side(first)] = _twin_of_side(base)
    for k in range(last - first - 2, -1, -1):
        ear = cavity.cut[k]
        before, near = cavity.before[ear], 4 * ear
        diagonal = patch.twin[_twin_of_side(before)]
        write(patch, near, site[ear], site[cavity.after[ear]], site[before], diagonal)
        link(patch, near, _twin_of_side(ear))
        link(patch, near + 2, _twin_of_side(before))
        while not _is_padding(near):
            if _is_broken(points, patch, near):
                flip(patch, near)
            else:
                near = patch.twin[near + 2]


def _is_broken(points: Points, patch: Mesh, near: int) -> bool:
    """Whether the new corner is in the circle of the triangle across from it."""
    corner, across = patch.corner, patch.twin[near + 1]
    if _is_padding(across):
        return False
    p, a, b, d = corner[near], corner[near + 1], corner[near + 2], corner[preceding(across)]
    return perturbed_incircle(points, b, a, d, p) > 0


def _glue(mesh: Mesh, is_wall: Flags, spokes: Indices, cavity: Cavity, b: int, count: int) -> None:
    patch, slot = cavity.patch, cavity.slot
    for k in range(count - 2):
        slot[k + 1 if k + 1 < b else k + 2] = cavity.triangles[k]
    for k in range(count - 2):
        triangle = 4 * (k + 1 if k + 1 < b else k + 2)
        for edge in range(triangle, triangle + 3):
            new, across = _in_mesh(slot, edge), patch.twin[edge]
            mesh.corner[new], spokes[patch.corner[edge]] = patch.corner[edge], new
            if _is_padding(across):
                other = cavity.outside[across >> 2]
                link(mesh, new, _in_mesh(slot, patch.twin[other]) if _is_padding(other) else other)
                is_wall[new] = cavity.on_wall[across >> 2]
            else:
                mesh.twin[new], is_wall[new] = _in_mesh(slot, across), False


def _in_mesh(slot: Counts, edge: int) -> int:
    return slot[edge >> 2] + (edge & 3)  # type: ignore[no-any-return]
