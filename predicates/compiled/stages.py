"""`predicates.signs` for Numba: a float filter, machine integers, a long sum, then gmpy2.

Importing this module loads Numba, and makes `predicates.indexed` callable from compiled code
on `Packed` coordinates.
"""

import inspect
import math
from collections.abc import Callable
from typing import Any, TypeAlias

from numba import int64

from predicates import filters, indexed, polynomials, signs
from predicates.compiled.integers import integer_stage
from predicates.compiled.linking import (
    UNSURE,
    implement,
    in_library,
    inlined,
    named_apart,
    outlined,
)
from predicates.compiled.long_sums import long_sum, monomials
from predicates.compiled.way_back import rational_stage
from predicates.coordinates import Packed
from predicates.filters import BLUR, ROOT_3, in_range, norm
from predicates.polynomials import Vector

Stage: TypeAlias = Callable[[Packed, int, int, int, int], int]  # gives a sign, or UNSURE
Component: TypeAlias = tuple[float, float]  # a head and a tail, whose sum it is

for _module in (polynomials, filters, indexed):
    for _name, _function in inspect.getmembers(_module, inspect.isfunction):
        (outlined if _name == "_break_cocircular_tie" else inlined)(_function)


def has_low(points: Packed) -> bool:
    return not points.plain and len(points.low) > 0


implement(has_low, lambda points: has_low if issubclass(points.instance_class, Packed) else None)


@inlined
def _moved(points: Packed, a: int, b: int) -> bool:
    return len(points.moved) > 0 and bool(points.moved[a] | points.moved[b])


@inlined
def _bounds_hold(points: Packed, u: float, v: float, w: float) -> bool:
    return points.plain or in_range(u, v, w)


@inlined
def _vector(points: Packed, start: int, end: int) -> Vector[float]:
    """The vector between two points, as `filters` assumes it; or NaN, which fails every filter."""
    high, low = points.high, points.low
    x, y = high[2 * end] - high[2 * start], high[2 * end + 1] - high[2 * start + 1]
    if has_low(points):
        x, y = x + (low[2 * end] - low[2 * start]), y + (low[2 * end + 1] - low[2 * start + 1])
        if _moved(points, start, end):
            blur = BLUR * norm((high[2 * start], high[2 * start + 1]))
            x = x if norm((x, y)) >= blur else math.nan
    return x, y


@inlined
def _two_sum(a: float, b: float) -> tuple[float, float]:
    """Knuth's: a + b rounded, and exactly what the rounding lost."""
    head = a + b
    b_used = head - a
    return head, (a - (head - b_used)) + (b - b_used)


@inlined
def _component(points: Packed, start: int, end: int) -> Component:
    """The difference of two coordinates as an exact sum of two doubles, or else not finite."""
    head, tail = _two_sum(points.high[end], -points.high[start])
    if has_low(points):
        tail, lost = _two_sum(tail, points.low[end] - points.low[start])
        return head, tail if lost == 0 else math.nan
    return head, tail


@outlined
def _exact_vector(points: Packed, start: int, end: int) -> tuple[tuple[Component, Component], bool]:
    """Its two components, and whether they are exact."""
    x, y = _component(points, 2 * start, 2 * end), _component(points, 2 * start + 1, 2 * end + 1)
    return (x, y), math.isfinite(x[1] + y[1]) and not _moved(points, start, end)


@inlined
def _filtered_sign(points: Packed, value: float, error: float, bound_holds: bool) -> int:
    if (abs(value) > error) & bound_holds:
        return 1 if value > 0 else -1
    return 0 if points.whole and abs(value) + error < 0.5 else UNSURE  # no other integer is so near


def _two_vector_stages(polynomial: Any, bound: Any) -> tuple[Stage, Stage]:
    on_integers, terms = integer_stage(polynomial, 4), monomials(polynomial, 4)

    def filtered(points: Packed, a: int, b: int, c: int, d: int) -> int:
        u, v = _vector(points, a, b), _vector(points, c, d)
        nu, nv = norm(u), norm(v)
        holds = _bounds_hold(points, nu, nv, nv)
        return _filtered_sign(points, polynomial(u, v), bound(nu, nv), holds)

    def exact(points: Packed, a: int, b: int, c: int, d: int) -> int:
        (u, u_exact), (v, v_exact) = _exact_vector(points, a, b), _exact_vector(points, c, d)
        if not u_exact & v_exact:
            return UNSURE
        sign = on_integers(u + v + v)
        return sign if sign != UNSURE else long_sum(terms, u + v + v)

    return inlined(filtered), inlined(exact)


def _three_vector_stages(polynomial: Any, bound: Any) -> tuple[Stage, Stage]:
    on_integers, terms = integer_stage(polynomial, 6), monomials(polynomial, 6)

    def filtered(points: Packed, a: int, b: int, c: int, d: int) -> int:
        u, v, w = _vector(points, d, a), _vector(points, d, b), _vector(points, d, c)
        nu, nv, nw = norm(u), norm(v), norm(w)
        holds = _bounds_hold(points, nu, nv, nw)
        return _filtered_sign(points, polynomial(u, v, w), bound(nu, nv, nw), holds)

    def exact(points: Packed, a: int, b: int, c: int, d: int) -> int:
        (u, u_exact), (v, v_exact) = _exact_vector(points, d, a), _exact_vector(points, d, b)
        w, w_exact = _exact_vector(points, d, c)
        if not u_exact & v_exact & w_exact:
            return UNSURE
        sign = on_integers(u + v + w)
        return sign if sign != UNSURE else long_sum(terms, u + v + w)

    return inlined(filtered), inlined(exact)


@inlined
def _compare_high(points: Packed, a: int, b: int, c: int, d: int) -> int:
    """Rounding never reverses an order."""
    x, other = points.high[2 * a], points.high[2 * b]
    return 1 if x > other else -1 if x < other else UNSURE


@inlined
def _compare_exactly(points: Packed, a: int, b: int, c: int, d: int) -> int:
    dx, dy = _vector(points, b, a)  # an exact difference keeps its sign
    difference = dx if dx != 0 else dy
    return UNSURE if _moved(points, a, b) else int(difference > 0) - int(difference < 0)


@inlined
def _filter_heights(points: Packed, a: int, b: int, c: int, d: int) -> int:
    """A vector from a point to itself is exact, even if the point was moved."""
    u = _vector(points, a, b) if a != b else (0.0, 0.0)
    v = _vector(points, c, d) if c != d else (0.0, 0.0)
    value, nu, nv = polynomials.height_difference(u, v, ROOT_3), norm(u), norm(v)
    if (abs(value) > filters.height_bound(nu, nv)) & in_range(nu + nv, nu + nv, nu + nv):
        return 1 if value > 0 else -1
    return UNSURE


_height_norm = _two_vector_stages(polynomials.height_norm, None)[1]
_HEIGHT_A, _HEIGHT_B = monomials(polynomials.height_a, 4), monomials(polynomials.height_b, 4)


@inlined
def _compare_heights_exactly(points: Packed, a: int, b: int, c: int, d: int) -> int:
    larger = _height_norm(points, a, b, c, d)
    if larger in (0, UNSURE):  # √3 is irrational, so the sum is 0 only if both parts are
        return larger
    u, v = _exact_vector(points, a, b)[0], _exact_vector(points, c, d)[0]
    return long_sum(_HEIGHT_A if larger > 0 else _HEIGHT_B, u + v + v)


# For each definition, its filter and its exact stages. Either may answer UNSURE.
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
    signs.inverted_difference: _three_vector_stages(
        polynomials.inverted_difference, filters.lifted_bound
    ),
    signs.lexicographic: (_compare_high, _compare_exactly),
    signs.height_difference: (_filter_heights, _compare_heights_exactly),
}


# For each definition, all that follows its filter. The library holds one copy of each.
COLD_STAGES: dict[str, Stage] = {}


def _chain(definition: Callable[..., int], filtered: Stage, exact: Stage) -> None:
    on_rationals: Callable[..., int] = rational_stage(definition.__name__)
    symbol = f"cold_{definition.__name__}"

    @outlined
    def cold(points: Packed, a: int, b: int, c: int, d: int) -> int:
        sign = exact(points, a, b, c, d)
        return sign if sign != UNSURE else on_rationals((a, b, c, d), points.source)

    def staged(rest: Stage) -> Stage:
        def decide(points: Packed, a: int, b: int, c: int, d: int) -> int:
            p, q, r, s = int64(a), int64(b), int64(c), int64(d)  # the stages compile for one type
            sign = filtered(points, p, q, r, s)
            return sign if sign != UNSURE else rest(points, p, q, r, s)

        return named_apart(decide)

    COLD_STAGES[symbol] = cold
    in_kernel, elsewhere = staged(in_library(symbol)), staged(cold)
    implement(
        definition, lambda points, *_: in_kernel if points.instance_class is Packed else elsewhere
    )


for _definition, _stages in STAGES.items():
    _chain(_definition, *_stages)


def _four_lines(points: Any, a: int, b: int, c: int) -> tuple[int, int, int, int]:
    """The four polynomials have one bound."""
    u, v = _vector(points, int64(a), int64(b)), _vector(points, int64(a), int64(c))
    side, ahead = polynomials.cross(u, v), polynomials.dot(u, v)
    one, other = polynomials.dot_minus_cross(u, v), polynomials.dot_plus_cross(u, v)
    least, nu, nv = min(min(abs(side), abs(ahead)), min(abs(one), abs(other))), norm(u), norm(v)
    if (least > filters.bilinear_bound(nu, nv)) & _bounds_hold(points, nu, nv, nv):
        return _strict(side), _strict(ahead), _strict(one), _strict(other)
    return (
        signs.cross(points, a, b, a, c),
        signs.dot(points, a, b, a, c),
        signs.dot_minus_cross(points, a, b, a, c),
        signs.dot_plus_cross(points, a, b, a, c),
    )


@inlined
def _strict(value: float) -> int:
    return 1 if value > 0 else -1


implement(signs.four_lines, lambda *_: _four_lines)
