"""Follows a ray from a site through any triangulation, Delaunay or not."""

from predicates.indexed import compare_angle_to_pi_2, orientation
from predicates.signs import Points
from robustspanner.triangulation.mesh import GHOST, Mesh, following, preceding, target, turn

ALONG, ACROSS, OFF_THE_HULL = 0, 1, 2  # how a ray leaves its site


def set_out(points: Points, mesh: Mesh, spoke: int, goal: int) -> tuple[int, int]:
    """Turn towards the goal: to the spoke that the ray runs along, or whose triangle it enters."""
    p = mesh.corner[spoke]
    while True:
        q, left = target(mesh, spoke), mesh.corner[preceding(spoke)]
        if q == goal:
            return spoke, ALONG
        if q == GHOST or left == goal:
            spoke = turn(mesh, spoke, False)
            continue
        side = orientation(points, p, q, goal)
        if side == 0 and compare_angle_to_pi_2(points, p, q, goal) < 0:
            return spoke, ALONG
        if side > 0 and left != GHOST and orientation(points, p, left, goal) < 0:
            return spoke, ACROSS
        after = turn(mesh, spoke, side < 0)
        if side != 0 and target(mesh, after) == GHOST:
            return spoke, OFF_THE_HULL
        spoke = after


def side_of_apex(points: Points, mesh: Mesh, entered: int, start: int, goal: int) -> int:
    """A ray has come into a triangle by a half-edge. 1 if the far corner is on its left."""
    apex = mesh.corner[preceding(entered)]
    return 0 if apex == goal else orientation(points, start, goal, apex)


def way_out(entered: int, apex_is_left: bool) -> int:
    return following(entered) if apex_is_left else preceding(entered)
