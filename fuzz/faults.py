"""Real mistakes, planted in the interpreted engine to show that the campaign catches them."""

import math
from collections.abc import Callable
from typing import Any
from unittest import mock

from fuzz.oracle import Builder
from predicates import indexed, polynomials
from robustspanner import Spanner
from robustspanner.runtime.execution import forced
from robustspanner.testing.families import PointList


def _rounded(points: Any, start: int, end: int) -> tuple[float, float]:
    """A vector in doubles, clipped so that the fault is rounding and not overflow."""
    x, y = (
        float(max(-1e70, min(1e70, b - a))) for a, b in zip(points[start], points[end], strict=True)
    )
    return x, y


def _atan2_cones(points: Any, apex: int, reference: int, target: int) -> int:
    first, second = (math.atan2(*_rounded(points, apex, q)[::-1]) for q in (reference, target))
    eighths = (first - second) / (math.pi / 4)
    return 1 << math.floor(eighths) % 8 | 1 << (math.ceil(eighths) - 1) % 8


def _half_open_cones(points: Any, apex: int, reference: int, target: int) -> int:
    cones = indexed.cones(points, apex, reference, target)
    return 1 if cones == 0b1000_0001 else 1 << cones.bit_length() - 1


def _rounded_lengths(points: Any, a: int, b: int, c: int, d: int) -> int:
    one, other = math.hypot(*_rounded(points, a, b)), math.hypot(*_rounded(points, c, d))
    return (one > other) - (one < other)


def _float_incircle(points: Any, a: int, b: int, c: int, d: int) -> int:
    value = polynomials.lifted_determinant(*(_rounded(points, d, q) for q in (a, b, c)))
    return int(value > 0) - int(value < 0)


def _with(name: str, replacement: Callable[..., Any]) -> Builder:
    def build(points: PointList) -> Any:
        with forced(compiled=False), mock.patch(name, replacement):
            return Spanner(points).edges

    return build


FAULTS: dict[str, Builder] = {
    "atan2-cones": _with("robustspanner.construction.cones.cones_containing", _atan2_cones),
    "half-open-cones": _with("robustspanner.construction.cones.cones_containing", _half_open_cones),
    "no-wedges": _with("robustspanner.construction.wedge.inside_fan", lambda *arguments: False),
    "no-trim": _with("robustspanner.construction.trim.is_crowded", lambda *arguments: False),
    "rounded-lengths": _with("robustspanner.construction.order.compare_distance", _rounded_lengths),
    "float-incircle": _with("predicates.indexed.incircle", _float_incircle),
}
