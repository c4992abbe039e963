"""The trim: at a site of degree over 7, drop the wedge edges that no wedge needs.

This step is not in the paper, whose graph can reach degree 9. `docs/degree.md` proves that
what remains has degree at most 7 and keeps the detour bound.
"""

import numpy as np
from numpy.typing import NDArray

from predicates.indexed import compare_distance
from predicates.signs import Points
from robustspanner.construction.marks import CROWDED, GREEDY, NEEDED, SERVED, WEDGE, mark_edge
from robustspanner.construction.wedge import adds_rim, inside_fan, rim
from robustspanner.runtime import Bytes, sweep
from robustspanner.triangulation import GHOST, Mesh, target, turn

MAX_DEGREE = 7
_AT_CROWDED = 3  # one less for each edge away


def mark_crowded(mesh: Mesh, marks: Bytes) -> Bytes | None:
    """Mark the edges at each site of too high a degree. None means that there is no such site.

    Otherwise the result is nonzero at every site within two edges of one. No other site's fans
    bear on the trim.
    """
    site_count = len(marks) // 8 + 1
    degree = np.zeros(site_count, np.uint8)  # never more than 9
    sweep(_count_degrees, site_count, len(marks), mesh, marks, degree)
    if degree.max() <= MAX_DEGREE:
        return None
    near = np.where(degree > MAX_DEGREE, np.uint8(_AT_CROWDED), np.uint8(0))
    for _ in range(2):
        sweep(_spread, site_count, len(marks), mesh, marks, near)
    return near


def _spread(mesh: Mesh, marks: Bytes, near: Bytes, start: int, stop: int) -> None:
    for edge in range(start, stop):
        p, q = mesh.corner[edge], target(mesh, edge)
        if p != GHOST and near[p] and q != GHOST:
            near[q] = max(near[q], near[p] - 1)
            if near[p] == _AT_CROWDED:
                mark_edge(mesh, marks, edge, CROWDED)


def _count_degrees(mesh: Mesh, marks: Bytes, degree: Bytes, start: int, stop: int) -> None:
    for edge in range(start, stop):
        if mesh.corner[edge] != GHOST:
            degree[mesh.corner[edge]] += marks[edge] & (GREEDY | WEDGE) != 0


def mark_served(
    points: Points, mesh: Mesh, cones: Bytes, marks: Bytes, near: Bytes, start: int, stop: int
) -> None:
    """A spoke inside a fan that covers it gets its detour from that fan's wedge."""
    for greedy in range(start, stop):
        if _is_near(mesh, near, greedy) and marks[greedy] & GREEDY:
            for clockwise in (True, False):
                spoke = turn(mesh, greedy, clockwise)
                while inside_fan(mesh, cones, greedy, spoke, clockwise):
                    if _covers(points, mesh, greedy, spoke):
                        marks[spoke] |= SERVED
                    spoke = turn(mesh, spoke, clockwise)


def mark_needed(
    points: Points, mesh: Mesh, cones: Bytes, marks: Bytes, near: Bytes, start: int, stop: int
) -> None:
    """A rim edge is needed if the next spoke is covered here, and not served at its far end."""
    for greedy in range(start, stop):
        if _is_near(mesh, near, greedy) and marks[greedy] & GREEDY:
            for clockwise in (True, False):
                spoke = turn(mesh, greedy, clockwise)
                while inside_fan(mesh, cones, greedy, spoke, clockwise):
                    beyond = turn(mesh, spoke, clockwise)
                    if (
                        adds_rim(points, mesh, greedy, spoke, clockwise)
                        and _covers(points, mesh, greedy, beyond)
                        and not marks[mesh.twin[beyond]] & SERVED
                    ):
                        mark_edge(mesh, marks, rim(mesh, spoke, clockwise), NEEDED)
                    spoke = beyond


def kept(marks: Bytes) -> NDArray[np.bool_]:
    """Which half-edges are in the spanner."""
    keep: NDArray[np.bool_] = (marks & (GREEDY | NEEDED) != 0) | (
        marks & (WEDGE | CROWDED) == WEDGE
    )
    return keep


def _is_near(mesh: Mesh, near: Bytes, edge: int) -> bool:
    return bool(mesh.corner[edge] != GHOST and near[mesh.corner[edge]] != 0)


def _covers(points: Points, mesh: Mesh, greedy: int, spoke: int) -> bool:
    p = mesh.corner[greedy]
    return compare_distance(points, p, target(mesh, greedy), p, target(mesh, spoke)) <= 0
