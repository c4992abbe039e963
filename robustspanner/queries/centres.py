"""The centres of the triangles' circles."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.polynomials import Vector, cross, dot
from robustspanner.queries.estimates import between, quotients
from robustspanner.runtime import Indices


def circumcenters(points: Coordinates, corners: Indices) -> NDArray[np.float64]:
    return quotients(_centre, points, corners) if len(corners) else np.empty((0, 2))


def _centre(a: Vector, b: Vector, c: Vector) -> Any:
    u, v = between(a, b), between(a, c)
    area, uu, vv = cross(u, v), dot(u, u), dot(v, v)
    below = area + area
    return (a[0] * below + (uu * v[1] - vv * u[1]), a[1] * below + (vv * u[0] - uu * v[0])), below
