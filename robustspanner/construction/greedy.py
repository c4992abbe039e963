"""Algorithm 1: the greedy edges, E."""

import numpy as np

from robustspanner.construction import shortcuts
from robustspanner.construction.order import in_order
from robustspanner.construction.state import GREEDY, Construction, fits, mark_edge
from robustspanner.runtime import Bytes, Flags, Indices, sweep
from robustspanner.triangulation import Mesh, lower_halves


def take_greedy_edges(built: Construction, candidates: Flags) -> None:
    """`candidates` flags both halves of each edge that may be taken, and is used up."""
    points, mesh, stars, marks = built
    filled = np.zeros(len(points), np.uint8)  # for each site: the cones that hold an edge of E
    shortcuts.settle_leading_edges(built, candidates, filled)
    edges = in_order(points, mesh, lower_halves(mesh, candidates))
    sweep(_take_edges_that_fit, len(edges), mesh, stars.cones, filled, marks, edges)


def _take_edges_that_fit(
    mesh: Mesh, cones: Bytes, filled: Bytes, marks: Bytes, edges: Indices, start: int, stop: int
) -> None:
    """In order, take an edge if every cone that contains it, at both ends, is empty."""
    for pq in edges[start:stop]:
        if fits(mesh, cones, filled, pq):
            qp = mesh.twin[pq]
            filled[mesh.corner[pq]] |= cones[pq]
            filled[mesh.corner[qp]] |= cones[qp]
            mark_edge(mesh, marks, pq, GREEDY)
