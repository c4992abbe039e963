"""Each site's eight closed cones, clockwise from the ray to its nearest neighbour."""

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import cones as cones_containing
from predicates.signs import Points
from robustspanner.construction.order import precedes
from robustspanner.construction.state import Construction, Stars
from robustspanner.runtime import hot, sweep
from robustspanner.triangulation import GHOST, Mesh, leaving, look_ahead, target, turn

FIRST_CONES = 1 << 7 | 1 << 0  # the first edge is the boundary between these two


def find_cones(points: Coordinates, mesh: Mesh) -> Construction:
    """Begin a construction. Collinear sites have no mesh: no two of their edges share a cone."""
    slots = len(mesh.corner)
    spokes = leaving(mesh, len(points) if slots else 0, shared=True)
    stars = Stars(spokes, np.zeros(slots, np.uint8))
    sweep(_find_first_edges, len(stars.first), points, mesh, stars, shared=True)
    sweep(_place_spokes, slots, points, mesh, stars, shared=True)
    return Construction(points, mesh, stars, np.zeros(slots, np.uint8))


def first_edge(points: Points, mesh: Mesh, any_spoke: int) -> int:
    """{p, q_min}: the first, in the order of the edges, of the spokes at one site."""
    start = any_spoke if target(mesh, any_spoke) != GHOST else turn(mesh, any_spoke, True)
    p, first, nearest = mesh.corner[start], start, target(mesh, start)
    spoke = turn(mesh, start, True)
    while spoke != start:
        q = target(mesh, spoke)
        if q != GHOST and precedes(points, p, q, nearest):
            first, nearest = spoke, q
        spoke = turn(mesh, spoke, True)
    return first


def cones_of(points: Points, mesh: Mesh, stars: Stars, spoke: int) -> int:
    """The cones of p that contain the spoke from p to q: one, or two if it is on a boundary."""
    p, q = mesh.corner[spoke], target(mesh, spoke)
    if max(p, q) == GHOST:
        return 0
    nearest = target(mesh, stars.first[p])
    return FIRST_CONES if q == nearest else cones_containing(points, p, nearest, q)


@hot
def _find_first_edges(points: Points, mesh: Mesh, stars: Stars, start: int, stop: int) -> None:
    for p in range(start, stop):
        look_ahead(points, mesh, p)
        stars.first[p] = first_edge(points, mesh, stars.first[p])


@hot
def _place_spokes(points: Points, mesh: Mesh, stars: Stars, start: int, stop: int) -> None:
    for triangle in range(start, stop, 4):
        look_ahead(points, mesh, triangle // 8)
        for spoke in range(triangle, triangle + 3):
            stars.cones[spoke] = cones_of(points, mesh, stars, spoke)
