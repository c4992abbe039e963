"""First stage: evaluate in doubles, and answer where an error bound proves the sign.

Write ε = 2⁻⁵³, and U for the 1-norm of a computed vector u. Two things can be wrong.

*The vectors.* A component is rounded at most twice, which costs 2εU in norm. A moved point at a
distance of about M from the origin costs 12ε²M more, which is under εU/8 once U ≥ BLUR × M. So a
polynomial of degree k is off by (2k + 1/2)ε times its *magnitude* to first order. That is a
polynomial in the norms that dominates it term by term.

*The arithmetic.* If a term passes through at most r roundings, that costs rε times
the magnitude.

Each constant is 2k + r + 1. The spare half pays for the terms in ε², for rounding the bound
itself, and for underflow: with every norm between 2⁻²⁴⁰ and 2²⁴⁰ nothing overflows, and a product
that underflows loses less than 2⁻⁶² of its own magnitude, even if it is flushed to zero.
`tests/predicates/test_proofs.py` derives the constants again from the polynomials' source.

Among *plain* points the norms need no test. Those are doubles whose sizes are 0 or in PLAIN_SIZES,
and so are multiples of 2⁻²³². A norm is then in range, or else its vector is exactly zero, which
makes each term that has it exactly zero too.
"""

from predicates.polynomials import Vector

EPSILON = 2.0**-53
SMALLEST_NORM = 2.0**-240
LARGEST_NORM = 2.0**240
PLAIN_SIZES = 2.0**-180, 2.0**230
BLUR = 2.0**-46
ROOT_3 = 1.7320508075688772

BILINEAR_ERROR = 8 * EPSILON  # k = 2; r = 3: a product and at most two sums
SQUARE_DIFFERENCE_ERROR = 8 * EPSILON  # k = 2; r = 3: a square and two sums
LIFTED_ERROR = 16 * EPSILON  # k = 4; r = 7: two in a lift, two in a cross, a product, two sums
HEIGHT_ERROR = 7 * EPSILON  # k = 1; r = 4: a sum, √3 itself, a product and a sum


def norm(u: Vector[float]) -> float:
    return abs(u[0]) + abs(u[1])


def in_range(u: float, v: float, w: float) -> bool:
    """Whether the bounds hold for vectors of these norms."""
    return (min(u, v, w) >= SMALLEST_NORM) & (u + v + w <= LARGEST_NORM)


def bilinear_bound(u: float, v: float) -> float:
    """For `cross`, `dot`, and their sum and difference: no product uᵢvⱼ appears twice."""
    return BILINEAR_ERROR * (u * v)


def square_difference_bound(u: float, v: float) -> float:
    return SQUARE_DIFFERENCE_ERROR * (u * u + v * v)


def lifted_bound(u: float, v: float, w: float) -> float:
    """Each lift is at most the square of a norm, and each other factor a product of two."""
    return LIFTED_ERROR * (u * v * w * (u + v + w))


def height_bound(u: float, v: float) -> float:
    """No coefficient is above 2. The terms are linear, so only u + v need be in range."""
    return HEIGHT_ERROR * ((u + v) + (u + v))
