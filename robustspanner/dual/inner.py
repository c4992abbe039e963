"""A shortcut, in doubles: the cells that the box does not cut, and the areas of those inside it.

It is a filter, in the terms of `predicates.filters`. What it cannot prove is left to `clipping`.

A triangle has the sides u, v and w, of norms U, V and W, and D = u × v is twice its area. D is off
by at most 8εUV, which is a share 8εκ of it, for κ = UV / D. Nothing is claimed unless that share is
below a half.

*The centre* is at N / 2D from a corner, where N is cubic, at most UV(U + V), and off by 11ε times
that. So the quotient is off by less than (11κ + 16κ² + κ)ε(U + V) / 2. Rounding the corner, adding
it, and adding the margin itself each cost ε times their size.

*The area* of a whole cell is the sum of |u|² cot α / 8 over the two spokes u of each triangle at
its site, where α is the angle opposite u. Such a term is −|u|²(v · w) / 8D. It is off by 18ε times
U²VW / 8D, and through D by 16εκ times itself. A sum of k terms loses kε times their sizes.
"""

from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from predicates.coordinates import Coordinates
from predicates.filters import BILINEAR_ERROR, EPSILON, LARGEST_NORM, SMALLEST_NORM
from predicates.grids import at_usual_scale, in_frame
from predicates.polynomials import cross, dot
from robustspanner.dual.box import Box
from robustspanner.points import Rows
from robustspanner.runtime import Bytes, Doubles, Flags, Indices
from robustspanner.triangulation import GHOST, Mesh

_AREA_ERROR = 2.0**-34  # relative; below the 10⁻¹⁰ that is promised
_PIECE = 8192  # triangles whose temporaries stay in the cache
_BEYOND, _INSIDE = (1, 2, 4, 8), 16  # a centre is proved beyond a side of the box, or within all


class Verdicts(NamedTuple):
    """For each site."""

    inside: Flags  # its whole cell is strictly inside the box, and `areas` has its area
    outside: Flags  # its cell misses the box
    areas: Doubles


def filter_cells(points: Coordinates, mesh: Mesh, box: Box) -> Verdicts:
    """A cell is the convex hull of its triangles' centres, unless it has a ghost."""
    count, triangles = len(points), mesh.corner.reshape(-1, 4)
    points, exponent = at_usual_scale(points)
    if not len(triangles) or not SMALLEST_NORM < points.unit < LARGEST_NORM:
        return Verdicts(np.zeros(count, np.bool_), np.zeros(count, np.bool_), np.zeros(count))
    shrunk = [(x / mpq(2) ** exponent, y / mpq(2) ** exponent) for x, y in box]
    bounds = in_frame(shrunk, points.origin, points.unit).high
    places, (areas, sizes) = np.zeros(len(triangles), np.uint8), np.zeros((2, count))
    with np.errstate(all="ignore"):
        for start in range(0, len(triangles), _PIECE):
            corners = triangles[start : start + _PIECE, :3].T
            real = np.flatnonzero(np.maximum.reduce(corners.copy()) != GHOST)
            corners = corners.take(real, axis=1).astype(np.intp)
            places[start + real], shares, size = _measure(points, corners, bounds)
            for sites, share in zip(corners, shares, strict=True):
                np.add.at(areas, sites, share)
                np.add.at(sizes, sites, size)
        degrees = _triangles_at(triangles, count)
        inside = (2 * degrees + 20) * EPSILON * sizes < _AREA_ERROR * areas
        areas = np.ldexp(areas * float(mpq(points.unit) ** 2), 2 * exponent)
    triangles, places = triangles[places != _INSIDE], places[places != _INSIDE]
    inside &= _triangles_at(triangles, count) == 0
    beyond = [_triangles_at(triangles[places & side != 0], count) == degrees for side in _BEYOND]
    return Verdicts(inside, np.any(beyond, axis=0), np.where(inside, areas, 0))


def _triangles_at(triangles: Indices, count: int) -> Rows:
    return np.bincount(np.minimum(triangles.ravel(), count), minlength=count)[:count]


def _measure(
    points: Coordinates, corners: Indices, bounds: Doubles
) -> tuple[Bytes, list[Doubles], Doubles]:
    """Where each centre is, each corner's share of area, and the size that bounds their errors."""
    a, b, c = corners
    ends = (a, b), (c, a), (b, c)
    u, v, w = sides = [(x, y) for x, y in (points.vectors(*pair).T.copy() for pair in ends)]
    nu, nv, nw = norms = [abs(x) + abs(y) for x, y in sides]
    twice_area, uu, vv, ww = cross(v, u), dot(u, u), dot(v, v), dot(w, w)
    kappa = nu * nv / twice_area
    sound = (kappa > 0) & (BILINEAR_ERROR * kappa < 0.5) & (nu + nv + nw <= LARGEST_NORM)
    for pair, norm in zip(ends, norms, strict=True):
        sound &= (norm >= SMALLEST_NORM) & ~points.blurred(*pair, norm / 2)

    places, inside = np.zeros(len(a), np.uint8), sound.copy()
    arms, doubt = (-uu * v[1] - vv * u[1], vv * u[0] + uu * v[0]), 4 * kappa * kappa * (nu + nv)
    for axis, (origin, arm) in enumerate(zip(points.high.take(a, axis=0).T, arms, strict=True)):
        centre = origin + arm / (2 * twice_area)
        margin = 4 * EPSILON * (doubt + abs(origin) + abs(centre))
        least, most, (low, high) = centre - margin, centre + margin, bounds[:, axis]
        inside &= (low < least) & (most < high)
        places[sound & (most < low)] |= _BEYOND[axis]
        places[sound & (high < least)] |= _BEYOND[2 + axis]
    places[inside] = _INSIDE

    scale = -0.125 / twice_area
    ab, ca, bc = uu * dot(v, w) * scale, vv * dot(w, u) * scale, ww * dot(u, v) * scale
    size = kappa * (nw * (nu + nv + nw) / 8 + abs(ab) + abs(ca) + abs(bc))
    return places, [ab + ca, ab + bc, bc + ca], size
