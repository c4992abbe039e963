"""Algorithm 1: the greedy edges, E."""

from robustspanner.construction.marks import GREEDY, mark_edge
from robustspanner.runtime import Bytes, Indices
from robustspanner.triangulation import Mesh


def take_greedy_edges(
    mesh: Mesh, sequence: Indices, cones: Bytes, filled: Bytes, marks: Bytes, start: int, stop: int
) -> None:
    """In order, take each edge if every cone that contains it, at both ends, is still empty."""
    for k in range(start, stop):
        pq = sequence[k]
        qp = mesh.twin[pq]
        p, q = mesh.corner[pq], mesh.corner[qp]
        if not (cones[pq] & filled[p] | cones[qp] & filled[q]):
            filled[p] |= cones[pq]
            filled[q] |= cones[qp]
            mark_edge(mesh, marks, pq, GREEDY)
