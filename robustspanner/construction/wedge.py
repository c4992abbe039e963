"""Algorithm 2: the wedge edges, E*.

They fill no cone, so they can be added after all the greedy edges, in any order. A greedy edge
{p, q_i} has two *arms*: the rest of its fan clockwise, and counterclockwise. On a cone boundary
it has two fans, but it ends each of them, so that still makes two arms.
"""

from predicates.indexed import compare_angle_to_pi_2
from predicates.signs import Points
from robustspanner.construction.marks import GREEDY, WEDGE, mark_edge
from robustspanner.runtime import Bytes
from robustspanner.triangulation import Mesh, following, target, turn


def add_wedge_edges(
    points: Points, mesh: Mesh, cones: Bytes, marks: Bytes, start: int, stop: int
) -> None:
    """Along each arm, join each member to the one before it, stopping short of the last."""
    for greedy in range(start, stop):
        if marks[greedy] & GREEDY:
            for clockwise in (True, False):
                spoke = turn(mesh, greedy, clockwise)
                while inside_fan(mesh, cones, greedy, spoke, clockwise):
                    if adds_rim(points, mesh, greedy, spoke, clockwise):
                        mark_edge(mesh, marks, rim(mesh, spoke, clockwise), WEDGE)
                    spoke = turn(mesh, spoke, clockwise)


def inside_fan(mesh: Mesh, cones: Bytes, greedy: int, spoke: int, clockwise: bool) -> bool:
    """Whether `spoke` is on this arm of `greedy`, and not its last member."""
    return bool(cones[greedy] & cones[spoke] & cones[turn(mesh, spoke, clockwise)])


def adds_rim(points: Points, mesh: Mesh, greedy: int, spoke: int, clockwise: bool) -> bool:
    """The first rim edge, {q_i, q_i±1}, needs an obtuse angle at q_i. The rest always go in."""
    if spoke != turn(mesh, greedy, clockwise):
        return True
    p, q = mesh.corner[greedy], target(mesh, greedy)
    return compare_angle_to_pi_2(points, q, p, target(mesh, spoke)) > 0


def rim(mesh: Mesh, spoke: int, clockwise: bool) -> int:
    """The edge between the end of `spoke` and the member before it on the arm."""
    return following(spoke if clockwise else turn(mesh, spoke, True))
