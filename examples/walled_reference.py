"""The triangulation and the spanner among walls, from their definitions, on top of `reference`.

Read it beside docs/theory/walls.md. A segment is a pair of points, and a polygon a list of rings.
"""

from collections.abc import Iterable
from functools import cmp_to_key
from itertools import combinations, pairwise
from typing import NamedTuple

from examples.reference import (
    Edge,
    Point,
    Result,
    cross,
    delaunay_triangles,
    dot,
    edge,
    fans_around,
    sides_of,
    thinned,
)

Polygon = list[list[Point]]


class Walled(NamedTuple):
    crossings: list[Point]
    walls: set[Edge]  # cut at every site
    graphs: Result


def crosses(a: Point, b: Point, c: Point, d: Point) -> bool:
    """Whether ab and cd meet in just one point, which is an end of neither."""
    return cross(a, b, c) * cross(a, b, d) < 0 and cross(c, d, a) * cross(c, d, b) < 0


def crossing(a: Point, b: Point, c: Point, d: Point) -> Point:
    share = cross(c, d, a) / (cross(c, d, a) - cross(c, d, b))
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def pieces(a: Point, b: Point, sites: list[Point]) -> Iterable[Edge]:
    return pairwise(sorted(p for p in sites if cross(a, b, p) == 0 and dot(p, a, b) <= 0))


def ring_sides(polygon: Polygon) -> list[Edge]:
    return [side for ring in polygon for side in pairwise(ring + ring[:1])]


def is_inside(p: Point, polygon: Polygon) -> bool:
    """Whether an odd number of sides pass to the right of p, which is on none."""
    upward = (sorted(side, key=lambda q: q[1]) for side in ring_sides(polygon))
    return sum(a[1] <= p[1] < b[1] and cross(a, b, p) > 0 for a, b in upward) % 2 == 1


def bays_at(p: Point, neighbours: list[Point], walls: set[Edge]) -> list[list[Point]]:
    """The neighbours in each, clockwise from one wall to the next."""
    halves = [q for q in neighbours if q > p], [q for q in neighbours if q < p]
    clockwise = cmp_to_key(lambda q, r: 1 if cross(p, q, r) > 0 else -1)  # type: ignore[arg-type]
    ring = [q for half in halves for q in sorted(half, key=clockwise)]
    cuts = [k for k, q in enumerate(ring) if edge(p, q) in walls]
    if not cuts:
        return [ring] if ring else []
    return [(ring + ring)[j : k + 1] for j, k in pairwise([*cuts, cuts[0] + len(ring)])]


def fans_among_walls(p: Point, neighbours: list[Point], walls: set[Edge]) -> list[list[Point]]:
    """Each bay has its own cones. A wall ends one fan, and starts the next."""
    fans: list[list[Point]] = []
    for bay in bays_at(p, neighbours, walls):
        for members in fans_around(p, list(set(bay))):
            fans.append([])
            for q in members:
                fans[-1].append(q)
                if edge(p, q) in walls:
                    fans.append([q])
    return fans


def among_walls(
    points: Iterable[Point], segments: list[Edge], region: list[Polygon] | None = None
) -> Walled:
    """Walls that cross are split there."""
    segments = segments + [side for polygon in region or [] for side in ring_sides(polygon)]
    given = dict.fromkeys([*points, *(p for segment in segments for p in segment)])
    met = {crossing(*s, *t) for s, t in combinations(segments, 2) if crosses(*s, *t)}
    crossings = sorted(met - given.keys())
    sites = [*given, *crossings]
    walls = {piece for a, b in segments for piece in pieces(a, b, sites)}

    def sees(a: Point, b: Point, c: Point) -> bool:
        middle = (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
        return not any(crosses(middle, c, *wall) for wall in walls)

    triangles = delaunay_triangles(sites, sorted(walls), sees)
    delaunay = sides_of(triangles) or set(pairwise(sorted(sites)))
    neighbours = {p: [q for q in sites if edge(p, q) in delaunay] for p in sites}
    fans = {p: fans_among_walls(p, neighbours[p], walls) for p in sites}
    graphs = thinned(triangles, delaunay, fans, walls)
    if region is None:
        return Walled(crossings, walls, graphs)
    centres = {
        (a, b, c): ((a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3) for a, b, c in triangles
    }
    kept = {t for t in triangles if any(is_inside(centres[t], polygon) for polygon in region)}
    inside = sides_of(kept)
    return Walled(crossings, walls & inside, Result(kept, *(part & inside for part in graphs[1:])))
