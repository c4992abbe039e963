"""Makes the public predicates callable from a user's own Numba functions.

Numba finds `register` through the package's entry point, and calls it before it first compiles.
"""

import functools
import math
from typing import Any, NamedTuple

from numba import float64, types
from numba.extending import overload, register_jitable

import predicates
from predicates import compiled, pointwise
from predicates.filters import SMALLEST_NORM, SMALLEST_SNAPPED_NORM
from predicates.pointwise import Pair

_ZEROS = (0.0,) * 8


class Four(NamedTuple):
    """Four points that compiled predicates can read as they do `Packed`, but in registers."""

    high: tuple[float, ...]
    low: tuple[float, ...]
    moved: tuple[bool, ...]
    smallest_norm: float
    source: Any  # the pairs in their own types


@functools.cache
def register() -> None:
    overload(_is_double, strict=False)(
        lambda value: _is_double if isinstance(value, types.Float) else _is_small
    )
    overload(pointwise.gather, strict=False)(lambda a, b, c, d: _gather)
    overload(compiled.has_low, strict=False)(
        lambda points: (lambda points: False) if points.instance_class is Four else None
    )
    for name in predicates.__all__:
        register_jitable(getattr(predicates, name))


def _is_double(value: float) -> bool:
    return math.isfinite(value)


def _is_small(value: int) -> bool:
    return abs(float(value)) < 2.0**53


def _gather(a: Pair, b: Pair, c: Pair, d: Pair) -> Four:
    (ax, ay), (bx, by), (cx, cy), (dx, dy) = a, b, c, d
    source = (ax, ay), (bx, by), (cx, cy), (dx, dy)
    if not (
        _is_double(ax) & _is_double(ay) & _is_double(bx) & _is_double(by)
        and _is_double(cx) & _is_double(cy) & _is_double(dx) & _is_double(dy)
    ):
        # Snapped to one place, they leave every question to gmpy2, which also refuses NaN.
        return Four(_ZEROS, _ZEROS, (True, True, True, True), SMALLEST_SNAPPED_NORM, source)
    high = (
        float64(ax), float64(ay), float64(bx), float64(by),
        float64(cx), float64(cy), float64(dx), float64(dy),
    )  # fmt: skip
    return Four(high, _ZEROS, (False, False, False, False), SMALLEST_NORM, source)
