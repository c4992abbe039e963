"""Judges the edges that an implementation gives for one set of points."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from examples import reference
from predicates.rationals import rational
from robustspanner import Spanner, verify
from robustspanner.runtime.execution import forced
from robustspanner.testing.families import PointList

Builder: TypeAlias = Callable[[PointList], Any]

DIFFERENT = "different"  # every guarantee holds, but the edges are not the canonical ones


class Finding(NamedTuple):
    kind: str  # the first guarantee that is broken, "crash" or DIFFERENT
    detail: str


def reference_edges(points: PointList, part: str = "edges") -> list[list[int]]:
    exact = [(mpq(rational(x)), mpq(rational(y))) for x, y in points]  # faster than Fractions
    return reference.as_rows(exact, getattr(reference.spanner(exact), part))


def build_both_ways(points: PointList) -> Any:
    with forced(compiled=True):
        compiled = Spanner(points).edges
    with forced(compiled=False):
        interpreted = Spanner(points).edges
    if compiled.tolist() != interpreted.tolist():
        raise AssertionError("the compiled and interpreted edges differ")
    return compiled


def judge(build: Builder, points: PointList) -> Finding | None:
    """The verifier decides the guarantees, and the reference which edges are canonical."""
    try:
        edges = build(points)
        report = verify(points, edges)
    except Exception as error:
        return Finding("crash", f"{type(error).__name__}: {error}")
    if not report.ok:
        return Finding(report.failures[0].name, str(report.failures[0]))
    given = sorted(sorted(points.index(points[row]) for row in edge) for edge in edges)
    if given != reference_edges(points):
        return Finding(DIFFERENT, f"not the reference's edges ({report.canonical})")
    return None
