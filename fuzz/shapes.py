"""Holds alpha shapes, outlines and queries to their definitions, by looking at every triangle."""

import math
import warnings
from collections.abc import Iterator
from itertools import combinations
from random import Random

import gmpy2
import shapely
from gmpy2 import mpq

from fuzz.voronoi_cells import turn
from predicates.rationals import Point, Rational, gather
from robustspanner import Delaunay
from robustspanner.testing.families import PointList
from robustspanner.testing.findings import Finding, raised


def _square(a: Point, b: Point) -> Rational:
    return mpq((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)


def _square_radius(a: Point, b: Point, c: Point) -> Rational:
    return _square(a, b) * _square(b, c) * _square(c, a) / (2 * turn(a, b, c)) ** 2


def _root(square: Rational, random: Random) -> Rational:
    """The root itself if it is rational, and otherwise a number just to one side of it."""
    root, rest = gmpy2.isqrt_rem(square.numerator * square.denominator << 160)
    return mpq(root + (rest > 0) * random.randrange(2), square.denominator << 80)


def _sides(triangles: list[list[int]]) -> set[tuple[int, int]]:
    return {(corners[k - 1], corners[k]) for corners in triangles for k in range(3)}


def _nearest(
    q: Point, rows: list[Point], segments: list[list[int]]
) -> Iterator[tuple[Rational, Point, dict[int, Rational]]]:
    """For each segment: the square of its distance, its nearest point, and that one's weights."""
    for i, j in segments:
        a, b = rows[i], rows[j]
        share = (_square(q, a) - _square(q, b) + _square(a, b)) / (2 * _square(a, b) or 1)
        share = min(max(share, 0), 1)
        foot = a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
        yield _square(q, foot), foot, {i: 1 - share, j: share} if i != j else {i: 1}


def hard_queries(rows: list[Point], random: Random, count: int) -> list[Point]:
    """On sites and lines, at equal distances from sites, and far away."""
    queries: list[Point] = []
    for _ in range(count if rows else 0):
        a, b, c = random.choices(rows, k=3)
        s, t = (mpq(random.choice([-90, -6, -3, 0, 0, 0, 2, 3, 3, 6, 9]), 6) for _ in range(2))
        side = random.choice([(c[0] - a[0], c[1] - a[1]), (a[1] - b[1], b[0] - a[0])])
        x, y = (a[k] + s * (b[k] - a[k]) + t * side[k] for k in (0, 1))
        queries.append((x, y))
    return queries or [(0, 0)]


def wrong_queries(
    part: Delaunay, rows: list[Point], path: list[list[int]], random: Random
) -> str | None:
    """`path` stands in for the triangles of collinear sites."""
    triangles, queries = part.simplices.tolist(), hard_queries(rows, random, 12)
    segments = [*map(list, _sides(triangles)), *path]
    nearest = [min(_nearest(q, rows, segments), key=lambda x: x[:2], default=None) for q in queries]
    near = random.choice(nearest)
    reach = random.choice([0, math.inf, _root(near[0], random) if near else 1])
    found, weights = part.find_simplex(queries), part.weights(queries, reach)
    for k, (q, near) in enumerate(zip(queries, nearest, strict=True)):
        holder, shares = -1, near[2] if near and near[0] <= reach * reach else {}
        for number, corners in reversed(list(enumerate(triangles))):
            a, b, c = (rows[row] for row in corners)
            areas = turn(q, b, c), turn(q, c, a), turn(q, a, b)
            if min(areas) >= 0:
                holder = number
                shares = {row: area / sum(areas) for row, area in zip(corners, areas, strict=True)}
        expected = {row: float(share) for row, share in shares.items() if share}
        given = dict(zip(weights[[k]].indices.tolist(), weights[[k]].data.tolist(), strict=True))
        if found[k] != holder:
            return f"{q} is in triangle {holder}, not {found[k]}"
        if given.keys() != expected.keys() or any(
            abs(given[row] - expected[row]) > 1e-15 for row in given
        ):
            return f"with the reach {reach}, {q} has the weights {expected}, not {given}"
    return None


def wrong_outline(part: Delaunay) -> str | None:
    sides = _sides(part.simplices.tolist())
    outline = sorted([a, b] for a, b in sides if (b, a) not in sides)
    if sorted(part.outline.tolist()) != outline:
        return f"the outline is {outline}, not {part.outline.tolist()}"
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        shape = part.to_polygons()
    sizes = abs(shapely.get_coordinates(shape))
    in_range = ((sizes == 0) | (sizes > 1e-70) & (sizes < 1e70)).all()  # else Shapely cannot tell
    if in_range and not shape.is_valid:
        return f"{shape} is not valid: {shapely.is_valid_reason(shape)}"
    drawn = [
        [ring.coords[k - 1], ring.coords[k]]
        for ring in shapely.get_rings(shapely.get_parts(shape))
        for k in range(1, len(ring.coords))
    ]
    expected = [[tuple(part.points[row].tolist()) for row in edge] for edge in outline]
    drawn, expected = (sorted([a, b] for a, b in sides if a != b) for sides in (drawn, expected))
    return None if warned or drawn == expected else f"{shape} is not the outline"


def wrong_parts(whole: Delaunay, rows: list[Point], random: Random) -> str | None:
    """The whole, an alpha shape and a part with short sides, at limits where something ties."""
    triangles, edges = whole.simplices.tolist(), whole.edges.tolist()
    radii = [_square_radius(*(rows[row] for row in corners)) for corners in triangles]
    lengths = {(i, j): _square(rows[i], rows[j]) for i, j in edges}
    radius, length = (
        _root(random.choice(squares or [mpq(1)]), random)
        for squares in (radii, [*lengths.values()])
    )
    small = [t for t, square in zip(triangles, radii, strict=True) if square <= radius**2]
    small_sides = sorted(map(list, {(min(side), max(side)) for side in _sides(small)}))
    short = [[i, j] for i, j in edges if lengths[i, j] <= length**2]
    walled = [t for t in triangles if all([*side] in short for side in combinations(sorted(t), 2))]
    lone = [[0, 0]] * (len(set(rows)) == 1)
    for name, part, kept, sides, path in (
        ("the whole", whole, triangles, edges, edges + lone),
        (f"the alpha shape of {radius}", whole.alpha_shape(radius), small, small_sides, []),
        (f"the part within {length}", whole.within(length), walled, short, short + lone),
    ):
        if (part.simplices.tolist(), part.edges.tolist()) != (kept, sides):
            return f"{name} has the triangles {kept} and the edges {sides}"
        path = [] if triangles else path
        if wrong := wrong_outline(part) or wrong_queries(part, rows, path, random):
            return f"{name}: {wrong}"
    return None


def judge_shapes(points: PointList, seed: int) -> Finding | None:
    try:
        wrong = wrong_parts(Delaunay(points), gather(*points), Random(seed))
    except Exception as error:
        wrong = raised(error).finding.detail
    return Finding("shapes", wrong) if wrong else None
