"""Repairs the greedy edges, in edge order and only as far as a change reaches.

An edge is greedy if it fits among the greedy edges before it. So it is in doubt only when one of
its cones is freed. Taking it may evict later edges, which frees cones in turn.
"""

from typing import NamedTuple

import numpy as np

from predicates.signs import Points
from robustspanner.construction import Stars, edge_precedes, fits, precedes
from robustspanner.edits.ledger import Ledger, append, find, gather, hold, visit
from robustspanner.runtime import Bytes, Indices
from robustspanner.triangulation import GHOST, Mesh, target

_ALL_CONES = 255


class Doubts(NamedTuple):
    freed: Bytes  # for each site: the cones whose edges have yet to be queued
    sites: Indices  # a list of those that have any
    queue: Indices  # a heap of edges, each as its lower half-edge
    is_queued: Bytes
    filled: Bytes  # for `fits`


def no_doubts(sites: int) -> Doubts:
    freed, is_queued, filled = (np.zeros(each * sites, np.uint8) for each in (1, 8, 1))
    return Doubts(
        freed, np.zeros(sites + 1, np.uint32), np.zeros(3 * sites, np.uint32), is_queued, filled
    )


def release_sites(stars: Stars, ledger: Ledger, doubts: Doubts, sites: Indices) -> None:
    """Give up every greedy edge at these sites. One that is gone has GHOST for its spoke."""
    for p in sites:
        _free(stars, ledger, doubts, p, _ALL_CONES)
        _evict(stars, ledger, doubts, p, _ALL_CONES)


def settle(points: Points, mesh: Mesh, stars: Stars, ledger: Ledger, doubts: Doubts) -> None:
    while doubts.sites[0] or doubts.queue[0]:
        if doubts.sites[0]:
            p = doubts.sites[doubts.sites[0]]
            for spoke in ledger.star[: gather(mesh, stars, ledger, p)]:
                edge = min(spoke, mesh.twin[spoke])
                if stars.cones[spoke] & doubts.freed[p] and not doubts.is_queued[edge]:
                    doubts.is_queued[edge] = 1
                    _push(points, mesh, doubts.queue, edge)
            doubts.freed[p] = 0
            doubts.sites[0] -= 1
        else:
            edge = doubts.queue[1]
            _pop(points, mesh, doubts.queue)
            doubts.is_queued[edge] = 0
            if find(ledger.holder, 8, mesh.corner[edge], target(mesh, edge)) < 0:
                _offer(points, mesh, stars, ledger, doubts, edge)


def _offer(
    points: Points, mesh: Mesh, stars: Stars, ledger: Ledger, doubts: Doubts, edge: int
) -> None:
    halves = edge, mesh.twin[edge]
    for spoke in halves:
        p, filled = mesh.corner[spoke], 0
        for cone in range(8):
            r = ledger.holder[8 * p + cone]
            if stars.cones[spoke] >> cone & 1 and r != GHOST:
                filled |= precedes(points, p, r, target(mesh, spoke)) << cone
        doubts.filled[p] = filled
    if fits(mesh, stars.cones, doubts.filled, edge):
        for spoke in halves:
            _evict(stars, ledger, doubts, mesh.corner[spoke], stars.cones[spoke])
            hold(mesh, stars, ledger, spoke)
            visit(ledger, mesh.corner[spoke])


def _evict(stars: Stars, ledger: Ledger, doubts: Doubts, p: int, cones: int) -> None:
    for cone in range(8):
        q = ledger.holder[8 * p + cone]
        if cones >> cone & 1 and q != GHOST:
            _free(stars, ledger, doubts, p, _let_go(ledger, p, q))
            _free(stars, ledger, doubts, q, _let_go(ledger, q, p))


def _let_go(ledger: Ledger, p: int, q: int) -> int:
    """Gives the cones of p that the edge to q held."""
    cones = 0
    for cone in range(8):
        if ledger.holder[8 * p + cone] == q:
            ledger.holder[8 * p + cone], cones = GHOST, cones | 1 << cone
    return cones


def _free(stars: Stars, ledger: Ledger, doubts: Doubts, p: int, cones: int) -> None:
    if stars.first[p] != GHOST:
        if not doubts.freed[p]:
            append(doubts.sites, p)
        doubts.freed[p] |= cones
        visit(ledger, p)


def _before(points: Points, mesh: Mesh, edge: int, other: int) -> bool:
    a, c = mesh.corner[edge], mesh.corner[other]
    return edge_precedes(points, a, target(mesh, edge), c, target(mesh, other))


def _push(points: Points, mesh: Mesh, queue: Indices, edge: int) -> None:
    queue[0] += 1
    slot = queue[0] + 0
    while slot > 1 and _before(points, mesh, edge, queue[slot >> 1]):
        queue[slot], slot = queue[slot >> 1], slot >> 1
    queue[slot] = edge


def _pop(points: Points, mesh: Mesh, queue: Indices) -> None:
    queue[0] -= 1
    slot, last = 1, queue[0] + 1
    while slot != last:  # the last edge competes with the children for each vacant slot
        best = last
        for child in range(2 * slot, min(2 * slot + 2, last)):
            if _before(points, mesh, queue[child], queue[best]):
                best = child
        queue[slot], slot = queue[best], best
