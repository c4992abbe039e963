"""The graph put to use: Voronoi cells, outlines, and the routes of packets."""

from argparse import Namespace
from functools import partial
from typing import Any

import numpy as np
import shapely

from benchmarks.inputs import uniform
from benchmarks.timing import Job, paired, ratios
from robustspanner import Delaunay, Spanner

_PACKETS = 100


def cells(options: Namespace) -> None:
    """Each time includes that of the triangulation."""
    ratios("Voronoi cells")
    points, compare = uniform(options.size), partial(paired, repeats=options.repeats)
    left, bottom, right, top = Delaunay(points).voronoi().box
    count, whole = len(points), float((right - left) * (top - bottom))

    def arrays() -> Any:
        found = Delaunay(points).voronoi()
        return found.edges, found.areas

    build = Job(lambda: Delaunay(points).simplices, lambda found: len(found) > count)
    ours = Job(arrays, lambda found: len(found[0]) > count and np.isclose(found[1].sum(), whole))
    compare("`edges` and `areas`", ours, ("`Delaunay`", build), 3)
    polygons = Job(
        lambda: Delaunay(points).voronoi().to_shapely(),
        lambda found: np.isclose(shapely.area(found).sum(), whole),
    )
    sites = shapely.multipoints(points)
    theirs = Job(lambda: shapely.voronoi_polygons(sites), lambda found: len(found.geoms) == count)
    compare("`to_shapely`", polygons, ("`shapely.voronoi_polygons`", theirs), 0.25)


def outlines(options: Namespace) -> None:
    """Each time includes that of the triangulation."""
    ratios("Outlines")
    points = uniform(options.size)
    radius = np.ptp(points) / len(points) ** 0.5  # which leaves many holes
    build = "`Delaunay`", Job(lambda: Delaunay(points).simplices, lambda found: len(found) > 0)
    edges = Job(lambda: Delaunay(points).alpha_shape(radius).outline, lambda found: len(found) > 0)
    paired("`alpha_shape` and its `outline`", edges, build, 2, options.repeats)
    polygons = Job(lambda: Delaunay(points).alpha_shape(radius).to_polygons(), bool)
    paired("`alpha_shape` and `to_polygons`", polygons, build, 0, options.repeats)


def routes(options: Namespace) -> None:
    ratios("Routing")
    few = "a step among 1,000", _steps(1000)
    paired(f"a step among {options.size:,}", _steps(options.size), few, 0, options.repeats)


def _steps(count: int) -> Job:
    spanner = Spanner(uniform(count))

    def send() -> list[list[int]]:
        return [spanner.route(k, count - 1 - k) for k in range(_PACKETS)]

    def arrived(found: list[list[int]]) -> bool:
        return all(route[-1] == count - 1 - k for k, route in enumerate(found))

    return Job(send, arrived, sum(len(route) - 1 for route in send()))
