"""Where given edges lie in a Delaunay triangulation, and whether they have an empty disk."""

from typing import NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_angle_to_pi_2, incircle, orientation
from predicates.signs import Points
from robustspanner.runtime import Bytes, Counts, Indices, sweep
from robustspanner.triangulation import GHOST, Mesh, leaving, preceding, target, turn

IN_MESH = 0
CHORD = 1  # another diagonal of a cocircular cell
THROUGH_SITE = 2  # the site `right` lies on it
ENCLOSING = 3  # every circle through its ends has `right` or `left` strictly inside


class Placement(NamedTuple):
    kind: Bytes
    edge: Indices  # its half-edge, if it is in the mesh
    right: Indices
    left: Indices

    @property
    def present(self) -> Indices:
        """The half-edges of those that are in the mesh."""
        return self.edge.compress(self.kind == IN_MESH)


def place_edges(points: Coordinates, mesh: Mesh, edges: Indices) -> Placement:
    count = len(points)
    placement = Placement(np.zeros(len(edges), np.uint8), *np.zeros((3, len(edges)), np.uint32))
    if len(mesh.corner):
        degree = np.bincount(np.minimum(mesh.corner, count))
        arguments = points, mesh, leaving(mesh, count), degree, edges.ravel(), placement
        sweep(_place_edges, len(edges), *arguments)
    elif len(edges):
        along = points.lexicographic_order()
        ranks = np.sort(along.argsort()[edges], axis=1)
        placement.kind[ranks[:, 1] - ranks[:, 0] > 1] = THROUGH_SITE
        placement.right[:] = along[ranks[:, 0] + 1]
    return placement


def _place_edges(
    points: Points,
    mesh: Mesh,
    out: Indices,
    degree: Counts,
    ends: Indices,
    placement: Placement,
    start: int,
    stop: int,
) -> None:
    for k in range(start, stop):
        a, b = ends[2 * k], ends[2 * k + 1]
        if degree[a] > degree[b]:  # so that a hub is not circled once for each of its edges
            a, b = b, a
        edge = out[a]
        for _ in range(degree[a]):
            if target(mesh, edge) == b:
                placement.edge[k] = edge
                break
            edge = turn(mesh, edge, False)
        else:
            found = _classify(points, mesh, edge, b)
            placement.kind[k], placement.right[k], placement.left[k] = found


def _classify(points: Points, mesh: Mesh, edge: int, b: int) -> tuple[int, int, int]:
    """Turn to the triangle that the segment to b leaves by. Its circle is empty."""
    a = mesh.corner[edge]
    while True:
        right, left = target(mesh, edge), mesh.corner[preceding(edge)]
        if right != GHOST:
            side = orientation(points, a, right, b)
            if side == 0 and compare_angle_to_pi_2(points, a, right, b) < 0:
                return THROUGH_SITE, right, right
            if side > 0 and left != GHOST and orientation(points, a, left, b) < 0:
                on_circle = incircle(points, a, right, left, b) == 0
                return CHORD if on_circle else ENCLOSING, right, left
        edge = turn(mesh, edge, False)
