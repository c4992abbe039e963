"""Every public call on every hard input, at two sizes: which are slowest, and which grow fastest.

These are single runs, and their results are left to the tests. An input is read beforehand.
"""

import math
import pickle
import signal
import time
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

import numpy as np

from benchmarks.inputs import hard_inputs, uniform
from benchmarks.timing import against, duration, row, table
from predicates.coordinates import Coordinates
from robustspanner import (
    Delaunay,
    DynamicSpanner,
    Spanner,
    plane_graph,
    verify,
    verify_triangulation,
)
from robustspanner.other_graphs import GRAPHS
from robustspanner.points import PointsLike, as_coordinates
from robustspanner.testing.families import DEGENERATE, generate

Key: TypeAlias = tuple[str, str]  # a call, and an input

_GROWTH = 4  # from one size to the other
_SHOWN = 10
_NOTICEABLE = 0.05  # seconds
_TICK = 0.01


def _inputs(count: int) -> Iterator[tuple[str, PointsLike]]:
    yield "uniform", uniform(count)
    yield from ((name, points) for name, _, points in hard_inputs(count))
    yield from ((f"uniform × {scale}", uniform(count) * scale) for scale in (1e-300, 1e300))
    along = uniform(count)[:, 0]
    yield "rounded line", np.column_stack([along, 0.3 * along + 0.1])
    yield from ((f"family {name}", generate(name, count, 0)) for name in DEGENERATE)


def _calls(given: PointsLike) -> Iterator[tuple[str, Callable[[], object]]]:
    points = as_coordinates(given)
    spanner, mesh, live = Spanner(points), Delaunay(points), DynamicSpanner(points)
    first, *_, last = points.lexicographic_order().tolist()
    ends = mesh.points[mesh.edges[:: len(mesh.edges) // len(points) + 1]]
    asked, values = ends[:, 0] / 2 + ends[:, 1] / 2, np.arange(len(points))
    middles = (mesh.points[mesh.simplices[: len(points)]] / 3).sum(axis=1)
    outside, usual = 2 * asked - mesh.points[first], min(np.median(mesh.lengths), 1e308)
    yield "Spanner", lambda: Spanner(points)
    yield "Delaunay", lambda: Delaunay(points).simplices
    yield "Spanner with a wall", lambda: Spanner(points, walls=[(first, last)])
    for name in GRAPHS.keys() - {"degree7", "delaunay"}:
        yield name, partial(plane_graph, points, name)
    yield "verify", lambda: verify(points, spanner.edges)
    yield "verify_triangulation", lambda: verify_triangulation(points, mesh.simplices)
    yield "lengths", lambda: spanner.lengths
    yield "path", lambda: spanner.path(first, last)
    yield "within", lambda: mesh.within(usual).simplices
    yield "alpha_shape", lambda: mesh.alpha_shape(usual).outline
    yield "circumcenters", lambda: mesh.circumcenters
    yield "voronoi", lambda: mesh.voronoi().areas
    yield "find_simplex", lambda: mesh.find_simplex(asked)
    yield "nearest", lambda: mesh.nearest(asked)
    yield "find_simplex, inside", lambda: mesh.find_simplex(middles)
    yield "interpolate", lambda: mesh.interpolate(values, asked)
    yield "interpolate with reach", lambda: mesh.interpolate(values, outside, math.inf)
    yield "pickle", lambda: pickle.loads(pickle.dumps(spanner))
    yield "DynamicSpanner", lambda: DynamicSpanner(points).freeze()
    yield "200 edits", partial(_edit, live, points)


def _edit(live: DynamicSpanner, points: Coordinates) -> None:
    for k in range(100):
        live.remove(k)
        live.insert(points[k])


def _seconds(points: PointsLike, name: str) -> Iterator[tuple[Key, float]]:
    for work, call in _calls(points):
        start = time.perf_counter()
        call()
        yield (work, name), time.perf_counter() - start


def cliffs(options: Namespace) -> None:
    count, small, large = options.size // 50, dict[Key, float](), dict[Key, float]()
    with warnings.catch_warnings(action="ignore"):
        for (name, few), (_, many) in zip(_inputs(count // _GROWTH), _inputs(count), strict=True):
            small.update(_seconds(few, name))
            large.update(_seconds(many, name))
    slower = {key: taken / large[key[0], "uniform"] for key, taken in large.items()}
    growth = {key: taken / small[key] for key, taken in large.items() if taken > _NOTICEABLE}
    for title, measure in (("slowest", slower), ("fastest to grow", growth)):
        columns = "Call", "Input", "Time", "× uniform", f"× {count // _GROWTH:,} points"
        table(f"Cliffs at {count:,} points: the {title}", *columns)
        worst: dict[str, Key] = {}  # one for each call
        for key in sorted(measure, key=measure.__getitem__, reverse=True):
            worst.setdefault(key[0], key)
        for key in list(worst.values())[:_SHOWN]:
            row(*key, duration(large[key]), slower[key], large[key] / small[key])


def _longest_wait(call: Callable[[], object]) -> float:
    """Python runs a timer's handler at just the moments when it would notice Ctrl-C."""
    moments = [time.perf_counter()]
    usual = signal.signal(signal.SIGALRM, lambda *_: moments.append(time.perf_counter()))
    signal.setitimer(signal.ITIMER_REAL, _TICK, _TICK)
    try:
        call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, usual)
    return float(np.diff([*moments, time.perf_counter()]).max())


def interrupts(options: Namespace) -> None:
    table("The longest waits for Ctrl-C", "Input", "Call", "Time", "Target")
    hard = {"integer grid", "one line", "tight clusters", "17-digit decimals"}
    inputs = {name: points for name, _, points in hard_inputs(options.size) if name in hard}
    for name, points in ({"uniform": uniform(options.size)} | inputs).items():
        wait, work = max((_longest_wait(call), work) for work, call in _calls(points))
        row(name, work, duration(wait), against(wait, 1))
