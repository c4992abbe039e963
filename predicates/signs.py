"""The sign of each polynomial, for points named by index, in gmpy2's rational arithmetic.

These are the definitions, and the last stage of precision. Under Numba, `predicates.compiled`
puts faster stages in front of each.
"""

from typing import Protocol

from predicates import polynomials
from predicates.rationals import Point, Rational


class Points(Protocol):
    """Anything that gives an exact pair for an index. Compiled code gets `Packed` in its place."""

    def __getitem__(self, index: int, /) -> Point: ...


def _vector(points: Points, start: int, end: int) -> Point:
    (x0, y0), (x1, y1) = points[start], points[end]
    return x1 - x0, y1 - y0


def _sign(value: Rational) -> int:
    return 1 if value > 0 else -1 if value < 0 else 0


def cross(points: Points, a: int, b: int, c: int, d: int) -> int:
    """The sign for u = b − a and v = d − c, as in the next four."""
    return _sign(polynomials.cross(_vector(points, a, b), _vector(points, c, d)))


def dot(points: Points, a: int, b: int, c: int, d: int) -> int:
    return _sign(polynomials.dot(_vector(points, a, b), _vector(points, c, d)))


def dot_minus_cross(points: Points, a: int, b: int, c: int, d: int) -> int:
    return _sign(polynomials.dot_minus_cross(_vector(points, a, b), _vector(points, c, d)))


def dot_plus_cross(points: Points, a: int, b: int, c: int, d: int) -> int:
    return _sign(polynomials.dot_plus_cross(_vector(points, a, b), _vector(points, c, d)))


def four_lines(points: Points, a: int, b: int, c: int) -> tuple[int, int, int, int]:
    """Those four signs, for u = b − a and v = c − a. Compiled, they share one filter."""
    return (
        cross(points, a, b, a, c),
        dot(points, a, b, a, c),
        dot_minus_cross(points, a, b, a, c),
        dot_plus_cross(points, a, b, a, c),
    )


def square_difference(points: Points, a: int, b: int, c: int, d: int) -> int:
    return _sign(polynomials.square_difference(_vector(points, a, b), _vector(points, c, d)))


def lifted_determinant(points: Points, a: int, b: int, c: int, d: int) -> int:
    """The sign for u = a − d, v = b − d and w = c − d."""
    u, v, w = _vector(points, d, a), _vector(points, d, b), _vector(points, d, c)
    return _sign(polynomials.lifted_determinant(u, v, w))


def inverted_difference(points: Points, a: int, b: int, c: int, d: int) -> int:
    """The sign for u = a − d, v = b − d and w = c − d."""
    u, v, w = _vector(points, d, a), _vector(points, d, b), _vector(points, d, c)
    return _sign(polynomials.inverted_difference(u, v, w))


def lexicographic(points: Points, a: int, b: int, c: int, d: int) -> int:
    """The sign of a − b in x or, where that is zero, in y. It has no use for c and d."""
    dx, dy = _vector(points, b, a)
    return _sign(dx or dy)


def height_difference(points: Points, a: int, b: int, c: int, d: int) -> int:
    """The sign for u = b − a and v = d − c. Either may be zero."""
    u, v = _vector(points, a, b), _vector(points, c, d)
    larger = polynomials.height_a if polynomials.height_norm(u, v) > 0 else polynomials.height_b
    return _sign(larger(u, v))


def compare_to_length(points: Points, a: int, b: int, length: Rational) -> int:
    """The sign of |ab| − length, for any rational that is not negative. Not for compiled code."""
    return _sign(polynomials.square_difference(_vector(points, a, b), (length, 0)))
