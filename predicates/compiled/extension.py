"""Makes the public predicates callable from a user's own Numba functions, once imported."""

import inspect
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import float64, int64, types, uint64

from predicates import floats, indexed, pointwise
from predicates.compiled import stages
from predicates.compiled.linking import implement, inlined
from predicates.rationals import Pair, gather
from predicates.subnormals import TINY

_ZEROS = (0.0,) * 8
_TINY_BITS = int(np.float64(TINY).view(np.int64))


class Four(NamedTuple):
    """Four points that compiled predicates can read as they do `Packed`, but in registers."""

    high: tuple[float, ...]
    low: tuple[float, ...]
    moved: tuple[bool, ...]
    whole: bool
    plain: bool
    source: tuple[float, ...]  # the eight coordinates, as 64-bit numbers


def _widened(value: Any) -> Any:
    """The number in 64 bits, and whether it is safe as a double. Each type has its own version."""


def _from_double(value: float) -> tuple[float, bool]:
    # Comparing doubles could take a subnormal for zero, and LLVM makes that of `size == 0` too.
    size = int(np.float64(value).view(np.int64)) & (2**63 - 1)
    return value, (size - 1) & (2**63 - 1) >= _TINY_BITS and math.isfinite(value)


def _from_single(value: float) -> tuple[float, bool]:
    bits = int(np.float32(value).view(np.int32))
    subnormal = (bits & 0x7FFFFF) * (2.0**-149 if bits >= 0 else -(2.0**-149))
    return float64(value) if bits & 0x7F800000 else subnormal, math.isfinite(value)


def _from_signed(value: int) -> tuple[int, bool]:
    return int64(value), abs(float(value)) < 2.0**53


def _from_unsigned(value: int) -> tuple[int, bool]:
    return uint64(value), float(value) < 2.0**53


def _choose_widening(kind: types.Type) -> Callable[..., tuple[float, bool]] | None:
    if isinstance(kind, types.Integer):
        return _from_signed if kind.signed else _from_unsigned
    return {types.float64: _from_double, types.float32: _from_single}.get(kind)


@inlined
def _pair(point: Pair) -> tuple[tuple[float, float], tuple[float, float], bool]:
    first, second = point
    (x, x_safe), (y, y_safe) = _widened(first), _widened(second)
    return (x, y), (float64(x), float64(y)), x_safe & y_safe


def _gather(a: Pair, b: Pair, c: Pair, d: Pair) -> Four:
    p, q, r, s = _pair(a), _pair(b), _pair(c), _pair(d)
    safe, source = p[2] & q[2] & r[2] & s[2], p[0] + q[0] + r[0] + s[0]
    # Moved to one place, they leave every question to gmpy2, which also refuses NaN.
    high = p[1] + q[1] + r[1] + s[1] if safe else _ZEROS
    return Four(high, _ZEROS, (not safe, not safe, not safe, not safe), False, False, source)


def _orientation(a: Pair, b: Pair, c: Pair) -> int:
    return indexed.orientation(gather(a, b, c, c), 0, 1, 2)


def _incircle(a: Pair, b: Pair, c: Pair, d: Pair) -> int:
    return indexed.incircle(gather(a, b, c, d), 0, 1, 2, 3)


implement(_widened, _choose_widening)
implement(gather, lambda *kinds: _gather)
implement(floats.orientation, lambda *kinds: _orientation)
implement(floats.incircle, lambda *kinds: _incircle)
implement(
    stages.has_low,
    lambda points: (lambda points: False) if points.instance_class is Four else None,
)
for _, _function in inspect.getmembers(pointwise, inspect.isfunction):
    if _function.__module__ == pointwise.__name__:
        implement(_function, lambda *kinds, _own=_function, **named: _own, inline=False)
