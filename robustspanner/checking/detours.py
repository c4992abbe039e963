"""Bounds the detour of every Delaunay edge: its shortest path in a graph, over its length.

A search for each edge would be quadratic around a hub. Instead, paths for two sides of a
triangle make a path for the third, and taking the shortest first spreads these over the mesh
in O(n log n). That gives upper bounds. Only an edge whose bound is not good enough is searched.
"""

import math
from typing import NamedTuple

import gmpy2
import numpy as np

from predicates.coordinates import Coordinates
from predicates.grids import at_usual_scale
from predicates.indexed import compare_distance
from predicates.lazy import cached_property
from predicates.roots import root_floor, roots_cancel
from predicates.signs import Points
from robustspanner.checking.certificate import COCIRCULAR
from robustspanner.paths import (
    PRECISION,
    RELATIVE_ERROR,
    Adjacency,
    BoundedPath,
    Distances,
    Lengths,
    measure,
    shortest_path,
    squared_distance,
)
from robustspanner.runtime import (
    Bytes,
    Flags,
    Heap,
    Indices,
    new_heap,
    pop,
    push,
    sweep,
    undirected_keys,
)
from robustspanner.triangulation import (
    Mesh,
    delaunay_edges,
    ends,
    following,
    preceding,
    select_edges,
    target,
)

UP = 1 + 2.0**-51  # a positive result that was rounded to nearest, times this, is rounded up
_BELOW_BOUND = 5.8284  # (1 + √2)² = 5.82842...
_BELOW_CELL_BOUND = 9.1552  # times π/2, 9.15527...
SEARCH_LIMIT = 32  # a violation's own detour is reported up to this
_SLACK = 1 + 1e-9  # `worst` stops when its two bounds are this close
_EFFORT = 1_000_000  # or when its searches have visited this many sites


class _Paths(NamedTuple):
    """The best path known for each half-edge."""

    length: Lengths  # rounded up
    longest: Indices  # its longest edge
    settled: Bytes


class Detours:
    """The Delaunay edges that a graph lacks, each with an upper bound on its detour.

    `present` has a half of each edge that the graph shares with the mesh, and `findings` are from
    `certify`. Only the half-edges that are `wanted` need a detour.
    """

    def __init__(
        self,
        points: Coordinates,
        mesh: Mesh,
        edges: Indices,
        present: Indices,
        findings: Bytes,
        wanted: Flags | None = None,
    ) -> None:
        points, _ = at_usual_scale(points)  # so that doubles hold the lengths
        self._points, self._edges = points, edges
        if len(mesh.corner):
            with gmpy2.context():
                missing, self._upper = _upper_bounds(points, mesh, present, wanted)
            self._missing, self._in_cell = ends(mesh, missing), findings[missing] == COCIRCULAR
        else:
            path = delaunay_edges(points, mesh)
            self._missing = path[~np.isin(undirected_keys(path), undirected_keys(edges))]
            self._upper = np.full(len(self._missing), math.inf)
            self._in_cell = np.zeros(len(self._missing), np.bool_)

    @cached_property
    def _graph(self) -> Adjacency:
        return Adjacency.from_edges(len(self._points), self._edges)

    def violation(self) -> tuple[list[int], BoundedPath | None] | None:
        """An edge whose detour provably exceeds the bound, and its path if it has one."""
        allowed = np.where(self._in_cell, _BELOW_CELL_BOUND, _BELOW_BOUND)
        for k in np.flatnonzero(self._upper > allowed):
            (p, q), bits = self._missing[k].tolist(), PRECISION
            while True:
                route = shortest_path(
                    self._points, self._graph.adjacent, p, q, within=SEARCH_LIMIT, bits=bits
                )
                low, high = _bound(bits, self._in_cell[k])
                if route is None or route.lower > high:
                    return [p, q], route
                if route.upper <= low or self._attains_bound(route):
                    break
                bits *= 4
        return None

    def worst(self, strong: bool) -> tuple[float, list[int] | None]:
        """An upper bound on every detour, and the edge that it comes from.

        The highest bounds are replaced by searches, until one stands or the effort is spent.
        """
        count, upper = len(self._points), self._upper.copy()
        distances = Distances(self._points, self._graph)
        straight = measure(self._points, *self._missing.T)
        by_site = np.argsort(self._missing[:, 0], kind="stable")
        first = np.searchsorted(self._missing[by_site, 0], np.arange(count + 1))
        worst, edge = 1.0, None
        for k in np.argsort(-upper, kind="stable"):
            if self._upper[k] <= worst * _SLACK:
                return max(worst, float(self._upper[k])), edge
            p, q = self._missing[k].tolist()
            if distances.visited > _EFFORT and self._upper[k] < math.inf:
                return float(self._upper[k]), [p, q]
            if upper[k] == self._upper[k]:  # one search serves every edge from p that may matter
                ours = by_site[first[p] : first[p + 1]]
                ours, before = ours[upper[ours] > worst], distances.visited
                found = distances.search(p, self._missing[ours, 1].astype(np.int64), strong)
                error = (distances.visited - before + 32) * 2.0**-52  # a rounding for each step
                with gmpy2.context():
                    upper[ours] = (found / straight[ours]).astype(np.float64) * (1 + error)
            if upper[k] > worst:
                worst, edge = float(upper[k]), [p, q]
        return worst, edge

    def _attains_bound(self, route: BoundedPath) -> bool:
        """Whether the path is exactly 3 + 2√2 times as long as the edge."""
        at = [self._points[site] for site in route.sites]
        straight = squared_distance(at[0], at[-1])
        steps = [(1, square) for square in map(squared_distance, at, at[1:])]
        return roots_cancel([(-3, straight), (-2, 2 * straight), *steps])


def _bound(bits: int, in_cell: bool) -> tuple[int, int]:
    """Integers on either side of the allowed detour, in units of 2⁻ᵇⁱᵗˢ."""
    low = (3 << bits) + root_floor(8, bits)
    if not in_cell:
        return low, low + 1
    with gmpy2.context(precision=bits + 8, round=gmpy2.RoundDown):
        low = int(gmpy2.floor(gmpy2.const_pi() * low / 2))
    return low, low + 4


def _upper_bounds(
    points: Coordinates, mesh: Mesh, present: Indices, wanted: Flags | None
) -> tuple[Indices, Lengths]:
    every, pairs = select_edges(mesh, wanted)
    lengths, slots = measure(points, *pairs.T), len(mesh.corner)
    paths = _Paths(
        np.full(slots, math.inf, lengths.dtype),
        np.arange(slots, dtype=np.uint32),
        np.zeros(slots, np.uint8),
    )
    paths.settled[present] = paths.settled[mesh.twin[present]] = True
    given = paths.settled[every] != 0
    taken, missing = every[given], every[~given]
    paths.length[taken] = paths.length[mesh.twin[taken]] = lengths[given] * (1 + 2 * RELATIVE_ERROR)
    heap = new_heap(2 * len(missing), lengths)  # each of its two triangles offers an edge one path
    sweep(_offer_paths, slots, points, mesh, paths, heap)
    sweep(_spread_paths, 2 * len(missing), points, mesh, paths, heap)
    ratios = paths.length[missing] / lengths[~given]
    return missing, ratios.astype(np.float64) * (1 + 2 * RELATIVE_ERROR)


def _offer_paths(
    points: Points, mesh: Mesh, paths: _Paths, heap: Heap, start: int, stop: int
) -> None:
    for edge in range(start, stop):
        if edge & 3 != 3:
            _offer(points, mesh, paths, heap, edge)


def _spread_paths(
    points: Points, mesh: Mesh, paths: _Paths, heap: Heap, start: int, stop: int
) -> None:
    for _ in range(start, stop):
        if not heap.items[0]:
            return
        edge = pop(heap)
        if not paths.settled[edge]:
            twin = mesh.twin[edge]
            paths.settled[edge] = paths.settled[twin] = True
            for side in (following(edge), preceding(edge), following(twin), preceding(twin)):
                _offer(points, mesh, paths, heap, side)


def _offer(points: Points, mesh: Mesh, paths: _Paths, heap: Heap, edge: int) -> None:
    """Try the paths of the other two sides of this half-edge's triangle, end to end."""
    one, other = following(edge), preceding(edge)
    if paths.settled[edge] or not (paths.settled[one] and paths.settled[other]):
        return
    length = (paths.length[one] + paths.length[other]) * UP
    if length < paths.length[edge]:
        longest = paths.longest[one]
        if _is_longer(points, mesh, paths.longest[other], longest):
            longest = paths.longest[other]
        if not _is_longer(points, mesh, longest, edge):
            paths.length[edge] = paths.length[mesh.twin[edge]] = length
            paths.longest[edge] = paths.longest[mesh.twin[edge]] = longest
            push(heap, length, edge)


def _is_longer(points: Points, mesh: Mesh, edge: int, other: int) -> bool:
    a, b, c, d = mesh.corner[edge], target(mesh, edge), mesh.corner[other], target(mesh, other)
    return compare_distance(points, a, b, c, d) > 0
