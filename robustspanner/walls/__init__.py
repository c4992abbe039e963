"""Walls and regions: the constrained Delaunay triangulation, and the spanner in it.

In: points, and lines or polygons. Out: a `Layout`, which is sites, a mesh and its walls; start
there. `bays` takes that through the construction. Imports `queries` and what is below it.
"""

from robustspanner.walls.bays import Bays, construct_among_walls
from robustspanner.walls.intersections import CrossingError
from robustspanner.walls.layout import Layout, lay_out
from robustspanner.walls.linework import Linework, LineworkLike, chains
from robustspanner.walls.plan import Policy, stored_arguments
