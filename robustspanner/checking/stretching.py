"""The stretch of a graph: the worst ratio of path length to distance, over all pairs."""

import math
from dataclasses import dataclass

import gmpy2
import numpy as np

from predicates.coordinates import Coordinates
from predicates.grids import at_usual_scale
from robustspanner.checking.certificate import certify
from robustspanner.checking.detours import UP, Detours
from robustspanner.checking.given_edges import MalformedEdgeError, site_edges
from robustspanner.checking.placement import place_edges
from robustspanner.errors import without_walls
from robustspanner.paths import RELATIVE_ERROR, Adjacency, Distances, measure
from robustspanner.points import Cells, PointsLike, Sites, find_sites
from robustspanner.runtime import Indices, tracked
from robustspanner.triangulation import triangulate

DELAUNAY_STRETCH = 1.998  # Xia
DELAUNAY_STRONG_STRETCH = 2.4184  # Bose et al.

_FULL_SEARCH_SHARE = 16  # with one site in this many in doubt, search everything


@dataclass(frozen=True)
class Stretch:
    """A `factor`, and the `pair` of rows that gives it; None if there is no such pair."""

    factor: float
    pair: tuple[int, int] | None


@without_walls
def stretch(points: PointsLike, edges: Cells, *, strong: bool = False) -> Stretch:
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
            sites, *_worst_pair(sites.points, Adjacency.from_edges(len(sites), pairs), strong)
        )


@without_walls
def stretch_bound(points: PointsLike, edges: Cells, *, strong: bool = False) -> Stretch:
    """A certified upper bound on `stretch`, and the Delaunay edge with the worst detour.

    It is that detour, rounded up, times the stretch of every Delaunay triangulation: 1.998,
    or 2.4184 if `strong`. Where very many edges compete for the worst, the detour is itself
    an upper bound: the length of a path that need not be the shortest.

    >>> round(stretch_bound([(0, 0), (3, 0), (3, 4)], [(0, 1), (1, 2)]).factor, 4)
    2.7972
    """
    sites, pairs = _read(points, edges)
    mesh = triangulate(sites.points)
    findings, present = certify(sites.points, mesh), place_edges(sites.points, mesh, pairs).present
    detour, edge = Detours(sites.points, mesh, pairs, present, findings).worst(strong)
    factor = DELAUNAY_STRONG_STRETCH if strong else DELAUNAY_STRETCH
    return _result(sites, detour * factor * UP, edge)


def _read(points: PointsLike, edges: Cells) -> tuple[Sites, Indices]:
    sites = find_sites(points)
    pairs, well_formed = site_edges(sites, edges)
    if not well_formed:
        raise MalformedEdgeError(well_formed)
    return sites, pairs


def _result(sites: Sites, factor: float, pair: list[int] | None) -> Stretch:
    if pair is None:
        return Stretch(float(factor), None)
    i, j = sorted(sites.row[pair].tolist())
    return Stretch(float(factor), (i, j))


def _worst_pair(
    points: Coordinates, graph: Adjacency, strong: bool
) -> tuple[float, list[int] | None]:
    """Take each source in curve order. Paths by way of an earlier source clear most pairs."""
    count, (points, _) = len(points), at_usual_scale(points)
    distances = Distances(points, graph)
    tree = distances.tree
    known = tree._replace(length=tree.length.copy(), longest=tree.longest.copy())
    worst, pair = 1.0, None
    for source in tracked(range(count - 1), count - 1, "searching"):
        later, rest = slice(source + 1, count), np.arange(source + 1, count)
        straight = measure(points, source, rest)
        surely_shorter = straight * (1 - 4 * RELATIVE_ERROR)
        doubt = known.length[source] + known.length[later] >= worst * straight
        if strong:
            doubt |= np.maximum(known.longest[source], known.longest[later]) > surely_shorter
        targets, full = rest[doubt], np.count_nonzero(doubt) * _FULL_SEARCH_SHARE > count
        if not len(targets):
            continue
        distances.search(source, rest if full else targets)
        lengths = tree.length[targets]
        if full:
            known.length[:], known.longest[:] = tree.length, tree.longest
        if strong and (too_long := tree.longest[targets] > surely_shorter[doubt]).any():
            lengths[too_long] = distances.search(source, targets[too_long], strong=True)
        ratios = lengths / straight[doubt]
        if pair is None or ratios.max() > worst:
            worst, pair = max(ratios.max(), 1.0), [source, targets[ratios.argmax()]]
        if worst == math.inf:
            break
    return worst, pair
