"""Judges the edges that an implementation gives for one set of points."""

from collections.abc import Callable
from typing import Any, TypeAlias

from gmpy2 import mpq

from examples import reference
from predicates.rationals import rational
from robustspanner import Spanner
from robustspanner.runtime.execution import forced
from robustspanner.testing.families import PointList
from robustspanner.testing.findings import Answer, NoAnswerError, raised
from robustspanner.testing.findings import Finding as Finding
from robustspanner.testing.subjects import SUBJECTS

Builder: TypeAlias = Callable[[PointList], Any]

DIFFERENT = "different"  # every guarantee holds, but the edges are not the canonical ones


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
        if broken := SUBJECTS["spanner"].judge(points, Answer(edges)):
            return broken
    except NoAnswerError as error:
        return error.finding
    except Exception as error:  # the verifier is under test too
        return raised(error).finding
    given = {tuple(sorted(points.index(points[row]) for row in edge)) for edge in edges}
    if differing := given ^ set(map(tuple, reference_edges(points))):
        return Finding(DIFFERENT, f"not the reference's edges: they differ in {min(differing)}")
    return None
