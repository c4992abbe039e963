"""The whole construction, from a mesh to marked edges."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from robustspanner.construction.cones import Stars, find_cones
from robustspanner.construction.greedy import (
    find_open_edges,
    take_greedy_edges,
    take_unblocked_edges,
)
from robustspanner.construction.listing import named_edges
from robustspanner.construction.marks import GREEDY, RIM
from robustspanner.construction.order import sorted_edges
from robustspanner.construction.trim import is_spare, kept, mark_crowded, mark_rims
from robustspanner.construction.wedge import find_wedges
from robustspanner.points import Rows, Sites
from robustspanner.runtime import Bytes, Indices, sweep
from robustspanner.triangulation import Mesh, delaunay_edges, ends, leaving, select_edges


def construct(points: Coordinates, mesh: Mesh, trim: bool, workers: int = 1) -> "Construction":
    built = with_cones(points, mesh, workers)
    if len(built.marks):
        built.add_greedy_edges(workers)
        built.add_wedges(workers)
        built.add_rims()
        if trim:
            built.trim()
    return built


def with_cones(points: Coordinates, mesh: Mesh, workers: int = 1) -> "Construction":
    """Collinear sites have no mesh, and no marks: no two of their edges share a cone."""
    count, slots = len(points) if len(mesh.corner) else 0, len(mesh.corner)
    stars = Stars(leaving(mesh, count), np.empty(count, np.uint8), np.zeros(slots, np.uint8))
    built = Construction(points, mesh, stars, np.zeros(slots, np.uint8))
    sweep(find_cones, count, *built, workers=workers)
    return built


class Construction(NamedTuple):
    points: Coordinates
    mesh: Mesh
    stars: Stars
    marks: Bytes

    def take_unblocked_edges(self, workers: int = 1) -> tuple[Bytes, NDArray[np.bool_]]:
        """Gives the cones that this fills at each site, and marks the edges that are left open."""
        count, slots = len(self.points), len(self.marks)
        filled, is_open = np.zeros(count, np.uint8), np.zeros(slots, np.bool_)
        given = self.mesh, self.stars.cones, filled
        sweep(take_unblocked_edges, slots, *given, self.marks)
        sweep(find_open_edges, slots, *given, is_open, workers=workers)
        return filled, is_open

    def in_order(self, wanted: NDArray[np.bool_]) -> Indices:
        edges = wanted.nonzero()[0].astype(np.uint32)
        return edges.take(sorted_edges(self.points, ends(self.mesh, edges)))

    def add_greedy_edges(self, workers: int = 1) -> None:
        filled, is_open = self.take_unblocked_edges(workers)
        edges, given = self.in_order(is_open), (self.mesh, self.stars.cones, filled, self.marks)
        sweep(take_greedy_edges, len(edges), *given, edges)

    def add_wedges(self, workers: int = 1) -> None:
        sweep(find_wedges, len(self.stars.spoke), *self, workers=workers)

    def add_rims(self) -> None:
        spokes = (self.marks & RIM != 0).nonzero()[0]
        sweep(mark_rims, len(spokes), self.mesh, self.marks, spokes)

    def trim(self) -> None:
        spokes = is_spare(self.marks).nonzero()[0]
        sweep(mark_crowded, len(spokes), self.mesh, self.marks, spokes)

    def edges(self) -> Indices:
        """The spanner, as pairs of sites."""
        if not len(self.marks):
            return delaunay_edges(self.points, self.mesh)
        return select_edges(self.mesh, kept(self.marks))[1]

    def edges_as_rows(self, sites: Sites) -> Rows:
        if not len(self.marks):
            return sites.as_rows(self.edges())
        return named_edges(self.mesh, self.marks, sites.row)

    def edges_by_kind(self) -> tuple[Indices, Indices]:
        """The greedy edges, and the rest."""
        if not len(self.marks):
            return self.edges(), np.empty((0, 2), np.uint32)
        greedy = self.marks & GREEDY != 0
        rest = kept(self.marks) & ~greedy
        return select_edges(self.mesh, greedy)[1], select_edges(self.mesh, rest)[1]
