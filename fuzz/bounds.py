"""Anneal against the degree and the stretch of the spanners that come from the half-Θ₆ graph.

Doubles only steer the search. `verify` judges every record, and exit status 1 means that it found
a broken guarantee. That set is shrunk and saved.
"""

import argparse
import math
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from random import Random
from typing import TypeAlias

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner import Check, plane_graph, stretch, verify
from robustspanner.files import Options, Places, encoded, read_points
from robustspanner.other_graphs import GRAPHS
from robustspanner.runtime import Indices
from robustspanner.runtime.execution import forced
from robustspanner.testing.families import PointList
from robustspanner.testing.shrinking import fewer, plainer_points, shrink

Score: TypeAlias = Callable[[PointList], float]

NAMES = [name for name, kind in GRAPHS.items() if not kind.in_mesh]

# The worst sets lie a hair's breadth from a lattice of equilateral triangles. 1351/780 is √3,
# to a relative 10⁻⁶.
_HALF_SIDE, _HEIGHT = 780, 1351
_REACH = 20_000  # coordinates stay within this of the origin


def _edges(name: str, points: PointList) -> Indices:
    return GRAPHS[name].edges(Coordinates(np.array(points, np.float64)))


def crowding(name: str, points: PointList) -> float:
    """The highest degree, with credit for shortcuts there: the rare steps that could raise it."""
    edges = _edges(name, points)
    is_arc = np.zeros((len(points),) * 2, np.bool_)
    is_arc[tuple(_edges("half-theta6", points).T)] = True
    weights = np.where((is_arc | is_arc.T)[tuple(edges.T)], 1, 1.25)
    return float(np.bincount(edges.ravel(), weights.repeat(2)).max())


def log_stretch(name: str, points: PointList) -> float:
    """By Floyd and Warshall's algorithm, which on so few points is quicker than `stretch`."""
    places, (p, q) = np.array(points, np.float64) @ (1, 1j), _edges(name, points).T
    straight = np.abs(places[:, None] - places)
    path = np.where(straight, math.inf, 0)
    path[p, q] = path[q, p] = straight[p, q]
    for via in range(len(points)):
        np.minimum(path, path[via, :, None] + path[via], out=path)
    return math.log((path[straight > 0] / straight[straight > 0]).max())


def climb(
    random: Random, points: PointList, score: Score, temperature: float, steps: int
) -> Iterator[PointList]:
    """Move one point at a time. Yields the start, and each set that is a new record."""
    current = best = score(points)
    yield points
    for step in range(steps):
        k = random.randrange(len(points))
        near = points[k] if random.random() < 0.6 else random.choice(points)
        moved = [*points[:k], _new_place(random, points, near), *points[k + 1 :]]
        value = score(moved)
        if value >= current + temperature * (1 - step / steps) * math.log(1 - random.random()):
            points, current = moved, value
            if value > best:
                best = value
                yield points


def _scattered(random: Random) -> PointList:
    points: PointList = [(0, 0)]
    for _ in range(random.randint(6, 22)):
        points.append(_new_place(random, points, random.choice(points)))
    return points


def _new_place(random: Random, taken: PointList, near: Sequence[int]) -> tuple[int, int]:
    """A step of the lattice away or none, and then a nudge of any scale."""
    while True:
        a, b = (random.randint(-1, 1), random.randint(-1, 1)) if random.random() < 0.4 else (0, 0)
        reach = 2 ** random.choice([0, 1, 2, random.randint(3, 11), random.randint(8, 11)])
        x = near[0] + (2 * a + b) * _HALF_SIDE + random.randint(-reach, reach)
        y = near[1] + b * _HEIGHT + random.randint(-reach, reach)
        if max(abs(x), abs(y)) <= _REACH and (x, y) not in taken:
            return x, y


def failures(name: str, points: PointList) -> dict[str, Check]:
    report = verify(points, plane_graph(points, name).edges, graph=name)
    return {check.name: check for check in report.failures}


def search(name: str, start: PointList | None, options: argparse.Namespace) -> bool:
    """Print the worst that was found, and say whether every guarantee held."""
    random = Random(options.seed)
    aims = [(log_stretch, 0.001 if start else 0.05)]  # heat would melt a good start
    if GRAPHS[name].degree is not None:
        aims.append((crowding, 0.15))
    degree, factor, worst = 0, 0.0, []
    for score, temperature in aims * options.climbs:
        first = start or _scattered(random)
        for points in climb(random, first, partial(score, name), temperature, options.steps):
            if broken := failures(name, points):
                _report(name, next(iter(broken)), points, options.out)
                return False
            graph = plane_graph(points, name)
            degree = max(degree, int(graph.degrees.max()))
            if (found := stretch(points, graph.edges).factor) > factor:
                factor, worst = found, points
    path = _save(worst, options.out / f"{name}-worst-{options.seed}.csv")
    count = len(aims) * options.climbs * options.steps
    print(f"{name}: {count:,} sets, degree {degree}, stretch {factor:.5f} in {path}", flush=True)
    return True


def _report(name: str, check: str, points: PointList, folder: Path) -> None:
    points = shrink(points, lambda simpler: check in failures(name, simpler), fewer, plainer_points)
    path = _save(points, folder / f"{name}-breaks-{check}.csv")
    print(f"{name}: FAILED: {failures(name, points)[check]}, in {path}", flush=True)


def _save(points: PointList, path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"".join(encoded(".csv", Places.generated(points))))
    return path


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m fuzz.bounds", description=__doc__)
    add = parser.add_argument
    add("--graph", choices=NAMES, help="default: each in turn")
    add("--seed", type=int, default=0)
    add("--climbs", type=int, default=4, help="against each bound; default: 4")
    add("--steps", type=int, default=10_000, help="in a climb; default: 10,000")
    add("--start", metavar="POINTS", help="a file of small integer points; default: random sets")
    add("--out", type=Path, default=Path("findings"), help="for the sets; default: findings/")
    options = parser.parse_args(argv)
    if min(options.climbs, options.steps) < 1:
        parser.error("--climbs and --steps must be at least 1")
    start = None
    if options.start:
        given = read_points(options.start, Options()).points.exact
        start = list(dict.fromkeys((int(x), int(y)) for x, y in given))
        if start != given or len(start) < 3 or np.abs(start).max() > _REACH:
            parser.error(f"--start needs 3 or more distinct integer points within ±{_REACH:,}")
    names = [options.graph] if options.graph else NAMES
    with forced(compiled=True):
        held = [search(name, start, options) for name in names]
    return int(not all(held))


if __name__ == "__main__":
    sys.exit(main())
