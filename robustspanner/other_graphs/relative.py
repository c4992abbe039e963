"""The relative neighbourhood graph: pq is an edge if its *lune* holds no site.

The lune is the places that are strictly nearer to both p and q than those are to each other.
It covers the Gabriel disk, so only Delaunay edges need the test. But the site that spoils an
edge can be many triangles away.

So each site *walks*: it spoils the far side of one of its triangles, crosses it, and goes on to
the longer of the next two sides, for as long as it is in their lunes. That finds every edge with
a site in its lune. Go from such an edge toward the site, and stop at the first corner v in the
lune. The edges crossed have their ends outside the lune, so each cuts off a cap that holds v and
is no wider than the edge is long: v is in all their lunes. And a site beyond side ab of triangle
abc, which is not inside its circle, can be in the lune of ac only if ac is longer than bc.

Where a walk goes next depends on the edge alone. So it can skip the edges that are spoiled
already, and with path halving all the walks together take O(n log n).
"""

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_distance
from predicates.signs import Points
from robustspanner.other_graphs.forest import root
from robustspanner.runtime import Indices, sweep
from robustspanner.triangulation import (
    GHOST,
    Mesh,
    delaunay_edges,
    following,
    preceding,
    select_edges,
    target,
)

_END = 3  # a padding slot of the mesh, where a walk ends when no edge is left for it


def relative_edges(points: Coordinates, mesh: Mesh) -> Indices:
    if not len(mesh.corner):
        return delaunay_edges(points, mesh)
    itself = np.arange(len(mesh.corner), dtype=np.uint32)
    onward = itself.copy()  # from a half-edge that is spoiled on its own side, to a later one
    sweep(_walk_through_lunes, len(onward), points, mesh, onward)
    clear = onward == itself
    return select_edges(mesh, clear & clear[mesh.twin])[1]


def in_lune(points: Points, p: int, q: int, site: int) -> bool:
    return (
        compare_distance(points, p, site, p, q) < 0 and compare_distance(points, q, site, p, q) < 0
    )


def _walk_through_lunes(points: Points, mesh: Mesh, onward: Indices, start: int, stop: int) -> None:
    for first in range(start, stop):
        site = mesh.corner[preceding(first)]
        if first & 3 == 3 or max(site, mesh.corner[first], target(mesh, first)) == GHOST:
            continue
        edge = root(onward, first)
        while edge != _END and in_lune(points, mesh.corner[edge], target(mesh, edge), site):
            after = root(onward, _longer_side_beyond(points, mesh, edge))
            after = _END if after == edge else after  # walks can close a ring around a hub
            onward[edge] = after
            edge = after


def _longer_side_beyond(points: Points, mesh: Mesh, edge: int) -> int:
    twin = mesh.twin[edge]
    apex = mesh.corner[preceding(twin)]
    if apex == GHOST:
        return _END
    longer = compare_distance(points, apex, mesh.corner[edge], apex, mesh.corner[twin]) > 0
    return following(twin) if longer else preceding(twin)
