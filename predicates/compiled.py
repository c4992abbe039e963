"""`predicates.signs` for Numba: a float filter, then machine integers, then gmpy2.

Importing this module loads Numba, and makes `predicates.indexed` callable from compiled code
on `Packed` coordinates.
"""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.extending import overload, register_jitable

from predicates import filters, indexed, polynomials, signs
from predicates.coordinates import Packed, by_handle
from predicates.filters import in_range, norm
from predicates.integers import UNSURE, integer_stage
from predicates.pointwise import gather
from predicates.polynomials import Vector

Function = TypeVar("Function")


def _inlined(function: Function) -> Function:
    register_jitable(forceinline=True)(function)
    return function


def _outlined(function: Function) -> Function:
    """For a cold path, which should not crowd the hot one."""
    register_jitable(forceinline=False)(function)
    return function


for _module in (polynomials, filters, indexed):
    for _name, _function in inspect.getmembers(_module, inspect.isfunction):
        (_outlined if _name == "_break_cocircular_tie" else _inlined)(_function)


def has_low(points: Packed) -> bool:
    return len(points.low) > 0


overload(has_low, strict=False, jit_options={"forceinline": True})(
    lambda points: has_low if points.instance_class is Packed else None
)


@_inlined
def _vector(points: Packed, start: int, end: int) -> Vector:
    """The vector between two points, with each component rounded once."""
    high, low = points.high, points.low
    x, y = high[2 * end] - high[2 * start], high[2 * end + 1] - high[2 * start + 1]
    if has_low(points):
        return x + (low[2 * end] - low[2 * start]), y + (low[2 * end + 1] - low[2 * start + 1])
    return x, y


@_inlined
def _component(points: Packed, start: int, end: int) -> tuple[float, float]:
    """The difference of two coordinates, exactly, as the sum of two doubles."""
    a, b = points.high[end], points.high[start]
    head = a - b
    if has_low(points):
        return head, points.low[end] - points.low[start]
    b_used = a - head  # Knuth's two-sum
    return head, (a - (head + b_used)) + (b_used - b)


@_inlined
def _exact_vector(points: Packed, start: int, end: int) -> Any:
    return _component(points, 2 * start, 2 * end), _component(points, 2 * start + 1, 2 * end + 1)


@_inlined
def _moved(points: Packed, a: int, b: int, c: int, d: int) -> bool:
    """Whether snapping changed any of these points."""
    moved = points.moved
    return len(moved) > 0 and bool(moved[a] | moved[b] | moved[c] | moved[d])


@_inlined
def _sign(value: float) -> int:
    return int(value > 0) - int(value < 0)


_DEFINITIONS = (
    signs.cross,
    signs.dot,
    signs.dot_minus_cross,
    signs.dot_plus_cross,
    signs.square_difference,
    signs.lifted_determinant,
    lambda points, a, b, c, d: signs.lexicographic(points, a, b),
)
_LEXICOGRAPHIC = len(_DEFINITIONS) - 1


def _evaluate(source: Any, definition: int, a: int, b: int, c: int, d: int) -> int:
    points = by_handle[source] if isinstance(source, int) else gather(*source)
    return _DEFINITIONS[definition](points, a, b, c, d)


@_outlined
def _rational_stage(source: Any, definition: int, a: int, b: int, c: int, d: int) -> int:
    with numba.objmode(sign="int64"):
        sign = _evaluate(source, definition, a, b, c, d)
    return sign


def _two_vector_stages(polynomial: Any, bound: Any) -> tuple[Any, Any]:
    on_integers = integer_stage(polynomial, 4)

    def filtered(points: Packed, a: int, b: int, c: int, d: int) -> int:
        u, v = _vector(points, a, b), _vector(points, c, d)
        value, nu, nv = polynomial(u, v), norm(u), norm(v)
        proven = (abs(value) > bound(nu, nv)) & in_range(points.smallest_norm, nu, nv, nv)
        return (1 if value > 0 else -1) if proven else UNSURE

    def exact(points: Packed, a: int, b: int, c: int, d: int) -> Any:
        parts = _exact_vector(points, a, b) + _exact_vector(points, c, d)
        return UNSURE if _moved(points, a, b, c, d) else on_integers(parts)

    return _inlined(filtered), _inlined(exact)


def _three_vector_stages(polynomial: Any, bound: Any) -> tuple[Any, Any]:
    on_integers = integer_stage(polynomial, 6)

    def filtered(points: Packed, a: int, b: int, c: int, d: int) -> int:
        u, v, w = _vector(points, d, a), _vector(points, d, b), _vector(points, d, c)
        value, nu, nv, nw = polynomial(u, v, w), norm(u), norm(v), norm(w)
        proven = (abs(value) > bound(nu, nv, nw)) & in_range(points.smallest_norm, nu, nv, nw)
        return (1 if value > 0 else -1) if proven else UNSURE

    def exact(points: Packed, a: int, b: int, c: int, d: int) -> Any:
        u, v = _exact_vector(points, d, a), _exact_vector(points, d, b)
        return (
            UNSURE
            if _moved(points, a, b, c, d)
            else on_integers(u + v + _exact_vector(points, d, c))
        )

    return _inlined(filtered), _inlined(exact)


# For each definition, its filter and its integer stage. Either may answer UNSURE.
STAGES = {
    signs.cross: _two_vector_stages(polynomials.cross, filters.bilinear_bound),
    signs.dot: _two_vector_stages(polynomials.dot, filters.bilinear_bound),
    signs.dot_minus_cross: _two_vector_stages(polynomials.dot_minus_cross, filters.bilinear_bound),
    signs.dot_plus_cross: _two_vector_stages(polynomials.dot_plus_cross, filters.bilinear_bound),
    signs.square_difference: _two_vector_stages(
        polynomials.square_difference, filters.square_difference_bound
    ),
    signs.lifted_determinant: _three_vector_stages(
        polynomials.lifted_determinant, filters.lifted_bound
    ),
}


def _implement(definition: Callable[..., int], implementation: Callable[..., int]) -> None:
    overload(definition, strict=False, jit_options={"forceinline": True})(
        lambda *arguments: implementation
    )


def _chain(definition: Any, filtered: Any, exact: Any) -> Callable[..., int]:
    number = _DEFINITIONS.index(definition)

    @_outlined
    def slow(points: Packed, a: int, b: int, c: int, d: int) -> Any:
        sign = exact(points, a, b, c, d)
        return sign if sign != UNSURE else _rational_stage(points.source, number, a, b, c, d)

    def staged(points: Packed, a: int, b: int, c: int, d: int) -> Any:
        sign = filtered(points, a, b, c, d)
        return sign if sign != UNSURE else slow(points, a, b, c, d)

    return staged


def _lexicographic(points: Packed, a: int, b: int) -> Any:
    # Rounding a difference keeps its sign. Snapping keeps it too, or makes it zero.
    dx, dy = _vector(points, b, a)
    if dx == 0 and _moved(points, a, b, a, b):
        return _rational_stage(points.source, _LEXICOGRAPHIC, a, b, a, b)
    return _sign(dx if dx != 0 else dy)


for _definition, _stages in STAGES.items():
    _implement(_definition, _chain(_definition, *_stages))
_implement(signs.lexicographic, _lexicographic)
