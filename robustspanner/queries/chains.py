"""A shortcut for `reach` from the convex hull: five segments or fewer, of which one is nearest.

Cut the hull into *chains*, in each of which all edges point into one quadrant. A query is *past* an
edge if it is beyond the perpendicular at the edge's end.

Lemma. Let c be the hull's nearest point to a query outside. On some chain through c, the query is
past every edge that ends before c, and past none that ends after c.

For the way from c to the query is less than a quarter turn from the outward normal of some edge
at c. Take that edge's chain, and an edge in it that ends before c. The way is less than a half turn
on from that edge's normal, so it does not run against the edge; nor does the chain from there to c;
and they are not both square to it. Later edges are the mirror image. So bisection finds c's edge.
"""

from typing import NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_angle_to_pi_2, compare_height, compare_lexicographic
from predicates.signs import Points
from robustspanner.runtime import Bytes, Indices, sweep


class Chains(NamedTuple):
    ends: Indices  # of the hull's edges, in order
    first: Indices  # chain k has the edges in range(first[k], first[k + 1])


def cut_into_chains(sites: Coordinates, hull: Indices) -> Chains:
    quadrants = np.empty(len(hull), np.uint8)
    sweep(_find_quadrants, len(hull), sites, hull.ravel(), quadrants)
    changes = np.flatnonzero(quadrants[1:] != quadrants[:-1]) + 1
    return Chains(hull.ravel(), np.array([0, *changes, len(hull)], np.uint32))


def likely_edges(points: Coordinates, chains: Chains, asked: Indices) -> Indices:
    """(q, k) an edge of each chain, for each query."""
    edges = np.empty((len(asked), len(chains.first) - 1), np.uint32)
    sweep(_bisect_chains, len(asked), points, chains, asked, edges.ravel())
    return edges


def _find_quadrants(points: Points, ends: Indices, quadrants: Bytes, start: int, stop: int) -> None:
    for edge in range(start, stop):
        a, b = ends[2 * edge], ends[2 * edge + 1]
        rightward, upward = compare_lexicographic(points, b, a), compare_height(points, 0, b, a)
        quadrants[edge] = 2 * (rightward > 0) + (upward > 0)


def _bisect_chains(
    points: Points, chains: Chains, queries: Indices, edges: Indices, start: int, stop: int
) -> None:
    """Each answer is the first edge that the query is not past, or else the chain's last."""
    (ends, first), count = chains, len(chains.first) - 1
    for k in range(start * count, stop * count):
        q, low, high = queries[k // count], first[k % count] + 0, first[k % count + 1] - 1
        while low < high:
            edge = (low + high) // 2
            if compare_angle_to_pi_2(points, ends[2 * edge + 1], ends[2 * edge], q) > 0:
                low = edge + 1
            else:
                high = edge
        edges[k] = low
