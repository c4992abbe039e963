"""Exact facts about square roots of rationals, for comparing the lengths of paths."""

from collections.abc import Iterable

from gmpy2 import is_square, isqrt, mpq

from predicates.rationals import Rational


def root_floor(square: Rational, bits: int) -> int:
    """√square in units of 2⁻ᵇⁱᵗˢ, rounded down. One more is an upper bound."""
    return int(isqrt((square.numerator << 2 * bits) // square.denominator))


def roots_cancel(terms: Iterable[tuple[Rational, Rational]]) -> bool:
    """Whether the sum of coefficient × √square is exactly zero. Each square is positive.

    Roots whose ratios are all irrational are linearly independent over the rationals, so it is
    enough to collect the ones whose ratio is rational.

    >>> roots_cancel([(1, 8), (1, 2), (-1, 18)]), roots_cancel([(1, 2), (1, 3), (-1, 10)])
    (True, False)
    """
    totals: dict[Rational, Rational] = {}
    for coefficient, square in terms:
        for known in totals:
            ratio = mpq(square) / known
            if is_square(ratio.numerator) and is_square(ratio.denominator):
                totals[known] += coefficient * mpq(isqrt(ratio.numerator), isqrt(ratio.denominator))
                break
        else:
            totals[square] = coefficient
    return not any(totals.values())
