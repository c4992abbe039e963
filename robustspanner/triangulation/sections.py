"""A shortcut that lets threads share a round, after Marot, Pellerin and Remacle.

The curve is cut into *sections*, and each owns the triangles whose three corners are in it. A site
goes in if its walk and its cavity keep to its section's own triangles, and is otherwise put off.

Lemma. Sections do not interfere. One changes only its own triangles, and the twins of their sides.
It reads those, and the corners of the triangles next to them, which have two corners in the section
and so belong to no other. The sections depend on the number of sites alone, so the mesh is the
same, slot for slot, on any threads.
"""

from typing import NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from predicates.signs import Points
from robustspanner.runtime import Indices, call, hot, in_parallel
from robustspanner.triangulation.flips import link, write
from robustspanner.triangulation.mesh import Mesh, following, look_ahead, preceding
from robustspanner.triangulation.one_site import breaks, locate

_LONGEST = 1 << 17  # sites in a section
_MOST_SIDES = 64  # of a cavity; a site with more is put off


class Cavity(NamedTuple):
    slots: Indices  # the triangles whose circles hold a site: those that its flips would change
    outside: Indices  # the twin of each side of their union, counterclockwise
    waiting: Indices  # a stack of half-edges, whose triangles are next to it


def insert_by_sections(points: Coordinates, mesh: Mesh, sites: Indices) -> Indices:
    """`sites` are in curve order, as are those that are put off, which this gives."""
    count = 2 << (len(points) // (2 * _LONGEST)).bit_length()
    bounds = [k * len(points) // count for k in range(count + 1)]
    places = sites.searchsorted(np.array(bounds, np.uint32))

    def insert(k: int) -> Indices:
        own, (low, high) = sites[places[k] : places[k + 1]].copy(), bounds[k : k + 2]
        cavity = Cavity(*np.empty((3, _MOST_SIDES), np.uint32))
        return own[: call(_insert_section, points, mesh, own, low, high, cavity)]

    return np.concatenate(list(in_parallel(insert, range(count))))


@hot
def _insert_section(
    points: Points, mesh: Mesh, sites: Indices, low: int, high: int, cavity: Cavity
) -> int:
    """It is range(low, high). Moves the sites that are put off to the front, and counts them."""
    put_off, near, last = 0, 8 * low, low
    for site in sites:
        look_ahead(points, mesh, site)
        for earlier in range(site - 1, last - 1, -1):  # the latest triangle that is ours
            if _owns(mesh, 8 * earlier, low, high):
                near = 8 * earlier
                break
        last, sides = site + 0, 0
        if _owns(mesh, near, low, high):
            holder = locate(points, mesh, site, near, low, high)
            if _owns(mesh, holder, low, high):
                sides = _find_cavity(points, mesh, site, holder, low, high, cavity)
        if sides:
            _fill(mesh, site, sides, cavity)
        else:
            sites[put_off] = site
            put_off += 1
    return put_off


def _owns(mesh: Mesh, triangle: int, low: int, high: int) -> bool:
    a, b, c = mesh.corner[triangle], mesh.corner[triangle + 1], mesh.corner[triangle + 2]
    return bool((low <= min(a, b, c)) & (max(a, b, c) < high))


def _find_cavity(
    points: Points, mesh: Mesh, site: int, holder: int, low: int, high: int, cavity: Cavity
) -> int:
    """Gives the number of its sides, or 0 to put the site off. It changes nothing."""
    (slots, outside, waiting), (corner, twin) = cavity, mesh
    slots[0], waiting[1], waiting[2] = holder, twin[holder + 2], twin[holder + 1]
    a, across, top, sides = corner[holder], twin[holder], 2, 0
    while top >= 0:
        b, d = corner[across], corner[preceding(across)]
        if not breaks(points, b, a, d, site):
            outside[sides], a, across = across, b, waiting[top]
            top, sides = top - 1, sides + 1
        elif low <= d < high and top + sides + 1 < len(slots):
            slots[top + sides - 1], waiting[top + 1] = across & ~3, twin[preceding(across)]
            across, top = twin[following(across)], top + 1
        else:
            return 0
    return sides


def _fill(mesh: Mesh, site: int, sides: int, cavity: Cavity) -> None:
    """Join the site to each side, in the cavity's slots and its own two."""
    slots, outside, _ = cavity
    slots[sides - 2], slots[sides - 1] = 8 * site, 8 * site + 4
    before, a = slots[sides - 1], mesh.corner[outside[sides - 1]]
    for k in range(sides):
        triangle, b = slots[k], mesh.corner[outside[k]]
        write(mesh, triangle, site, a, b, outside[k])
        link(mesh, before + 2, triangle)
        before, a = triangle, b
