"""The same values in other number types, at the widths where the arithmetic changes."""

from decimal import Decimal
from fractions import Fraction
from random import Random
from typing import Any

import gmpy2
import numpy as np

from predicates.rationals import rational
from robustspanner.testing.families import PointList, generate

WIDTHS = [bits + step for bits in (53, 60, 63, 105, 120) for step in (-2, -1, 0, 1, 2)]


def spellings(number: Any) -> list[Any]:
    """The number in each type that holds it exactly."""
    exact = rational(number)
    value = Fraction(int(exact.numerator), int(exact.denominator))
    found: list[Any] = [value, gmpy2.mpq(value), str(value)]
    if value.denominator == 1:
        whole = value.numerator
        found += [whole, gmpy2.mpz(whole)]
        kinds = np.int8, np.int64, np.uint64
        found += [
            kind(whole) for kind in kinds if np.iinfo(kind).min <= whole <= np.iinfo(kind).max
        ]
    places = value.denominator.bit_length() - 1
    if 10**places % value.denominator == 0:
        found += [text := f"{value * 10**places}e-{places}", Decimal(text)]
    if abs(value) < 2**1023 and float(value) == value:
        found += [float(value), np.float64(float(value)), gmpy2.mpfr(float(value))]
    return found


def retyped(points: PointList, random: Random) -> PointList:
    """Each value in a type of its own, or most of them in one."""
    usual = random.choice([None, int, float, Decimal, str, np.int64])

    def pick(number: Any) -> Any:
        found = spellings(number)
        return random.choice([value for value in found if type(value) is usual] or found)

    return [(pick(x), pick(y)) for x, y in points]


def of_width(bits: int, random: Random) -> PointList:
    """A degenerate set that needs about this many bits: by its scale, its offset or one outlier."""
    name = random.choice(["grid", "lattice-circle", "collinear", "cone-rays", "duplicates"])
    points = list(generate(name, random.randint(3, 10), random.getrandbits(32)))
    top = random.choice([1, -1]) * (2**bits + random.randint(-2, 2))
    way = random.choice(["scale", "offset", "outlier"])
    if way == "scale":
        scale = top // max(1, *(abs(value) for point in points for value in point))
        points = [(x * scale + (random.random() < 0.1), y * scale) for x, y in points]
    elif way == "offset":
        points = [(x + top, y) for x, y in points]
    else:
        points.insert(random.randrange(len(points)), random.choice([(top, 3), (top, top)]))
    unit = Fraction(1, random.choice([1, 1, 1, 2, 3, 10**3, 2**bits]))
    return [(x * unit, y * unit) for x, y in points]
