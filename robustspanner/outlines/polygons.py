"""From loops to Shapely's polygons."""

from typing import TYPE_CHECKING

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_lexicographic, orientation
from predicates.signs import Points
from robustspanner.errors import import_extra, warn
from robustspanner.other_graphs import components
from robustspanner.outlines.loops import Loops
from robustspanner.runtime import Counts, Flags, Indices, sweep
from robustspanner.triangulation import Mesh, select_edges

if TYPE_CHECKING:
    from shapely import MultiPolygon


def as_polygons(points: Coordinates, mesh: Mesh, kept: Flags, loops: Loops) -> "MultiPolygon":
    """One for each piece of the kept triangles. It is valid, even if rounding would spoil it."""
    shapely = import_extra("shapely", "shapely")
    if not len(loops.edges):
        return shapely.MultiPolygon()
    sites, is_hole = mesh.corner[loops.edges], np.empty(len(loops.first) - 1, np.bool_)
    sweep(_find_holes, len(is_hole), points, sites, loops.first, is_hole)
    inner = select_edges(mesh, kept.repeat(4) & kept.take(mesh.twin >> 2))[0]
    pieces = components(len(kept), np.column_stack([inner >> 2, mesh.twin[inner] >> 2]))
    piece = np.unique(pieces[loops.edges[loops.first[:-1]] >> 2], return_inverse=True)[1]
    corners, order = points.take(sites).rounded(), np.lexsort([is_hole, piece])
    is_finite = np.isfinite(corners).all()
    if is_finite:
        loop = np.arange(len(piece)).repeat(np.diff(loops.first))
        rings = shapely.linearrings(corners, indices=loop)
        shape = shapely.multipolygons(shapely.polygons(rings[order], indices=piece[order]))
        if points.are_doubles or shape.is_valid:
            return shape
    warn("doubles cannot hold this outline, so parts of it are merged or left out")
    return _mended(shape) if is_finite else shapely.MultiPolygon()


def _mended(shape: "MultiPolygon") -> "MultiPolygon":
    shapely = import_extra("shapely", "shapely")
    parts = shapely.get_parts(shapely.get_parts(shapely.make_valid(shape)))
    return shapely.MultiPolygon(list(parts[shapely.get_dimensions(parts) == 2]))


def _find_holes(
    points: Points, sites: Indices, first: Counts, is_hole: Flags, start: int, stop: int
) -> None:
    """A simple loop turns its own way at its lexicographically least corner."""
    for loop in range(start, stop):
        ring, least = sites[first[loop] : first[loop + 1]], 0
        for k in range(1, len(ring)):
            if compare_lexicographic(points, ring[k], ring[least]) < 0:
                least = k
        before, after = ring[(least + len(ring) - 1) % len(ring)], ring[(least + 1) % len(ring)]
        is_hole[loop] = orientation(points, before, ring[least], after) < 0
