"""A mesh made ready for queries. Sites of high degree, or *hubs*, get a table to bisect."""

from typing import NamedTuple

import numpy as np

from predicates.indexed import compare_angle_to_pi_2, orientation
from predicates.signs import Points
from robustspanner.runtime import Indices, sweep
from robustspanner.triangulation import GHOST, Mesh, is_ghost, target, turn

HUB_DEGREE = 16


class Index(NamedTuple):
    mesh: Mesh
    spoke: Indices  # the half-edge out of each site in its lowest-numbered real triangle
    first: Indices  # hub p has spokes[first[p]:first[p + 1]]; other sites have none
    spokes: Indices  # counterclockwise; on the hull, from one hull edge to the other


def indexed(mesh: Mesh, count: int) -> Index:
    spoke, first = np.zeros(count, np.uint32), np.zeros(count + 1, np.uint32)
    sweep(_count_spokes, len(mesh.corner), mesh, spoke, first[1:])
    first *= first > HUB_DEGREE
    hubs = first[1:].nonzero()[0].astype(np.uint32)
    first.cumsum(out=first)
    index = Index(mesh, spoke, first, np.empty(first[-1], np.uint32))
    sweep(_list_spokes, len(hubs), *index, hubs)
    return index


def _count_spokes(mesh: Mesh, spoke: Indices, degree: Indices, start: int, stop: int) -> None:
    for k in range(start, stop):
        edge = len(mesh.corner) - 1 - k
        p = mesh.corner[edge]
        if p != GHOST and target(mesh, edge) != GHOST:
            degree[p] += 1
            if not is_ghost(mesh, edge):
                spoke[p] = edge


def _list_spokes(
    mesh: Mesh,
    spoke: Indices,
    first: Indices,
    spokes: Indices,
    hubs: Indices,
    start: int,
    stop: int,
) -> None:
    for p in hubs[start:stop]:
        edge = spoke[p]
        for _ in range(first[p], first[p + 1]):
            if not is_ghost(mesh, mesh.twin[edge]):
                edge = turn(mesh, edge, True)
        for k in range(first[p], first[p + 1]):
            spokes[k], edge = edge, turn(mesh, edge, False)


def is_hub(index: Index, p: int) -> bool:
    return bool(index.first[p] != index.first[p + 1])


def places(index: Index, p: int) -> tuple[int, int]:
    """Where the spokes of hub p begin and end."""
    return index.first[p] + 0, index.first[p + 1] + 0  # signed, so that compiled sums stay integers


def sector(points: Points, index: Index, p: int, q: int) -> int:
    """The place in `index.spokes` of the last spoke of hub p that is not past the ray to q."""
    low, high = places(index, p)
    reference = target(index.mesh, index.spokes[low])
    half = _half(points, p, reference, q)
    while high - low > 1:
        middle = (low + high) // 2
        r = target(index.mesh, index.spokes[middle])
        if (half - _half(points, p, reference, r) or orientation(points, p, r, q)) >= 0:
            low = middle
        else:
            high = middle
    return low


def _half(points: Points, p: int, reference: int, q: int) -> int:
    """0 if the counterclockwise angle at p is in [0, π), and otherwise 1."""
    side = orientation(points, p, reference, q) or -compare_angle_to_pi_2(points, p, reference, q)
    return 0 if side > 0 else 1
