"""The trim: at a site of degree over 7, drop the wedge edges that no wedge needs.

This step is not in the paper, whose graph can reach degree 9. `docs/theory/degree.md` proves that
what remains has degree at most 7 and keeps the detour bound.
"""

from typing import Any, TypeVar

from robustspanner.construction.state import (
    CLOCKWISE_RIM,
    COVERS_NEXT,
    CROWDED,
    GREEDY,
    NEEDED,
    RIM,
    SERVED,
    WEDGE,
    Construction,
    mark_edge,
)
from robustspanner.runtime import Bytes, Counts, places_where, sweep
from robustspanner.triangulation import Mesh, following, turn

MAX_DEGREE = 7

Marks = TypeVar("Marks", int, Bytes)  # those of one half-edge, or of each


def add_wedge_edges(built: Construction) -> None:
    """Put in E* the edges that `find_wedges` found, noting which of them are needed."""
    spokes = places_where(built.marks, lambda marks: marks & RIM != 0)
    sweep(_mark_rims, len(spokes), built.mesh, built.marks, spokes)


def trim_crowded_sites(built: Construction) -> None:
    spokes = places_where(built.marks, is_spare)
    sweep(_mark_crowded, len(spokes), built.mesh, built.marks, spokes)


def kept(marks: Marks) -> Any:
    """Whether it is in the spanner."""
    lean, untrimmed = marks & (GREEDY | NEEDED) != 0, marks & (WEDGE | CROWDED) == WEDGE
    return lean | untrimmed


def is_spare(marks: Marks) -> Any:
    """Whether it is a wedge edge that the trim may drop: not greedy, and not needed."""
    return marks & (GREEDY | WEDGE | NEEDED) == WEDGE


def rim_marks(mesh: Mesh, marks: Bytes, spoke: int) -> int:
    """What this spoke's site makes of the far side of its triangle.

    A wedge edge is needed if the arm's next member is covered here, and not served at its far end.
    """
    if not marks[spoke] & RIM:
        return 0
    clockwise = marks[spoke] & CLOCKWISE_RIM != 0
    beyond = turn(mesh, spoke if clockwise else turn(mesh, spoke, False), clockwise)
    needed = marks[spoke] & COVERS_NEXT != 0 and not marks[mesh.twin[beyond]] & SERVED
    return WEDGE | NEEDED if needed else WEDGE


def is_crowded(mesh: Mesh, marks: Bytes, first: int) -> bool:
    """Whether the site of this spoke has too high a degree in E ∪ E*."""
    degree: int = 0
    spoke = first
    while True:
        degree += marks[spoke] & (GREEDY | WEDGE) != 0
        spoke = turn(mesh, spoke, True)
        if spoke == first:
            return bool(degree > MAX_DEGREE)


def _mark_rims(mesh: Mesh, marks: Bytes, spokes: Counts, start: int, stop: int) -> None:
    for spoke in spokes[start:stop]:
        mark_edge(mesh, marks, following(spoke), rim_marks(mesh, marks, spoke))


def _mark_crowded(mesh: Mesh, marks: Bytes, spokes: Counts, start: int, stop: int) -> None:
    for spoke in spokes[start:stop]:
        if is_crowded(mesh, marks, spoke):
            mark_edge(mesh, marks, spoke, CROWDED)
