"""Second stage: evaluate exactly, in machine integers as wide as the polynomial needs.

The components of the vectors are scaled by one power of two, so that the largest is just
under 2⁶⁰. This stage answers if that makes them all whole.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.cgutils import unpack_tuple
from numba.cpython.unsafe.tuple import tuple_setitem
from numba.extending import intrinsic

from predicates.compiled.linking import UNSURE, inlined, outlined

WORD_BITS = 60
_SIGNED_WORD_BITS = WORD_BITS + 2  # a component is the sum of two numbers below 2⁶⁰, with a sign
_SMALLEST = 2.0**-960  # below this the scale would overflow, so it is applied in two steps
_FIRST_STEP = 2.0**120


@dataclass
class Wide:
    """A signed integer in LLVM code. Each result gets the bits it can need: none overflows."""

    builder: ir.IRBuilder
    value: ir.Value
    bits: int

    def _apply(self, operation: Callable[..., ir.Value], other: "Wide", bits: int) -> "Wide":
        kind = ir.IntType(-(-bits // 64) * 64)
        operands = (self.builder.sext(operand.value, kind) for operand in (self, other))
        return Wide(self.builder, operation(*operands), bits)

    def __add__(self, other: "Wide") -> "Wide":
        return self._apply(self.builder.add, other, max(self.bits, other.bits) + 1)

    def __sub__(self, other: "Wide") -> "Wide":
        return self._apply(self.builder.sub, other, max(self.bits, other.bits) + 1)

    def __mul__(self, other: "Wide") -> "Wide":
        return self._apply(self.builder.mul, other, self.bits + other.bits)

    def sign(self) -> ir.Value:
        above, below = (
            self.builder.zext(
                self.builder.icmp_signed(test, self.value, self.value.type(0)), ir.IntType(64)
            )
            for test in "><"
        )
        return self.builder.sub(above, below)


def _sign_on_words(polynomial: Callable[..., Wide]) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        words = [
            Wide(builder, word, _SIGNED_WORD_BITS) for word in unpack_tuple(builder, *arguments)
        ]
        return polynomial(*zip(words[::2], words[1::2], strict=True)).sign()

    return intrinsic(lambda context, words: (types.int64(words), generate))


@inlined
def _scale_for(largest: float) -> float:
    """The power of two that brings `largest` into [2⁵⁹, 2⁶⁰), built from its exponent bits."""
    exponent = np.float64(largest).view(np.int64) >> 52
    return float(np.int64((2 * 1023 + WORD_BITS - 1 - exponent) << 52).view(np.float64))


@inlined
def _word(value: float, scale: float) -> tuple[int, bool]:
    """value × scale as an integer, and whether that is all of it."""
    scaled = value * scale
    word = int(scaled)
    return word, (word == scaled) & ((word != 0) | (value == 0))


def integer_stage(polynomial: Callable[..., Wide], components: int) -> Callable[..., int]:
    """Compile the sign of `polynomial`, or UNSURE, for finite components as (head, tail) sums."""
    sign_on_words: Callable[..., int] = _sign_on_words(polynomial)
    zeros = (0,) * components

    @outlined
    def stage(parts: tuple[tuple[float, float], ...]) -> int:
        largest = 0.0
        for k in range(components):
            largest = max(largest, abs(parts[k][0]), abs(parts[k][1]))
        step = _FIRST_STEP if largest < _SMALLEST else 1.0
        scale, words = _scale_for(max(largest * step, _SMALLEST)), zeros
        for k in range(components):
            head, head_fits = _word(parts[k][0] * step, scale)
            tail, tail_fits = _word(parts[k][1] * step, scale)
            if not head_fits & tail_fits:
                return UNSURE
            words = tuple_setitem(words, k, head + tail)
        return sign_on_words(words)

    return stage
