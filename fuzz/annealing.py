"""Searches small integer sets for high degree and high detour, which chance almost never gives."""

import math
from collections.abc import Callable, Iterator
from random import Random

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner import Spanner, stretch_bound
from robustspanner.checking.stretching import DELAUNAY_STRONG_STRETCH
from robustspanner.construction.state import GREEDY, WEDGE
from robustspanner.construction.steps import construct
from robustspanner.testing.families import PointList
from robustspanner.triangulation.insertion import triangulate

_REACH = 40  # coordinates stay within this of the origin


def crowding(points: PointList) -> float:
    """The most crowded site of the untrimmed graph, with wedge edges scored above greedy ones."""
    sites = Coordinates(np.array(points, np.float64))
    _, mesh, _, marks = construct(sites, triangulate(sites), trim=False)
    edges = np.flatnonzero(marks & (GREEDY | WEDGE))
    weights = np.where(marks[edges] & (GREEDY | WEDGE) == WEDGE, 2, 1)
    return float(np.bincount(mesh.corner[edges], weights, minlength=1).max())


def worst_detour(points: PointList) -> float:
    return (
        stretch_bound(points, Spanner(points).edges, strong=True).factor / DELAUNAY_STRONG_STRETCH
    )


def climb(
    random: Random, score: Callable[[PointList], float], temperature: float, steps: int
) -> Iterator[PointList]:
    """From a random start, move one point at a time. Yields each set that is a new record."""
    count = random.randint(10, 30)
    cells = random.sample(range(_REACH * _REACH), count)
    points: PointList = [
        (x - _REACH // 2, y - _REACH // 2) for x, y in (divmod(c, _REACH) for c in cells)
    ]
    current = best = -math.inf
    for step in range(steps):
        moved = _moved(random, points)
        value = score(moved)
        if value >= current + temperature * (1 - step / steps) * math.log(1 - random.random()):
            points, current = moved, value
            if value > best:
                best = value
                yield points


def _moved(random: Random, points: PointList) -> PointList:
    while True:
        k, reach = random.randrange(len(points)), random.choice([1, 2, 4, 12])
        x, y = points[k] if random.random() < 0.7 else random.choice(points)
        place = x + random.randint(-reach, reach), y + random.randint(-reach, reach)
        if max(map(abs, place)) <= _REACH and place not in points:
            return [*points[:k], place, *points[k + 1 :]]
