"""Holds Voronoi cells to their definition: the box, cut by the bisector with every other site."""

import math
import warnings
from collections.abc import Sequence
from itertools import combinations
from random import Random

import shapely
from gmpy2 import mpq

from predicates.rationals import Point, Rational, gather, rational
from robustspanner import Delaunay, Voronoi
from robustspanner.testing.families import PointList
from robustspanner.testing.findings import Finding, raised


def turn(a: Point, b: Point, c: Point) -> Rational:
    """Twice the signed area, as a rational so that dividing by it is exact."""
    return mpq((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]))


def _sides(ring: list[Point]) -> list[tuple[Point, Point]]:
    return list(zip(ring, ring[1:] + ring[:1], strict=True))


def _area(ring: list[Point]) -> Rational:
    return mpq(sum(turn((0, 0), a, b) for a, b in _sides(ring)), 2)


def cell_by_definition(p: Point, sites: list[Point], box: Sequence[object]) -> list[Point]:
    """Its corners, counterclockwise; none if it has no area."""
    left, bottom, right, top = map(rational, box)
    ring = [(left, bottom), (right, bottom), (right, top), (left, top)]
    for q in sites:
        lead = {c: sum((c[k] - q[k]) ** 2 - (c[k] - p[k]) ** 2 for k in (0, 1)) for c in ring}
        sides, ring = _sides(ring), []
        for a, b in sides:
            ring += [a] * (lead[a] >= 0)
            if lead[a] * lead[b] < 0:
                share = mpq(lead[a]) / (lead[a] - lead[b])
                ring.append((a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])))
    return ring if _area(ring) else []


def _double(value: Rational) -> float:
    try:
        return int(value.numerator) / int(value.denominator)
    except OverflowError:
        return math.inf


def _is_simple(ring: list[Point]) -> bool:
    sides = _sides(ring)
    touch = any(
        min(a, b) < c < max(a, b) and not turn(a, b, c) for a, b in sides for c in ring
    ) or len(set(ring)) < len(ring)
    cross = any(
        turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0
        for (a, b), (c, d) in combinations(sides, 2)
    )
    return _area(ring) > 0 and not touch and not cross


def _fits(polygon: shapely.Polygon, exact: list[Point]) -> bool:
    """It has the rounded corners if they make a polygon, and else is their convex hull."""
    found = gather(*polygon.exterior.coords[:-1])
    doubles = [(_double(x), _double(y)) for x, y in exact]
    if any(math.inf in corner for corner in doubles):
        return not found
    rounded = [a for a, b in _sides(gather(*doubles)) if a != b]
    if _is_simple(rounded):
        return set(_sides(found)) == set(_sides(rounded))
    if not any(turn(*three) for three in combinations(rounded, 3)):
        return not found
    encloses = all(turn(a, b, c) >= 0 for a, b in _sides(found) for c in rounded)
    return _is_simple(found) and encloses and set(found) <= set(rounded)


def wrong_cells(points: PointList, cells: Voronoi) -> str | None:
    rows = gather(*points)
    exact = [
        cell_by_definition(p, rows, cells.box) if rows.index(p) == row else []
        for row, p in enumerate(rows)
    ]
    owner = {side: row for row, ring in enumerate(exact) for side in _sides(ring)}
    touching = sorted([i, owner[b, a]] for (a, b), i in owner.items() if i < owner.get((b, a), i))
    if cells.edges.tolist() != touching:
        return f"the cells that share a side are {touching}, not {cells.edges.tolist()}"
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        polygons = cells.to_shapely()
    for row, (ring, area, polygon) in enumerate(zip(exact, cells.areas, polygons, strict=True)):
        if not math.isclose(area, _double(_area(ring)), rel_tol=1e-10, abs_tol=math.ulp(0)):
            return f"row {row} has the area {_double(_area(ring))}, not {area}"
        if not _fits(polygon, ring):
            return f"row {row} is not {polygon}"
    lost = any(ring and polygon.is_empty for ring, polygon in zip(exact, polygons, strict=True))
    return None if lost == bool(warned) else f"the warnings are {[str(w) for w in warned]}"


def hard_box(points: PointList, random: Random) -> list[Rational] | None:
    """Its sides are apt to run through sites, along bisectors and through the cells' corners."""
    sites, default = gather(*points), Delaunay(points).voronoi().box
    if not sites:
        return None
    places = cell_by_definition(random.choice(sites), sites, default) + random.choices(sites, k=2)
    places += gather(default[:2], default[2:])
    x, y = (sorted(random.sample(sorted(set(axis)), 2)) for axis in zip(*places, strict=True))
    return [x[0], y[0], x[1], y[1]]


def judge_cells(points: PointList, seed: int) -> Finding | None:
    """In the default box, and in a hard one."""
    try:
        for box in (None, hard_box(points, Random(seed))):
            if wrong := wrong_cells(points, Delaunay(points).voronoi(box)):
                return Finding("cells", f"in the box {box and list(map(str, box))}: {wrong}")
    except Exception as error:
        return Finding("cells", raised(error).finding.detail)
    return None
