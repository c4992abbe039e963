"""The stretch of a graph: the worst ratio of path length to distance, over all pairs."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import gmpy2
import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from robustspanner.checking.detours import UP, Detours
from robustspanner.checking.given import EdgesLike, MalformedEdgeError, site_edges
from robustspanner.graphs import RELATIVE_ERROR, Graph, Lengths, measure, shortest_route
from robustspanner.points import PointsLike, Sites, find_sites
from robustspanner.runtime import Heap, Indices, bind, new_heap, pop, push, tracked
from robustspanner.triangulation import triangulate

DELAUNAY_STRETCH = 1.998  # Xia
DELAUNAY_STRONG_STRETCH = 2.4184  # Bose et al.

_FULL_SEARCH_SHARE = 16  # with one site in this many in doubt, search everything


@dataclass(frozen=True)
class Stretch:
    """A `factor`, and the `pair` of rows that gives it; None if there is no such pair."""

    factor: float
    pair: tuple[int, int] | None


def stretch(points: PointsLike, edges: EdgesLike, *, strong: bool = False) -> Stretch:
    """The largest ratio of shortest path to distance, and a pair of rows that attains it.

    With `strong`, a pair's path may use no edge longer than the pair's distance. A pair with
    no path gives infinity. Path lengths are summed in double precision. Time is at least
    quadratic and memory linear; `stretch_bound` suits any size.

    >>> stretch([(0, 0), (3, 0), (3, 4)], [(0, 1), (1, 2)])
    Stretch(factor=1.4, pair=(0, 2))
    """
    sites, pairs = _read(points, edges)
    with gmpy2.context():
        return _result(
            sites, *_worst_pair(sites.points, Graph.from_edges(len(sites), pairs), strong)
        )


def stretch_bound(points: PointsLike, edges: EdgesLike, *, strong: bool = False) -> Stretch:
    """A certified upper bound on `stretch`, and the Delaunay edge with the worst detour.

    It is that detour, rounded up, times the stretch of every Delaunay triangulation: 1.998,
    or 2.4184 if `strong`. Where very many edges compete for the worst, the detour is itself
    an upper bound: the length of a path that need not be the shortest.

    >>> round(stretch_bound([(0, 0), (3, 0), (3, 4)], [(0, 1), (1, 2)]).factor, 4)
    2.7972
    """
    sites, pairs = _read(points, edges)
    detour, edge = Detours(sites.points, triangulate(sites.points), pairs).worst(strong)
    factor = DELAUNAY_STRONG_STRETCH if strong else DELAUNAY_STRETCH
    return _result(sites, detour * factor * UP, edge)


def _read(points: PointsLike, edges: EdgesLike) -> tuple[Sites, Indices]:
    sites = find_sites(points)
    pairs, well_formed = site_edges(sites, edges)
    if not well_formed:
        raise MalformedEdgeError(well_formed)
    return sites, pairs


def _result(sites: Sites, factor: Any, pair: list[int] | None) -> Stretch:
    if pair is None:
        return Stretch(float(factor), None)
    i, j = sorted(sites.row[pair].tolist())
    return Stretch(float(factor), (i, j))


class _Tree(NamedTuple):
    """For each site, the length of its path from one source, and the longest edge on that."""

    length: Lengths
    longest: Lengths


def _worst_pair(points: Coordinates, graph: Graph, strong: bool) -> tuple[Any, list[int] | None]:
    """Take each source in curve order. Paths by way of an earlier source clear most pairs."""
    count = len(points)
    owner = np.arange(count).repeat(np.diff(graph.first))
    weights = measure(points, owner, graph.neighbours)
    heap, wanted = new_heap(len(weights) + 1, weights), np.zeros(count, np.bool_)
    search = bind(_search, count * count // 50, graph, weights, heap, wanted)
    tree, known = (_Tree(*np.full((2, count), math.inf, weights.dtype)) for _ in range(2))
    worst, pair = 1.0, None
    for source in tracked(range(count - 1), count - 1, "searching"):
        later = slice(source + 1, count)
        straight = measure(points, source, np.arange(source + 1, count))
        surely_shorter = straight * (1 - 4 * RELATIVE_ERROR)
        doubt = known.length[source] + known.length[later] >= worst * straight
        if strong:
            doubt |= np.maximum(known.longest[source], known.longest[later]) > surely_shorter
        full = np.count_nonzero(doubt) * _FULL_SEARCH_SHARE > count
        wanted[later] = doubt | full
        wanted[source] = False
        tree.length.fill(math.inf)
        search(tree, source, int(np.count_nonzero(wanted)))
        wanted.fill(False)
        targets = np.flatnonzero(doubt)
        ratios = tree.length[later][targets] / straight[targets]
        if strong:
            too_long = tree.longest[later][targets] > surely_shorter[targets]
            too_long &= ~np.isin(targets + later.start, graph.adjacent(source))
            for k in np.flatnonzero(too_long & (ratios < math.inf)):
                route = shortest_route(points, graph, source, int(targets[k]) + later.start)
                ratios[k] = math.inf if route is None else route.ratio
        if len(ratios) and (pair is None or ratios.max() > worst):
            worst, pair = max(ratios.max(), 1.0), [source, targets[ratios.argmax()] + later.start]
        if worst == math.inf:
            break
        if full:
            tree, known = known, tree
    return worst, pair


def _search(
    graph: Graph,
    weights: Lengths,
    heap: Heap,
    wanted: NDArray[np.bool_],
    tree: _Tree,
    source: int,
    remaining: int,
) -> None:
    """Dijkstra's algorithm, until the `remaining` wanted sites are settled."""
    tree.length[source] = tree.longest[source] = heap.items[0] = 0
    push(heap, 0.0, source)
    while remaining and heap.items[0]:
        length, p = heap.keys[1], pop(heap)
        if length > tree.length[p]:
            continue
        remaining -= wanted[p]
        for k in range(graph.first[p], graph.first[p + 1]):
            q = graph.neighbours[k]
            if length + weights[k] < tree.length[q]:
                tree.length[q] = length + weights[k]
                tree.longest[q] = max(tree.longest[p], weights[k])
                push(heap, tree.length[q], q)
