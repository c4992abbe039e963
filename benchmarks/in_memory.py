"""The library, warm, beside SciPy and Triangle."""

import os
import statistics
import time
import tracemalloc
from argparse import Namespace
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
import scipy.spatial
import triangle

from benchmarks.inputs import fractions, hard_inputs, uniform
from benchmarks.timing import PEAK, Job, against, medians, python, row, spanner_job, table
from robustspanner import Delaunay, Spanner
from robustspanner.construction import (
    add_wedge_edges,
    find_cones,
    find_wedges,
    kept_keys,
    take_greedy_edges,
    trim_crowded_sites,
)
from robustspanner.drawing.canvas import BLUE, new_axes, save
from robustspanner.files.output.destination import open_output
from robustspanner.points.sites import find_sites
from robustspanner.protocol import simulate
from robustspanner.runtime import sorted_rows
from robustspanner.triangulation.insertion import triangulate


def _peak_bytes(count: int, statement: str) -> int:
    """The resident peak of a new process, interpreter and input included. Linux only."""
    setup = f"import numpy; points = numpy.random.default_rng(0).random(({count}, 2))"
    return 1024 * int(python("-c", f"{setup}; {statement}; {PEAK}").output)


def _fingerprint(triangles: Any) -> int:
    """The same for any order of triangles, and of their corners."""
    mixed = (triangles.astype(np.uint64) + 1) * np.uint64(0x9E3779B97F4A7C15) | np.uint64(1)
    return int(mixed.prod(axis=1).sum())


def _twice_at_once(run: Callable[[], Any]) -> list[Any]:
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(lambda _: run(), range(2)))


def peers(options: Namespace) -> None:
    points = uniform(options.size)
    expected = _fingerprint(triangle.delaunay(points))
    count = len(simplices := Delaunay(points).simplices)
    jobs = {
        "Triangle": Job(lambda: triangle.delaunay(points), lambda found: len(found) == count),
        # Qhull merges what it cannot tell apart, so it may differ in a few triangles.
        "SciPy": Job(
            lambda: scipy.spatial.Delaunay(points).simplices,
            lambda found: len(found) > 0.999 * count,
        ),
        "`Delaunay`": Job(
            lambda: Delaunay(points).simplices, lambda found: _fingerprint(found) == expected
        ),
        "`Delaunay`, 2 workers": Job(
            lambda: Delaunay(points, workers=2).simplices, partial(np.array_equal, simplices)
        ),
        "`Spanner`": spanner_job(points),
        "`Spanner`, 2 workers": spanner_job(points, workers=2),
    }
    one = jobs["`Spanner`"]
    both = Job(partial(_twice_at_once, one.run), lambda found: all(map(one.check, found)))
    statements = [
        "import triangle; triangle.delaunay(points)",
        "import scipy.spatial; scipy.spatial.Delaunay(points)",
        "import robustspanner; robustspanner.Delaunay(points).simplices",
        "import robustspanner; robustspanner.Delaunay(points, workers=2).simplices",
        "import robustspanner; robustspanner.Spanner(points)",
        "import robustspanner; robustspanner.Spanner(points, workers=2)",
    ]
    seconds = medians(jobs | {"both": both}, options.repeats)
    most = 2 * seconds["`Spanner`"] / seconds.pop("both")
    table("Uniform doubles", "Work", "Seconds", "× Triangle", "× SciPy", "Peak MB", "Target")
    for (name, taken), statement in zip(seconds.items(), statements, strict=True):
        target = against(taken / seconds["Triangle"], 0.5) if name.endswith("`") else ""
        if (alone := name.removesuffix(", 2 workers")) != name:
            gain = seconds[alone] / taken
            target = f"{gain:.2f} × as fast, ≥ 1.55: {'met' if gain >= 1.55 else '**missed**'}"
        ratio, peak = taken / seconds["Triangle"], _peak_bytes(options.size, statement)
        row(
            name,
            taken,
            ratio,
            taken / seconds["SciPy"],
            peak // 10**6,
            target,
        )
    print(f"\nTwo separate builds at once gain {most:.2f} ×, which is all that these cores give.")


def stages(options: Namespace) -> None:
    points = uniform(options.size)
    check, found = spanner_job(points).check, dict[str, list[tuple[float, int]]]()

    def stage(name: str, function: Callable[..., Any], *arguments: Any) -> Any:
        tracemalloc.reset_peak()
        start = time.perf_counter()
        result = function(*arguments)
        found.setdefault(name, []).append(
            (time.perf_counter() - start, tracemalloc.get_traced_memory()[1])
        )
        return result

    def build() -> Any:
        sites = stage("sites in curve order", lambda: find_sites(points))
        mesh = stage("triangulation", triangulate, sites.points)
        built = stage("cones", find_cones, sites.points, mesh)
        stage("greedy edges", take_greedy_edges, built, built.stars.cones != 0)
        last_steps = find_wedges, add_wedge_edges, trim_crowded_sites
        stage("wedges and trim", lambda given: [step(given) for step in last_steps], built)
        marks = built.marks
        del built
        keys = stage("listing", kept_keys, mesh, marks, sites.row)
        del mesh, marks
        return stage("edges as sorted rows", sorted_rows, keys)

    tracemalloc.start()
    medians({"stages": Job(build, check)}, options.repeats)
    tracemalloc.stop()
    table("Stages", "Stage", "Seconds", "Peak bytes a point")
    for name, runs in found.items():
        row(name, statistics.median(seconds for seconds, _ in runs), runs[-1][1] // options.size)


def degenerate(options: Namespace) -> None:
    base, ratios = spanner_job(uniform(options.size)), {}
    table("Hard inputs", "Input", "Seconds", "× uniform", "Target")
    for name, target, points in hard_inputs(options.size):
        seconds = medians({"uniform": base, name: spanner_job(points)}, options.repeats)
        ratio = seconds[name] / seconds["uniform"]
        ratios[name] = ratio
        row(name, seconds[name], ratio, against(ratio, target))
    if options.plot:
        ax = new_axes()
        ax.figure.figure.set_size_inches(7, 4.5)
        ax.barh(list(ratios), list(ratios.values()), 0.6, color=BLUE)
        ax.axvline(1, color="black", lw=0.8)
        ax.set(xlabel=f"time for {options.size:,} points, as a multiple of uniform doubles")
        ax.invert_yaxis()
        with open_output(options.plot) as stream:
            save(ax, stream, ".svg")


def scale(options: Namespace) -> None:
    table("Rationals and growth", "Work", "Seconds", "Measure", "Target")
    size, exact = options.size, fractions(options.size // 10)
    doubles = np.array(exact, float)
    qhull = Job(
        lambda: scipy.spatial.Delaunay(doubles), lambda found: len(found.simplices) > len(exact)
    )
    seconds = medians({"ours": spanner_job(exact), "SciPy": qhull}, options.repeats)
    ratio = seconds["ours"] / seconds["SciPy"]
    row(
        f"{len(exact):,} `Fraction`s",
        seconds["ours"],
        f"{ratio:.2f} × SciPy on their floats",
        against(ratio, 3),
    )

    points = uniform(size)
    jobs = {"small": spanner_job(points), "large": spanner_job(uniform(10 * size))}
    seconds = medians(jobs, options.repeats)
    ratio = seconds["large"] / seconds["small"]
    row(
        f"{10 * size:,} points",
        seconds["large"],
        f"{ratio:.1f} × a tenth as many",
        against(ratio, 13),
    )
    own = medians(jobs, 2, clock=lambda: os.times().user)
    ratio = own["large"] / own["small"]
    row("the same, without system time", own["large"], f"{ratio:.1f} × a tenth as many", "")
    peak = _peak_bytes(10 * size, "import robustspanner; robustspanner.Spanner(points)") // (
        10 * size
    )
    row("its process's peak", "", f"{peak} bytes a point", against(peak, 140))


def protocol(options: Namespace) -> None:
    table("Protocol", "Input", "Sites", "Messages a site", "Rounds")
    for count in (100, 1_000, 10_000):
        chain = [(k * (k + 1) // 2, 0) for k in range(count)]
        for name, points in (("uniform", uniform(count)), ("chain of growing edges", chain)):
            run = simulate(points)
            if not np.array_equal(run.edges, Spanner(points).edges):
                raise SystemExit(f"{name}: the protocol's edges are wrong")
            row(name, f"{count:,}", run.messages / count, f"{run.rounds:,}")
