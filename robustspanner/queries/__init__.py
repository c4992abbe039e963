"""Questions about the triangulation: where a point is, what is nearest, and values in between.

In: a mesh and more points. Out: triangles, sites and weights. Start at `search`.
Imports `construction`, for its order of distances, and what is below it.
"""

from robustspanner.queries.centres import circumcenters
from robustspanner.queries.given import Queries, as_one_row, as_values
from robustspanner.queries.hull import hull_edges
from robustspanner.queries.interpolation import blend
from robustspanner.queries.nearest import nearest_neighbour
from robustspanner.queries.search import Search

__all__ = [
    "Queries",
    "Search",
    "as_one_row",
    "as_values",
    "blend",
    "circumcenters",
    "hull_edges",
    "nearest_neighbour",
]
