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
from robustspanner.construction import MAX_DEGREE, Construction, Stars
from robustspanner.edits.cascade import Doubts, no_doubts, release_sites, settle
from robustspanner.edits.ledger import Ledger, new_ledger
from robustspanner.edits.marking import (
    add_edges,
    drop_edges,
    enter_edges,
    renew_cones,
    renew_marks,
)
from robustspanner.queries import jump, nearest_neighbour
from robustspanner.runtime import Bytes, Counts, Indices, call, sweep
from robustspanner.triangulation import GHOST, Mesh, insert_site, new_hole, remove_site, turn

Change: TypeAlias = tuple[Indices, Indices]  # the pairs of sites that were added, and removed
_Item = TypeVar("_Item", bound=np.integer)

_FEW = 1000  # neighbours, whose edges are always repaired
_SITES_PER_SPOKE = 8  # building this many takes as long as the repair of one neighbour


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
        self._pairs, self._recent = np.empty(12 * room, np.uint32), int(sites[0])
        self._most_spokes = max(_FEW, room // _SITES_PER_SPOKE)
        self._hole, self._counts = new_hole(room + 1), np.zeros(2, np.int64)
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
        self._recent = call(_nearest, *given, self._recent, q)
        return self._recent

    def insert(self, p: int, near: int) -> Change | None:
        """None if it is a hub, which is sooner built anew than repaired."""
        triangles, start = (self._unused.pop(), self._unused.pop()), self._stars.first.item(near)
        given = self._mesh, p, start & ~3, *triangles, self._hole.outside
        return self._repaired(call(_insert, self._points, *given), p)

    def remove(self, p: int) -> Change | None:
        """None if the rest are collinear, or it is a hub."""
        spoke, self._stars.first[p] = self._stars.first.item(p), GHOST
        sides = remove_site(self._points, self._mesh, spoke, self._hole, self._most_spokes)
        self._unused.extend(self._hole.slots[:sides][-2:].tolist())
        return self._repaired(sides, p)

    def _repaired(self, sides: int, p: int) -> Change | None:
        if not 0 < sides <= self._most_spokes:
            return None
        given = self._mesh, self._stars, self._marks, self._ledger, self._doubts
        changed = self._hole.outside[:sides], p, self._hole.ring, self._pairs, self._counts
        self._recent = call(_repair, self._points, *given, *changed)
        dropped, total = self._counts.tolist()
        return self._pairs[dropped:total].reshape(-1, 2), self._pairs[:dropped].reshape(-1, 2)


def _insert(
    points: Points, mesh: Mesh, p: int, near: int, second: int, third: int, inward: Indices
) -> int:
    """Lists the half-edges that leave the new site, and one that leads to it, and counts them."""
    spoke = first = insert_site(points, mesh, p, near, second, third)
    count = 0
    while count == 0 or spoke != first:
        inward[count] = spoke
        spoke, count = turn(mesh, spoke, True), count + 1
    inward[count] = mesh.twin[first]
    return count + 1


def _repair(
    points: Points,
    mesh: Mesh,
    stars: Stars,
    marks: Bytes,
    ledger: Ledger,
    doubts: Doubts,
    inward: Indices,
    p: int,
    room: Indices,
    pairs: Indices,
    counts: Counts,
) -> int:
    """`inward` has a half-edge to each site whose star has changed. Gives one of those sites.

    `pairs` gets the edges that went, up to counts[0], and those that came, up to counts[1].
    """
    count = 0
    for edge in inward:
        spoke = mesh.twin[edge]
        if mesh.corner[spoke] != GHOST:
            room[count], stars.first[mesh.corner[spoke]] = mesh.corner[spoke], spoke
            count += 1
    room[count] = p
    release_sites(stars, ledger, doubts, room[: count + 1])
    renew_cones(points, mesh, stars, room[:count])
    settle(points, mesh, stars, ledger, doubts)
    renew_marks(points, mesh, stars, marks, ledger)
    counts[0] = drop_edges(mesh, stars, marks, ledger, pairs)
    counts[1] = counts[0] + add_edges(mesh, stars, marks, ledger, pairs[counts[0] :])
    return int(room[0])


def _padded(by_half_edge: NDArray[_Item], room: int, filling: int = 0) -> NDArray[_Item]:
    padded = np.full(8 * room, filling, by_half_edge.dtype)
    padded[: len(by_half_edge)] = by_half_edge
    return padded


def _nearest(points: Points, mesh: Mesh, spoke: Indices, p: int, q: int) -> int:
    before, edge = GHOST, spoke[jump(points, spoke, p, q)]
    while edge != before:
        before, edge = edge, nearest_neighbour(points, mesh, edge, q)
    site: int = mesh.corner[edge]
    return site
