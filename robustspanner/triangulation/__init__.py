"""The Delaunay triangulation.

In: the coordinates of sites. Out: a `Mesh` of half-edges. Imports `runtime` and `points`.
"""

from robustspanner.triangulation.insertion import delaunay_edges, triangulate
from robustspanner.triangulation.mesh import (
    GHOST,
    Mesh,
    around,
    ends,
    following,
    is_ghost,
    leaving,
    named_triangles,
    preceding,
    quadrilaterals,
    real_triangles,
    select_edges,
    target,
    turn,
)

__all__ = [
    "GHOST",
    "Mesh",
    "around",
    "delaunay_edges",
    "ends",
    "following",
    "is_ghost",
    "leaving",
    "named_triangles",
    "preceding",
    "quadrilaterals",
    "real_triangles",
    "select_edges",
    "target",
    "triangulate",
    "turn",
]
