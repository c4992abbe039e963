"""Seeded walls for a set of points: along its lines, around it, and across it."""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations, pairwise
from random import Random
from typing import TypeAlias

from predicates import orientation
from robustspanner.testing.families import PointList

Pairs: TypeAlias = list[tuple[int, int]]  # of rows


def _scattered(random: Random, points: PointList) -> Pairs:
    rows = range(len(points))
    return [(random.choice(rows), random.choice(rows)) for _ in range(random.choice([1, 3, 12]))]


def _spokes(random: Random, points: PointList) -> Pairs:
    hub, *ends = random.sample(range(len(points)), random.randint(1, min(len(points), 7)))
    return [(hub, end) for end in ends]


def _along_lines(random: Random, points: PointList) -> Pairs:
    """Through other sites, and over one another."""
    walls: Pairs = []
    for a, b in _scattered(random, points):
        line = [k for k, p in enumerate(points) if orientation(points[a], points[b], p) == 0]
        pairs = list(combinations(line, 2)) if points[a] != points[b] else []
        walls += random.sample(pairs, min(len(pairs), 2))
    return walls


def _ring(random: Random, points: PointList) -> Pairs:
    """Out below a line and back above it: a simple polygon, unless the sites are on that line."""
    rows = random.sample(range(len(points)), random.choice([len(points), len(points) // 2 + 1]))
    rows.sort(key=lambda row: tuple(map(Fraction, points[row])))
    side = {row: orientation(points[rows[0]], points[rows[-1]], points[row]) for row in rows}
    way = -1 if min(side.values()) < 0 else 1
    back = [row for row in reversed(rows) if side[row] == way]
    return list(pairwise([*(row for row in rows if side[row] != way), *back, rows[0]]))


_PATTERNS: list[Callable[[Random, PointList], Pairs]] = [_scattered, _spokes, _along_lines, _ring]


def draw_walls(random: Random, points: PointList) -> Pairs:
    """They may cross, overlap, repeat, or have both ends at one place."""
    patterns = random.sample(_PATTERNS, random.choice([1, 1, 2])) if points else []
    walls = [wall for pattern in patterns for wall in pattern(random, points)]
    return [random.choice([wall, wall[::-1]]) for wall in random.sample(walls, len(walls))]


def uncrossed(points: PointList, walls: Pairs) -> Pairs:
    """Without each wall that crosses an earlier one, unless at a site."""
    kept: Pairs = []
    for wall in walls:
        if not any(_cross(points, wall, other) for other in kept):
            kept.append(wall)
    return kept


def as_ends(points: PointList, walls: Pairs) -> PointList:
    """One list, which the fuzzer can shrink: each point twice, then the ends of each wall."""
    return [points[row] for pair in [*((k, k) for k in range(len(points))), *walls] for row in pair]


def from_ends(ends: PointList) -> tuple[PointList, Pairs]:
    """The reverse, but that no point or wall is repeated, and no wall is a point."""
    row = {point: k for k, point in enumerate(dict.fromkeys(ends))}
    walls = [(row[p], row[q]) for p, q in zip(ends[::2], ends[1::2], strict=True) if p != q]
    return list(row), list({frozenset(wall): wall for wall in walls}.values())


def _cross(points: PointList, wall: tuple[int, int], other: tuple[int, int]) -> bool:
    a, b, c, d = (points[row] for row in wall + other)
    return (
        orientation(a, b, c) * orientation(a, b, d) < 0
        and orientation(c, d, a) * orientation(c, d, b) < 0
        and not any(orientation(a, b, p) == 0 == orientation(c, d, p) for p in points)
    )
