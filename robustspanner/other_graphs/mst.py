"""The minimum spanning tree, by Kruskal's algorithm, in the spanner's order of edges.

An edge with a site in its lune is the longest of a triangle, so it is in no such tree.
"""

from predicates.coordinates import Coordinates
from robustspanner.construction import sorted_edges
from robustspanner.other_graphs.forest import joins_components
from robustspanner.other_graphs.relative import relative_edges
from robustspanner.runtime import Indices
from robustspanner.triangulation import Mesh


def mst_edges(points: Coordinates, mesh: Mesh) -> Indices:
    """The edges come in order of length."""
    edges = relative_edges(points, mesh)
    edges = edges.take(sorted_edges(points, edges), axis=0)
    return edges.compress(joins_components(len(points), edges), axis=0)
