"""Algorithm 2: the wedge edges, E*.

They fill no cone, so they can be added after all the greedy edges, in any order. A greedy edge
{p, q_i} has two *arms*: the rest of its fan clockwise, and counterclockwise. On a cone boundary
it has two fans, but it ends each of them, so that still makes two arms.
"""

from predicates.indexed import compare_angle_to_pi_2, compare_distance
from predicates.signs import Points
from robustspanner.construction.cones import Stars
from robustspanner.construction.marks import (
    CLOCKWISE_RIM,
    COUNTERCLOCKWISE_RIM,
    COVERS_NEXT,
    GREEDY,
    SERVED,
)
from robustspanner.runtime import Bytes
from robustspanner.triangulation import Mesh, target, turn


def find_wedges(
    points: Points, mesh: Mesh, stars: Stars, marks: Bytes, start: int, stop: int
) -> None:
    for p in range(start, stop):
        first = spoke = stars.spoke[p] + 0  # signed like the rest, so arms compile once
        while stars.fanned[p]:
            if marks[spoke] & GREEDY:
                for clockwise in (True, False):
                    _walk_arm(points, mesh, stars.cones, marks, spoke, clockwise)
            spoke = turn(mesh, spoke, True)
            if spoke == first:
                break


def _walk_arm(
    points: Points, mesh: Mesh, cones: Bytes, marks: Bytes, greedy: int, clockwise: bool
) -> None:
    """Join each member to the one before it, stopping short of the last.

    The first join, {q_i, q_i±1}, needs an obtuse angle at q_i. On the way, note for the trim which
    members the fan *covers*: those that are no nearer to p than q_i is.
    """
    p, q = mesh.corner[greedy], target(mesh, greedy)
    before, spoke = greedy, turn(mesh, greedy, clockwise)
    while inside_fan(mesh, cones, greedy, spoke, clockwise):
        beyond = turn(mesh, spoke, clockwise)
        if before != greedy or compare_angle_to_pi_2(points, q, p, target(mesh, spoke)) > 0:
            rim = CLOCKWISE_RIM if clockwise else COUNTERCLOCKWISE_RIM
            covers = compare_distance(points, p, q, p, target(mesh, beyond)) <= 0
            marks[spoke if clockwise else before] |= rim | COVERS_NEXT * covers
        marks[spoke] |= SERVED * (compare_distance(points, p, q, p, target(mesh, spoke)) <= 0)
        before, spoke = spoke, beyond


def inside_fan(mesh: Mesh, cones: Bytes, greedy: int, spoke: int, clockwise: bool) -> bool:
    """Whether `spoke` is on this arm of `greedy`, and not its last member."""
    return bool(cones[greedy] & cones[spoke] & cones[turn(mesh, spoke, clockwise)])
