"""The Delaunay triangulation.

In: the coordinates of sites. Out: a `Mesh` of half-edges. Imports `runtime` and `points`.
"""

from robustspanner.triangulation.flips import flip, link, write
from robustspanner.triangulation.insertion import (
    delaunay_edges,
    in_random_rounds,
    triangulate,
)
from robustspanner.triangulation.mesh import (
    AHEAD,
    GHOST,
    Mesh,
    around,
    border_edges,
    edges_of_triangles,
    ends,
    following,
    is_ghost,
    leaving,
    look_ahead,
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
from robustspanner.triangulation.one_site import insert_site
from robustspanner.triangulation.rays import (
    ALONG,
    OFF_THE_HULL,
    set_out,
    side_of_apex,
    way_out,
)
from robustspanner.triangulation.removal import new_hole, remove_site
