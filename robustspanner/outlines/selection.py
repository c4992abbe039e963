"""Which triangles are kept, of those that were."""

import numpy as np

from predicates.coordinates import Coordinates
from predicates.radii import compare_to_radius
from predicates.rationals import Rational
from robustspanner.other_graphs import edges_within
from robustspanner.runtime import Flags
from robustspanner.triangulation import Mesh, select_edges


def with_small_circles(points: Coordinates, mesh: Mesh, kept: Flags, radius: Rational) -> Flags:
    corners, small = mesh.corner.reshape(-1, 4).compress(kept, axis=0), np.zeros_like(kept)
    small[kept] = compare_to_radius(points, corners[:, :3], radius) <= 0
    return small


def with_short_sides(points: Coordinates, mesh: Mesh, kept: Flags, length: Rational) -> Flags:
    halves, pairs = select_edges(mesh)
    too_long, short = halves[~edges_within(points, pairs, length)], kept.copy()
    short[too_long >> 2] = short[mesh.twin[too_long] >> 2] = False
    return short
