"""Prints the tables of `docs/guides/testing.md`: triangulators, without walls and among them."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from importlib.metadata import version
from itertools import islice
from random import Random
from typing import Any

import matplotlib.tri
import numpy as np
import pythoncdt
import scipy.spatial
import shapely
import triangle

import robustspanner
from robustspanner import testing
from robustspanner.testing.subjects import AmongWalls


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


class NotPolygonsError(Exception):
    """Shapely takes polygons alone: no site or wall may hang inside a face."""


def _faces(points: Any, walls: Any) -> Any:
    """Into which the walls and the hull cut the plane. They are cut at sites exactly, by us."""
    mesh = robustspanner.Delaunay(points, walls=walls)
    sides = np.unique(np.sort(np.vstack([mesh.walls, mesh.convex_hull])), axis=0)
    faces, *loose = shapely.polygonize_full(shapely.linestrings(points[sides]))
    if len(np.unique(sides)) < len(points) or not shapely.is_empty([*loose]).all() or not faces:
        raise NotPolygonsError
    return faces


def _shapely_among_walls(points: Any, walls: Any) -> Any:
    row = {(x, y): k for k, (x, y) in enumerate(points.tolist())}
    polygons = shapely.constrained_delaunay_triangles(_faces(points, walls)).geoms
    return [[row[corner] for corner in polygon.exterior.coords[:3]] for polygon in polygons]


def _triangle_among_walls(points: Any, walls: Any) -> Any:
    if len(points) < 3:
        return []
    given = {"vertices": points} | ({"segments": walls} if len(walls) else {})
    return triangle.triangulate(given, "pc").get("triangles", [])


def _cdt(points: Any, walls: Any) -> Any:
    order, policy = pythoncdt.VertexInsertionOrder, pythoncdt.IntersectingConstraintEdges
    mesh = pythoncdt.Triangulation(order.AUTO, policy.NOT_ALLOWED, 0.0)
    mesh.insert_vertices([pythoncdt.V2d(x, y) for x, y in points.tolist()])
    mesh.insert_edges([pythoncdt.Edge(i, j) for i, j in walls.tolist()])
    mesh.erase_super_triangle()
    return [list(each.vertices) for each in mesh.triangles]


AMONG_WALLS: dict[str, Callable[[Any, Any], Any]] = {
    f"Shapely {shapely.__version__}, GEOS {shapely.geos_version_string}": _shapely_among_walls,
    f"Triangle {triangle.__version__}": _triangle_among_walls,
    f"PythonCDT {version('pythoncdt')}": _cdt,
    f"robustspanner {robustspanner.__version__}": lambda points, walls: (
        robustspanner.Delaunay(points, walls=walls).simplices
    ),
}


def _if_it_applies(triangulate: Callable[[Any, Any], Any], points: Any, walls: Any) -> Any:
    try:
        return triangulate(points, walls)
    except NotPolygonsError:
        return robustspanner.Delaunay(points, walls=walls).simplices


def sets_of_polygons(sets: int, seed: int) -> int:
    """How many of the sets Shapely can be given."""
    count, subject = 0, AmongWalls(None)
    for ends in islice(subject.draw(Random(seed), extreme=False), sets):
        with suppress(NotPolygonsError):
            count += bool(_faces(*subject.arrays(ends)))
    return count


def _without_repeats(triangulate: Callable[[Any], Any], points: Any) -> Any:
    """Not every library accepts equal rows."""
    rows = np.sort(np.unique(points, axis=0, return_index=True)[1])
    return rows[np.array(triangulate(points[rows]), np.intp)]


def table(sets: int, seed: int, subject: str = "delaunay") -> Iterator[str]:
    yield f"| Library | Sets failed, of {sets:,} | First as | Smallest input found |"
    yield "|---|---|---|---|"
    plain = {name: partial(_without_repeats, each) for name, each in LIBRARIES.items()}
    walled = {name: partial(_if_it_applies, each) for name, each in AMONG_WALLS.items()}
    for name, triangulate in (plain if subject == "delaunay" else walled).items():
        found = testing.fuzz(triangulate, subject, sets, seed)
        if found.ok:
            yield f"| {name} | 0 | | |"
        head = f"| {name} | {sum(failure.count for failure in found.failures)} |"
        for failure in sorted(found.failures, key=lambda each: -each.count):
            points = " ".join(f"({x!r}, {y!r})" for x, y in failure.points.tolist())
            if failure.walls is not None:
                points += "; walls " + (" ".join(f"{i}–{j}" for i, j in failure.walls) or "none")
            yield f"{head} `{failure.kind}` {failure.count} | {points} |"
            head = "| | |"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m fuzz.libraries", description=__doc__)
    parser.add_argument("--sets", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--subject", choices=["delaunay", "constrained"], default="delaunay")
    options = parser.parse_args()
    print(*table(**vars(options)), sep="\n")
    if options.subject == "constrained":
        print(f"\nShapely was given {sets_of_polygons(options.sets, options.seed):,} of the sets.")
