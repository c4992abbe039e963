"""Proves that no pair of sites has a stretch above a bound, or finds one that has.

Any path that is short enough clears its pair, so a breadth-first search comes first, with every
rounding against the claim. What that leaves in doubt is settled in integer arithmetic.

The half-Θ₆ graph has stretch 2. So if each of its arcs is cleared at half the bound, every pair
is. Large inputs try that before all their pairs.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import gmpy2
import numpy as np

from predicates.coordinates import Coordinates
from predicates.roots import roots_cancel
from robustspanner.checking.detours import UP
from robustspanner.other_graphs import half_theta6_edges
from robustspanner.paths import (
    PRECISION,
    RELATIVE_ERROR,
    Adjacency,
    BoundedPath,
    Lengths,
    measure,
    shortest_path,
    squared_distance,
)
from robustspanner.runtime import (
    CHUNK,
    Counts,
    Flags,
    Indices,
    sorted_pairs,
    sweep,
    tracked,
    undirected_keys,
)

ALL_PAIRS_UP_TO = 500  # sites
REACH = 4  # a violation's own stretch is reported up to this many times the bound


def find_overstretched(
    points: Coordinates, edges: Indices, bound: int
) -> tuple[list[int], BoundedPath | None] | None:
    """A pair with no path within `bound` times its distance, and its shortest path if near."""
    graph, count = Adjacency.from_edges(len(points), edges), len(points)
    if count > ALL_PAIRS_UP_TO:
        settled = True
        arcs = half_theta6_edges(points)
        arcs = arcs[~np.isin(undirected_keys(arcs), undirected_keys(edges))]
        heads, tails = sorted_pairs(*arcs.T[::-1])  # one search serves a fan
        for pair in _in_doubt(points, graph, heads, tails, bound // 2):
            if not _is_within(points, graph, pair, bound // 2):
                settled = False
                if not _is_within(points, graph, pair, bound):
                    return pair, _route(points, graph, pair, REACH * bound)
        if settled:
            return None
    for sources, targets in _all_pairs(count):
        for pair in _in_doubt(points, graph, sources, targets, bound):
            if not _is_within(points, graph, pair, bound):
                return pair, _route(points, graph, pair, REACH * bound)
    return None


def _all_pairs(count: int) -> Iterator[tuple[Indices, Indices]]:
    sites = np.arange(count, dtype=np.uint32)
    starts = range(0, count - 1, 16 + CHUNK // (count + 1))
    for start in tracked(starts, len(starts), "searching"):
        sources, targets = np.nonzero(sites[start : start + starts.step, None] < sites)
        yield sites[start + sources], sites[targets]


def _route(
    points: Coordinates, graph: Adjacency, pair: list[int], within: int, bits: int = PRECISION
) -> BoundedPath | None:
    return shortest_path(points, graph.adjacent, *pair, strong=False, within=within, bits=bits)


def _is_within(points: Coordinates, graph: Adjacency, pair: list[int], bound: int) -> bool:
    bits = PRECISION
    while route := _route(points, graph, pair, bound, bits):
        at = [points[site] for site in route.sites]
        steps = [(1, squared_distance(*step)) for step in pairwise(at)]
        if route.upper <= bound << bits or roots_cancel(
            [(-bound, squared_distance(at[0], at[-1])), *steps]
        ):
            return True
        bits *= 4
    return False


class _Pairs(NamedTuple):
    """Pairs first[k] to first[k + 1] have one source."""

    first: Counts
    source: Indices
    target: Indices
    allowed: Lengths  # rounded down
    cleared: Flags


class _Search(NamedTuple):
    """For each site. A stamp is the number of the search that last wrote there."""

    length: Lengths  # of a path from the source, rounded up
    stamp: Counts
    pair: Counts  # the last pair that had it as target
    queued: Counts  # a stamp, while it waits in the queue
    queue: Counts  # a ring


def _in_doubt(
    points: Coordinates, graph: Adjacency, sources: Indices, targets: Indices, bound: int
) -> Iterator[list[int]]:
    """The pairs for which rounded lengths show no path within the bound."""
    if not len(sources):
        return iter(())
    count = len(points)
    first = np.flatnonzero(np.r_[True, sources[1:] != sources[:-1], True])
    with gmpy2.context():
        owner = np.arange(count).repeat(np.diff(graph.first))
        weights = measure(points, owner, graph.neighbours) * (1 + 2 * RELATIVE_ERROR)
        allowed = measure(points, sources, targets) * (bound * (1 - 2 * RELATIVE_ERROR))
        cleared = np.zeros(len(sources), np.bool_)
        pairs = _Pairs(first, sources.copy(), targets.copy(), allowed, cleared)
        search = _Search(
            np.empty(count, np.result_type(weights, allowed)), *np.full((4, count), -1)
        )
        sweep(_clear_pairs, len(first) - 1, graph, weights, pairs, search)
    return ([int(sources[k]), int(targets[k])] for k in np.flatnonzero(~cleared))


def _clear_pairs(
    graph: Adjacency, weights: Lengths, pairs: _Pairs, search: _Search, start: int, stop: int
) -> None:
    """Bellman and Ford's search, which tries few edges first, until every target is cleared."""
    length, stamp, pair, queued, queue = search
    for number in range(start, stop):
        begin, end = pairs.first[number], pairs.first[number + 1]
        source, limit, waiting = pairs.source[begin], pairs.allowed[begin], end - begin
        for k in range(begin, end):
            pair[pairs.target[k]], limit = k, max(limit, pairs.allowed[k])
        length[source], stamp[source], queue[0], served, joined = 0.0, number, source, 0, 1
        while waiting and served < joined:
            p = queue[served % len(queue)]
            queued[p], served = -1, served + 1
            for edge in range(graph.first[p], graph.first[p + 1]):
                q, reached = graph.neighbours[edge], (length[p] + weights[edge]) * UP
                if reached > limit or (stamp[q] == number and reached >= length[q]):
                    continue
                length[q], stamp[q], k = reached, number, pair[q]
                if k >= begin and not pairs.cleared[k] and reached <= pairs.allowed[k]:
                    pairs.cleared[k], waiting = True, waiting - 1
                if queued[q] != number:
                    queued[q], queue[joined % len(queue)], joined = number, q, joined + 1
