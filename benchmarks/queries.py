"""Queries on the triangulation, and edits of the spanner."""

import statistics
import time
import tracemalloc
from argparse import Namespace
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np
import scipy.spatial
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import KDTree

from benchmarks.inputs import uniform
from benchmarks.timing import Job, against, duration, medians, paired, ratios, row, spanner_job
from robustspanner import Delaunay, DynamicSpanner, Spanner

_EDITS = 2000


def _wheel(count: int) -> Any:
    """Its last row is the hub."""
    angles = np.arange(count) * (2 * np.pi / count)
    return np.vstack([np.column_stack([np.cos(angles), np.sin(angles)]), [(0, 0)]])


def queries(options: Namespace) -> None:
    ratios("Queries")
    count, compare = options.size, partial(paired, repeats=options.repeats)
    points, asked = uniform(count), np.random.default_rng(1).random((count, 2))
    build = "`Delaunay`", Job(lambda: Delaunay(points).simplices, lambda found: len(found) > count)
    tree, nearest = KDTree(points), _query_job(points, asked, "nearest")
    compare(
        "`nearest`",
        nearest,
        ("`KDTree.query`", Job(lambda: tree.query(asked)[1], nearest.check)),
        1,
    )
    steps = np.arange(count)
    inputs = {
        "uniform": (points, asked),
        "far outside": (points, (asked - 0.5) * 1e6),
        "two lines": (np.column_stack([steps // 2, steps % 2 * 1000]), asked * (count / 2, 1000)),
        "circle with a hub": (_wheel(count), 2 * asked - 1),
    }
    for name, given in inputs.items():
        for method in ("find_simplex", "nearest"):
            target = 2 * (name == "uniform")
            compare(f"`{method}`, {name}", _query_job(*given, method), build, target)
    for size in (count // 50, count):
        wheel, few = _wheel(size), asked[:size]
        job, base = (
            _query_job(wheel, wheel / 2, "nearest"),
            _query_job(points[:size], few, "nearest"),
        )
        compare(f"`nearest`, {size:,} half way from a hub", job, ("uniform", base), 10)
    built = Delaunay(points)
    shared = Job(lambda: built.nearest(asked, workers=2), nearest.check)
    compare("`nearest`, 2 workers", shared, ("one", nearest), 0)
    _lone_queries(points[: count // 10], asked[:1000].tolist(), options.repeats)
    _other_types(built, asked, options.repeats)
    linear = Job(
        lambda: built.interpolate(points[:, 0], asked),
        lambda found: np.nanmax(abs(found - asked[:, 0])) < 1e-15,
    )
    compare("`interpolate`", linear, build, 0)
    _peak("`interpolate`'s peak memory", built, points[:, 0], asked)
    wide = np.broadcast_to(points[:, :1], (count, 365))
    _peak("the same, 365 columns and a twentieth as many", built, wide, asked[::20])


def _lone_queries(points: Any, asked: list[Any], repeats: int) -> None:
    built, qhull, tree = Delaunay(points), scipy.spatial.Delaunay(points), KDTree(points)
    linear, values = LinearNDInterpolator(qhull, points[:, 0]), points[:, 0]

    def job(ask: Callable[[Any], Any], expected: Any) -> Job:
        is_right = partial(np.allclose, b=expected, equal_nan=True)
        return Job(
            lambda: [ask(q) for q in asked], lambda found: is_right(np.ravel(found)), len(asked)
        )

    calls: dict[str, tuple[Callable[[Any], Any], Callable[[Any], Any]]] = {
        "find_simplex": (built.find_simplex, qhull.find_simplex),
        "nearest": (built.nearest, lambda q: tree.query(q)[1]),
        "interpolate": (partial(built.interpolate, values), linear),
    }
    for name, (ours, theirs) in calls.items():
        work = f"`{name}`, one a call among {len(points):,}"
        paired(work, job(ours, ours(asked)), ("SciPy", job(theirs, theirs(asked))), 3, repeats)


def _other_types(built: Delaunay, asked: Any, repeats: int) -> None:
    """Decimal queries among doubles. Their time should follow their number."""
    for count in (len(asked) // share for share in (2500, 250, 125, 80, 25)):
        text = [(f"{x:.6f}", f"{y:.6f}") for x, y in asked[:count].tolist()]
        doubles = np.array(text, float)
        is_right = partial(np.array_equal, built.nearest(doubles))
        job, base = (Job(partial(built.nearest, given), is_right) for given in (text, doubles))
        paired(f"{count:,} decimal queries", job, ("as many doubles", base), 0, repeats)


def _peak(name: str, built: Delaunay, values: Any, asked: Any) -> None:
    tracemalloc.start()
    size = built.interpolate(values, asked).nbytes
    ratio = tracemalloc.get_traced_memory()[1] / size
    tracemalloc.stop()
    row(name, "", f"{ratio:.3g} × its result", against(ratio, 1.5))


def _query_job(points: Any, asked: Any, method: str) -> Job:
    """A sample of the queries, asked apart from the rest, must get the same answers."""
    ask = getattr(Delaunay(points), method)
    sample = ask(asked[::997])
    return Job(lambda: ask(asked), lambda found: np.array_equal(found[::997], sample))


def edits(options: Namespace) -> None:
    ratios("Edits")
    new = np.random.default_rng(1).random((_EDITS, 2)).tolist()
    for count in (10_000, options.size):
        points = uniform(count)
        rebuild = medians({"": spanner_job(points)}, options.repeats)[""]
        live, gone = DynamicSpanner(points), range(0, count, count // _EDITS)
        for name, edit, given in (("insert", live.insert, new), ("remove", live.remove, gone)):
            seconds = statistics.mean(_each(edit, given)[1:])
            target = against(8000 * seconds / rebuild, 1) if count == options.size else ""
            measure = f"1/{rebuild / seconds:,.0f} of a build"
            row(f"`{name}` among {count:,}", duration(seconds), measure, target)
        _check(live)
    count = options.size // 10
    steps = np.arange(count)  # two rails that part, so that each rung blocks the next
    chain = np.column_stack([5 * steps, (-1) ** steps * (100 + steps)])
    for name, points, which in (("a hub", _wheel(count), count), ("a chain's first", chain, 0)):
        live, rebuild = DynamicSpanner(points), medians({"": spanner_job(points)}, 1)[""]
        for verb, given in (("remove", which), ("insert", points[which])):
            (taken,) = _each(getattr(live, verb), [given])
            measure = (
                f"{taken / rebuild:.2g} × a build; {sum(map(len, live.changes)):,} edges change"
            )
            row(
                f"`{verb}` {name}, among {count:,}",
                duration(taken),
                measure,
                against(taken / rebuild, 2),
            )
        _check(live)
    _from_empty(options.size // 50, options.repeats)


def _from_empty(count: int, repeats: int) -> None:
    def grown(points: list[Any]) -> DynamicSpanner:
        live = DynamicSpanner()
        for point in points:
            live.insert(point)
        return live

    def jobs(points: list[Any]) -> tuple[Job, Job]:
        is_right = partial(np.array_equal, Spanner(points).edges)
        live = grown(points)
        return Job(lambda: grown(points).edges, is_right, count), Job(
            lambda: live.freeze().edges, is_right
        )

    whole = np.random.default_rng(0).integers(10**6, size=(count, 2)).tolist()
    plain = jobs(whole)
    for name, points in (
        ("decimals", [(Decimal(x) / 1000, Decimal(y) / 1000) for x, y in whole]),
        ("integers near 10³⁰", [(10**30 + x, 10**30 + y) for x, y in whole]),
    ):
        works = f"`insert`, from none to {count:,} {name}", "then `freeze`"
        for work, job, base, target in zip(works, jobs(points), plain, (3, 5), strict=True):
            paired(work, job, ("small integers", base), target, min(repeats, 2))


def _each(edit: Callable[[Any], Any], arguments: Iterable[Any]) -> list[float]:
    times = [time.perf_counter()]
    for argument in arguments:
        edit(argument)
        times.append(time.perf_counter())
    return list(np.diff(times))


def _check(live: DynamicSpanner) -> None:
    fresh = live.freeze()
    if not np.array_equal(live.rows[fresh.edges], live.edges):
        raise SystemExit("the edits that were timed are wrong")
