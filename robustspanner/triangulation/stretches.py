"""A shortcut that lets threads share a round, after Marot, Pellerin and Remacle.

The curve is cut into *stretches*, and each owns the triangles whose three corners are in it. A site
goes in if its walk and its cavity keep to its stretch's own triangles, and is otherwise put off.

Lemma. Stretches do not interfere. One changes only its own triangles, and the twins of their sides.
It reads those, and the corners of the triangles next to them, which have two corners in the stretch
and so belong to no other. The stretches depend on the number of sites alone, so the mesh is the
same, slot for slot, on any threads.
"""

import numpy as np

from predicates.coordinates import Coordinates
from predicates.signs import Points
from robustspanner.runtime import Indices, call, in_parallel
from robustspanner.triangulation.flips import link, write
from robustspanner.triangulation.mesh import Mesh, following, preceding
from robustspanner.triangulation.one_site import breaks, locate

_LONGEST = 1 << 17  # sites in a stretch
_MOST_SIDES = 64  # of a cavity; a site with more is put off


def insert_by_stretches(points: Coordinates, mesh: Mesh, sites: Indices) -> Indices:
    """`sites` are in curve order, as are those that are put off, which this gives."""
    count = 2 << (len(points) // (2 * _LONGEST)).bit_length()
    bounds = [k * len(points) // count for k in range(count + 1)]
    places = sites.searchsorted(np.array(bounds, np.uint32))

    def insert(k: int) -> Indices:
        own, scratch = sites[places[k] : places[k + 1]].copy(), np.empty((4, _MOST_SIDES), "u4")
        return own[: call(_insert_stretch, points, mesh, own, *bounds[k : k + 2], *scratch)]

    return np.concatenate(list(in_parallel(insert, range(count))))


def _insert_stretch(
    points: Points,
    mesh: Mesh,
    sites: Indices,
    low: int,
    high: int,
    stack: Indices,
    slots: Indices,
    outside: Indices,
    ring: Indices,
) -> int:
    """It is range(low, high). Moves the sites that are put off to the front, and counts them."""
    put_off, near, looked = 0, 8 * low, low
    for site in sites:
        while looked < site:  # for a triangle that came with a site just before this one
            near = 8 * looked if _owns(mesh, 8 * looked, low, high) else near
            looked += 1
        sides = 0
        if _owns(mesh, near, low, high):
            slots[0] = locate(points, mesh, site, near, low, high)
            if _owns(mesh, slots[0], low, high):
                sides = _find_cavity(points, mesh, site, low, high, stack, slots, outside, ring)
        if sides:
            slots[sides - 2], slots[sides - 1] = 8 * site, 8 * site + 4
            for k in range(sides):
                after = k + 1 if k + 1 < sides else 0
                write(mesh, slots[k], site, ring[k], ring[after], outside[k])
                link(mesh, slots[k] + 2, slots[after])
        else:
            sites[put_off] = site
            put_off += 1
    return put_off


def _owns(mesh: Mesh, triangle: int, low: int, high: int) -> bool:
    a, b, c = mesh.corner[triangle], mesh.corner[triangle + 1], mesh.corner[triangle + 2]
    return bool((low <= min(a, b, c)) & (max(a, b, c) < high))


def _find_cavity(
    points: Points,
    mesh: Mesh,
    site: int,
    low: int,
    high: int,
    stack: Indices,
    slots: Indices,
    outside: Indices,
    ring: Indices,
) -> int:
    """List the triangles whose circles hold the site, from slots[0]: those that flips would change.

    Gives how many sides they leave, or 0 to put it off. Counterclockwise, side k begins at
    ring[k], and has the twin outside[k].
    """
    stack[0], stack[1], stack[2] = slots[0] + 2, slots[0] + 1, slots[0]
    waiting, sides = 3, 0
    while waiting:
        edge = stack[waiting - 1]
        across = mesh.twin[edge]
        a, b, d = mesh.corner[edge], mesh.corner[across], mesh.corner[preceding(across)]
        if not breaks(points, b, a, d, site):
            ring[sides], outside[sides] = a, across
            waiting, sides = waiting - 1, sides + 1
        elif low <= d < high and waiting + sides < len(ring):
            slots[waiting + sides - 2] = across & ~3
            stack[waiting - 1], stack[waiting] = preceding(across), following(across)
            waiting += 1
        else:
            return 0
    return sides
