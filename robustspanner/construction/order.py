"""The order of the edges: by length, then by the lexicographically smaller end, then the other.

An edge's fate depends only on earlier edges that share an end with it. So no global sort is
needed: each site sorts its own edges, and any sequence that agrees with every site will do.
"""

from typing import NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_distance, compare_lexicographic
from predicates.signs import Points
from robustspanner.runtime import Counts, Indices, sweep
from robustspanner.triangulation import GHOST, Mesh, target

_RUN = 8  # runs this long are sorted by insertion, then merged


class Stars(NamedTuple):
    """The spokes of site p, in order, are spokes[first[p]:first[p + 1]].

    A spoke is a half-edge and the neighbour that it leads to, in one word.
    """

    first: Counts
    spokes: Counts


def half_edge(spoke: int) -> int:
    return spoke & 0xFFFFFFFF


def neighbour(spoke: int) -> int:
    return spoke >> 32 & 0xFFFFFFFF


def precedes(points: Points, p: int, q: int, r: int) -> bool:
    """Whether {p, q} is before {p, r}. With an end in common, the tie rule compares q and r."""
    return (compare_distance(points, p, q, p, r) or compare_lexicographic(points, q, r)) < 0


def sorted_stars(points: Coordinates, mesh: Mesh, workers: int) -> Stars:
    count, slots = len(points), len(mesh.corner)
    first = np.zeros(count + 1, np.int64)
    sweep(_count_spokes, count, slots, mesh, first)
    first.cumsum(out=first)
    stars = Stars(first, np.empty(first[-1], np.int64))
    sweep(_collect_spokes, count, slots, mesh, stars)
    sweep(_sort_spokes, count, count, points, stars, np.empty_like(stars.spokes), workers=workers)
    return stars


def edge_sequence(stars: Stars) -> Indices:
    """One half of every edge, in a sequence that agrees with the order at every site."""
    count = len(stars.first) - 1
    sequence, emitted = np.empty(len(stars.spokes) // 2, np.uint32), np.zeros(1, np.int64)
    head, waiting = stars.first.copy(), np.empty(count, np.uint32)
    sweep(_merge_stars, count, count, stars, head, waiting, sequence, emitted)
    return sequence


def _count_spokes(mesh: Mesh, degree: Counts, start: int, stop: int) -> None:
    for edge in range(start, stop):
        if mesh.corner[edge] != GHOST and target(mesh, edge) != GHOST:
            degree[mesh.corner[edge]] += 1


def _collect_spokes(mesh: Mesh, stars: Stars, start: int, stop: int) -> None:
    """Fill each star from its end, which leaves `first` at its beginning."""
    for edge in range(start, stop):
        p, q = mesh.corner[edge], target(mesh, edge)
        if p != GHOST and q != GHOST:
            stars.first[p] -= 1
            stars.spokes[stars.first[p]] = q * 2**32 + edge


def _sort_spokes(points: Points, stars: Stars, spare: Counts, start: int, stop: int) -> None:
    """A merge sort, so that a hub of degree d costs O(d log d)."""
    spokes, spare = stars.spokes, spare[stars.first[start] :]  # most of it is never touched
    for p in range(start, stop):
        begin, end = stars.first[p], stars.first[p + 1]
        for left in range(begin, end, _RUN):
            for k in range(left + 1, min(left + _RUN, end)):
                spoke, at = spokes[k], k
                while at > left and precedes(
                    points, p, neighbour(spoke), neighbour(spokes[at - 1])
                ):
                    spokes[at] = spokes[at - 1]
                    at -= 1
                spokes[at] = spoke
        width = _RUN
        while width < end - begin:
            for left in range(begin, end - width, 2 * width):
                _merge(points, p, spokes, spare, left, left + width, min(left + 2 * width, end))
            width *= 2


def _merge(
    points: Points, p: int, spokes: Counts, spare: Counts, left: int, middle: int, end: int
) -> None:
    k, right = 0, middle
    for moved in range(middle - left):
        spare[moved] = spokes[left + moved]
    for out in range(left, end):
        if out == right:
            return
        if right < end and precedes(points, p, neighbour(spokes[right]), neighbour(spare[k])):
            spokes[out] = spokes[right]
            right += 1
        else:
            spokes[out] = spare[k]
            k += 1


def _merge_stars(
    stars: Stars,
    head: Counts,
    waiting: Indices,
    sequence: Indices,
    emitted: Counts,
    start: int,
    stop: int,
) -> None:
    """Emit an edge when it is first at both ends; until then, serve the end that is behind."""
    for site in range(start, stop):
        p, depth = site, 0
        while depth or head[p] < stars.first[p + 1]:
            spoke = stars.spokes[head[p]]
            q = neighbour(spoke)
            if neighbour(stars.spokes[head[q]]) == p:
                sequence[emitted[0]] = half_edge(spoke)
                emitted[0] += 1
                head[p] += 1
                head[q] += 1
                if depth:
                    depth -= 1
                    p = waiting[depth]
            else:
                waiting[depth] = p
                depth += 1
                p = q
