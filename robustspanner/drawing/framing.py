"""Where to draw the sites, and which part of the plane to show."""

from typing import NamedTuple

import gmpy2
import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.runtime import Doubles, Flags

_FAR = 10**6  # times the size of what is shown


class Frame(NamedTuple):
    xy: Doubles  # (n, 2) doubles
    labels: dict[str, str]  # for the axes, if those are not the coordinates themselves
    far: Flags  # (n,) the sites that stand nearer than they are, in the right direction


def frame(points: Coordinates, focus: list[int]) -> Frame:
    """Moved and scaled, if doubles could not tell the sites of `focus` apart, or all sites."""
    doubles, far = points.rounded(), np.zeros(len(points), np.bool_)
    chosen = focus if len(set(focus)) > 1 else slice(None)
    size, whole = (np.abs(part).max(initial=0) for part in (doubles[chosen], doubles))
    if not len(points) or (
        1e-100 < size <= whole < 1e100
        and np.ptp(doubles[chosen], axis=0).max() > 1e-9 * max(size, 1e-3 * whole)
    ):
        return Frame(doubles, {}, far)
    exact = np.array([points[k] for k in range(len(points))], object)
    corner = exact[chosen].min(axis=0)
    exact = exact - corner
    extent = gmpy2.mpq(exact[chosen].max() or 1)
    reach = np.abs(exact).max(axis=1) / (extent * _FAR)
    far = reach > 1
    exact[far] /= reach[far, None]
    with gmpy2.context():
        power = int(gmpy2.floor(gmpy2.log10(gmpy2.mpfr(extent))))
        power = power if abs(power) > 5 else 0
        unit = f" in units of 1e{power}" if power else ""
        labels = {
            f"{axis}label": f"{axis} − {axis}₀{unit}, where {axis}₀ ≈ {gmpy2.mpfr(origin):.10g}"
            for axis, origin in zip("xy", corner, strict=True)
        }
    return Frame((exact / gmpy2.mpq(10) ** power).astype(np.float64), labels, far)


def window(xy: Doubles, wanted: Doubles, margin: float) -> tuple[Doubles, Doubles] | None:
    """The corners of a square around `wanted`, unless that would show nearly everything."""
    side = np.ptp(wanted, axis=0).max() * (1 + 2 * margin) if len(wanted) else 0
    if not 0 < side < 0.8 * np.ptp(xy, axis=0).max():
        return None
    centre = (wanted.min(axis=0) + wanted.max(axis=0)) / 2
    return centre - side / 2, centre + side / 2


def near_ones(points: Coordinates, site: int, neighbours: list[int]) -> list[int]:
    """Those at most twice as far as the third nearest. On the hull, some are very far."""
    x, y = points[site]
    squares = {q: (points[q][0] - x) ** 2 + (points[q][1] - y) ** 2 for q in neighbours}
    ordered = sorted(squares.values())
    return [q for q, square in squares.items() if square <= 4 * ordered[:3][-1]]


def circle_through(corners: Doubles) -> tuple[tuple[float, float], float] | None:
    """The centre and the radius, unless the arc between the corners would look straight."""
    size = np.ptp(corners, axis=0).max()
    (bx, by), (cx, cy) = (corners[1:] - corners[0]) / (size or 1)
    twice, b, c = 2 * (bx * cy - by * cx), bx * bx + by * by, cx * cx + cy * cy
    arm = np.array([cy * b - by * c, bx * c - cx * b])
    if not np.hypot(*arm) < 1e3 * abs(twice):
        return None
    arm *= size / twice
    return tuple(corners[0] + arm), float(np.hypot(*arm))
