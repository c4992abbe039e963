"""The exact rational that a number, or its text, denotes."""

import math
import numbers
import re
import sys
from collections.abc import Iterable
from decimal import Decimal, DefaultContext
from typing import SupportsFloat, TypeAlias

import numpy as np
from gmpy2 import mpfr, mpq, mpz

from predicates.subnormals import flushing, from_bits

NumberLike: TypeAlias = SupportsFloat | str  # what a caller may pass for an exact number
Pair: TypeAlias = Iterable[NumberLike]
Rational: TypeAlias = int | mpz | mpq
Point: TypeAlias = tuple[Rational, Rational]

# Eleven characters, 1e999999999, denote a number of 400 MB. Both limits are above what the
# widest hardware float needs: 16,445 digits to write out in full, and an exponent of 4,951.
MAX_DIGITS = 20_000
MAX_EXPONENT = 5_000

_LEAST_NORMAL = sys.float_info.min
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eEdD]([+-]?\d+))?", re.ASCII)
_FRACTION = re.compile(r"([+-]?\d+) */ *(\d+)", re.ASCII)
_NOT_FINITE = re.compile(r"[+-]?(s?nan|inf|infinity)", re.IGNORECASE)


def rational(value: object) -> Rational:
    """Return `value` exactly. NaN and infinity are a ValueError, a non-number a TypeError.

    >>> rational("0.1"), rational(0.5), rational(0.1) == rational("0.1")
    (mpq(1,10), mpq(1,2), False)
    """
    if type(value) in (int, mpz, mpq):
        return value
    if type(value) is float and _LEAST_NORMAL <= abs(value) < math.inf:
        return mpq(value)
    if isinstance(value, float | np.float32) and not value and flushing():
        return from_bits(value)
    if isinstance(value, str):
        return _from_text(value)
    if isinstance(value, Decimal) and abs(value.adjusted()) > DefaultContext.Emax:
        raise ValueError(f"{_shown(value)} has an exponent past the limit of its default context")
    if isinstance(value, float | np.floating | mpfr | Decimal):
        try:
            return mpq(*value.as_integer_ratio())
        except (OverflowError, ValueError):
            raise ValueError(f"{value} is not finite") from None
    if isinstance(value, numbers.Rational) and not isinstance(value, bool | np.timedelta64):
        return mpq(int(value.numerator), int(value.denominator))
    raise TypeError(f"{_shown(value)} is not a rational number (it is {type(value).__name__})")


def gather(*points: Pair) -> list[Point]:
    """Pairs of numbers, exactly, in the form that `predicates.indexed` asks about."""
    return [(rational(x), rational(y)) for x, y in points]


def _from_text(text: str) -> Rational:
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if len(text) > MAX_DIGITS:
        raise ValueError(f"{_shown(text)} is longer than the limit of {MAX_DIGITS:,} digits")
    if match := _DECIMAL.fullmatch(text):
        sign, whole, decimals, exponent = match.groups("")
        power = mpz(exponent or 0)
        if abs(power) > MAX_EXPONENT:
            raise ValueError(f"{_shown(text)} has an exponent past the limit of {MAX_EXPONENT:,}")
        digits, power = mpz(sign + whole + decimals), power - len(decimals)
        return digits * 10**power if power >= 0 else mpq(digits, 10**-power)
    if match := _FRACTION.fullmatch(text):
        if mpz(match[2]) == 0:
            raise ValueError(f"{_shown(text)} divides by zero")
        return mpq(mpz(match[1]), mpz(match[2]))
    cause = "finite" if _NOT_FINITE.fullmatch(text) else "a number"
    raise ValueError(f"{_shown(text)} is not {cause}")


def _shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 44 else text[:40] + "..."
