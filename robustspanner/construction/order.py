"""The order of the edges: by length, then by the lexicographically smaller end, then the other."""

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_distance, compare_lexicographic
from predicates.signs import Points
from robustspanner.runtime import Indices, merge_kernel, merge_sort
from robustspanner.triangulation import Mesh, ends

_FEW = 64  # edges, which are sorted sooner than measured


def precedes(points: Points, p: int, q: int, r: int) -> bool:
    """Whether {p, q} is before {p, r}. With an end in common, the tie rule compares q and r."""
    return (compare_distance(points, p, q, p, r) or compare_lexicographic(points, q, r)) < 0


def edge_precedes(points: Points, a: int, b: int, c: int, d: int) -> bool:
    """Whether {a, b} is before {c, d}."""
    longer = compare_distance(points, a, b, c, d)
    if longer:
        return longer < 0
    a, b = (a, b) if compare_lexicographic(points, a, b) < 0 else (b, a)
    c, d = (c, d) if compare_lexicographic(points, c, d) < 0 else (d, c)
    return compare_lexicographic(points, b if a == c else a, d if a == c else c) < 0


def in_order(points: Coordinates, mesh: Mesh, edges: Indices) -> Indices:
    """Half-edges, sorted."""
    return edges.take(sorted_edges(points, ends(mesh, edges))) if len(edges) > 1 else edges


def sorted_edges(points: Coordinates, pairs: Indices) -> Indices:
    """The permutation that puts pairs of sites in order. Rounded lengths only save comparisons."""
    guess = np.arange(len(pairs))
    if len(pairs) > _FEW:
        with np.errstate(all="ignore"):
            guess = np.hypot(*points.vectors(pairs[:, 0], pairs[:, 1]).T).argsort()
    return merge_sort(_merge_edges, points, pairs.ravel(), guess)


def _pair_precedes(points: Points, pairs: Indices, i: int, j: int) -> bool:
    return edge_precedes(points, pairs[2 * i], pairs[2 * i + 1], pairs[2 * j], pairs[2 * j + 1])


_merge_edges = merge_kernel(_pair_precedes)
