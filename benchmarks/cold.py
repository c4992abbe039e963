"""Whole processes, straight after the README's first command in a fresh clone. Linux only."""

import statistics
import subprocess
import tempfile
import time
from argparse import Namespace
from pathlib import Path
from typing import NamedTuple

from benchmarks.inputs import uniform
from benchmarks.timing import PEAK, against, duration, ratios, row
from robustspanner import Spanner

_ROOT = Path(__file__).parents[1]
_TRIANGLE = "import triangle; print(len(triangle.delaunay(points)))"
_SPANNER = "import robustspanner; print(robustspanner.Spanner(points).edges.sum())"
_EVERYTHING = """import robustspanner as r
spanner, mesh, live = r.Spanner(points), r.Delaunay(points), r.DynamicSpanner(points)
for name in "degree7", "degree6", "degree4", "half-theta6", "gabriel", "relative", "mst":
    assert r.verify(points, r.plane_graph(points, name).edges, graph=name).ok
assert r.verify_triangulation(points, mesh.simplices).ok
assert r.stretch_bound(points, spanner.edges).factor < 12
mesh.find_simplex(points / 2), mesh.nearest(points / 2), mesh.interpolate(points[:, 0], points / 2)
spanner.path(0, 1), spanner.explain(0, 1), spanner.within(0.01), live.insert((2, 2)), live.remove(0)
print(spanner.edges.sum())"""


class Run(NamedTuple):
    seconds: float
    answer: int
    megabytes: float


def cold(options: Namespace) -> None:
    ratios("First runs")
    with tempfile.TemporaryDirectory() as name:
        clone = Path(name, "clone")
        seconds = _install(clone)
        row("the README's first command", duration(seconds), "", against(seconds, 120))
        for work, script, count, target in (
            ("a script that builds a spanner", _SPANNER, 10_000, 2),
            ("the same", _SPANNER, options.size, 1),
            ("every graph, query, check and edit once", _EVERYTHING, 5_000, 10),
        ):
            theirs, ours = _in_turn(clone, script, count, options.repeats)
            times = [statistics.median(run.seconds for run in runs) for runs in (ours, theirs)]
            ratio, first = times[0] / times[1], ours[0].seconds / theirs[0].seconds
            measure = f"{ratio:.2f} × a Triangle script; the very first, {first:.2f} ×"
            row(f"{work}, {count:,} points", duration(times[0]), measure, against(ratio, target))
            if count == 10_000:
                peak = max(run.megabytes for run in ours)
                row("its peak memory", "", f"{peak:.0f} MB", against(peak, 60))


def _install(clone: Path) -> float:
    subprocess.run(["git", "clone", "--quiet", _ROOT, clone], check=True)
    lines = (clone / "README.md").read_text("utf-8").splitlines()
    command, start = next(line for line in lines if "venv" in line), time.perf_counter()
    subprocess.run(["bash", "-c", command], cwd=clone, check=True, capture_output=True)
    seconds = time.perf_counter() - start
    subprocess.run(
        [clone / ".venv/bin/pip", "install", "triangle"], check=True, capture_output=True
    )
    return seconds


def _in_turn(clone: Path, script: str, count: int, repeats: int) -> tuple[list[Run], list[Run]]:
    """Triangle's runs, and ours."""
    pairs = [(_run(clone, _TRIANGLE, count), _run(clone, script, count)) for _ in range(repeats)]
    if {ours.answer for _, ours in pairs} != {Spanner(uniform(count)).edges.sum()}:
        raise SystemExit("the result that was timed is wrong")
    return [theirs for theirs, _ in pairs], [ours for _, ours in pairs]


def _run(clone: Path, script: str, count: int) -> Run:
    """Isolated, so that it imports the installed package."""
    setup = f"import numpy; points = numpy.random.default_rng(0).random(({count}, 2))"
    command = [str(clone / ".venv/bin/python"), "-I", "-c", f"{setup}\n{script}\n{PEAK}"]
    start = time.perf_counter()
    answer, kilobytes = map(int, subprocess.check_output(command).split())
    return Run(time.perf_counter() - start, answer, kilobytes * 1024 / 1e6)
