"""A graph on the sites as adjacency lists, and the shortest path between two of them."""

import heapq
import math
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np
from gmpy2 import mpq

from predicates.coordinates import Coordinates
from predicates.indexed import compare_distance
from predicates.rationals import Point
from predicates.roots import root_floor
from robustspanner.paths.lengths import squared_distance
from robustspanner.runtime import Counts, Indices, sorted_pairs

PRECISION = 128  # bits


class Adjacency(NamedTuple):
    """The neighbours of site p are neighbours[first[p]:first[p + 1]]. Sorted edges sort them."""

    first: Counts
    neighbours: Indices

    @classmethod
    def from_edges(cls, site_count: int, edges: Indices) -> Self:
        sites, neighbours = sorted_pairs(edges[:, ::-1].T.ravel(), edges.T.ravel())
        first = np.append(0, np.bincount(sites, minlength=site_count).cumsum())
        return cls(first, neighbours.copy())

    def adjacent(self, site: int) -> Indices:
        return self.neighbours[self.first[site] : self.first[site + 1]]


class BoundedPath(NamedTuple):
    """A path, with bounds in units of 2⁻ᵇⁱᵗˢ of the straight distance between its ends."""

    sites: list[int]
    lower: int  # on the length of every admissible path
    bits: int

    @property
    def upper(self) -> int:
        """On the length of this one."""
        return self.lower + len(self.sites)

    @property
    def ratio(self) -> float:
        return self.lower / (1 << self.bits) if self.lower >> self.bits < 2**1023 else math.inf


class _Fetched(dict[int, Point]):
    """The exact points that one search has met."""

    def __init__(self, points: Coordinates) -> None:
        self.points = points

    def __missing__(self, site: int) -> Point:
        self[site] = self.points[site]
        return self[site]


def shortest_path(
    points: Coordinates,
    onward: Callable[[int], Indices],
    source: int,
    goal: int,
    *,
    strong: bool = True,
    within: float = math.inf,
    bits: int = PRECISION,
) -> BoundedPath | None:
    """A* search, from each site to those `onward`. If `strong`, no edge may exceed the distance.

    None means that no admissible path is `within` that many times the straight distance.
    Edges and estimates are both rounded down, so no path is shorter than `lower`.
    """
    at = _Fetched(points)
    straight = mpq(squared_distance(at[source], at[goal]))

    def length(a: int, b: int) -> int:
        return root_floor(squared_distance(at[a], at[b]) / straight, bits)

    limit = math.inf if within == math.inf else math.ceil(within) << bits
    best, previous, queue = {source: 0}, {source: source}, [(0, 0, source)]
    while queue:
        estimate, behind, p = heapq.heappop(queue)
        if estimate > limit:
            break
        if p == goal:
            sites = [goal]
            while sites[-1] != source:
                sites.append(previous[sites[-1]])
            return BoundedPath(sites[::-1], best[goal], bits)
        if -behind > best[p]:
            continue
        for q in onward(p).tolist():
            if strong and compare_distance(at, p, q, source, goal) > 0:
                continue
            travelled = best[p] + length(p, q)
            if q not in best or travelled < best[q]:
                best[q], previous[q] = travelled, p
                heapq.heappush(queue, (travelled + length(q, goal), -travelled, q))
    return None
