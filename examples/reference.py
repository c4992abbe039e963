"""The spanner from its definitions: slow, exact, and with nothing but the standard library.

Read it beside the paper. Usage: python reference.py POINTS.csv, for a file with the header x,y.

A point is a pair of Fractions, so tuples compare lexicographically. An edge is a sorted pair
of points.
"""

import csv
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cmp_to_key
from itertools import combinations, pairwise
from typing import NamedTuple

Point = tuple[Fraction, Fraction]
Edge = tuple[Point, Point]
Triangle = tuple[Point, Point, Point]


class Result(NamedTuple):
    triangles: set[Triangle]  # counterclockwise, from the least corner
    delaunay: set[Edge]
    greedy: set[Edge]  # E
    wedge: set[Edge]  # E*, which may share edges with E
    lean: set[Edge]  # greedy or needed
    edges: set[Edge]


def edge(p: Point, q: Point) -> Edge:
    return min(p, q), max(p, q)


def cross(p: Point, q: Point, r: Point) -> Fraction:
    return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])


def dot(p: Point, q: Point, r: Point) -> Fraction:
    return (q[0] - p[0]) * (r[0] - p[0]) + (q[1] - p[1]) * (r[1] - p[1])


def square(p: Point, q: Point) -> Fraction:
    return dot(p, q, q)


def order(e: Edge) -> tuple[Fraction, Edge]:
    return square(*e), e


def in_circle(a: Point, b: Point, c: Point, d: Point) -> bool:
    """Whether d is inside the circle of counterclockwise abc."""
    lifted = (
        square(d, a) * cross(d, b, c)
        + square(d, b) * cross(d, c, a)
        + square(d, c) * cross(d, a, b)
    )
    if lifted != 0:
        return lifted > 0
    # Cocircular. Triangle abc must go if the diagonal from d, which crosses one of its sides,
    # is the one that avoids the greatest point.
    p, q = next((p, q) for p, q in [(a, b), (b, c), (c, a)] if cross(p, q, d) < 0)
    return max(a, b, c, d) in (p, q)


def delaunay_triangles(
    sites: list[Point], known: Sequence[Edge] = (), sees: Callable[..., bool] = lambda *_: True
) -> set[Triangle]:
    """From a shortest edge, find the triangle with an empty circle on the left of each edge.

    Among walls, start from those `known` edges, and count only the sites that an edge `sees`.
    """
    triangles: set[Triangle] = set()
    first = known or sorted(combinations(sites, 2), key=order)[:1]
    pending = [e[::step] for e in first for step in (1, -1)]
    done: set[tuple[Point, ...]] = set()
    while pending:
        a, b = pending.pop()
        if (a, b) in done:
            continue
        if left := [c for c in sites if cross(a, b, c) > 0 and sees(a, b, c)]:
            c = left[0]
            for d in left[1:]:
                c = d if in_circle(a, b, c, d) else c
            triangles.add(min((a, b, c), (b, c, a), (c, a, b)))
            done |= {(a, b), (b, c), (c, a)}
            pending += (c, b), (a, c)
    return triangles


def sides_of(triangles: set[Triangle]) -> set[Edge]:
    return {edge(p, q) for t in triangles for p, q in combinations(t, 2)}


def fans_around(p: Point, neighbours: list[Point]) -> list[list[Point]]:
    """For each closed cone, clockwise from the nearest neighbour, its members, clockwise."""
    ray = min(neighbours, key=lambda q: order(edge(p, q)))
    fans = []

    def clockwise(q: Point, r: Point) -> int:
        return 1 if cross(p, q, r) > 0 else -1

    for _ in range(8):
        dx, dy = ray[0] - p[0], ray[1] - p[1]
        turned = (p[0] + dx + dy, p[1] + dy - dx)  # by π/4 clockwise, and √2 times as long
        members = [q for q in neighbours if cross(p, ray, q) <= 0 <= cross(p, turned, q)]
        fans.append(sorted(members, key=cmp_to_key(clockwise)))
        ray = turned
    return fans


def wedge(p: Point, q: list[Point], i: int) -> Iterator[tuple[Edge, Point]]:
    """Algorithm 2 in one cone, whose fan is q. With each edge comes the member after it."""
    j, k = 0, len(q) - 1
    for m in range(j + 1, i - 1):
        yield edge(q[m], q[m + 1]), q[m - 1]
    for m in range(i + 1, k - 1):
        yield edge(q[m], q[m + 1]), q[m + 2]
    if i + 1 < k and dot(q[i], p, q[i + 1]) < 0:
        yield edge(q[i], q[i + 1]), q[i + 2]
    if i - 1 > j and dot(q[i], p, q[i - 1]) < 0:
        yield edge(q[i], q[i - 1]), q[i - 2]


def spanner(points: Iterable[Point]) -> Result:
    sites = list(dict.fromkeys(points))
    triangles = delaunay_triangles(sites)
    delaunay = sides_of(triangles) or set(pairwise(sorted(sites)))
    neighbours = {p: [q for q in sites if edge(p, q) in delaunay] for p in sites}
    fans = {p: fans_around(p, neighbours[p]) for p in sites if neighbours[p]}
    return thinned(triangles, delaunay, fans, walls=set())


def thinned(
    triangles: set[Triangle],
    delaunay: set[Edge],
    fans: dict[Point, list[list[Point]]],
    walls: set[Edge],
) -> Result:
    """Algorithm 1, then the trim. The paper has no walls: they are for `walled_reference`."""
    greedy: set[Edge] = set()
    added: list[tuple[Edge, Point, list[Point], Point]] = []
    for a, b in sorted(delaunay - walls, key=order):
        cones = [(p, q, fan) for p, q in [(a, b), (b, a)] for fan in fans[p] if q in fan]
        if not any(edge(p, r) in greedy for p, _, fan in cones for r in fan):
            greedy.add((a, b))
            for p, q, fan in cones:
                added += [(e, p, fan, x) for e, x in wedge(p, fan, fan.index(q))]

    def covers(p: Point, fan: list[Point], x: Point) -> bool:
        return any(edge(p, q) in greedy and square(p, q) <= square(p, x) for q in fan)

    def needed(p: Point, fan: list[Point], x: Point) -> bool:
        served = any(p in other[1:-1] and covers(x, other, p) for other in fans[x])
        return covers(p, fan, x) and not served

    wedges = {e for e, *_ in added}
    lean = greedy | {e for e, p, fan, x in added if needed(p, fan, x)}
    degree = Counter(p for e in greedy | wedges for p in e)
    trimmed = {p for p in degree if degree[p] > 7}.union(*walls)
    edges = walls | lean | {e for e in wedges if trimmed.isdisjoint(e)}
    return Result(triangles, delaunay, greedy, wedges, lean, edges)


def as_rows(points: list[Point], edges: Iterable[Edge]) -> list[list[int]]:
    """Each site is named by its first row."""
    return sorted(sorted(map(points.index, e)) for e in edges)


if __name__ == "__main__":
    with open(sys.argv[1], newline="") as file:  # noqa: PTH123
        rows = [(Fraction(row["x"]), Fraction(row["y"])) for row in csv.DictReader(file)]
    csv.writer(sys.stdout).writerows([["source", "target"], *as_rows(rows, spanner(rows).edges)])
