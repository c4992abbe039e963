"""Seeded point sets: the usual random distributions, and families built to be degenerate."""

import math
from collections.abc import Callable
from fractions import Fraction
from random import Random
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator

from robustspanner.runtime import Doubles

PointList: TypeAlias = list[tuple[Any, Any]]  # integers, fractions or doubles, by the family
Family: TypeAlias = Callable[[Random, int], PointList]

_COMPASS = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)]


def times(u: tuple[int, int], v: tuple[int, int]) -> tuple[int, int]:
    """The product as Gaussian integers: it turns and scales without leaving the lattice."""
    return u[0] * v[0] - u[1] * v[1], u[0] * v[1] + u[1] * v[0]


def _direction(random: Random) -> tuple[int, int]:
    return times(random.choice(_COMPASS), (random.randint(1, 4), random.randint(0, 2)))


def circle_points(count: int) -> PointList:
    """At least `count` lattice points of one circle: each prime a² + b² doubles them."""
    points, prime = _COMPASS[::2], 1
    while len(points) < count:
        prime += 4
        if all(prime % divisor for divisor in range(3, prime)):
            a = next(a for a in range(1, prime) if math.sqrt(prime - a * a).is_integer())
            b = math.isqrt(prime - a * a)
            points = [times(point, (a, sign * b)) for point in points for sign in (1, -1)]
    return points


def _collinear(random: Random, count: int) -> PointList:
    """One line, at times with a point or two beside it, or a second line."""
    turn, strays = _direction(random), random.choice([0, 0, 1, 2, count // 2])
    steps = random.sample(range(-count, count + 1), count)
    offset = random.randint(1, 5)
    return [times(turn, (step, offset * (k < strays))) for k, step in enumerate(steps)]


def _lattice_circle(random: Random, count: int) -> PointList:
    return random.sample(circle_points(count * random.choice([1, 1, 4])), count)


def _rings(random: Random, count: int) -> PointList:
    """A hub inside concentric lattice circles."""
    sizes = random.sample(range(4, 12), random.randint(1, 3))
    circle = circle_points(count // len(sizes) + 1)
    rings = [(x * size, y * size) for size in sizes for x, y in circle]
    return [(0, 0), *random.sample(rings, count)][:count]


def _grid(random: Random, count: int) -> PointList:
    """A square grid, whole or with holes."""
    side = math.isqrt(max(count - 1, 0)) + random.choice([1, 1, 2, 3])
    return [divmod(cell, side) for cell in random.sample(range(side * side), count)]


def _sheared_grid(random: Random, count: int) -> PointList:
    width, height, shear = random.randint(1, 6), random.randint(1, 9), random.randint(-4, 4)
    turn = _direction(random)
    return [times(turn, (width * x + shear * y, height * y)) for x, y in _grid(random, count)]


def _cone_rays(random: Random, count: int) -> PointList:
    """A hub whose neighbours lie exactly on its cone boundaries, or one step off them."""
    turn, points = _direction(random), [(0, 0), (random.randint(1, 6), 0)]
    while len(points) < count:
        reach = random.randint(7, 8 + count)
        points.append(times(random.choice(_COMPASS), (reach, random.choice([0, 0, 0, 1, -1]))))
    return [times(turn, point) for point in points[:count]]


def _right_angles(random: Random, count: int) -> PointList:
    """Short chains that leave the ray from a hub at exactly a right angle, then go on."""
    points = [(0, 0)]
    while len(points) < count:
        turn, side = _direction(random), random.choice([1, -1])
        x, y = random.randint(8, 14 + count), 0
        for link in range(random.randint(2, 5)):
            points.append(times(turn, (x, y)))
            x, y = x + random.randint(0, 2) * bool(link), y + side * random.randint(1, 3)
    return points[:count]


def _equal_lengths(random: Random, count: int) -> PointList:
    """A tree grown by steps of one length in many directions."""
    steps, points = circle_points(random.choice([8, 16, 32])), [(0, 0)]
    while len(points) < count:
        (x, y), (dx, dy) = random.choice(points), random.choice(steps)
        points.append((x + dx, y + dy))
    return points[:count]


_LATTICE: dict[str, Family] = {
    "collinear": _collinear,
    "lattice-circle": _lattice_circle,
    "rings": _rings,
    "grid": _grid,
    "sheared-grid": _sheared_grid,
    "cone-rays": _cone_rays,
    "right-angles": _right_angles,
    "equal-lengths": _equal_lengths,
}


def _any_lattice(random: Random, count: int) -> PointList:
    return random.choice(list(_LATTICE.values()))(random, count)


def _one_ulp(random: Random, count: int) -> PointList:
    """A lattice family as doubles, with some coordinates moved to the next double."""
    step, shift = random.choice([1.0, 1.0, 0.1]), random.choice([0.0, 0.5, 1000.0])
    share = random.choice([0.05, 0.3, 1.0])

    def nudged(value: float) -> float:
        moved = math.nextafter(value, random.choice([-math.inf, math.inf]))
        return moved if random.random() < share else value

    base = _any_lattice(random, count)
    return [(nudged(x * step + shift), nudged(y * step + shift)) for x, y in base]


def _huge_offset(random: Random, count: int) -> PointList:
    dx, dy = (random.choice([2**31, 2**53, -(2**62), 10**30, 10**400]) for _ in range(2))
    scale = random.choice([1, 1, 2**40 + 1, 2**80 + 1])
    return [(x * scale + dx, y * scale + dy) for x, y in _any_lattice(random, count)]


def _mixed_magnitudes(random: Random, count: int) -> PointList:
    powers = random.sample([-1074, -1000, -540, -250, -60, 0, 30, 70, 250, 520, 950], 3)
    scaled = ((point, random.choice(powers)) for point in _any_lattice(random, count))
    return [(math.ldexp(x, power), math.ldexp(y, power)) for (x, y), power in scaled]


def _big_rationals(random: Random, count: int) -> PointList:
    """A lattice family inverted in a circle, which keeps its circles, or moved by a hair."""
    a, b = (
        Fraction(random.getrandbits(40), random.getrandbits(40) | 1) + Fraction(1, 7) for _ in "ab"
    )
    base = _any_lattice(random, count)
    if random.random() < 0.5:
        return [(x + Fraction(random.randint(-1, 1), 3**90), y * Fraction(1)) for x, y in base]
    moved = [(x - a, y - b) for x, y in base]
    return [(x / (x * x + y * y), y / (x * x + y * y)) for x, y in moved]


def _duplicates(random: Random, count: int) -> PointList:
    return random.choices(_any_lattice(random, count // 2 + 1), k=count)


DEGENERATE: dict[str, Family] = _LATTICE | {
    "one-ulp": _one_ulp,
    "huge-offset": _huge_offset,
    "mixed-magnitudes": _mixed_magnitudes,
    "big-rationals": _big_rationals,
    "duplicates": _duplicates,
}


def _disk(random: Generator, count: int) -> Doubles:
    return _circle(random, count) * np.sqrt(random.random((count, 1)))


def _circle(random: Generator, count: int) -> Doubles:
    angle = random.uniform(0, 2 * np.pi, count)
    return np.column_stack([np.cos(angle), np.sin(angle)])


def _clusters(random: Generator, count: int) -> Doubles:
    centres = random.random((math.isqrt(count) + 1, 2))
    chosen: Doubles = random.choice(centres, count)
    return chosen + random.normal(0, 0.01 / len(centres), (count, 2))


RANDOM: dict[str, Callable[[Generator, int], Doubles]] = {
    "uniform": lambda random, count: random.random((count, 2)),
    "gaussian": lambda random, count: random.normal(size=(count, 2)),
    "disk": _disk,
    "circle": _circle,
    "clusters": _clusters,
}


def generate(family: str, count: int, seed: int) -> Doubles | PointList:
    """`count` rows: an array of doubles for a distribution, or a list of exact pairs."""
    if family in RANDOM:
        return RANDOM[family](np.random.default_rng(seed), count)
    random = Random(f"{family} {seed}")
    points = DEGENERATE[family](random, count)
    random.shuffle(points)
    return points
