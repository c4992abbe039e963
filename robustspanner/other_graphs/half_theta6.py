"""The half-Θ₆ graph: each site has an arc to the lowest site in each of three cones of 60°.

A site is in cone k of p if it is below p in heights k + 1 and k + 2, and the arc of colour k goes
to the one that is least in height k. Only ranks matter, so three sorts make every decision.
"""

import math
from typing import NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_height
from predicates.signs import Points
from robustspanner.runtime import Flags, Indices, merge_kernel, merge_sort, sweep

NONE = 0xFFFFFFFF

# The heights, turned a little as the tie rule turns them, so that a grid presorts rightly too.
_ROUGH_HEIGHTS = (2.0**-30, 1.0), (-math.sqrt(3), -1.0), (math.sqrt(3), -1.0)


class Arcs(NamedTuple):
    """Each array is (3, n): a row for each height, or colour."""

    order: Indices  # the sites from lowest to highest
    rank: Indices  # each site's place in that
    head: Indices  # where each site's arc goes, or NONE


def half_theta6_edges(points: Coordinates) -> Indices:
    head = find_arcs(points).head
    return arc_ends(head, head != NONE)


def find_arcs(points: Coordinates) -> Arcs:
    count = len(points)
    order, rank, head = np.empty((3, 3, count), np.uint32)
    for k in range(3):
        order[k] = _by_height(points, k)
        rank[k, order[k]] = np.arange(count, dtype=np.uint32)
    for k in range(3):
        # Ranks are gathered before the sweep, which then leaves the cache to its tree.
        sites, tree = order[(k + 2) % 3], np.full(count + 1, count, np.uint32)
        across, lowest = rank[(k + 1) % 3].take(sites), rank[k].take(sites)
        sweep(_sweep_cones, count, across, lowest, tree)
        head[k, sites] = np.append(order[k], np.uint32(NONE)).take(lowest)
    return Arcs(order, rank, head)


def arc_ends(head: Indices, wanted: Flags) -> Indices:
    """The tail and the head of each wanted arc."""
    tails = np.broadcast_to(np.arange(head.shape[1], dtype=np.uint32), head.shape)
    return np.column_stack([tails[wanted], head[wanted]])


def _by_height(points: Coordinates, k: int) -> Indices:
    """Rounded heights only save comparisons: the sort is quick where they were right."""
    if not len(points):
        return np.empty(0, np.uint32)
    (x, y), (per_x, per_y) = points.vectors(len(points) // 2).T, _ROUGH_HEIGHTS[k]
    with np.errstate(all="ignore"):
        guess = (per_x * x + per_y * y).argsort()
    return merge_sort(_merge_by_height, points, np.array([k], np.uint32), guess)


def _is_lower(points: Points, height: Indices, a: int, b: int) -> bool:
    return compare_height(points, height[0], a, b) < 0


_merge_by_height = merge_kernel(_is_lower)


def _sweep_cones(across: Indices, heights: Indices, tree: Indices, start: int, stop: int) -> None:
    """Replace each height by the least among the earlier sites that are lower in `across`.

    `tree` is a Fenwick tree over `across`, of the least height so far.
    """
    for k in range(start, stop):
        own, least, node = heights[k], tree[0], int(across[k])
        while node:
            least = min(least, tree[node])
            node &= node - 1
        heights[k], node = least, across[k] + 1
        while node < len(tree) and own < tree[node]:
            tree[node] = own
            node += node & -node
