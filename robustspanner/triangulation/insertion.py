"""The Delaunay triangulation of the sites, by incremental insertion and flips.

Sites go in by rounds, each a random sample about eight times the last, and along the curve
within a round. The sampling keeps the expected number of flips linear on every input; the
curve keeps each walk short. (Amenta, Choi and Rote call this a biased randomised order.)
"""

import functools

import numpy as np
from numpy.random import default_rng  # now, since Ctrl-C during a later import would break it

from predicates.coordinates import Coordinates
from predicates.indexed import orientation, perturbed_incircle
from predicates.signs import Points
from robustspanner.runtime import Bytes, Flags, Indices, call, sweep
from robustspanner.triangulation.flips import flip, link, write
from robustspanner.triangulation.mesh import (
    GHOST,
    Mesh,
    edges_of_triangles,
    following,
    is_ghost,
    preceding,
    select_edges,
)

_SEED = 7  # the triangles do not depend on it
_GROWTH = 8
_FEW = 4096  # sites, whose rounds are drawn once for all calls


def triangulate(points: Coordinates) -> Mesh:
    """The mesh of distinct points. It is empty if they are all on one line."""
    count = len(points)
    third = call(_off_the_line, points, count) if count > 2 else 0
    if not third:
        return Mesh(np.empty(0, np.uint32), np.empty(0, np.uint32))
    # Site s brings the triangles 2s and 2s + 1, so triangles too lie in curve order. The
    # last site brings none: it starts as an edge to site 0, between two ghosts.
    mesh = Mesh(np.full(8 * (count - 1), GHOST, np.uint32), np.zeros(8 * (count - 1), np.uint32))
    mesh.corner[:6] = 0, count - 1, GHOST, GHOST, count - 1, 0
    mesh.twin[:7] = 4, 6, 5, 0, 0, 2, 1
    order = _insertion_order(count, third)
    sweep(_insert_sites, len(order), points, mesh, order)
    return mesh


def delaunay_edges(points: Coordinates, mesh: Mesh, kept: Flags | None = None) -> Indices:
    """Pairs of sites: all, or the sides of the `kept` triangles. Collinear sites form a path."""
    if kept is not None:
        return select_edges(mesh, edges_of_triangles(mesh, kept))[1]
    if len(mesh.corner):
        return select_edges(mesh)[1]
    path = points.lexicographic_order().astype(np.uint32)
    return np.column_stack([path[:-1], path[1:]])


def _off_the_line(points: Points, count: int) -> int:
    """A site off the line through the first and the last, or 0."""
    for site in range(1, count - 1):
        if orientation(points, 0, count - 1, site) != 0:
            return site
    return 0


def _insertion_order(count: int, third: int) -> Indices:
    """Every site but the first and the last, beginning with `third`."""
    rounds = _rounds(count)
    rounds[0], rounds[-1], rounds[third] = 0, 0, 1
    return rounds.argsort(kind="stable")[2:].astype(np.uint32)


def in_random_rounds(count: int) -> Indices:
    """range(count) in rounds as for the sites, each in increasing order."""
    return _rounds(count).argsort(kind="stable").astype(np.uint32)


def _rounds(count: int) -> Bytes:
    return _few_rounds()[:count].copy() if count <= _FEW else _draw_rounds(count)


def _draw_rounds(count: int) -> Bytes:
    """The round of each site, from 2 on."""
    draws = default_rng(_SEED).integers(2**32, size=count, dtype=np.uint32)
    rounds, share = np.full(count, 2, np.uint8), 2**32 // _GROWTH
    while share * count >= 2**32:
        rounds += draws >= share
        share //= _GROWTH
    return rounds


@functools.cache
def _few_rounds() -> Bytes:
    return _draw_rounds(_FEW)


def _insert_sites(points: Points, mesh: Mesh, order: Indices, start: int, stop: int) -> None:
    near = 8 * order[start - 1] if start else 0
    for k in range(start, stop):
        near = insert_site(points, mesh, order[k], near, 8 * order[k], 8 * order[k] + 4)


def insert_site(points: Points, mesh: Mesh, site: int, near: int, second: int, third: int) -> int:
    """Search from triangle `near`, and use up two more. Gives one that starts at the site."""
    first = _locate(points, mesh, site, near)
    _split(mesh, first, second, third, site)
    _restore(points, mesh, first)
    return first


def _locate(points: Points, mesh: Mesh, site: int, triangle: int) -> int:
    """Walk to a closed triangle that holds `site`, or to a ghost whose hull edge it sees.

    Crossing any edge that separates us from the site never cycles in a Delaunay triangulation.
    """
    corner, twin = mesh
    edge = triangle
    while corner[edge] == GHOST or corner[following(edge)] == GHOST:
        edge += 1
    side = orientation(points, corner[edge], corner[following(edge)], site)
    if side < 0 or (side == 0 and is_ghost(mesh, edge)):
        edge = twin[edge]
    while True:  # the site is not behind `edge`, so try the other two
        apex = corner[preceding(edge)]
        if apex == GHOST:
            return edge & ~3
        if orientation(points, corner[following(edge)], apex, site) < 0:
            edge = twin[following(edge)]
        elif orientation(points, apex, corner[edge], site) < 0:
            edge = twin[preceding(edge)]
        else:
            return edge & ~3


def _split(mesh: Mesh, first: int, second: int, third: int, p: int) -> None:
    """Join p to the corners of a triangle. If p is on a side, a flip removes the flat part."""
    corner, twin = mesh
    a, b, c = corner[first], corner[first + 1], corner[first + 2]
    ab, bc, ca = twin[first], twin[first + 1], twin[first + 2]
    write(mesh, first, p, a, b, ab)
    write(mesh, second, p, b, c, bc)
    write(mesh, third, p, c, a, ca)
    link(mesh, first + 2, second)
    link(mesh, second + 2, third)
    link(mesh, third + 2, first)


def _restore(points: Points, mesh: Mesh, first: int) -> None:
    """Go once around the new site p, flipping each far edge whose other triangle it breaks."""
    corner, twin = mesh
    p, near = corner[first], first
    while True:
        a, b, d = corner[near + 1], corner[near + 2], corner[preceding(twin[near + 1])]
        if _breaks(points, b, a, d, p):
            flip(mesh, near)
        else:
            near = twin[near + 2]
            if near == first:
                return


def _breaks(points: Points, b: int, a: int, d: int, p: int) -> bool:
    """Whether p is in the circle of triangle b a d. A ghost's circle is a half-plane."""
    if max(a, b, d) != GHOST:
        return perturbed_incircle(points, b, a, d, p) > 0
    if d == GHOST:
        return orientation(points, b, a, p) == 0  # p is on this hull edge
    return (orientation(points, a, d, p) if b == GHOST else orientation(points, d, b, p)) > 0
