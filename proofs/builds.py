"""What the engine did with a set of points, in the words of the proofs."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from gmpy2 import mpq

from examples.reference import Edge, Point, edge, fans_around, square
from robustspanner import Delaunay, Spanner

Rows: TypeAlias = Sequence[Sequence[Any]]
Fan: TypeAlias = list[Point]


class Build:
    """The triangles and all verdicts on edges are the engine's. Fans follow from the definition."""

    def __init__(self, rows: Rows) -> None:
        sites: list[Point] = [(mpq(Fraction(x)), mpq(Fraction(y))) for x, y in rows]

        def pairs(graph: Delaunay | Spanner) -> set[Edge]:
            return {edge(sites[i], sites[j]) for i, j in graph.edges}

        delaunay, untrimmed = Delaunay(rows), Spanner(rows, trim=False)
        self.printed, self.trimmed = pairs(untrimmed), pairs(Spanner(rows))
        self.triangles = {frozenset(sites[i] for i in corners) for corners in delaunay.simplices}
        self.greedy: set[Edge] = set()
        self.adders: dict[Edge, set[Point]] = {}  # has every Delaunay edge
        self.neighbours: dict[Point, list[Point]] = {}
        for i, j in delaunay.edges:
            p, q, why = sites[i], sites[j], untrimmed.explain(i, j)
            if why.status == "greedy":
                self.greedy.add(edge(p, q))
            self.adders[edge(p, q)] = {sites[cause.apex] for cause in why.added_by}
            self.neighbours.setdefault(p, []).append(q)
            self.neighbours.setdefault(q, []).append(p)
        self.fans = {p: fans_around(p, around) for p, around in self.neighbours.items()}

    def greedy_members(self, apex: Point, fan: Fan) -> list[Point]:
        return [q for q in fan if edge(apex, q) in self.greedy]

    def covers(self, apex: Point, fan: Fan, x: Point) -> bool:
        return any(square(apex, q) <= square(apex, x) for q in self.greedy_members(apex, fan))

    def inside(self, apex: Point, x: Point) -> bool:
        """Whether x is inside a fan of the apex."""
        return any(x in fan[1:-1] for fan in self.fans[apex])

    def serves(self, apex: Point, x: Point) -> bool:
        """Whether x is inside a fan of the apex that covers it."""
        return any(x in fan[1:-1] and self.covers(apex, fan, x) for fan in self.fans[apex])
