"""The whole construction, from a mesh to marked edges."""

from typing import NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.construction.cones import find_cones
from robustspanner.construction.greedy import take_greedy_edges
from robustspanner.construction.marks import GREEDY
from robustspanner.construction.order import edge_sequence, sorted_stars
from robustspanner.construction.trim import kept, mark_crowded, mark_needed, mark_served
from robustspanner.construction.wedge import add_wedge_edges
from robustspanner.runtime import Bytes, Indices, Kernel, sweep
from robustspanner.triangulation import Mesh, delaunay_edges, select_edges


class Construction(NamedTuple):
    points: Coordinates
    mesh: Mesh
    cones: Bytes
    marks: Bytes

    def apply(self, kernel: Kernel, *more: Bytes) -> None:
        """Run a kernel over every half-edge."""
        sweep(kernel, len(self.points), len(self.marks), *self, *more)

    def edges(self) -> Indices:
        """The spanner, as pairs of sites."""
        if not len(self.marks):  # on a line, no two edges share a cone
            return delaunay_edges(self.points, self.mesh)
        return select_edges(self.mesh, kept(self.marks))[1]

    def edges_by_kind(self) -> tuple[Indices, Indices]:
        """The greedy edges, and the rest."""
        if not len(self.marks):
            return self.edges(), np.empty((0, 2), np.uint32)
        greedy = self.marks & GREEDY != 0
        return select_edges(self.mesh, greedy)[1], select_edges(
            self.mesh, kept(self.marks) & ~greedy
        )[1]


def prepare(points: Coordinates, mesh: Mesh, workers: int = 1) -> tuple[Construction, Indices]:
    """Steps 2 to 5 of Algorithm 1: the cones, no edges yet, and the sequence to try them in."""
    marks = np.zeros(len(mesh.corner), np.uint8)
    if not len(marks):
        return Construction(points, mesh, marks, marks), np.empty(0, np.uint32)
    stars = sorted_stars(points, mesh, workers)
    cones = find_cones(points, mesh, stars, workers)
    return Construction(points, mesh, cones, marks), edge_sequence(stars)


def add_edges(built: Construction, sequence: Indices, trim: bool) -> None:
    """The rest of Algorithm 1, then Algorithm 2, then the trim."""
    points, mesh, cones, marks = built
    filled = np.zeros(len(points), np.uint8)
    sweep(take_greedy_edges, len(points), len(sequence), mesh, sequence, cones, filled, marks)
    built.apply(add_wedge_edges)
    if trim and (near := mark_crowded(mesh, marks)) is not None:
        built.apply(mark_served, near)
        built.apply(mark_needed, near)


def construct(points: Coordinates, mesh: Mesh, trim: bool, workers: int = 1) -> Construction:
    built, sequence = prepare(points, mesh, workers)
    add_edges(built, sequence, trim)
    return built
