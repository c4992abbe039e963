"""The centres of the triangles' circles."""

import numpy as np

from predicates.coordinates import Coordinates
from predicates.polynomials import R, Vector, cross, dot
from robustspanner.queries.estimates import Quotients, between, quotients
from robustspanner.runtime import Doubles, Indices


def circumcenters(points: Coordinates, corners: Indices) -> Doubles:
    return quotients(_centre, points, corners) if len(corners) else np.empty((0, 2))


def _centre(a: Vector[R], b: Vector[R], c: Vector[R]) -> Quotients[R]:
    u, v = between(a, b), between(a, c)
    area, uu, vv = cross(u, v), dot(u, u), dot(v, v)
    below = area + area
    return (a[0] * below + (uu * v[1] - vv * u[1]), a[1] * below + (vv * u[0] - uu * v[0])), below
