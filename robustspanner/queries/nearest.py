"""The site nearest to a query, by descent along Delaunay edges.

A site that is not the nearest has a neighbour that is nearer. Equally near sites are the corners
of a convex polygon of edges, so the descent also ends at the lexicographically least of them.
"""

from predicates.indexed import (
    compare_angle_to_pi_2,
    compare_bisectors,
    compare_distance,
    compare_lexicographic,
    orientation,
)
from predicates.signs import Points
from robustspanner.construction import precedes
from robustspanner.queries.hubs import Index, is_hub, places, sector
from robustspanner.queries.location import LOST
from robustspanner.runtime import Bytes, Indices
from robustspanner.triangulation import GHOST, Mesh, preceding, target, turn


def descend(
    points: Points,
    index: Index,
    queries: Indices,
    edges: Indices,
    found: Bytes,
    budget: int,
    start: int,
    stop: int,
) -> None:
    """As `locate`. Each answer is a half-edge out of the nearest site."""
    mesh = index.mesh
    for k in range(start, stop):
        q, spoke, steps = queries[k], edges[k - 1 if budget and k else k], 0
        found[k] = 0
        while not found[k]:
            if is_hub(index, mesh.corner[spoke]):
                after = _from_hub(points, index, spoke, q)
            else:
                after = nearest_neighbour(points, mesh, spoke, q)
            if after == spoke:
                break
            spoke, steps = after, steps + 1
            found[k] = LOST * (steps == budget)
        edges[k] = spoke


def jump(points: Points, spoke: Indices, p: int, q: int) -> int:
    """The nearest to q of p and a sample of the sites, whose size balances the walk from there."""
    root = 1
    while root * root * root < len(spoke):
        root += 1
    for other in range(0, len(spoke), root * root // 4 + 1):
        if spoke[other] != GHOST and precedes(points, q, other, p):
            p = other
    return p


def nearest_corners(
    points: Points, mesh: Mesh, queries: Indices, edges: Indices, start: int, stop: int
) -> None:
    """Replace each half-edge by the corner of its triangle that is nearest to its query."""
    for k in range(start, stop):
        best = mesh.corner[edges[k]]
        for other in (target(mesh, edges[k]), mesh.corner[preceding(edges[k])]):
            if other != GHOST and precedes(points, queries[k], other, best):
                best = other
        edges[k] = best


def nearest_neighbour(points: Points, mesh: Mesh, first: int, q: int) -> int:
    """A half-edge out of the neighbour nearest to q; or `first`, if its own site is nearer."""
    best, spoke = first, first
    while True:
        r = target(mesh, spoke)
        if r != GHOST and precedes(points, q, r, mesh.corner[best]):
            best = mesh.twin[spoke]
        spoke = turn(mesh, spoke, True)
        if spoke == first:
            return best


def _from_hub(points: Points, index: Index, spoke: int, q: int) -> int:
    """A half-edge out of a neighbour that is nearer to q, or as near and less; or else `spoke`.

    If q is on the border of the hub's cell, the neighbours that are as near are side by side.
    """
    mesh, p, best = index.mesh, index.mesh.corner[spoke], spoke
    out = _exit(points, index, p, q)
    if compare_distance(points, q, target(mesh, out), q, p) < 0:
        best = mesh.twin[out]
    for clockwise in (True, False):
        edge = out
        while target(mesh, edge) != GHOST and not compare_distance(
            points, q, target(mesh, edge), q, p
        ):
            if compare_lexicographic(points, target(mesh, edge), mesh.corner[best]) < 0:
                best = mesh.twin[edge]
            edge = turn(mesh, edge, clockwise)
    return best


def _exit(points: Points, index: Index, p: int, q: int) -> int:
    """The spoke of hub p to the Voronoi cell that the ray to q enters next, if it enters any.

    The cell of p is convex. So among the neighbours within a quarter turn of the ray, those before
    that one have bisectors that the ray meets ever sooner, and those after it ever later.
    """
    mesh, (first, end) = index.mesh, places(index, p)
    count, behind = end - first, sector(points, index, p, q) - first
    best: int = index.spokes[first]
    met = False
    for way in (1, -1):
        begin = behind + count + (way > 0)  # the first spoke on this side of the ray
        low, high = -1, count
        while high - low > 1:
            middle = (low + high) // 2
            r = target(mesh, index.spokes[first + (begin + way * middle) % count])
            s = target(mesh, index.spokes[first + (begin + way * (middle - 1)) % count])
            side = way * orientation(points, p, q, r)
            ahead = (side > 0 or (side == 0 and way < 0)) and _is_acute(points, p, q, r)
            if ahead and (middle == 0 or compare_bisectors(points, p, q, r, s) < 0):
                low = middle
            else:
                high = middle
        if low >= 0:
            spoke = index.spokes[first + (begin + way * low) % count]
            r, s = target(mesh, spoke), target(mesh, best)
            if not met or compare_bisectors(points, p, q, r, s) < 0:
                best, met = spoke, True
    return best


def _is_acute(points: Points, p: int, q: int, r: int) -> bool:
    return compare_angle_to_pi_2(points, p, q, r) < 0
