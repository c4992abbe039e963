"""All the cells: the shortcut takes those that it can, and the rest are clipped one by one."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from gmpy2 import mpq

from predicates.coordinates import Coordinates
from predicates.indexed import compare_distance, incircle
from predicates.rationals import Point
from predicates.signs import Points
from robustspanner.dual.box import Box
from robustspanner.dual.clipping import area, clipped_cell
from robustspanner.dual.inner import filter_cells
from robustspanner.dual.rings import Rings, nearest_doubles, valid_rings
from robustspanner.queries import nearest_centres
from robustspanner.runtime import Counts, Flags, Indices, sweep, tracked
from robustspanner.triangulation import (
    GHOST,
    Mesh,
    leaving,
    preceding,
    select_edges,
    star,
    target,
    turn,
)


class Diagram:
    """For each site: `areas`, and whether its cell is `present` in the box."""

    def __init__(self, points: Coordinates, mesh: Mesh, box: Box) -> None:
        self._points, self._mesh = points, mesh
        self._spokes = leaving(mesh, len(points))
        self._inside, outside, self.areas = filter_cells(points, mesh, box)
        self._clipped: dict[int, list[Point]] = {}
        self._pairs: list[tuple[int, int]] = []  # of clipped cells that share a side
        rest, at = np.flatnonzero(~(self._inside | outside)).tolist(), cache(points.__getitem__)
        for p, around in tracked(self._neighbours(rest), len(rest), "clipping cells"):
            cell = clipped_cell(at(p), [None if q == GHOST else at(q) for q in around], box)
            self._clipped[p] = cell.corners
            shared = (around[k] for k in cell.touching)
            self._pairs += [(p, q) for q in shared if p < q and not self._inside[q]]
        if rest and not self._pairs and not self._inside.any():  # no side enters the box
            self._clipped[_owner(points, rest, box)] = box.corners()
        self.present = self._inside.copy()
        for p, corners in self._clipped.items():
            self.areas[p], self.present[p] = area(corners), bool(corners)

    def edges(self) -> Indices:
        """The pairs of sites whose cells share a side."""
        wanted = np.zeros(len(self._mesh.corner), np.bool_)
        sweep(_mark_sides, len(wanted), self._points, self._mesh, self._inside, wanted)
        clipped = np.array(self._pairs, np.uint32).reshape(-1, 2)
        return np.concatenate([select_edges(self._mesh, wanted)[1], clipped])

    def rings(self) -> Rings:
        """One for each site. Each corner is the nearest double, so neighbours agree on it."""
        mesh, count, inner = self._mesh, len(self._points), np.flatnonzero(self._inside)
        sizes = np.bincount(np.minimum(mesh.corner, count), minlength=count)[:count] * self._inside
        sizes[list(self._clipped)] = list(map(len, self._clipped.values()))
        first = np.append(0, sizes.cumsum())
        triangles = np.zeros(first[-1], np.uint32)
        sweep(_list_triangles, len(inner), mesh, self._spokes[inner], first[inner], triangles)
        used = np.zeros(len(mesh.corner) // 4, np.bool_)
        used[triangles[self._inside.repeat(sizes)]] = True
        centres = np.zeros((len(used) + 1, 2))
        centres[:-1][used] = nearest_centres(self._points, mesh.corner.reshape(-1, 4)[used, :3])
        corners = centres.take(triangles, axis=0)
        for p, exact in self._clipped.items():
            corners[first[p] : first[p + 1]] = nearest_doubles(exact)
        return valid_rings(Rings(corners, first))

    def _neighbours(self, sites: list[int]) -> Iterator[tuple[int, list[int]]]:
        """Each site, with its neighbours counterclockwise, and GHOST where no triangle is."""
        if len(self._mesh.corner):
            for p in sites:
                spokes = star(self._mesh, self._spokes[p])
                yield p, self._mesh.corner[self._mesh.twin[spokes]].tolist()
        else:
            line = [GHOST, *self._points.lexicographic_order().tolist(), GHOST]
            for before, p, after in zip(line, line[1:], line[2:], strict=False):
                yield p, [before, GHOST, after, GHOST]


def _owner(points: Coordinates, sites: list[int], box: Box) -> int:
    """The site whose cell holds the whole box: the one that is nearest to its middle."""
    x, y = ((low + high) / mpq(2) for low, high in zip(*box, strict=True))
    places, best = [*(points[p] for p in sites), (x, y)], 0
    for k in range(len(sites)):
        if compare_distance(places, len(sites), k, len(sites), best) < 0:
            best = k
    return sites[best]


def _mark_sides(
    points: Points, mesh: Mesh, inside: Flags, wanted: Flags, start: int, stop: int
) -> None:
    """Each edge at an inner cell is a side of it, unless its two triangles have one circle."""
    for edge in range(start, stop):
        p, q = mesh.corner[edge], target(mesh, edge)
        if p < q and q != GHOST and (inside[p] or inside[q]):
            left, right = mesh.corner[preceding(edge)], mesh.corner[preceding(mesh.twin[edge])]
            wanted[edge] = wanted[mesh.twin[edge]] = incircle(points, p, q, left, right) != 0


def _list_triangles(
    mesh: Mesh, spokes: Indices, first: Counts, triangles: Indices, start: int, stop: int
) -> None:
    """Those round each spoke's site, counterclockwise, from its place in `first` on."""
    for k in range(start, stop):
        spoke, place = spokes[k], first[k]
        while place == first[k] or spoke != spokes[k]:
            triangles[place] = spoke >> 2
            spoke, place = turn(mesh, spoke, False), place + 1
