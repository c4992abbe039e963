"""The centres of the triangles' circles."""

from functools import partial

import numpy as np

from predicates.coordinates import Coordinates
from predicates.polynomials import R, Vector, cross, dot
from robustspanner.queries.estimates import Quotients, between, quotients
from robustspanner.runtime import Doubles, Indices, in_parallel

_PIECE = 8192  # triangles whose temporaries stay in the cache


def circumcenters(points: Coordinates, corners: Indices) -> Doubles:
    return quotients(_centre, points, corners) if len(corners) else np.empty((0, 2))


def nearest_centres(points: Coordinates, corners: Indices) -> Doubles:
    """Each at the nearest doubles, so that equal centres come out equal."""
    pieces = (corners[start : start + _PIECE] for start in range(0, len(corners), _PIECE))
    return np.concatenate([np.empty((0, 2)), *in_parallel(partial(_nearest, points), pieces)])


def _nearest(points: Coordinates, corners: Indices) -> Doubles:
    centres, rest = np.empty((len(corners), 2)), np.arange(len(corners))
    if points.are_doubles:
        # A shortcut for grids, whose centres are often halfway between two doubles, where no
        # estimate settles the rounding. A triangle with a level and an upright side is half of
        # a rectangle, and has its centre.
        a, b, c = (points.high.take(column, axis=0) for column in corners.T)
        with np.errstate(over="ignore"):
            centres = (np.minimum(np.minimum(a, b), c) + np.maximum(np.maximum(a, b), c)) / 2
        settled = ((a == b) | (b == c) | (c == a)) & np.isfinite(centres)
        rest = np.flatnonzero(~(settled[:, 0] & settled[:, 1]))
    if len(rest):
        centres[rest] = quotients(_centre, points, corners.take(rest, axis=0), nearest=True)
    return centres


def _centre(a: Vector[R], b: Vector[R], c: Vector[R]) -> Quotients[R]:
    u, v = between(a, b), between(a, c)
    area, uu, vv = cross(u, v), dot(u, u), dot(v, v)
    below = area + area
    return (a[0] * below + (uu * v[1] - vv * u[1]), a[1] * below + (vv * u[0] - uu * v[0])), below
