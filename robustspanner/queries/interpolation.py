"""Barycentric weights, and the values that they blend.

A weight is accurate to an ulp of 1, however thin the triangle. It is zero only where the
predicates found that the query is on the opposite side.
"""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.polynomials import Vector, cross, dot
from robustspanner.queries.estimates import between, quotients
from robustspanner.runtime import Indices

Doubles = NDArray[np.float64]


def triangle_weights(
    points: Coordinates, queries: Indices, corners: Indices, weightless: NDArray[np.bool_]
) -> Doubles:
    weights = np.zeros(corners.shape)
    if len(queries):
        weights = _positive(quotients(_areas, points, np.column_stack([queries, corners]), 1))
        weights[weightless] = 0
    return weights


def segment_weights(points: Coordinates, queries: Indices, ends: Indices) -> Doubles:
    weights, apart = np.full(ends.shape, 0.5), ends[:, 0] != ends[:, 1]
    if apart.any():
        rows = np.column_stack([queries, ends])[apart]
        weights[apart] = _positive(quotients(_lengths, points, rows, 1))
    return weights


def _positive(weights: Doubles) -> Doubles:
    return weights.clip(sys.float_info.min, 1)


def _areas(q: Vector, a: Vector, b: Vector, c: Vector) -> Any:
    u, v, w = between(q, a), between(q, b), between(q, c)
    areas = cross(v, w), cross(w, u), cross(u, v)
    return areas, areas[0] + areas[1] + areas[2]


def _lengths(q: Vector, a: Vector, b: Vector) -> Any:
    along = between(a, b)
    return (dot(between(q, b), along), dot(between(a, q), along)), dot(along, along)


def blend(values: Doubles, weights: Doubles) -> Doubles:
    """Weighted sums along axis 1. Each is in the range of its values, but for weightless ones."""
    weights = weights.reshape(weights.shape + (1,) * (values.ndim - 2))
    total, least, most = (np.full(values[:, 0].shape, start) for start in (0.0, np.inf, -np.inf))
    with np.errstate(all="ignore"):
        for value, weight in zip(values.swapaxes(0, 1), weights.swapaxes(0, 1), strict=True):
            total = total + np.where(weight > 0, weight * value, 0)
            least = np.minimum(least, np.where(weight > 0, value, np.inf))
            most = np.maximum(most, np.where(weight > 0, value, -np.inf))
        return total.clip(least, most)
