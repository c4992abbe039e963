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
    binary = [side.high for side in (points, missed) if _looks_binary(side)]
    cured = _inside(corners, places)
    cures = {"pass --float to read text as doubles": cured.sum()}
    if binary:
        step = 2 * np.spacing(abs(corners).max(axis=0))
        moved = (places + step * signs for signs in product((-1, 1), repeat=2))
        nearby = np.any([_inside(corners, each) for each in moved], axis=0) & ~cured
        cures["give both files as exact text, without --float"] = nearby.sum()
        cured |= nearby
    if any(np.array_equal(_singles(side), side) for side in binary):
        alike = _inside(_singles(corners), _singles(places)) & ~cured
        cures["one file has single precision, so store both alike"] = alike.sum()
    return [f"{count} only by a rounding: {cure}" for cure, count in cures.items() if count]


def _looks_binary(points: Coordinates) -> bool:
    """Text is held as whole multiples of a unit, or as rationals."""
    return not points.whole and points.rationals is None


def _singles(doubles: NDArray[np.float64]) -> NDArray[np.float64]:
    limit = float(np.finfo(np.float32).max)
    return doubles.clip(-limit, limit).astype(np.float32).astype(np.float64)


def _inside(corners: NDArray[np.float64], places: NDArray[np.float64]) -> NDArray[np.bool_]:
    found: NDArray[np.bool_] = ((corners.min(0) <= places) & (places <= corners.max(0))).all(1)
    if found.any():
        heights = Delaunay(corners).interpolate(np.zeros(len(corners)), places[found])
        found[np.flatnonzero(found)] = heights == 0
    return found
