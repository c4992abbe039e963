"""Second stage: evaluate exactly, in machine integers as wide as the polynomial needs.

The components of the vectors are scaled by one power of two, so that the largest is just
under 2⁶⁰. If that makes them all whole, one limb each holds them; failing that, two limbs hold
60 bits more. Anything wider is left to gmpy2.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.cgutils import unpack_tuple
from numba.cpython.unsafe.tuple import tuple_setitem
from numba.extending import intrinsic, register_jitable

UNSURE = 2  # in place of a sign
LIMB_BITS = 60
_LIMB = 2.0**LIMB_BITS
_SIGNED_LIMB_BITS = LIMB_BITS + 2  # a limb is the sum of two numbers below 2⁶⁰, with a sign
_SMALLEST = 2.0**-960  # below this the scale would overflow


@dataclass
class _Wide:
    """A signed integer in LLVM code. Each result gets the bits it can need: none overflows."""

    builder: Any
    value: Any
    bits: int

    def _apply(self, operation: Any, other: "_Wide", bits: int) -> "_Wide":
        kind = ir.IntType(-(-bits // 64) * 64)
        operands = (self.builder.sext(operand.value, kind) for operand in (self, other))
        return _Wide(self.builder, operation(*operands), bits)

    def __add__(self, other: "_Wide") -> "_Wide":
        return self._apply(self.builder.add, other, max(self.bits, other.bits) + 1)

    def __sub__(self, other: "_Wide") -> "_Wide":
        return self._apply(self.builder.sub, other, max(self.bits, other.bits) + 1)

    def __mul__(self, other: "_Wide") -> "_Wide":
        return self._apply(self.builder.mul, other, self.bits + other.bits)

    def sign(self) -> Any:
        above, below = (
            self.builder.zext(
                self.builder.icmp_signed(test, self.value, self.value.type(0)), ir.IntType(64)
            )
            for test in "><"
        )
        return self.builder.sub(above, below)


def _sign_on_limbs(polynomial: Callable[..., Any]) -> Any:
    """An intrinsic that takes one tuple of components per limb, the most significant first."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        base = _Wide(builder, ir.IntType(64)(1 << LIMB_BITS), LIMB_BITS + 2)
        limbs = [
            [_Wide(builder, value, _SIGNED_LIMB_BITS) for value in unpack_tuple(builder, limb)]
            for limb in unpack_tuple(builder, arguments[0])
        ]
        values = limbs[0]
        for limb in limbs[1:]:
            values = [value * base + low for value, low in zip(values, limb, strict=True)]
        return polynomial(*zip(values[::2], values[1::2], strict=True)).sign()

    return intrinsic(lambda context, limbs: (types.int64(limbs), generate))


def _scale_for(largest: float) -> float:
    """The power of two that brings `largest` into [2⁵⁹, 2⁶⁰), built from its exponent bits."""
    exponent = np.float64(largest).view(np.int64) >> 52
    return float(np.int64((2 * 1023 + LIMB_BITS - 1 - exponent) << 52).view(np.float64))


def _split(value: float, scale: float) -> tuple[int, int, bool]:
    """The two limbs of value × scale, and whether they are all of it."""
    scaled = value * scale
    upper = int(scaled)
    rest = (scaled - upper) * _LIMB
    lower = int(rest)
    return upper, lower, (lower == rest) & ((scaled != 0) | (value == 0))


register_jitable(forceinline=True)(_scale_for)
register_jitable(forceinline=True)(_split)


def integer_stage(polynomial: Callable[..., Any], components: int) -> Any:
    """Compile the sign of `polynomial`, or UNSURE, for components given as (head, tail) sums."""
    sign_on_limbs = _sign_on_limbs(polynomial)
    zeros = (0,) * components

    def stage(parts: tuple[tuple[float, float], ...]) -> Any:
        largest = _SMALLEST
        for head, tail in parts:
            if not abs(head) + abs(tail) < np.inf:
                return UNSURE
            largest = max(largest, abs(head), abs(tail))
        scale = _scale_for(largest)
        upper, lower, two_limbs = zeros, zeros, False
        for k in range(components):
            head_upper, head_lower, head_fits = _split(parts[k][0], scale)
            tail_upper, tail_lower, tail_fits = 0, 0, True
            if parts[k][1] != 0:  # nearby doubles subtract exactly
                tail_upper, tail_lower, tail_fits = _split(parts[k][1], scale)
            if not head_fits & tail_fits:
                return UNSURE
            upper = tuple_setitem(upper, k, head_upper + tail_upper)
            lower = tuple_setitem(lower, k, head_lower + tail_lower)
            two_limbs |= head_lower + tail_lower != 0
        return sign_on_limbs((upper, lower)) if two_limbs else sign_on_limbs((upper,))

    return register_jitable(forceinline=False)(stage)
