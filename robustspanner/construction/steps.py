"""The whole construction, from a mesh to marked edges."""

from predicates.coordinates import Coordinates
from robustspanner.construction.cones import find_cones
from robustspanner.construction.greedy import take_greedy_edges
from robustspanner.construction.state import Construction
from robustspanner.construction.trim import add_wedge_edges, trim_crowded_sites
from robustspanner.construction.wedge import find_wedges
from robustspanner.triangulation import Mesh


def construct(points: Coordinates, mesh: Mesh, trim: bool) -> Construction:
    built = find_cones(points, mesh)  # eight at each site, from its nearest neighbour
    take_greedy_edges(built, built.stars.cones != 0)  # Algorithm 1
    find_wedges(built)  # Algorithm 2
    add_wedge_edges(built)
    if trim:
        trim_crowded_sites(built)  # ours
    return built
