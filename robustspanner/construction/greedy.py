"""Algorithm 1: the greedy edges, E.

An edge that nothing can block at either end is taken whatever came before it. Most edges are
such, or are blocked by such, so only the few that are left have to be sorted.
"""

import numpy as np
from numpy.typing import NDArray

from robustspanner.construction.marks import GREEDY, mark_edge
from robustspanner.runtime import Bytes, Indices
from robustspanner.triangulation import Mesh


def take_greedy_edges(
    mesh: Mesh, cones: Bytes, filled: Bytes, marks: Bytes, in_order: Indices, start: int, stop: int
) -> None:
    for pq in in_order[start:stop]:
        if fits(mesh, cones, filled, pq):
            qp = mesh.twin[pq]
            filled[mesh.corner[pq]] |= cones[pq]
            filled[mesh.corner[qp]] |= cones[qp]
            mark_edge(mesh, marks, pq, GREEDY)


def fits(mesh: Mesh, cones: Bytes, filled: Bytes, pq: int) -> bool:
    """Whether every cone that contains the edge, at both ends, is still empty."""
    qp = mesh.twin[pq]
    return not cones[pq] & filled[mesh.corner[pq]] | cones[qp] & filled[mesh.corner[qp]]


def take_unblocked_edges(
    mesh: Mesh, cones: Bytes, filled: Bytes, marks: Bytes, start: int, stop: int
) -> None:
    """Keep the marks of `find_cones` where both ends agree."""
    for edge in range(start, stop):
        if cones[edge]:
            marks[edge] &= marks[mesh.twin[edge]]
            filled[mesh.corner[edge]] |= cones[edge] * marks[edge]


def find_open_edges(
    mesh: Mesh, cones: Bytes, filled: Bytes, is_open: NDArray[np.bool_], start: int, stop: int
) -> None:
    """One half of each edge that still fits."""
    for edge in range(start, stop):
        if cones[edge]:
            is_open[edge] = fits(mesh, cones, filled, edge) & (edge < mesh.twin[edge])
