"""Witnesses against a Gabriel graph, a relative neighbourhood graph or a minimum spanning tree."""

import numpy as np

from predicates.coordinates import Coordinates
from predicates.signs import Points
from robustspanner.construction import sorted_edges
from robustspanner.other_graphs import in_disk, in_lune, joins_components
from robustspanner.paths import compare_lengths
from robustspanner.runtime import Counts, Indices, sweep


def find_intruder(points: Coordinates, edge: Indices, lune: bool) -> int | None:
    """A site in the edge's lune, or else in its closed disk. Every site is tried."""
    found = np.full(1, -1)
    sweep(_find_intruder, len(points), points, *edge.tolist(), lune, found)
    return None if found[0] < 0 else int(found[0])


def _find_intruder(
    points: Points, p: int, q: int, lune: bool, found: Counts, start: int, stop: int
) -> None:
    for site in range(start, stop):
        if found[0] < 0 and site != p and site != q:
            inside = in_lune(points, p, q, site) if lune else in_disk(points, p, q, site)
            found[0] = site if inside else -1


def tree_faults(points: Coordinates, edges: Indices, tree: Indices) -> tuple[Indices, Indices]:
    """The edges that close a cycle; and an edge of `tree` whose ends no edges as short connect.

    `tree` is a minimum spanning tree in order of length. All such trees have the same lengths.
    If the given edges first fall behind at the kth, one of its first k joins what theirs do not.
    """
    count, edges = len(points), edges[sorted_edges(points, edges)]
    joins = joins_components(count, edges)
    forest = edges[joins]
    behind = compare_lengths(points, forest, tree[: len(forest)]) > 0
    k = np.append(behind, True).argmax()
    lacking = joins_components(count, np.concatenate([forest[:k], tree[: k + 1]]))[k:]
    return edges[~joins], tree[: k + 1][lacking]
