"""The Delaunay triangulation of the sites, by incremental insertion and flips.

Sites go in by rounds, each a random sample about eight times the last, and along the curve
within a round. The sampling keeps the expected number of flips linear on every input; the
curve keeps each walk short. (Amenta, Choi and Rote call this a biased randomised order.)
"""

import functools

import numpy as np
from numpy.random import default_rng  # now, since Ctrl-C during a later import would break it

from predicates.coordinates import Coordinates
from predicates.indexed import orientation
from predicates.signs import Points
from robustspanner.runtime import Bytes, Flags, Indices, call, sweep
from robustspanner.triangulation.mesh import (
    GHOST,
    Mesh,
    edges_of_triangles,
    empty_mesh,
    select_edges,
)
from robustspanner.triangulation.one_site import insert_site
from robustspanner.triangulation.sections import insert_by_sections

_SEED = 7  # the triangles do not depend on it
_GROWTH = 8
_MANY = 50_000  # sites, whose last two rounds go in by sections
_FEW = 4096  # sites, whose rounds are drawn once for all calls
_TINY = 32  # sites, as in the hole of an edit, whose whole order is kept


def triangulate(points: Coordinates) -> Mesh:
    """The mesh of distinct points. It is empty if they are all on one line."""
    count = len(points)
    third = call(_off_the_line, points, count) if count > 2 else 0
    if not third:
        return empty_mesh(0)
    # Site s brings the triangles 2s and 2s + 1, so triangles too lie in curve order. The
    # last site brings none: it starts as an edge to site 0, between two ghosts.
    mesh = empty_mesh(8 * (count - 1))
    mesh.corner[:6] = 0, count - 1, GHOST, GHOST, count - 1, 0
    mesh.twin[:7] = 4, 6, 5, 0, 0, 2, 1
    for sites in (_kept_order if count <= _TINY else _insertion_order)(count, third):
        is_large = count >= _MANY and len(sites) * _GROWTH**2 > count
        rest = insert_by_sections(points, mesh, sites) if is_large else sites
        sweep(_insert_sites, len(rest), points, mesh, rest)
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


def _insertion_order(count: int, third: int) -> list[Indices]:
    """Every site but the first and the last, beginning with `third`. A few make one list."""
    rounds = _rounds(count)
    rounds[0], rounds[-1], rounds[third] = 0, 0, 1
    if count < _MANY:
        return [rounds.argsort(kind="stable")[2:].astype(np.uint32)]
    return [np.flatnonzero(rounds == k).astype(np.uint32) for k in range(1, rounds.max() + 1)]


_kept_order = functools.cache(_insertion_order)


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
