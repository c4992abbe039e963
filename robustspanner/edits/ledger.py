"""What a repair keeps beside the construction. It is by site, since half-edges come and go."""

from typing import NamedTuple

import numpy as np

from robustspanner.construction import MAX_DEGREE, Stars
from robustspanner.runtime import Bytes, Indices
from robustspanner.triangulation import GHOST, Mesh, target, turn


class Ledger(NamedTuple):
    holder: Indices  # [8p + cone]: the far end of the greedy edge in that cone of p, or GHOST
    joined: Indices  # [7p + k]: the neighbours of p in the spanner, or GHOST
    # The rest is for one repair. A list holds its length in place 0.
    visited: Indices  # a list of the sites whose edges may change
    is_visited: Bytes
    star: Indices  # the spokes of one site


def new_ledger(sites: int) -> Ledger:
    holder, joined = (np.full(each * sites, GHOST, np.uint32) for each in (8, MAX_DEGREE))
    visited, star = np.zeros((2, sites + 1), np.uint32)
    return Ledger(holder, joined, visited, np.zeros(sites, np.uint8), star)


def append(items: Indices, item: int) -> None:
    items[0] += 1
    items[items[0]] = item


def visit(ledger: Ledger, p: int) -> None:
    if not ledger.is_visited[p]:
        ledger.is_visited[p] = 1
        append(ledger.visited, p)


def gather(mesh: Mesh, stars: Stars, ledger: Ledger, p: int) -> int:
    """Put the spokes from p to other sites in `ledger.star`, and count them."""
    count, spoke = 0, stars.first[p]
    while True:
        ledger.star[count] = spoke
        count += target(mesh, spoke) != GHOST
        spoke = turn(mesh, spoke, True)
        if spoke == stars.first[p]:
            return count


def find(table: Indices, width: int, p: int, q: int) -> int:
    """The first place in p's part of a table that holds q, or -1."""
    for place in range(width * p, width * p + width):
        if table[place] == q:
            return place
    return -1


def hold(mesh: Mesh, stars: Stars, ledger: Ledger, spoke: int) -> None:
    for cone in range(8):
        if stars.cones[spoke] >> cone & 1:
            ledger.holder[8 * mesh.corner[spoke] + cone] = target(mesh, spoke)
