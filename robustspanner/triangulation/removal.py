"""Takes one site out of a mesh.

The triangles that fill its hole are Delaunay triangles of its neighbours alone. So triangulate
those, and keep the triangles whose corners come in the same turn as they do around the hole.
"""

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.runtime import Counts
from robustspanner.triangulation.insertion import triangulate
from robustspanner.triangulation.mesh import GHOST, Mesh, following, preceding, star

_SIDES = np.arange(3)


def remove_site(points: Coordinates, mesh: Mesh, spoke: int) -> tuple[Counts, Counts] | None:
    """Gives a half-edge out of each neighbour, and the two triangles that are now unused.

    If the other sites are collinear it gives None, and changes nothing.
    """
    border = np.array([following(edge) for edge in star(mesh, spoke)])
    last = int(mesh.corner[border].argmax())  # GHOST, if the site is on the hull
    border = np.concatenate([border[last + 1 :], border[: last + 1]])
    ring, outside = mesh.corner[border], mesh.twin[border].astype(np.int64)
    sites = ring[ring != GHOST]
    places = np.append(np.arange(len(sites)), len(sites) if ring[-1] == GHOST else -1)
    patch = triangulate(points.take(sites))
    if not len(patch.corner):  # collinear neighbours need a site from beyond them
        beyond = mesh.corner[preceding(int(outside[0]))]
        if beyond == GHOST:
            return None
        patch = triangulate(points.take(np.append(sites, beyond)))
        places = np.insert(places, -1, -1)
    hole = border & ~3
    _glue(mesh, hole, ring, outside, patch, places.take(patch.corner, mode="clip"))
    for k in range(3):
        mesh.corner[hole[-2:] + k] = GHOST
    return mesh.twin[outside[: len(sites)]].astype(np.int64), hole[-2:]


def _glue(
    mesh: Mesh, hole: Counts, ring: Counts, outside: Counts, patch: Mesh, place: Counts
) -> None:
    """`place` is where in the ring each half-edge of the patch begins, or -1."""
    a, b, c = place[::4], place[1::4], place[2::4]
    inside = ((a > b) ^ (b > c) ^ (c > a)) & (a | b | c >= 0)
    first = 4 * inside.nonzero()[0][:, None]
    edges, new = first + _SIDES, hole[:-2, None] + _SIDES
    number = np.full(len(place), -1)
    number[edges] = new
    across = number[patch.twin[edges]]
    across = np.where(across < 0, outside[place[edges]], across)
    mesh.corner[new], mesh.twin[new], mesh.twin[across] = ring[place[edges]], across, new
