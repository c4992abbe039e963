"""Algorithm 2: the wedge edges, E*.

They fill no cone, so they can be added after all the greedy edges, in any order. A greedy edge
{p, q_i} has two *arms*: the rest of its fan clockwise, and counterclockwise. On a cone boundary
it has two fans, but it ends each of them, so that still makes two arms.
"""

from predicates.indexed import compare_angle_to_pi_2, compare_distance
from predicates.signs import Points
from robustspanner.construction import shortcuts
from robustspanner.construction.state import (
    CLOCKWISE_RIM,
    COUNTERCLOCKWISE_RIM,
    COVERS_NEXT,
    GREEDY,
    SERVED,
    Construction,
)
from robustspanner.runtime import Bytes, Counts, places_where, sweep
from robustspanner.triangulation import Mesh, target, turn


def find_wedges(built: Construction) -> None:
    """At both ends of each greedy edge, flag the spokes whose triangles have a wedge edge."""
    points, mesh, stars, marks = built
    greedy = marks == GREEDY  # there is no other mark yet
    shortcuts.skip_short_fans(built, greedy)
    spokes = places_where(greedy)
    sweep(_find_wedges, len(spokes), points, mesh, stars.cones, marks, spokes, shared=True)


def _find_wedges(
    points: Points, mesh: Mesh, cones: Bytes, marks: Bytes, spokes: Counts, start: int, stop: int
) -> None:
    for greedy in spokes[start:stop]:
        add_wedge(points, mesh, cones, marks, greedy)


def add_wedge(points: Points, mesh: Mesh, cones: Bytes, marks: Bytes, greedy: int) -> None:
    """Along each arm of {p, q_i}, join each member but the last to the one before it.

    The first join, {q_i, q_i±1}, needs an obtuse angle at q_i. For the trim, note which members
    the fan covers.
    """
    p, q_i = mesh.corner[greedy], target(mesh, greedy)
    for clockwise, rim in ((True, CLOCKWISE_RIM), (False, COUNTERCLOCKWISE_RIM)):
        before, spoke = greedy, turn(mesh, greedy, clockwise)
        while inside_fan(mesh, cones, greedy, spoke, clockwise):
            q_m, beyond = target(mesh, spoke), turn(mesh, spoke, clockwise)
            if before != greedy or compare_angle_to_pi_2(points, q_i, p, q_m) > 0:
                covers_next = _covers(points, p, q_i, target(mesh, beyond))
                marks[spoke if clockwise else before] |= rim | (COVERS_NEXT if covers_next else 0)
            if _covers(points, p, q_i, q_m):
                marks[spoke] |= SERVED
            before, spoke = spoke, beyond


def inside_fan(mesh: Mesh, cones: Bytes, greedy: int, spoke: int, clockwise: bool) -> bool:
    """Whether `spoke` is on this arm of `greedy`, and not its last member."""
    return bool(cones[greedy] & cones[spoke] & cones[turn(mesh, spoke, clockwise)])


def _covers(points: Points, p: int, q_i: int, member: int) -> bool:
    """Whether the fan's greedy edge is no longer than the edge to this member."""
    return compare_distance(points, p, q_i, p, member) <= 0
