"""The order of the edges: by length, then by the lexicographically smaller end, then the other.

An edge's fate depends only on earlier edges that share an end with it. So no global sort is
needed: each site sorts its own edges, and any sequence that agrees with every site will do.
"""

from typing import NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_distance, compare_lexicographic
from predicates.signs import Points
from robustspanner.execution import Counts, Indices, sweep
from robustspanner.mesh import GHOST, Mesh, target

_RUN = 8  # runs this long are sorted by insertion, then merged


class Stars(NamedTuple):
    """The half-edges out of site p, in order, are edges[first[p]:first[p + 1]]."""

    first: Counts
    edges: Indices


def precedes(points: Points, p: int, q: int, r: int) -> bool:
    """Whether {p, q} is before {p, r}. With an end in common, the tie rule compares q and r."""
    return (compare_distance(points, p, q, p, r) or compare_lexicographic(points, q, r)) < 0


def sorted_stars(points: Coordinates, mesh: Mesh, workers: int) -> Stars:
    count, slots = len(points), len(mesh.corner)
    first = np.zeros(count + 1, np.int64)
    sweep(_count_edges, count, slots, mesh, first)
    first.cumsum(out=first)
    stars = Stars(first, np.empty(first[-1], np.uint32))
    sweep(_collect_edges, count, slots, mesh, stars)
    spare = np.empty_like(stars.edges)
    sweep(_sort_edges, count, count, points, mesh, stars, spare, workers=workers)
    return stars


def edge_sequence(mesh: Mesh, stars: Stars) -> Indices:
    """One half of every edge, in a sequence that agrees with the order at every site."""
    count = len(stars.first) - 1
    sequence, filled = np.empty(len(stars.edges) // 2, np.uint32), np.zeros(1, np.int64)
    head, waiting = stars.first.copy(), np.empty(count, np.uint32)
    sweep(_merge_stars, count, count, mesh, stars, head, waiting, sequence, filled)
    return sequence


def _count_edges(mesh: Mesh, degree: Counts, start: int, stop: int) -> None:
    for edge in range(start, stop):
        if mesh.corner[edge] != GHOST and target(mesh, edge) != GHOST:
            degree[mesh.corner[edge]] += 1


def _collect_edges(mesh: Mesh, stars: Stars, start: int, stop: int) -> None:
    """Fill each star from its end, which leaves `first` at its beginning."""
    for edge in range(start, stop):
        site = mesh.corner[edge]
        if site != GHOST and target(mesh, edge) != GHOST:
            stars.first[site] -= 1
            stars.edges[stars.first[site]] = edge


def _sort_edges(
    points: Points, mesh: Mesh, stars: Stars, spare: Indices, start: int, stop: int
) -> None:
    """A merge sort, so that a hub of degree d costs O(d log d)."""
    edges = stars.edges
    for p in range(start, stop):
        begin, end = stars.first[p], stars.first[p + 1]
        for k in range(begin + 1, end):
            edge, place = edges[k], k
            q = target(mesh, edge)
            while (place - begin) % _RUN and precedes(points, p, q, target(mesh, edges[place - 1])):
                edges[place] = edges[place - 1]
                place -= 1
            edges[place] = edge
        width = _RUN
        while width < end - begin:
            for left in range(begin, end - width, 2 * width):
                _merge(points, mesh, edges, spare, left, left + width, min(left + 2 * width, end))
            width *= 2


def _merge(
    points: Points, mesh: Mesh, edges: Indices, spare: Indices, left: int, middle: int, end: int
) -> None:
    p, right, out = mesh.corner[edges[left]], middle, left
    for k in range(left, middle):
        spare[k] = edges[k]
    while left < middle:
        if right < end and precedes(
            points, p, target(mesh, edges[right]), target(mesh, spare[left])
        ):
            edges[out] = edges[right]
            right += 1
        else:
            edges[out] = spare[left]
            left += 1
        out += 1


def _merge_stars(
    mesh: Mesh,
    stars: Stars,
    head: Counts,
    waiting: Indices,
    sequence: Indices,
    filled: Counts,
    start: int,
    stop: int,
) -> None:
    """Emit an edge when it is first at both ends; until then, serve the end that is behind."""
    for site in range(start, stop):
        p, depth = site, 0
        while depth or head[p] < stars.first[p + 1]:
            edge = stars.edges[head[p]]
            q = target(mesh, edge)
            if stars.edges[head[q]] == mesh.twin[edge]:
                sequence[filled[0]] = edge
                filled[0] += 1
                head[p] += 1
                head[q] += 1
                if depth:
                    depth -= 1
                    p = waiting[depth]
            else:
                waiting[depth] = p
                depth += 1
                p = q
