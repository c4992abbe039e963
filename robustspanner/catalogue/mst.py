"""The minimum spanning tree, by Kruskal's algorithm, in the spanner's order of edges.

An edge with a site in its lune is the longest of a triangle, so it is in no such tree.
"""

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from robustspanner.catalogue.forest import root
from robustspanner.catalogue.relative import relative_edges
from robustspanner.construction import sorted_edges
from robustspanner.runtime import Indices, sweep
from robustspanner.triangulation import Mesh


def mst_edges(points: Coordinates, mesh: Mesh) -> Indices:
    """The edges come in order of length."""
    edges = relative_edges(points, mesh)
    edges = edges.take(sorted_edges(points, edges), axis=0)
    return edges.compress(joins_components(len(points), edges), axis=0)


def joins_components(site_count: int, edges: Indices) -> NDArray[np.bool_]:
    """Marks each edge whose ends have no path over the edges before it."""
    parent, joins = np.arange(site_count, dtype=np.uint32), np.empty(len(edges), np.bool_)
    sweep(_join_components, site_count, len(edges), edges.ravel(), parent, joins)
    return joins


def _join_components(
    ends: Indices, parent: Indices, joins: NDArray[np.bool_], start: int, stop: int
) -> None:
    for k in range(start, stop):
        a, b = root(parent, ends[2 * k]), root(parent, ends[2 * k + 1])
        joins[k] = a != b
        parent[max(a, b)] = min(a, b)
