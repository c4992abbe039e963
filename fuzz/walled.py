"""Holds the graphs among walls to the reference, their checks, and a slow search for paths."""

import json
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import pairwise
from random import Random
from typing import Any, Self, TypeAlias

import gmpy2
import shapely
from gmpy2 import mpq

from examples.reference import Edge, Point, as_rows, edge, square
from examples.walled_reference import Walled, among_walls, bays_at
from predicates.rationals import rational
from robustspanner import Delaunay, InputError, Spanner, verify, verify_triangulation
from robustspanner.files import are_doubles
from robustspanner.runtime.execution import forced
from robustspanner.testing.barriers import Pairs, draw_walls, uncrossed
from robustspanner.testing.families import PointList
from robustspanner.testing.findings import Finding, raised

Bay: TypeAlias = tuple[Point, int]  # a site, and which of its bays
Part: TypeAlias = tuple[str | int, tuple[Any, ...]]  # "point", "wall" or a polygon; and corners

REACHED: Counter[str] = Counter()  # so that a run can show what its inputs had
_PATHS = 6


def exactly(points: PointList) -> list[Any]:
    return [(mpq(rational(x)), mpq(rational(y))) for x, y in points]


@dataclass
class Scene:
    points: PointList
    walls: Pairs
    region: list[list[PointList]] | None = None  # polygons; several only if they are in doubles

    def keywords(self) -> dict[str, Any]:
        region: Any = self.region and self.region[0]
        if self.region and len(self.region) > 1:
            region = [shapely.Polygon(shell, holes) for shell, *holes in self._exact_region()]
        return {"walls": self.walls, "region": region, "crossings": "split"}

    def _exact_region(self) -> list[list[list[Point]]]:
        return [list(map(exactly, rings)) for rings in self.region or []]

    def by_reference(self) -> tuple[list[Point], Walled]:
        """The point at each row, and the graphs."""
        rows = exactly(self.points)
        region = self._exact_region() or None
        found = among_walls(rows, [(rows[i], rows[j]) for i, j in self.walls], region)
        corners = [corner for rings in region or [] for ring in rings for corner in ring]
        return rows + corners + found.crossings, found

    def parts(self) -> list[Part]:
        rings = [(k, tuple(ring)) for k, rings in enumerate(self.region or []) for ring in rings]
        return [
            *(("point", (p,)) for p in self.points),
            *(("wall", (self.points[i], self.points[j])) for i, j in self.walls),
            *rings,
        ]

    @classmethod
    def of(cls, parts: list[Part]) -> Self:
        """Any of the parts make a scene, so that one can be shrunk. A wall goes with its ends."""
        given = defaultdict(list)
        for kind, corners in parts:
            given[kind].append([(x, y) for x, y in corners])
        points = [p for [p] in given.pop("point", [])]
        walls = [wall for wall in given.pop("wall", []) if set(wall) <= set(points)]
        rows = [(points.index(p), points.index(q)) for p, q in walls]
        return cls(points, rows, list(given.values()) or None)


def scene_text(parts: list[Part]) -> bytes:
    spelled = [
        (kind, [list(map(str, p)) for p in exactly(list(corners))]) for kind, corners in parts
    ]
    return json.dumps(spelled).encode()


def draw_scene(points: PointList, seed: int) -> Scene:
    """A third have a region, whose rings may touch, repeat a corner, and cross anything."""
    random = Random(seed)
    walls = draw_walls(random, points)
    walls = walls[:7] if random.random() < 0.3 else uncrossed(points, walls)
    if not points or random.random() < 2 / 3:
        return Scene(points, walls)

    def ring() -> PointList:
        corners = random.choices(points, k=random.randint(3, 6))
        return corners + corners[:1]  # as Shapely would close it

    shapes = [[1], [1], [2], *([[1, 1], [2, 1]] if are_doubles(points) else [])]
    region = [[ring() for _ in range(rings)] for rings in random.choice(shapes)]
    return Scene(points, walls[:2], region)


def steps_between_bays(found: Walled, edges: set[Edge], whole: Walled) -> dict[Bay, set[Bay]]:
    """Where a path can go without crossing a wall. `whole` has the region's outside too."""
    neighbours = defaultdict(list)
    for p, q in whole.graphs.delaunay:
        neighbours[p].append(q)
        neighbours[q].append(p)
    left: dict[Edge, Bay] = {}  # the bay at p on the left of pq
    right: dict[Edge, Bay] = {}
    for p in neighbours:
        for k, bay in enumerate(bays_at(p, neighbours[p], whole.walls)):
            has_walls = edge(p, bay[0]) in whole.walls
            left |= {(p, q): (p, k) for q in bay[has_walls:]}
            right |= {(p, q): (p, k) for q in bay[: len(bay) - has_walls]}
    inside = {side for a, b, c in found.graphs.triangles for side in pairwise((a, b, c, a))}
    steps = defaultdict(set)
    for p, q in [*edges, *(e[::-1] for e in edges)]:
        if found is whole or (p, q) in inside:
            steps[left[p, q]].add(right[q, p])
            steps[right[q, p]].add(left[p, q])
    return steps


def distance(steps: dict[Bay, set[Bay]], starts: list[Bay], goals: Callable[[Bay], bool]) -> Any:
    queue, done = [(gmpy2.mpfr(0), bay) for bay in sorted(starts)], set()
    while queue:
        length, bay = heappop(queue)
        if goals(bay):
            return length
        if bay not in done:
            done.add(bay)
            for other in steps.get(bay, ()):
                heappush(queue, (length + gmpy2.sqrt(square(bay[0], other[0])), other))
    return None


def _wrong_path(spanner: Spanner, rows: list[Point], steps: Any, i: int, j: int) -> str | None:
    bays = [bay for bay in steps if bay[0] == rows[i]] or [(rows[i], 0)]
    shortest = distance(steps, bays, lambda bay: bay[0] == rows[j])
    try:
        path = [rows[row] for row in spanner.path(i, j)]
    except InputError:
        REACHED["pairs with no path"] += 1
        return None if shortest is None else f"there is a path from {i} to {j}"
    for p in path[1:]:
        bays = [other for bay in bays for other in steps.get(bay, ()) if other[0] == p]
    if not bays or (path[0], path[-1]) != (rows[i], rows[j]):
        return f"the path from {i} to {j} crosses a wall, or leaves the edges or the region"
    REACHED["paths"] += 1
    REACHED["paths with a loop"] += len(set(path)) < len(path)
    length = sum(gmpy2.sqrt(square(p, q)) for p, q in pairwise(path))
    is_shortest = length <= shortest * (1 + gmpy2.mpfr(2) ** -95)
    return None if is_shortest else f"the path from {i} to {j} is not the shortest"


def whole_of(scene: Scene, rows: list[Point], found: Walled) -> Walled:
    """The same walls, with nothing left out for being outside the region."""
    if scene.region is None:
        return found
    sides = [side for rings in scene.region for ring in rings for side in pairwise(exactly(ring))]
    return among_walls(rows, [(rows[i], rows[j]) for i, j in scene.walls] + sides)


def wrong_in_scene(scene: Scene, random: Random) -> str | None:
    (rows, found), keywords = scene.by_reference(), scene.keywords()
    triangles = sorted(sorted(map(rows.index, t)) for t in found.graphs.triangles)
    for compiled in (False, True):
        with forced(compiled=compiled):
            mesh, spanner = Delaunay(scene.points, **keywords), Spanner(scene.points, **keywords)
            untrimmed = Spanner(scene.points, trim=False, **keywords)
        printed = found.graphs.greedy | found.graphs.wedge | found.walls
        for name, ours, expected in [
            ("added rows", exactly(mesh.added.tolist()), rows[len(scene.points) :]),
            ("triangles", sorted(map(sorted, mesh.simplices.tolist())), triangles),
            ("sides", mesh.edges.tolist(), as_rows(rows, found.graphs.delaunay)),
            ("walls", spanner.walls.tolist(), as_rows(rows, found.walls)),
            ("spanner's edges", spanner.edges.tolist(), as_rows(rows, found.graphs.edges)),
            ("untrimmed edges", untrimmed.edges.tolist(), as_rows(rows, printed)),
        ]:
            if ours != expected:
                return f"the {name} are not the reference's"
    REACHED["sets with crossings"] += bool(found.crossings)
    REACHED["regions with area"] += bool(scene.region and triangles)
    REACHED["the trim"] += printed != found.graphs.edges
    for report in (
        verify_triangulation(scene.points, mesh.simplices, **keywords),
        verify(scene.points, mesh.edges, graph="delaunay", **keywords),
        verify(scene.points, spanner.edges, **keywords),
    ):
        if not (report.ok and report.canonical):
            return str([*report.failures, report.canonical][0])
    steps = steps_between_bays(found, found.graphs.edges, whole_of(scene, rows, found))
    with gmpy2.context(precision=200):
        for _ in range(_PATHS if rows else 0):
            if wrong := _wrong_path(spanner, rows, steps, *random.choices(range(len(rows)), k=2)):
                return wrong
    return None


def judge_parts(parts: list[Part]) -> Finding | None:
    try:
        wrong = wrong_in_scene(Scene.of(parts), Random(0))
    except Exception as error:
        wrong = raised(error).finding.detail
    return Finding("walls", wrong) if wrong else None
