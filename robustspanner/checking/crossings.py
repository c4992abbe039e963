"""Finds two edges that cross, or a site on an edge, by Shamos and Hoey's sweep.

The sweep meets the sites in lexicographic order. The edges that it cuts are kept from bottom
to top in a treap, and the first crossing is always between two that have been neighbours there.
"""

from typing import NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import orientation
from predicates.signs import Points
from robustspanner.runtime import Counts, Indices, sweep

_NONE = -1


class _Sweep(NamedTuple):
    """Sites are numbered in sweep order, and edge e runs from left[e] to right[e]."""

    left: Counts
    right: Counts
    first: Counts  # the edges that start at site p are first[p] to first[p + 1]
    priority: Counts
    child: Counts  # 2e below e, and 2e + 1 above; then three places for roots
    found: Counts  # an edge, and an edge that crosses it or a site on it


def find_crossing(points: Coordinates, edges: Indices) -> tuple[list[int], list[int]] | None:
    """An edge, and either an edge that crosses it or a single site in its interior."""
    count, order = len(points), points.lexicographic_order()
    ends = np.sort(order.argsort()[edges], axis=1)
    left, right = ends[ends[:, 0].argsort()].T.copy()
    first = np.searchsorted(left, np.arange(count + 1))
    priority = np.random.default_rng(0).permutation(len(edges))
    child, found = np.full(2 * len(edges) + 3, _NONE), np.full(3, _NONE)
    state = _Sweep(left, right, first, priority, child, found)
    sweep(_sweep_for_crossings, count, points.take(order), state)
    edge, other, site = found.tolist()
    if edge == _NONE:
        return None
    culprit = [site] if other == _NONE else [left[other], right[other]]
    return order[[left[edge], right[edge]]].tolist(), order[culprit].tolist()


def _sweep_for_crossings(points: Points, state: _Sweep, start: int, stop: int) -> None:
    child, found = state.child, state.found
    root = len(child) - 3
    for p in range(start, stop):
        if found[0] != _NONE:
            return
        lower, upper = _split(points, state, child[root], p)
        while upper != _NONE:  # the edges that end here come first above the cut
            edge = _extreme(child, upper, 0)
            if state.right[edge] != p:
                if orientation(points, state.left[edge], state.right[edge], p) == 0:
                    found[0], found[2] = edge, p
                    return
                break
            upper = _without_lowest(child, upper)
        fresh = _NONE
        for edge in range(state.first[p], state.first[p + 1]):
            below, above = _split(points, state, fresh, state.right[edge])
            fresh = _join(state, _join(state, below, edge), above)
        _test(points, state, lower, fresh if fresh != _NONE else upper)
        _test(points, state, fresh, upper)
        child[root] = _join(state, _join(state, lower, fresh), upper)


def _test(points: Points, state: _Sweep, lower: int, upper: int) -> None:
    """Record it if the top edge of one tree properly crosses the bottom edge of the next."""
    if lower != _NONE and upper != _NONE:
        e, f = _extreme(state.child, lower, 1), _extreme(state.child, upper, 0)
        a, b, c, d = state.left[e], state.right[e], state.left[f], state.right[f]
        if (
            orientation(points, a, b, c) * orientation(points, a, b, d) < 0
            and orientation(points, c, d, a) * orientation(points, c, d, b) < 0
        ):
            state.found[0], state.found[1] = e, f


def _split(points: Points, state: _Sweep, tree: int, site: int) -> tuple[int, int]:
    """The edges that pass strictly below `site`, and the rest."""
    child = state.child
    lower, upper = len(child) - 2, len(child) - 1
    while tree != _NONE:
        if orientation(points, state.left[tree], state.right[tree], site) > 0:
            child[lower], lower = tree, 2 * tree + 1
            tree = child[lower]
        else:
            child[upper], upper = tree, 2 * tree
            tree = child[upper]
    child[lower] = child[upper] = _NONE
    return child[len(child) - 2], child[len(child) - 1]


def _join(state: _Sweep, lower: int, upper: int) -> int:
    child = state.child
    hole = len(child) - 1
    while lower != _NONE and upper != _NONE:
        if state.priority[lower] > state.priority[upper]:
            child[hole], hole = lower, 2 * lower + 1
            lower = child[hole]
        else:
            child[hole], hole = upper, 2 * upper
            upper = child[hole]
    child[hole] = max(lower, upper)
    tree: int = child[len(child) - 1]
    return tree


def _extreme(child: Counts, tree: int, side: int) -> int:
    while child[2 * tree + side] != _NONE:
        tree = child[2 * tree + side]
    return tree


def _without_lowest(child: Counts, tree: int) -> int:
    hole = len(child) - 1
    child[hole] = tree
    while child[2 * child[hole]] != _NONE:
        hole = 2 * child[hole]
    child[hole] = child[2 * child[hole] + 1]
    rest: int = child[len(child) - 1]
    return rest
