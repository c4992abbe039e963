"""Prints the table of `docs/guides/testing.md`: five triangulators, with their default options."""

import argparse
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import matplotlib.tri
import numpy as np
import scipy.spatial
import shapely
import triangle

import robustspanner
from robustspanner import testing


def _shapely(points: Any) -> Any:
    row = {(x, y): k for k, (x, y) in enumerate(points.tolist())}
    polygons = shapely.delaunay_triangles(shapely.MultiPoint(points)).geoms
    return [[row[corner] for corner in polygon.exterior.coords[:3]] for polygon in polygons]


LIBRARIES: dict[str, Callable[[Any], Any]] = {
    f"SciPy {scipy.__version__}": lambda points: scipy.spatial.Delaunay(points).simplices,
    f"Matplotlib {matplotlib.__version__}": lambda p: matplotlib.tri.Triangulation(*p.T).triangles,
    f"Shapely {shapely.__version__}, GEOS {shapely.geos_version_string}": _shapely,
    f"Triangle {triangle.__version__}": triangle.delaunay,
    f"robustspanner {robustspanner.__version__}": lambda p: robustspanner.Delaunay(p).simplices,
}


def _without_repeats(triangulate: Callable[[Any], Any], points: Any) -> Any:
    """Not every library accepts equal rows."""
    rows = np.sort(np.unique(points, axis=0, return_index=True)[1])
    return rows[np.array(triangulate(points[rows]), np.intp)]


def table(sets: int, seed: int) -> Iterator[str]:
    yield f"| Library | Sets failed, of {sets:,} | First as | Smallest input found |"
    yield "|---|---|---|---|"
    for name, triangulate in LIBRARIES.items():
        found = testing.fuzz(partial(_without_repeats, triangulate), "delaunay", sets, seed)
        if found.ok:
            yield f"| {name} | 0 | | |"
        head = f"| {name} | {sum(failure.count for failure in found.failures)} |"
        for failure in sorted(found.failures, key=lambda each: -each.count):
            points = " ".join(f"({x!r}, {y!r})" for x, y in failure.points.tolist())
            yield f"{head} `{failure.kind}` {failure.count} | {points} |"
            head = "| | |"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m fuzz.libraries", description=__doc__)
    parser.add_argument("--sets", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    print(*table(**vars(parser.parse_args())), sep="\n")
