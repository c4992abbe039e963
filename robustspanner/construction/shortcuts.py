"""Two lemmas that save time. Delete either call, and the edges are the same."""

import numpy as np

from predicates.signs import Points
from robustspanner.construction.order import precedes
from robustspanner.construction.state import GREEDY, Construction, fits
from robustspanner.runtime import Bytes, Flags, prefetch, sweep
from robustspanner.triangulation import AHEAD, Mesh, look_ahead, target, turn


def settle_leading_edges(built: Construction, candidates: Flags, filled: Bytes) -> None:
    """Decide most edges without sorting them, and leave only the others in `candidates`.

    A spoke *leads* if it is the first, in the order of the edges, in each cone that contains it.

    Lemma. An edge that leads at both ends is greedy, since nothing before it can fill its cones.
    Every other edge in those cones comes after it, and so is refused.
    """
    points, mesh, (_, cones), marks = built
    np.multiply(candidates.view(np.uint8), GREEDY, out=marks)
    sweep(_find_leaders, len(marks), points, mesh, cones, marks, shared=True)
    sweep(_fill_cones, len(marks), mesh, cones, filled, marks)
    sweep(_drop_blocked_edges, len(marks), mesh, cones, filled, candidates, shared=True)


def _find_leaders(
    points: Points, mesh: Mesh, cones: Bytes, marks: Bytes, start: int, stop: int
) -> None:
    """Go through each fan of several members, and unmark the edges of all but the earliest."""
    for triangle in range(start, stop, 4):
        look_ahead(points, mesh, triangle // 8)
        prefetch(cones, triangle + 8 * AHEAD)
        for first in range(triangle, triangle + 3):
            p, earliest, spoke = mesh.corner[first], first, turn(mesh, first, True)
            fan_begun = cones[first] & cones[spoke] & ~cones[turn(mesh, first, False)]
            while cones[spoke] & fan_begun:
                is_earlier = precedes(points, p, target(mesh, spoke), target(mesh, earliest))
                later = earliest if is_earlier else spoke
                marks[later] = marks[mesh.twin[later]] = 0
                earliest, spoke = spoke if is_earlier else earliest, turn(mesh, spoke, True)


def _fill_cones(
    mesh: Mesh, cones: Bytes, filled: Bytes, marks: Bytes, start: int, stop: int
) -> None:
    for triangle in range(start, stop, 4):
        for spoke in range(triangle, triangle + 3):
            if cones[spoke]:
                filled[mesh.corner[spoke]] |= cones[spoke] * (marks[spoke] == GREEDY)


def _drop_blocked_edges(
    mesh: Mesh, cones: Bytes, filled: Bytes, candidates: Flags, start: int, stop: int
) -> None:
    for triangle in range(start, stop, 4):
        prefetch(mesh.corner, triangle + 8 * AHEAD)
        prefetch(cones, triangle + 8 * AHEAD)
        for pq in range(triangle, triangle + 3):
            if candidates[pq]:
                candidates[pq] = fits(mesh, cones, filled, pq)


def skip_short_fans(built: Construction, greedy: Flags) -> None:
    """Leave in `greedy` only the spokes whose wedges can add an edge.

    Lemma. A wedge edge has an end that is inside the fan. So a greedy edge has no wedge unless
    it is beside a spoke that shares a cone with both its neighbours.
    """
    _, mesh, (_, cones), marks = built
    greedy.fill(False)
    sweep(_find_long_fans, len(greedy), mesh, cones, marks, greedy, shared=True)


def _find_long_fans(
    mesh: Mesh, cones: Bytes, marks: Bytes, greedy: Flags, start: int, stop: int
) -> None:
    for triangle in range(start, stop, 4):
        prefetch(cones, triangle + 8 * AHEAD)
        for spoke in range(triangle, triangle + 3):
            right, left = turn(mesh, spoke, True), turn(mesh, spoke, False)
            if cones[left] & cones[spoke] & cones[right]:
                greedy[left], greedy[right] = marks[left] == GREEDY, marks[right] == GREEDY
