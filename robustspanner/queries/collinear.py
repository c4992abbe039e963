"""Queries on collinear sites, which have no mesh: bisection along their line."""

from predicates.indexed import compare_lexicographic, orientation
from predicates.signs import Points
from robustspanner.construction import precedes
from robustspanner.runtime import Indices
from robustspanner.triangulation import GHOST


def search_line(
    points: Points,
    path: Indices,
    queries: Indices,
    nearest: Indices,
    other: Indices,
    start: int,
    stop: int,
) -> None:
    """`other` ends the edge that the query is on. It is `nearest` at a site, and GHOST outside."""
    for k in range(start, stop):
        q, low, high = queries[k], 0, len(path) - 1
        while low < high:
            middle = (low + high) // 2
            if precedes(points, q, path[middle + 1], path[middle]):
                low = middle + 1
            else:
                high = middle
        beside = low + compare_lexicographic(points, q, path[low])
        inside = 0 <= beside < len(path) and not orientation(points, path[low], path[beside], q)
        nearest[k], other[k] = path[low], path[beside] if inside else GHOST
