"""Every graph by name, with how to build it and what it guarantees."""

from collections.abc import Callable
from typing import NamedTuple

from predicates.coordinates import Coordinates
from robustspanner.construction import MAX_DEGREE, construct, kept_edges
from robustspanner.errors import InputError
from robustspanner.other_graphs.degree4 import degree4_edges
from robustspanner.other_graphs.degree6 import degree6_edges
from robustspanner.other_graphs.gabriel import gabriel_edges
from robustspanner.other_graphs.half_theta6 import half_theta6_edges
from robustspanner.other_graphs.mst import mst_edges
from robustspanner.other_graphs.relative import relative_edges
from robustspanner.runtime import Indices
from robustspanner.triangulation import Mesh, delaunay_edges, triangulate


class Kind(NamedTuple):
    build: Callable[..., Indices]  # from distinct points, and their mesh if it is `in_mesh`
    in_mesh: bool
    degree: int | None = None  # bounds, where there are any
    stretch: float | None = None

    def edges(self, points: Coordinates) -> Indices:
        return self.build(points, triangulate(points)) if self.in_mesh else self.build(points)


def _degree7_edges(points: Coordinates, mesh: Mesh) -> Indices:
    return kept_edges(construct(points, mesh, trim=True))


GRAPHS = {
    "delaunay": Kind(delaunay_edges, in_mesh=True, stretch=1.998),
    "half-theta6": Kind(half_theta6_edges, in_mesh=False, stretch=2),
    "degree7": Kind(_degree7_edges, in_mesh=True, degree=MAX_DEGREE, stretch=11.65),
    "degree6": Kind(degree6_edges, in_mesh=False, degree=6, stretch=6),
    "degree4": Kind(degree4_edges, in_mesh=False, degree=4, stretch=20),
    "gabriel": Kind(gabriel_edges, in_mesh=True),
    "relative": Kind(relative_edges, in_mesh=True),
    "mst": Kind(mst_edges, in_mesh=True),
}


def graph_kind(name: str) -> Kind:
    if not isinstance(name, str) or name not in GRAPHS:
        raise InputError(f"there is no graph {name!r}; choose from {', '.join(GRAPHS)}")
    return GRAPHS[name]
