"""Why one pair of sites is, or is not, an edge of the spanner."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from robustspanner.construction import (
    GREEDY,
    RIM,
    WEDGE,
    Construction,
    cone_numbers,
    kept,
    precedes,
)
from robustspanner.runtime import Bytes, Indices
from robustspanner.triangulation import around, preceding, target, turn

Status: TypeAlias = Literal["greedy", "wedge", "trimmed", "blocked", "not delaunay", "wall"]


class Cause(NamedTuple):
    """The greedy edge {apex, end}, in one cone of its apex. Both are rows."""

    apex: int
    cone: int
    end: int


@dataclass(frozen=True)
class Explanation:
    """Why an `edge` is in the spanner, or is not. Print it for a sentence.

    Its `status` is "greedy", "wedge", "trimmed", "blocked", "not delaunay" or "wall". The greedy
    edges in `blocked_by` kept it from being greedy, and the wedges of those in `added_by` put it in
    E*. Each is given as (`apex`, `cone`, `end`). Among walls, each bay has its own cones.
    """

    edge: tuple[int, int]
    status: Status
    blocked_by: tuple[Cause, ...] = ()
    added_by: tuple[Cause, ...] = ()

    def __str__(self) -> str:
        causes = " and ".join(
            f"{{{apex}, {end}}} in cone {cone} of {apex}"
            for apex, cone, end in self.added_by or self.blocked_by
        )
        story = {
            "greedy": "was taken greedily: its cones were empty at both ends",
            "wedge": f"was added by the wedge of {causes}",
            "trimmed": f"was added by the wedge of {causes}, then trimmed: "
            "an end had degree over 7 or a wall, and no wedge needed it",
            "blocked": f"was blocked by {causes}",
            "not delaunay": "is not an edge of the triangulation",
            "wall": "lies on a wall, and every wall is kept",
        }
        return f"{{{self.edge[0]}, {self.edge[1]}}} {story[self.status]}"


def explain_edge(built: Construction, edge: int, row: Indices, numbered: Bytes) -> Explanation:
    """Explain a half-edge, naming sites by `row`, and each spoke's cones as `numbered`."""
    mesh, mark = built.mesh, built.marks[edge]
    halves = edge, int(mesh.twin[edge])
    ends = int(row[mesh.corner[edge]]), int(row[target(mesh, edge)])
    if mark & GREEDY:
        return Explanation(ends, "greedy")

    def causes(found: Iterator[tuple[int, int]]) -> tuple[Cause, ...]:
        return tuple(
            Cause(int(row[mesh.corner[greedy]]), cone, int(row[target(mesh, greedy)]))
            for greedy, other in found
            for cone in cone_numbers(numbered[greedy] & numbered[other])
        )

    blockers = causes(found for half in halves for found in _blockers(built, half))
    if not mark & WEDGE:
        return Explanation(ends, "blocked", blockers)
    wedges = causes(found for half in halves for found in _wedges(built, half))
    return Explanation(ends, "wedge" if kept(mark) else "trimmed", blockers, wedges)


def _greedy_spokes(built: Construction, first: int, cones: int) -> Iterator[int]:
    """Those at the site of `first` that lie in some of these cones."""
    for spoke in around(built.mesh, first):
        if built.marks[spoke] & GREEDY and built.stars.cones[spoke] & cones:
            yield spoke


def _blockers(built: Construction, edge: int) -> Iterator[tuple[int, int]]:
    """Each earlier greedy spoke in its cones, with the edge itself."""
    points, mesh, stars, _ = built
    for other in _greedy_spokes(built, edge, stars.cones[edge]):
        if precedes(points, mesh.corner[edge], target(mesh, other), target(mesh, edge)):
            yield other, edge


def _wedges(built: Construction, edge: int) -> Iterator[tuple[int, int]]:
    """The greedy spoke whose wedge adds this half-edge, with another member of that fan."""
    spoke, cones = preceding(edge), built.stars.cones
    if built.marks[spoke] & RIM:
        other = turn(built.mesh, spoke, False)
        for greedy in _greedy_spokes(built, spoke, cones[spoke] & cones[other]):
            yield greedy, other if greedy == spoke else spoke
