"""Inputs for predicates: exactly degenerate, or a few ulps off, at many scales."""

import math
from collections.abc import Callable
from random import Random
from typing import TypeAlias

from robustspanner.testing.draws import moderated
from robustspanner.testing.families import PointList, times

Shape: TypeAlias = Callable[[Random], PointList]


def _whole(random: Random, bits: int) -> tuple[int, int]:
    return random.randint(-(2**bits), 2**bits), random.randint(-(2**bits), 2**bits)


def _lattice_line(random: Random) -> PointList:
    """The coordinates fit in doubles, and their products need not."""
    bits = random.randint(1, 25)
    (x, y), (dx, dy) = _whole(random, random.randint(0, 51)), _whole(random, bits)
    return [(x + t * dx, y + t * dy) for t in (0, *_whole(random, bits))]


def _ray(random: Random) -> PointList:
    """On a line through the origin, at sizes so different that the differences are rounded."""
    dx, dy = _whole(random, random.randint(1, 12))
    steps = [random.getrandbits(40) * 2.0 ** random.randint(-60, 0) for _ in range(3)]
    return [(t * dx, t * dy) for t in steps]


def _decimal_line(random: Random) -> PointList:
    """On a line as decimals, and so nearly on it as doubles."""
    unit = 10 ** random.randint(1, 4)
    (x, y), (dx, dy) = _whole(random, random.randint(0, 33)), _whole(random, 5)
    return [((x + t * dx) / unit, (y + t * dy) / unit) for t in random.sample(range(-20, 21), 3)]


def _lattice_circle(random: Random) -> PointList:
    """Conjugating a factor of a Gaussian integer keeps its length."""
    bits = random.randint(1, 24)
    (x, y), u, (p, q) = _whole(random, random.randint(0, 51)), *(_whole(random, bits) for _ in "uv")
    turns = [(p, q), (p, -q), (q, p), (q, -p), (-p, q), (-p, -q), (-q, p), (-q, -p)]
    return [(x + dx, y + dy) for dx, dy in (times(u, v) for v in random.sample(turns, 4))]


def _rectangle(random: Random) -> PointList:
    """Exactly on a circle, whatever the doubles."""
    sizes = (10.0 ** random.randint(-3, 7) for _ in range(4))
    left, right, low, high = (random.uniform(-size, size) for size in sizes)
    return [(left, low), (right, low), (right, high), (left, high)]


def _rounded_circle(random: Random) -> PointList:
    (x, y), arc = _whole(random, random.randint(0, 23)), random.choice([math.tau, 0.01])
    angles = [random.uniform(0, arc) for _ in range(4)]
    return [(x + math.cos(angle), y + math.sin(angle)) for angle in angles]


LINES: tuple[Shape, ...] = _lattice_line, _ray, _decimal_line
CIRCLES: tuple[Shape, ...] = _lattice_circle, _rectangle, _rounded_circle


def question(random: Random, shapes: tuple[Shape, ...], extreme: bool) -> PointList:
    points = random.choice(shapes)(random)
    random.shuffle(points)
    power = random.choice([0, random.randint(-1100, 960) if extreme else random.randint(-100, 100)])
    values = [math.ldexp(value, power) for point in points for value in point]
    for k in random.sample(range(len(values)), random.choice([0, 0, 1, 2])):
        values[k] = nudged(values[k], random.choice([-3, -2, -1, 1, 2, 3]))
    points = list(zip(values[::2], values[1::2], strict=True))
    return points if extreme else moderated(points)


def nudged(value: float, ulps: int) -> float:
    for _ in range(abs(ulps)):
        value = math.nextafter(value, math.copysign(math.inf, ulps))
    return value
