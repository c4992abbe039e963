"""Greedy routing with face walks, after Bose, Morin, Stojmenović and Urrutia.

A packet goes to the neighbour nearest to its target, as long as that is progress. Where it is
*stuck*, it walks round the faces that the segment from there to the target passes through, until it
sees a site that is nearer than where it stuck.

Such a site ends the walk, and every site on the segment is one. So the walk never has to pass
through a site or along an edge: it changes face only where an edge properly crosses the segment.
Each change is strictly nearer to the target, so there are finitely many. A face with neither a
nearer site nor a way out holds the target, which is then joined to none of its sites.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cmp_to_key
from itertools import cycle

from gmpy2 import mpq

from predicates import indexed
from predicates.polynomials import cross
from predicates.rationals import Pair, Point, gather
from robustspanner.construction import precedes
from robustspanner.errors import InputError, read_as


class Unreachable(InputError):
    """No path of the graph leads to the packet's target."""


@dataclass(frozen=True)
class Walk:
    """How far a packet has come round a face, which it keeps on its left."""

    stuck: Point  # the site where no neighbour was nearer to the target
    entry: Point  # where the segment from there to the target enters this face
    first: tuple[Point, Point] | None  # the first edge taken round it
    behind: Point  # the site just left


@dataclass(frozen=True, init=False)
class Packet:
    """The header of a packet from `source` to `target`, which are pairs of exact numbers.

    It never changes, and holds at most seven points. `forward` gives the header for the next node.
    """

    source: Point
    target: Point
    walk: Walk | None

    def __init__(self, source: Pair, target: Pair, walk: Walk | None = None) -> None:
        vars(self).update(source=_exact(source, "source"), target=_exact(target, "target"))
        vars(self).update(walk=walk)


def forward(here: Pair, neighbours: Iterable[Pair], packet: Packet) -> tuple[int, Packet]:
    """One node's decision: the index of the neighbour to send to, and the packet to send.

    In any plane graph, repeating this brings the packet to its target, or raises `Unreachable` if
    no path leads there. The order of `neighbours` does not change which point is next.

    >>> forward((0, 0), [(0, 1), (1, 0)], Packet((0, 0), (5, 2)))[0]
    1
    """
    here, target, walk = _exact(here, "here"), packet.target, packet.walk
    around = [_exact(point, f"neighbour {k}") for k, point in enumerate(neighbours)]
    if here == target:
        raise InputError("the packet is at its target already")
    if here in around:
        raise InputError(f"neighbour {around.index(here)} is at the node's own place")
    if not around:
        raise Unreachable("the packet is at a node with no neighbours")
    k = _nearest(around, target)
    if indexed.compare_distance([target, around[k], walk.stuck if walk else here], 0, 1, 0, 2) < 0:
        return k, replace(packet, walk=None) if walk else packet
    k, walk = _round_the_face(here, around, target, walk or Walk(here, here, None, target))
    return k, replace(packet, walk=walk)


def _round_the_face(
    here: Point, around: list[Point], target: Point, walk: Walk
) -> tuple[int, Walk]:
    """The next edge clockwise keeps the face on the left. Passing over one changes the face."""
    entry, first, turns = walk.entry, walk.first, cycle(_clockwise(here, around, walk.behind))
    k = next(turns)
    while _is_way_out(here, around[k], entry, target):
        entry, first = _crossing(here, around[k], entry, target), None
        k = next(turns)
    if first == (here, around[k]):
        raise Unreachable("the packet has been all round the face that holds its target")
    return k, Walk(walk.stuck, entry, first or (here, around[k]), here)


def _nearest(around: list[Point], target: Point) -> int:
    """Of several, the lexicographically least."""
    points, best = [*around, target], 0
    for k in range(1, len(around)):
        if precedes(points, len(around), k, best):
            best = k
    return best


def _clockwise(here: Point, around: list[Point], start: Point) -> list[int]:
    """The neighbours, from just after the ray to `start`. One on that ray is last."""
    points, apex, ray = [*around, here, start], len(around), len(around) + 1

    def part(k: int) -> int:
        """-1 on the right of the ray, 0 opposite, 1 on the left, and 2 on it."""
        side = indexed.orientation(points, apex, ray, k)
        return side or 1 - indexed.compare_angle_to_pi_2(points, apex, ray, k)

    def compare(j: int, k: int) -> int:
        return parts[j] - parts[k] or indexed.orientation(points, apex, j, k)

    parts = list(map(part, range(len(around))))
    return sorted(range(len(around)), key=cmp_to_key(compare))


def _is_way_out(p: Point, q: Point, entry: Point, target: Point) -> bool:
    """Whether the segment from `entry` to `target` properly crosses pq, from its left."""
    points = [p, entry, q, target]  # which is then a strictly convex, clockwise quadrilateral
    return all(indexed.orientation(points, k, (k + 1) % 4, (k + 2) % 4) < 0 for k in range(4))


def _crossing(p: Point, q: Point, entry: Point, target: Point) -> Point:
    edge, way = (q[0] - p[0], q[1] - p[1]), (target[0] - entry[0], target[1] - entry[1])
    share = mpq(cross(edge, (p[0] - entry[0], p[1] - entry[1]))) / cross(edge, way)
    return entry[0] + share * way[0], entry[1] + share * way[1]


def _exact(point: Pair, called: str) -> Point:
    return read_as(called, gather, point)[0]
