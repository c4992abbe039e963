"""Disjoint sets in a flat array, for kernels. A root is its own parent."""

from robustspanner.runtime import Indices


def root(parent: Indices, item: int) -> int:
    """Halving the path on the way makes a call cost O(log n), amortised."""
    while parent[item] != item:
        parent[item] = parent[parent[item]]
        item = parent[item]
    return item
