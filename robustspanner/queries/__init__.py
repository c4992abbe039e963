"""Questions about the triangulation: where a point is, what is nearest, and values in between.

In: a mesh and more points. Out: triangles, sites and weights. Start at `search`.
Imports `construction`, for its order of distances, and what is below it.
"""

from robustspanner.queries.centres import circumcenters, nearest_centres
from robustspanner.queries.hull import hull_edges
from robustspanner.queries.interpolation import as_values, interpolated, weight_matrix
from robustspanner.queries.nearest import jump, nearest_neighbour
from robustspanner.queries.query_batches import Queries, one_point
from robustspanner.queries.scratch import looked_up
from robustspanner.queries.search import Search
