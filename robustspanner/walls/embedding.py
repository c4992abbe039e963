"""Puts walls into a triangulation, one at a time, which keeps it constrained Delaunay.

A wall is followed from one end, and cut into a *piece* at each site on it. A piece that would cross
an earlier wall is left out, and reported. The order is random by rounds, as it is for sites.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from predicates.signs import Points
from robustspanner.runtime import CHUNK, Counts, Flags, Indices, call, sorted_pairs
from robustspanner.triangulation import (
    ALONG,
    Mesh,
    following,
    in_random_rounds,
    leaving,
    preceding,
    set_out,
    side_of_apex,
    target,
    way_out,
)
from robustspanner.walls.cavity import Cavity, new_cavity, refill

_MOST_STEPS = 1 << 20  # between returns to Python


class Found(NamedTuple):
    """What one call has met."""

    pieces: Indices  # three numbers for each: its two sites, and its wall
    crossings: Indices  # five for each: those of the piece, and the sites of the edge it crosses
    filled: Counts  # how much of each is in use


def embed(
    points: Coordinates, mesh: Mesh, is_wall: Flags, walls: Indices
) -> Iterator[tuple[Indices, Indices]]:
    """`walls` are pairs of sites. Yields (k, 3) pieces and (k, 5) crossings, as in `Found`."""
    count = np.bincount(walls.ravel())  # start from the end with fewer, so that no hub is circled
    walls = np.where((count[walls[:, 0]] > count[walls[:, 1]])[:, None], walls[:, ::-1], walls)
    by_site = sorted_pairs(walls[:, 0], np.arange(len(walls), dtype=np.uint32))[1]
    order = by_site[in_random_rounds(len(walls))]
    ends, spokes, cavity, done = walls.ravel(), leaving(mesh, len(points)), new_cavity(mesh), 0
    while done < len(order):
        pieces = np.empty(3 * min(CHUNK, len(walls) + len(points)), np.uint32)
        found = Found(
            pieces, np.empty(5 * (CHUNK + len(cavity.side)), np.uint32), np.zeros(2, "i8")
        )
        given = points, mesh, is_wall, spokes, cavity, ends, order[done:], found
        done += call(_embed_walls, *given)
        yield (
            found.pieces[: found.filled[0]].reshape(-1, 3),
            found.crossings[: found.filled[1]].reshape(-1, 5),
        )


def _embed_walls(
    points: Points,
    mesh: Mesh,
    is_wall: Flags,
    spokes: Indices,
    cavity: Cavity,
    ends: Indices,
    order: Indices,
    found: Found,
) -> int:
    """Gives how many walls are done. The first end of each moves up as its pieces go in."""
    steps = 0
    for done, wall in enumerate(order):
        while ends[2 * wall] != ends[2 * wall + 1]:
            is_full = found.filled[0] == len(found.pieces) or found.filled[1] > 5 * CHUNK
            if is_full or steps > _MOST_STEPS:
                return done
            a, goal = ends[2 * wall], ends[2 * wall + 1]
            spokes[a], way = set_out(points, mesh, spokes[a] + 0, goal + 0)
            if way == ALONG:
                is_wall[spokes[a]] = is_wall[mesh.twin[spokes[a]]] = True
                b = target(mesh, spokes[a]) + 0
            else:
                b, crossed = _cut_across(
                    points, mesh, is_wall, spokes, cavity, a, goal, wall, found
                )
                steps += crossed
            k = found.filled[0]
            found.pieces[k], found.pieces[k + 1], found.pieces[k + 2] = a, b, wall
            found.filled[0], ends[2 * wall] = k + 3, b
    return len(order)


def _cut_across(
    points: Points,
    mesh: Mesh,
    is_wall: Flags,
    spokes: Indices,
    cavity: Cavity,
    a: int,
    goal: int,
    wall: int,
    found: Found,
) -> tuple[int, int]:
    """Walk from a to the next site on the wall. Gives that, and how many triangles were crossed."""
    sides, spoke, first_crossing = cavity.side, spokes[a] + 0, found.filled[1]
    right, left, crossed = 0, len(sides) - 1, 1  # the left sides are listed from the far end
    sides[right], sides[left], cavity.triangles[0] = spoke, preceding(spoke), spoke & ~3
    edge = following(spoke)
    while True:
        if is_wall[edge]:
            k, found.filled[1] = found.filled[1], found.filled[1] + 5
            found.crossings[k + 3], found.crossings[k + 4] = mesh.corner[edge], target(mesh, edge)
        entered = mesh.twin[edge] + 0
        cavity.triangles[crossed], crossed = entered & ~3, crossed + 1
        apex_side = side_of_apex(points, mesh, entered, a, goal)
        if apex_side <= 0:
            right += 1
            sides[right] = following(entered)
        if apex_side >= 0:
            left -= 1
            sides[left] = preceding(entered)
        if apex_side == 0:
            break
        edge = way_out(entered, apex_side > 0)
    b = mesh.corner[preceding(entered)] + 0
    for k in range(first_crossing, found.filled[1], 5):
        found.crossings[k], found.crossings[k + 1], found.crossings[k + 2] = a, b, wall
    if found.filled[1] == first_crossing:
        for k in range(len(sides) - left):
            sides[right + 1 + k] = sides[left + k]
        refill(points, mesh, is_wall, spokes, cavity, right + 1, crossed + 2)
    return b, crossed
