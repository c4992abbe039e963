"""The constrained triangulation beside Triangle's, and the spanner in it."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial

import numpy as np
import triangle

from benchmarks.inputs import uniform
from benchmarks.timing import Job, paired, ratios
from robustspanner import Delaunay, Spanner, verify, verify_triangulation
from robustspanner.points import Rows
from robustspanner.runtime import Doubles


def _coastline(count: int) -> tuple[Doubles, Rows]:
    """A ring that is rough at every scale, and that cannot cross itself."""
    random, steps = np.random.default_rng(0), np.arange(count)
    waves = np.exp(2j * np.pi * random.random(count // 2)) / np.arange(1, count // 2 + 1) ** 1.5
    radius = np.exp(0.15 * count * np.fft.irfft(np.append(0, waves), count))
    place = radius * np.exp(2j * np.pi * steps / count)
    return np.column_stack([place.real, place.imag]), np.column_stack([steps, np.roll(steps, -1)])


def _side_to_side(count: int) -> tuple[Doubles, Rows]:
    left, right = np.sort(np.random.default_rng(1).random((2, 200)))
    ends = np.column_stack([np.zeros(200), left, np.ones(200), right]).reshape(-1, 2)
    return np.vstack([ends, uniform(count - 400)]), np.arange(400).reshape(-1, 2)


def _corridor(count: int) -> tuple[Doubles, Rows]:
    x = np.linspace(-1, 1, count // 2 - 1)
    rows = [np.column_stack([x, side * (0.1 + 0.05 * x * x)]) for side in (1, -1)]
    return np.vstack([[(-2, 0), (2, 0)], *rows]), np.array([(0, 1)])


def walls(options: Namespace) -> None:
    ratios("Walls")
    count, compare = options.size // 5, partial(paired, repeats=options.repeats)
    for name, make, target in (
        ("a coastline as one ring", _coastline, 0.5),
        ("200 walls from side to side", _side_to_side, 0.5),
        ("one wall down a corridor", _corridor, 1.5),
    ):
        ours, spanner = _our_jobs(make, count)
        compare(f"`Delaunay`, {name}", ours, ("Triangle", _triangle_job(make, count)), target)
        compare("its `Spanner`", spanner, ("that", ours), 2.5)
        compare("`Delaunay`, ten times as many", _our_jobs(make, 10 * count)[0], ("that", ours), 15)


def _our_jobs(make: Callable[[int], tuple[Doubles, Rows]], count: int) -> tuple[Job, Job]:
    points, pairs = make(count)
    simplices, edges = Delaunay(points, walls=pairs).simplices, Spanner(points, walls=pairs).edges
    if not (
        verify_triangulation(points, simplices, walls=pairs) and verify(points, edges, walls=pairs)
    ):
        raise SystemExit("a result among walls is wrong")
    return (
        Job(lambda: Delaunay(points, walls=pairs).simplices, partial(np.array_equal, simplices)),
        Job(lambda: Spanner(points, walls=pairs).edges, partial(np.array_equal, edges)),
    )


def _triangle_job(make: Callable[[int], tuple[Doubles, Rows]], count: int) -> Job:
    points, pairs = make(count)
    given, expected = {"vertices": points, "segments": pairs}, Delaunay(points, walls=pairs)
    return Job(
        lambda: triangle.triangulate(given, "pc")["triangles"],
        lambda found: len(found) == len(expected.simplices),
    )
