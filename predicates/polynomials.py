"""The polynomials whose signs are the predicates.

Each is written once, over vectors between points, and is evaluated on doubles, on wide
machine integers, on gmpy2 rationals and, in the tests' proofs, on SymPy symbols. Each is
homogeneous, so translating the points, or scaling them by a positive factor, keeps its sign.
"""

from typing import Protocol, Self, TypeAlias, TypeVar


class Ring(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...


R = TypeVar("R", bound=Ring)
Vector: TypeAlias = tuple[R, R]


def cross(u: Vector[R], v: Vector[R]) -> R:
    """|u||v| sin θ, where θ is the counterclockwise angle from u to v."""
    return u[0] * v[1] - u[1] * v[0]


def dot(u: Vector[R], v: Vector[R]) -> R:
    """|u||v| cos θ."""
    return u[0] * v[0] + u[1] * v[1]


def dot_minus_cross(u: Vector[R], v: Vector[R]) -> R:
    """√2 |u||v| cos(θ + π/4)."""
    return dot(u, v) - cross(u, v)


def dot_plus_cross(u: Vector[R], v: Vector[R]) -> R:
    """√2 |u||v| cos(θ − π/4)."""
    return dot(u, v) + cross(u, v)


def square_difference(u: Vector[R], v: Vector[R]) -> R:
    """|u|² − |v|²."""
    return dot(u, u) - dot(v, v)


def lifted_determinant(u: Vector[R], v: Vector[R], w: Vector[R]) -> R:
    """Twice the signed area of uvw, times r² − |c|² for its circle of centre c and radius r."""
    return dot(u, u) * cross(v, w) + dot(v, v) * cross(w, u) + dot(w, w) * cross(u, v)


def inverted_difference(u: Vector[R], v: Vector[R], w: Vector[R]) -> R:
    """|v|²|w|² times u · (v′ − w′), where ′ is inversion in the unit circle."""
    return dot(u, v) * dot(w, w) - dot(u, w) * dot(v, v)


def height_difference(u: Vector[R], v: Vector[R], root_3: R) -> R:
    """h₂(u) − h₁(v), for the heights h₁ = −y − √3 x and h₂ = −y + √3 x. It is a + b√3."""
    return height_a(u, v) + height_b(u, v) * root_3


def height_a(u: Vector[R], v: Vector[R]) -> R:
    return v[1] - u[1]


def height_b(u: Vector[R], v: Vector[R]) -> R:
    return u[0] + v[0]


def height_norm(u: Vector[R], v: Vector[R]) -> R:
    """a² − 3b². Where it is positive a + b√3 has the sign of a, and elsewhere that of b."""
    a, b = height_a(u, v), height_b(u, v)
    return a * a - (b + b + b) * b
