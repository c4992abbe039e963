"""What the steps of the construction work on: a mesh, the cones of its spokes, and their marks.

A *spoke* is a half-edge, seen from the site that it leaves.
"""

from typing import NamedTuple

from predicates.coordinates import Coordinates
from robustspanner.runtime import Bytes, Indices
from robustspanner.triangulation import Mesh

# The marks that both halves of an edge have:
GREEDY = 1  # in E
WEDGE = 2  # in E*
NEEDED = 4  # some wedge needs it
CROWDED = 8  # an end has degree over 7 in E ∪ E*

# Those that a site puts on its own spokes. So sites can be worked on in any order, or at once.
SERVED = 16  # it is inside a fan that covers it
CLOCKWISE_RIM = 32  # the far side of its triangle is a wedge edge, of a clockwise arm
COUNTERCLOCKWISE_RIM = 64
COVERS_NEXT = 128  # the fan covers the arm's next member past that wedge edge

RIM = CLOCKWISE_RIM | COUNTERCLOCKWISE_RIM


class Stars(NamedTuple):
    first: Indices  # for each site: its spoke to the nearest neighbour
    cones: Bytes  # for each spoke: the set of cones that contain it, as bits; empty for a ghost's


class Construction(NamedTuple):
    points: Coordinates
    mesh: Mesh
    stars: Stars
    marks: Bytes  # for each half-edge


def cone_numbers(cones: int) -> list[int]:
    return [cone for cone in range(8) if cones >> cone & 1]


def mark_edge(mesh: Mesh, marks: Bytes, edge: int, mark: int) -> None:
    marks[edge] |= mark
    marks[mesh.twin[edge]] |= mark


def fits(mesh: Mesh, cones: Bytes, filled: Bytes, pq: int) -> bool:
    """Whether every cone that contains the edge, at both ends, is still empty."""
    qp = mesh.twin[pq]
    clashes_at_p = cones[pq] & filled[mesh.corner[pq]]
    clashes_at_q = cones[qp] & filled[mesh.corner[qp]]
    return not clashes_at_p | clashes_at_q
