"""Disjoint sets in a flat array. A root is its own parent."""

import numpy as np

from robustspanner.runtime import Flags, Indices, sweep


def joins_components(site_count: int, edges: Indices) -> Flags:
    """Marks each edge whose ends have no path over the edges before it."""
    return _grow_forest(site_count, edges)[1]


def components(site_count: int, edges: Indices) -> Indices:
    """The first site in the component of each."""
    parent = _grow_forest(site_count, edges)[0]
    while not np.array_equal(above := parent[parent], parent):
        parent = above
    return parent


def _grow_forest(site_count: int, edges: Indices) -> tuple[Indices, Flags]:
    parent, joins = np.arange(site_count, dtype=np.uint32), np.empty(len(edges), np.bool_)
    sweep(_join_components, len(edges), edges.ravel(), parent, joins)
    return parent, joins


def _join_components(ends: Indices, parent: Indices, joins: Flags, start: int, stop: int) -> None:
    for k in range(start, stop):
        a, b = root(parent, ends[2 * k]), root(parent, ends[2 * k + 1])
        joins[k] = a != b
        parent[max(a, b)] = min(a, b)


def root(parent: Indices, item: int) -> int:
    """Halving the path on the way makes a call cost O(log n), amortised."""
    while parent[item] != item:
        parent[item] = parent[parent[item]]
        item = parent[item]
    return item
