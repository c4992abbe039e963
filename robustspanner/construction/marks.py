"""What the construction has decided about each half-edge, as bits of one byte."""

from robustspanner.runtime import Bytes
from robustspanner.triangulation import Mesh

# On both halves of an edge:
GREEDY = 1  # in E
WEDGE = 2  # in E*
NEEDED = 4  # some wedge needs it
CROWDED = 8  # an end has degree over 7 in E ∪ E*

# On one half, by the site that it leaves. So sites can be worked on in any order, or at once.
SERVED = 16  # it is inside a fan that covers it
CLOCKWISE_RIM = 32  # the far side of its triangle is a wedge edge, of a clockwise arm
COUNTERCLOCKWISE_RIM = 64
COVERS_NEXT = 128  # the fan covers the arm's next member past that wedge edge

RIM = CLOCKWISE_RIM | COUNTERCLOCKWISE_RIM


def mark_edge(mesh: Mesh, marks: Bytes, edge: int, mark: int) -> None:
    marks[edge] |= mark
    marks[mesh.twin[edge]] |= mark
