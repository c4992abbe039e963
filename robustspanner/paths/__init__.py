"""Lengths, paths and conversions of any graph on the sites.

In: coordinates, and edges as pairs of sites. Imports `points` and `runtime`.
"""

from robustspanner.paths.dijkstra import Distances
from robustspanner.paths.lengths import (
    RELATIVE_ERROR,
    Lengths,
    compare_lengths,
    measure,
    rounded_lengths,
    squared_distance,
    walk_length,
)
from robustspanner.paths.shortest import PRECISION, Adjacency, BoundedPath, shortest_path
