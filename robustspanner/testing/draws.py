"""Endless, seeded streams of small sets from the families."""

import itertools
import math
from collections.abc import Iterator
from random import Random

from robustspanner.testing.families import DEGENERATE, RANDOM, PointList, generate

# Between 2⁻¹⁸⁰ and 2¹⁸⁰, no term of an in-circle determinant overflows or loses bits to underflow.
_MODERATE = 180


def exact_sets(random: Random) -> Iterator[tuple[str, PointList]]:
    """Each family in turn, with its name."""
    for family in itertools.cycle([*DEGENERATE, *RANDOM]):
        count = random.randint(0, 12) if random.random() < 0.5 else random.randint(10, 28)
        yield family, [(x, y) for x, y in generate(family, count, random.getrandbits(48))]


def double_sets(random: Random, extreme: bool) -> Iterator[PointList]:
    """The same, rounded to doubles. One in four is laid out as a survey is, far from the origin."""
    for _, points in exact_sets(random):
        reach = max((abs(value) for point in points for value in point), default=0)
        if reach >= 2**1000:
            continue
        doubles = [(float(x), float(y)) for x, y in points]
        if reach < 10_000 and random.random() < 0.25:
            step, places = random.choice([(1, 3), (0.1, 3), (0.01, 3), (0.001, 6)])
            east, north = random.randrange(200_000, 800_000), random.randrange(10**6, 9 * 10**6)
            doubles = [
                (round(east + x * step, places), round(north + y * step, places))
                for x, y in doubles
            ]
        yield doubles if extreme else moderated(doubles)


def moderated(points: PointList) -> PointList:
    return [(_folded(x), _folded(y)) for x, y in points]


def _folded(value: float) -> float:
    fraction, exponent = math.frexp(value)
    return math.ldexp(fraction, int(math.fmod(exponent, _MODERATE)))
