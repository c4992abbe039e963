"""The triangle that holds a query, by a walk across edges that separate us from it."""

from predicates.indexed import compare_angle_to_pi_2, orientation
from predicates.signs import Points
from robustspanner.queries.hubs import Index, is_hub, sector
from robustspanner.runtime import Bytes, Indices
from robustspanner.triangulation import following, is_ghost, preceding, target

# What a walk found. Below these, bit k says that the query is on side k of the triangle, counting
# from the half-edge that is the answer.
OUTSIDE, LOST = 8, 16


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
        edges[k], found[k] = _walk(points, index, queries[k], edge, budget)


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
                r = target(mesh, edge)
                if orientation(points, p, r, q) or compare_angle_to_pi_2(points, p, r, q) > 0:
                    return index.spokes[index.first[p]], OUTSIDE
                edge = index.spokes[place - 1]
    return edge, sides


def lowest_triangles(index: Index, edges: Indices, found: Bytes, start: int, stop: int) -> None:
    """Move each answer that is on an edge or a corner to the first triangle that touches it."""
    mesh = index.mesh
    for k in range(start, stop):
        edge = edges[k]
        for side in range(3):
            if found[k] == 1 << side and not is_ghost(mesh, mesh.twin[edge]):
                edges[k] = min(edge, mesh.twin[edge])
            elif found[k] == 7 ^ 1 << side:
                edges[k] = index.spoke[mesh.corner[preceding(edge)]]
            edge = following(edge)
