"""The other graphs, and what is asked of a graph once it is built."""

from argparse import Namespace
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse.csgraph import dijkstra

from benchmarks.inputs import uniform
from benchmarks.timing import Job, paired, ratios, spanner_job
from robustspanner import (
    Delaunay,
    Spanner,
    plane_graph,
    stretch,
    stretch_bound,
    verify,
    verify_triangulation,
)


def graphs(options: Namespace) -> None:
    ratios("Other graphs")
    points = uniform(options.size)
    base = "`Spanner`", spanner_job(points)
    for name in ("half-theta6", "degree6", "degree4", "gabriel", "relative", "mst"):
        paired(f"`{name}`", _graph_job(points, name), base, 4, options.repeats)


def _graph_job(points: Any, name: str) -> Job:
    edges = plane_graph(points, name).edges
    sound = verify(points, edges, graph=name).ok
    return Job(
        lambda: plane_graph(points, name).edges,
        lambda found: sound and np.array_equal(found, edges),
    )


def checks(options: Namespace) -> None:
    ratios("Checks and paths")
    points, compare = uniform(options.size), partial(paired, repeats=options.repeats)
    edges, triangles = Spanner(points).edges, Delaunay(points).simplices
    build = Job(lambda: Delaunay(points).simplices, partial(np.array_equal, triangles))
    compare(
        "`verify`", Job(lambda: verify(points, edges), bool), ("`Spanner`", spanner_job(points)), 5
    )
    job = Job(lambda: verify_triangulation(points, triangles), bool)
    compare("`verify_triangulation`", job, ("`Delaunay`", build), 5)

    side = int((options.size // 10) ** 0.5)
    grid = np.indices((side, side)).reshape(2, -1).T
    for name, given in (("points", points[: options.size // 10]), ("grid points", grid)):
        compare(f"`path` across {len(given):,} {name}", *_path_jobs(given), 3)

    few, random = points[:5000], np.random.default_rng(0)
    tree = plane_graph(few, "mst").edges
    least = stretch(few, tree).factor
    exact = Job(lambda: stretch(few, tree).factor, lambda factor: factor == least)
    bound = Job(lambda: stretch_bound(few, tree).factor, lambda factor: factor >= least)
    compare(f"`stretch_bound`, a tree on {len(few):,}", bound, ("`stretch`", exact), 1)
    tight = random.choice(few[:70], len(few)) + random.normal(0, 1e-9, few.shape)
    name = f"strong `stretch`, {len(few):,} in tight clusters"
    compare(name, _strong_job(tight), ("uniform", _strong_job(few)), 5)


def _path_jobs(points: Any) -> tuple[Job, tuple[str, Job]]:
    spanner, diagonal = Spanner(points), points.sum(axis=1)
    matrix, i, j = spanner.to_scipy(), diagonal.argmin(), diagonal.argmax()
    is_shortest = partial(np.isclose, dijkstra(matrix, indices=i)[j], rtol=1e-12)
    ours = Job(lambda: spanner.path(i, j), lambda at: is_shortest(matrix[at[:-1], at[1:]].sum()))
    return ours, ("SciPy's Dijkstra", Job(lambda: dijkstra(matrix, indices=i)[j], is_shortest))


def _strong_job(points: Any) -> Job:
    edges = Spanner(points).edges
    most = stretch_bound(points, edges, strong=True).factor
    return Job(lambda: stretch(points, edges, strong=True).factor, lambda factor: 1 < factor < most)
