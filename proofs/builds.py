"""What the engine did with a set of points, in the words of the proofs."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self, TypeAlias

from gmpy2 import mpq

from examples.reference import Edge, Point, edge, fans_around, square
from robustspanner import Delaunay, Spanner

Rows: TypeAlias = Sequence[Sequence[Any]]
Fan: TypeAlias = list[Point]


@dataclass
class Build:
    """A triangulation, and the verdicts on its edges. Fans follow from the definition."""

    triangles: set[frozenset[Point]]
    adders: dict[Edge, set[Point]]  # for every Delaunay edge, the sites whose wedges add it
    greedy: set[Edge]
    printed: set[Edge]
    trimmed: set[Edge]

    def __post_init__(self) -> None:
        self.neighbours: dict[Point, list[Point]] = {}
        for p, q in self.adders:
            self.neighbours.setdefault(p, []).append(q)
            self.neighbours.setdefault(q, []).append(p)
        self.fans = {p: fans_around(p, around) for p, around in self.neighbours.items()}

    @classmethod
    def of(cls, rows: Rows) -> Self:
        """Ask the engine."""
        sites: list[Point] = [(mpq(Fraction(x)), mpq(Fraction(y))) for x, y in rows]

        def pairs(spanner: Spanner) -> set[Edge]:
            return {edge(sites[i], sites[j]) for i, j in spanner.edges}

        delaunay, untrimmed = Delaunay(rows), Spanner(rows, trim=False)
        reasons = {edge(sites[i], sites[j]): untrimmed.explain(i, j) for i, j in delaunay.edges}
        return cls(
            triangles={frozenset(sites[i] for i in corners) for corners in delaunay.simplices},
            adders={e: {sites[cause.apex] for cause in why.added_by} for e, why in reasons.items()},
            greedy={e for e, why in reasons.items() if why.status == "greedy"},
            printed=pairs(untrimmed),
            trimmed=pairs(Spanner(rows)),
        )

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
