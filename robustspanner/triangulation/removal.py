"""Takes one site out of a mesh.

The triangles that fill its hole are Delaunay triangles of its neighbours alone. So triangulate
those, and keep the triangles whose corners come in the same turn as they do around the hole.
"""

from typing import NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.runtime import Indices, call
from robustspanner.triangulation.flips import link
from robustspanner.triangulation.insertion import triangulate
from robustspanner.triangulation.mesh import GHOST, Mesh, following, preceding, target, turn

_NOWHERE = -1


class Hole(NamedTuple):
    """Its sides, counterclockwise, with room for any site's. On the hull, GHOST comes last."""

    ring: Indices  # the site at which each begins
    outside: Indices  # its twin
    slots: Indices  # the triangle that it had


def new_hole(site_count: int) -> Hole:
    return Hole(*np.empty((3, site_count + 1), np.uint32))


def remove_site(points: Coordinates, mesh: Mesh, spoke: int, hole: Hole, most: int) -> int:
    """Gives the number of sides of the hole. The slots of the last two are now unused.

    If there are more than `most`, or the other sites are collinear, it gives 0 and changes nothing.
    """
    sides = call(_list_sides, mesh, spoke, hole)
    if sides > most:
        return 0
    sites = hole.ring[: sides - (hole.ring.item(sides - 1) == GHOST)]
    patch = triangulate(points.take(sites))
    if not len(patch.corner):  # collinear neighbours need a site from beyond them
        beyond = mesh.corner[preceding(hole.outside.item(0))]
        if beyond == GHOST:
            return 0
        patch = triangulate(points.take(np.append(sites, beyond)))
    call(_glue, mesh, hole, sides, len(sites), patch, np.empty(len(patch.corner) // 4, np.uint32))
    return sides


def _list_sides(mesh: Mesh, spoke: int, hole: Hole) -> int:
    last = turn(mesh, spoke, False)
    while last != spoke and target(mesh, last) != GHOST:
        last = turn(mesh, last, False)
    sides, spoke = 0, last
    while sides == 0 or spoke != last:
        spoke = turn(mesh, spoke, False)
        hole.ring[sides], hole.slots[sides] = target(mesh, spoke), spoke & ~3
        hole.outside[sides] = mesh.twin[following(spoke)]
        sides += 1
    return sides


def _place(site: int, sides: int, neighbours: int) -> int:
    """Where in the ring a site of the patch is."""
    if site == GHOST:
        return neighbours if neighbours < sides else _NOWHERE
    return site if site < neighbours else _NOWHERE


def _glue(mesh: Mesh, hole: Hole, sides: int, neighbours: int, patch: Mesh, slot: Indices) -> None:
    """`slot` is where in the mesh each triangle of the patch goes, or GHOST."""
    used = 0
    for triangle in range(len(slot)):
        a = _place(patch.corner[4 * triangle], sides, neighbours)
        b = _place(patch.corner[4 * triangle + 1], sides, neighbours)
        c = _place(patch.corner[4 * triangle + 2], sides, neighbours)
        is_inside = min(a, b, c) != _NOWHERE and (a < b < c or b < c < a or c < a < b)
        slot[triangle] = hole.slots[used] if is_inside else GHOST
        used += is_inside
    for edge in range(len(patch.corner)):
        if edge & 3 != 3 and slot[edge >> 2] != GHOST:
            new, across = slot[edge >> 2] + (edge & 3), patch.twin[edge]
            place, beside = _place(patch.corner[edge], sides, neighbours), slot[across >> 2]
            mesh.corner[new] = hole.ring[place]
            link(mesh, new, hole.outside[place] + 0 if beside == GHOST else beside + (across & 3))
    for unused in hole.slots[used:sides]:
        mesh.corner[unused] = mesh.corner[unused + 1] = mesh.corner[unused + 2] = GHOST
