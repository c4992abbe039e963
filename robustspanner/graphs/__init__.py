"""Lengths, paths and conversions of any graph on the sites.

In: coordinates, and edges as pairs of sites. Imports `points` and `runtime`.
"""

from robustspanner.graphs.distances import Distances
from robustspanner.graphs.lengths import (
    RELATIVE_ERROR,
    Lengths,
    as_doubles,
    measure,
    squared_distance,
)
from robustspanner.graphs.paths import PRECISION, Graph, Route, shortest_route
