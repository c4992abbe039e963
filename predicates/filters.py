"""First stage: evaluate in doubles, and answer where an error bound proves the sign.

Write ε = 2⁻⁵³, and U for the 1-norm of a computed vector u. Two things can be wrong.

*The vectors.* Each component is rounded once, which costs εU in norm. Coordinates snapped to
an integer grid cost less than 2 more, which is at most εU once U ≥ 2⁵⁴. So u is off by at most
2εU, and a polynomial of degree k by 2kε M to first order, where its *magnitude* M is a
polynomial in the norms that dominates it term by term.

*The arithmetic.* If a term passes through at most r roundings, that costs rε M.

Each constant is 2k + r + 1. The 1 pays for the terms in ε², for rounding the bound itself,
and for underflow: with every norm between 2⁻²⁴⁰ and 2²⁴⁰ nothing overflows, and a product that
underflows loses less than 2⁻¹¹⁴ of its own magnitude. `tests/predicates/test_proofs.py`
derives the constants again from the polynomials' source.
"""

from predicates.polynomials import Vector

EPSILON = 2.0**-53
SMALLEST_NORM = 2.0**-240
SMALLEST_SNAPPED_NORM = 2.0**54
LARGEST_NORM = 2.0**240

BILINEAR_ERROR = 8 * EPSILON  # k = 2; r = 3: a product and at most two sums
SQUARE_DIFFERENCE_ERROR = 8 * EPSILON  # k = 2; r = 3: a square and two sums
LIFTED_ERROR = 16 * EPSILON  # k = 4; r = 7: two in a lift, two in a cross, a product, two sums


def norm(u: Vector) -> float:
    size: float = abs(u[0]) + abs(u[1])
    return size


def in_range(smallest: float, u: float, v: float, w: float) -> bool:
    """Whether the bounds hold for vectors of these norms."""
    return (min(u, v, w) >= smallest) & (u + v + w <= LARGEST_NORM)


def bilinear_bound(u: float, v: float) -> float:
    """For `cross`, `dot`, and their sum and difference: no product uᵢvⱼ appears twice."""
    return BILINEAR_ERROR * (u * v)


def square_difference_bound(u: float, v: float) -> float:
    return SQUARE_DIFFERENCE_ERROR * (u * u + v * v)


def lifted_bound(u: float, v: float, w: float) -> float:
    """Each lift is at most the square of a norm, and each cross the product of the other two."""
    return LIFTED_ERROR * (u * v * w * (u + v + w))
