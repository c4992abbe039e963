"""What the construction has decided about each half-edge, as bits of one byte."""

from robustspanner.runtime import Bytes
from robustspanner.triangulation import Mesh

GREEDY = 1  # in E
WEDGE = 2  # in E*
NEEDED = 4  # some wedge needs it
CROWDED = 8  # an end has degree over 7 in E ∪ E*
SERVED = 16  # this half only: it is inside a fan of its own site that covers it


def mark_edge(mesh: Mesh, marks: Bytes, edge: int, mark: int) -> None:
    marks[edge] |= mark
    marks[mesh.twin[edge]] |= mark
