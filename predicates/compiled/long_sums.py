"""Third stage: the exact sign for any finite doubles, however far apart their exponents are.

The polynomial is multiplied out. A product of up to four doubles is an integer of 212 bits times
a power of two, and each is added at its place in one long fixed-point number (a Kulisch
accumulator). Its digits have 32 bits and lie in words of 64, so carries can wait until the end.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.cgutils import alloca_once, unpack_tuple
from numba.extending import intrinsic
from numpy.typing import NDArray

from predicates.compiled.integers import Wide
from predicates.compiled.linking import inlined, outlined

_DEGREE = 4
_DIGIT_BITS = 32
_PRODUCT_DIGITS = 8
_DIGITS = _DEGREE * 2048 // _DIGIT_BITS + _PRODUCT_DIGITS  # an exponent field is below 2048
_MOST_PARTS = 12  # the heads and tails of three vectors


@dataclass
class _Expanded:
    """A polynomial as the coefficient of each sorted tuple of variables."""

    terms: Counter[tuple[int, ...]]

    def __add__(self, other: "_Expanded") -> "_Expanded":
        total = self.terms.copy()
        total.update(other.terms)
        return _Expanded(total)

    def __sub__(self, other: "_Expanded") -> "_Expanded":
        return self + other * _Expanded(Counter({(): -1}))

    def __mul__(self, other: "_Expanded") -> "_Expanded":
        product = Counter[tuple[int, ...]]()
        for left, a in self.terms.items():
            for right, b in other.terms.items():
                product[tuple(sorted(left + right))] += a * b
        return _Expanded(product)


def monomials(polynomial: Callable[..., _Expanded], components: int) -> NDArray[np.int64]:
    """A row for each term: the components that it multiplies, then its coefficient."""
    variables = [_Expanded(Counter({(k,): 1})) for k in range(components)]
    terms = polynomial(*zip(variables[::2], variables[1::2], strict=True)).terms
    table = np.array([(*factors, count) for factors, count in terms.items() if count], np.int64)
    assert table.shape[1] <= _DEGREE + 1 and abs(table[:, -1]).max() < 64, "too wide for a product"
    return table


def _on_the_stack(count: int) -> Any:
    """An intrinsic that gives `count` words, which last until its caller returns."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return alloca_once(builder, ir.IntType(64), size=count)

    return intrinsic(lambda context: (types.CPointer(types.int64)(), generate))


def _generate_product(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """The digits of a small multiplier times four mantissas. Only the top one has a sign."""
    multiplier, mantissas = arguments
    factors = (Wide(builder, mantissa, 54) for mantissa in unpack_tuple(builder, mantissas))
    value = math.prod(factors, start=Wide(builder, multiplier, _DIGIT_BITS + 7)).value
    word, digits = ir.IntType(64), []
    for place in range(_PRODUCT_DIGITS):
        digit = builder.trunc(builder.ashr(value, value.type(_DIGIT_BITS * place)), word)
        is_top = place == _PRODUCT_DIGITS - 1
        digits.append(digit if is_top else builder.and_(digit, word(2**_DIGIT_BITS - 1)))
    return context.make_tuple(builder, signature.return_type, digits)


_room_for_digits, _room_for_parts = _on_the_stack(_DIGITS), _on_the_stack(_MOST_PARTS)
_product = intrinsic(
    lambda context, multiplier, mantissas: (
        types.UniTuple(types.int64, _PRODUCT_DIGITS)(multiplier, mantissas),
        _generate_product,
    )
)


@inlined
def _decoded(value: float) -> tuple[int, int]:
    """Integers m and e with value = m × 2^(e − 1075), for e from 1 to 2046."""
    bits = int(np.float64(value).view(np.int64))
    field, fraction = bits >> 52 & 0x7FF, bits & (1 << 52) - 1
    size = fraction + (1 << 52) if field else fraction
    return -size if bits < 0 else size, max(field, 1)


@outlined
def long_sum(terms: NDArray[np.int64], parts: tuple[tuple[float, float], ...]) -> int:
    """The sign of the sum of `monomials`, for six components as (head, tail) sums."""
    mantissa, exponent, digits = _room_for_parts(), _room_for_parts(), _room_for_digits()
    degree, least, most = terms.shape[1] - 1, 2046, 1
    for k in range(_MOST_PARTS):
        mantissa[k], exponent[k] = _decoded(parts[k >> 1][k & 1])
        if mantissa[k]:
            least, most = min(least, exponent[k]), max(most, exponent[k])
    used = degree * max(most - least, 0) // _DIGIT_BITS + _PRODUCT_DIGITS
    for place in range(used):
        digits[place] = 0
    for term in range(len(terms)):
        has_tail = 0
        for k in range(degree):
            has_tail |= (mantissa[2 * terms[term, k] + 1] != 0) << k
        tails = has_tail
        while True:  # each way to choose the head or the tail of every factor
            factors, shift = (1, 1, 1, 1), 0
            for k in range(degree):
                part = 2 * terms[term, k] + (tails >> k & 1)
                factors = factors[1], factors[2], factors[3], mantissa[part]
                shift += max(exponent[part] - least, 0)  # only a zero lies below `least`
            product = _product(terms[term, degree] << shift % _DIGIT_BITS, factors)
            for place in range(_PRODUCT_DIGITS):
                digits[shift // _DIGIT_BITS + place] += product[place]
            if not tails:
                break
            tails = (tails - 1) & has_tail
    carry = rest = 0
    for place in range(used):
        carry += digits[place]
        rest |= carry & (1 << _DIGIT_BITS) - 1
        carry >>= _DIGIT_BITS
    return -1 if carry < 0 else int(carry | rest != 0)
