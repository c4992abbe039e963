"""The Delaunay triangulation.

In: the coordinates of sites. Out: a `Mesh` of half-edges. Imports `runtime` and `points`.
"""

from robustspanner.triangulation.insertion import delaunay_edges, insert_site, triangulate
from robustspanner.triangulation.mesh import (
    GHOST,
    Mesh,
    around,
    ends,
    following,
    is_ghost,
    leaving,
    lower_halves,
    named_triangles,
    preceding,
    quadrilaterals,
    real_triangles,
    select_edges,
    star,
    target,
    turn,
)
from robustspanner.triangulation.removal import remove_site

__all__ = [
    "GHOST",
    "Mesh",
    "around",
    "delaunay_edges",
    "ends",
    "following",
    "insert_site",
    "is_ghost",
    "leaving",
    "lower_halves",
    "named_triangles",
    "preceding",
    "quadrilaterals",
    "real_triangles",
    "remove_site",
    "select_edges",
    "star",
    "target",
    "triangulate",
    "turn",
]
