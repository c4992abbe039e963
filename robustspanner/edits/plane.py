"""The construction on sites that are not all collinear, with room for more.

An edit changes the mesh, and so the stars of some sites. Those get new cones and give up their
greedy edges; `cascade` settles which edges are greedy now; and `marking` does the rest.
"""

from array import array
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.signs import Points
from robustspanner.construction import MAX_DEGREE, Construction, Stars, precedes
from robustspanner.edits.cascade import no_doubts, release_sites, settle
from robustspanner.edits.ledger import new_ledger
from robustspanner.edits.marking import (
    add_edges,
    drop_edges,
    enter_edges,
    renew_cones,
    renew_marks,
)
from robustspanner.queries import nearest_neighbour
from robustspanner.runtime import Counts, Indices, call, sweep
from robustspanner.triangulation import GHOST, Mesh, insert_site, remove_site, star

Change: TypeAlias = tuple[Indices, Indices]  # the pairs of sites that were added, and removed
_Item = TypeVar("_Item", bound=np.integer)


class Plane:
    def __init__(self, points: Coordinates, sites: Indices, built: Construction) -> None:
        """Site k of `built` is sites[k] of `points`."""
        room, used = len(points), len(built.marks)
        corner = np.append(sites, np.uint32(GHOST)).take(built.mesh.corner, mode="clip")
        self._points = points
        self._mesh = Mesh(_padded(corner, room, GHOST), _padded(built.mesh.twin, room))
        self._marks, cones = _padded(built.marks, room), _padded(built.stars.cones, room)
        self._stars = Stars(np.full(room, GHOST, np.uint32), cones)
        self._stars.first[sites] = built.stars.first
        self._unused = array("I", np.arange(used, 8 * room, 4, dtype=np.uint32)[::-1].tobytes())
        self._ledger, self._doubts = new_ledger(room), no_doubts(room)
        self._pairs, self._recent = np.empty(6 * room, np.uint32), int(sites[0])
        given = self._mesh, self._stars, self._marks, self._ledger
        sweep(enter_edges, len(sites), *given, sites)

    def packed(self, sites: Indices) -> Construction:
        """The reverse of the constructor: `sites` are all those in use."""
        corner, twin = self._mesh
        used = np.repeat(corner[::4] != corner[1::4], 4)  # an unused triangle is all GHOST
        edge, site = used.cumsum(dtype=np.uint32) - 1, np.full(len(self._points) + 1, GHOST, "u4")
        site[sites] = np.arange(len(sites))
        first, cones = self._stars
        mesh = Mesh(site.take(corner[used], mode="clip"), edge[twin[used]])
        mesh.twin[3::4] = 0  # padding
        stars = Stars(edge[first[sites]], cones[used])
        return Construction(self._points.take(sites), mesh, stars, self._marks[used])

    def edges(self) -> Indices:
        joined = self._ledger.joined
        places = (joined != GHOST).nonzero()[0]
        pairs = np.column_stack([(places // MAX_DEGREE).astype(np.uint32), joined[places]])
        return pairs.compress(pairs[:, 0] < pairs[:, 1], axis=0)

    def neighbours(self, p: int) -> list[int]:
        joined = self._ledger.joined[MAX_DEGREE * p : MAX_DEGREE * (p + 1)]
        return [q for q in joined.tolist() if q != GHOST]

    def nearest(self, q: int) -> int:
        given = self._points, self._mesh, self._stars.first
        stride = int(len(self._points) ** (2 / 3)) // 4 + 1  # balances the sample and the walk
        self._recent = call(_nearest, *given, self._recent, stride, q)
        return self._recent

    def insert(self, p: int, near: int) -> Change | None:
        triangles, start = (self._unused.pop(), self._unused.pop()), int(self._stars.first[near])
        spoke = call(insert_site, self._points, self._mesh, p, start & ~3, *triangles)
        spokes = np.append(self._mesh.twin[star(self._mesh, spoke)], spoke)
        return self._repair(spokes[self._mesh.corner[spokes] != GHOST], [])

    def remove(self, p: int) -> Change | None:
        """None if the rest are collinear."""
        hole = remove_site(self._points, self._mesh, int(self._stars.first[p]))
        if hole is None:
            return None
        self._unused.extend(hole[1].tolist())
        self._stars.first[p] = GHOST
        return self._repair(hole[0], [p])

    def _repair(self, spokes: Counts, gone: list[int]) -> Change:
        """`spokes` has one half-edge out of each site whose star has changed."""
        points, mesh, stars, marks = self._points, self._mesh, self._stars, self._marks
        sites, ledger = mesh.corner[spokes].astype(np.int64), self._ledger
        stars.first[sites], self._recent = spokes, int(sites[-1])
        call(release_sites, stars, ledger, self._doubts, np.array([*sites.tolist(), *gone]))
        call(renew_cones, points, mesh, stars, sites)
        call(settle, points, mesh, stars, ledger, self._doubts)
        call(renew_marks, points, mesh, stars, marks, ledger)
        removed = self._pairs[: call(drop_edges, mesh, stars, marks, ledger, self._pairs)].copy()
        added = self._pairs[: call(add_edges, mesh, stars, marks, ledger, self._pairs)].copy()
        return added.reshape(-1, 2), removed.reshape(-1, 2)


def _padded(by_half_edge: NDArray[_Item], room: int, filling: int = 0) -> NDArray[_Item]:
    padded = np.full(8 * room, filling, by_half_edge.dtype)
    padded[: len(by_half_edge)] = by_half_edge
    return padded


def _nearest(points: Points, mesh: Mesh, spoke: Indices, p: int, stride: int, q: int) -> int:
    """Jump to the nearest of p and a sample of the sites, and descend from there."""
    for other in range(0, len(spoke), stride):
        if spoke[other] != GHOST and precedes(points, q, other, p):
            p = other
    before, edge = GHOST, spoke[p]
    while edge != before:
        before, edge = edge, nearest_neighbour(points, mesh, edge, q)
    site: int = mesh.corner[edge]
    return site
