"""Why queries lie outside, if it is by a rounding. This words a summary, and decides no answer."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from robustspanner.delaunay import Delaunay

_LARGEST = 1e300  # which leaves room to step beyond it


def rounding_notes(points: Coordinates, delaunay: Delaunay, missed: Coordinates) -> list[str]:
    """The text 0.1 is not the double 0.1, so a site on the hull can be outside its own copy."""
    if not (len(points) and len(missed)):
        return []
    rows = delaunay.convex_hull[:, 0]
    corners, places = (points.take(rows) if len(rows) else points).rounded(), missed.rounded()
    if abs(corners).max() > _LARGEST:
        return []
    step = 2 * np.spacing(abs(corners).max(axis=0))
    low, high = corners.min(axis=0) - step, corners.max(axis=0) + step
    places = places[((low <= places) & (places <= high)).all(axis=1)]
    if not len(places):
        return []
    hull = Delaunay(corners)

    def inside(asked: NDArray[np.float64]) -> NDArray[np.bool_]:
        return np.asarray(hull.interpolate(np.zeros(len(corners)), asked) == 0)

    cured = inside(places)
    nearby = [inside(places[~cured] + step * signs) for signs in product((-1, 1), repeat=2)]
    cures = {
        "pass --float to read text as doubles": cured.sum(),
        "give both files as exact text, without --float": np.any(nearby, axis=0).sum(),
    }
    return [f"{count} only by a rounding: {cure}" for cure, count in cures.items() if count]
