"""The triangle that holds a query, by one of two walks.

The usual one crosses any edge that separates us from the query, and jumps round hubs. It can stray
far along a strip of thin triangles, and among walls it can cycle. The other follows a straight
line, and can cross every spoke of a hub. So a hard query gets both in turn, for ever more steps.
"""

from predicates.indexed import (
    compare_angle_to_pi_2,
    compare_distance,
    compare_lexicographic,
    orientation,
)
from predicates.signs import Points
from robustspanner.queries.hubs import Index, is_hub, sector
from robustspanner.runtime import Bytes, Flags, Indices
from robustspanner.triangulation import (
    ALONG,
    GHOST,
    OFF_THE_HULL,
    Mesh,
    following,
    is_ghost,
    preceding,
    set_out,
    side_of_apex,
    target,
    way_out,
)

# What a walk found. Below these, bit k says that the query is on side k of the triangle, counting
# from the half-edge that is the answer.
OUTSIDE, LOST = 8, 16

_FIRST_STEPS, _UNFINISHED = 32, -1


def locate(
    points: Points,
    index: Index,
    queries: Indices,
    edges: Indices,
    found: Bytes,
    budget: int,
    start: int,
    stop: int,
) -> None:
    """With a budget of steps, start from the last answer; with none, from `edges`, and finish."""
    for k in range(start, stop):
        edge = edges[k - 1 if budget and k else k]
        edges[k], found[k] = _walk(points, index, queries[k], edge, budget or _FIRST_STEPS)
        steps = _FIRST_STEPS
        while found[k] == LOST and not budget:
            last = _follow_ray(points, index, edge + 0, queries[k] + 0, steps)
            steps *= 4
            if last == _UNFINISHED:
                edges[k], found[k] = _walk(points, index, queries[k], edge, steps)
            else:  # if this triangle does not hold it, none does
                edges[k], found[k] = _walk(points, index, queries[k], last, 1)
                found[k] = min(found[k], OUTSIDE)


def _walk(points: Points, index: Index, q: int, edge: int, budget: int) -> tuple[int, int]:
    """`edge` is of a real triangle, as is the answer. For a query outside, that is a hull edge."""
    mesh, steps = index.mesh, 0
    tested = sides = 0  # how many sides of this triangle have passed, and which of them q is on
    while tested < 3:
        side = orientation(points, mesh.corner[edge], target(mesh, edge), q)
        if side >= 0:
            edge, tested, sides = following(edge), tested + 1, sides >> 1 | 4 * (side == 0)
            continue
        if is_ghost(mesh, mesh.twin[edge]):
            return edge, OUTSIDE
        edge, tested, sides, steps = following(mesh.twin[edge]), 1, 0, steps + 1
        if steps == budget:
            return edge, LOST
        if is_hub(index, mesh.corner[edge]) or is_hub(index, mesh.corner[preceding(edge)]):
            # Go straight to where a walk around the hub would end.
            p = mesh.corner[edge if is_hub(index, mesh.corner[edge]) else preceding(edge)]
            place = sector(points, index, p, q)
            edge, tested = index.spokes[place], 0
            if is_ghost(mesh, edge):
                if not _runs_along(points, mesh, edge, q):
                    return index.spokes[index.first[p]], OUTSIDE
                edge = index.spokes[place - 1]
    return edge, sides


def _runs_along(points: Points, mesh: Mesh, spoke: int, q: int) -> bool:
    """Whether the ray to q does."""
    p, r = mesh.corner[spoke], target(mesh, spoke)
    return not orientation(points, p, r, q) and compare_angle_to_pi_2(points, p, r, q) <= 0


def _follow_ray(points: Points, index: Index, spoke: int, q: int, steps: int) -> int:
    """A half-edge of a real triangle: one that holds q, if any does. Or else _UNFINISHED."""
    mesh = index.mesh
    while compare_lexicographic(points, mesh.corner[spoke], q):
        p, steps = mesh.corner[spoke] + 0, steps - 1
        if steps < 0:
            return _UNFINISHED
        if is_hub(index, p):
            spoke = index.spokes[sector(points, index, p, q)] + 0
            if is_ghost(mesh, spoke) and not _runs_along(points, mesh, spoke, q):
                break  # off the hull, which `set_out` might turn past every spoke to find
        spoke, way = set_out(points, mesh, spoke, q)
        if way == OFF_THE_HULL:
            break
        if way == ALONG:
            if compare_distance(points, p, q, p, target(mesh, spoke)) < 0:
                return mesh.twin[spoke] + 0 if is_ghost(mesh, spoke) else spoke
            spoke = mesh.twin[spoke] + 0
            continue
        edge, side = following(spoke), 1
        while side:
            is_beyond = orientation(points, mesh.corner[edge], target(mesh, edge), q) < 0
            if not is_beyond or is_ghost(mesh, mesh.twin[edge]):
                return edge
            entered, steps = mesh.twin[edge] + 0, steps - 1
            if steps < 0:
                return _UNFINISHED
            edge = entered if _is_nearer_hub(points, index, mesh.corner[entered], p, q) else edge
            if _is_nearer_hub(points, index, mesh.corner[edge], p, q):
                break  # to start again from there, and cross no more of its spokes
            side = side_of_apex(points, mesh, entered, p, q)
            edge = way_out(entered, side > 0)
        if not side and compare_distance(points, p, q, p, mesh.corner[edge]) < 0:
            return edge
        spoke = edge
    return index.spoke[mesh.corner[spoke]] + 0  # type: ignore[no-any-return]


def _is_nearer_hub(points: Points, index: Index, site: int, p: int, q: int) -> bool:
    return is_hub(index, site) and compare_distance(points, q, site, q, p) < 0


def lowest_triangles(
    mesh: Mesh, kept: Flags, lowest: Indices, edges: Indices, found: Bytes, start: int, stop: int
) -> None:
    """Move each answer to the first triangle that is kept and touches it, or else OUTSIDE.

    `lowest` has a half-edge of that triangle for each site, or GHOST.
    """
    for k in range(start, stop):
        edge = best = edges[k] + 0
        for side in range(3):
            across = mesh.twin[edge] + 0
            if found[k] == 1 << side and kept[across >> 2]:
                best = min(edge, across) if kept[edge >> 2] else across
            elif found[k] == 7 ^ 1 << side:
                best = lowest[mesh.corner[preceding(edge)]] + 0
            edge = following(edge)
        if best == GHOST or not kept[best >> 2]:
            found[k] = OUTSIDE
        else:
            edges[k] = best
