"""Each site's eight closed cones, clockwise from the ray to its nearest neighbour."""

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import cones as cones_containing
from predicates.signs import Points
from robustspanner.construction.order import Stars, half_edge, neighbour
from robustspanner.runtime import Bytes, sweep
from robustspanner.triangulation import Mesh

_NEAREST_CONES = 0b1000_0001  # the first edge is the boundary between cones 7 and 0


def find_cones(points: Coordinates, mesh: Mesh, stars: Stars, workers: int) -> Bytes:
    """For each half-edge, the cones of its own site that contain it, as bits. Ghosts have none."""
    cones = np.zeros(len(mesh.corner), np.uint8)
    sweep(_place_in_cones, len(points), len(points), points, stars, cones, workers=workers)
    return cones


def cone_numbers(bits: int) -> list[int]:
    return [cone for cone in range(8) if bits >> cone & 1]


def _place_in_cones(points: Points, stars: Stars, cones: Bytes, start: int, stop: int) -> None:
    for p in range(start, stop):
        shortest = stars.spokes[stars.first[p]]
        nearest = neighbour(shortest)
        cones[half_edge(shortest)] = _NEAREST_CONES
        for k in range(stars.first[p] + 1, stars.first[p + 1]):
            spoke = stars.spokes[k]
            cones[half_edge(spoke)] = cones_containing(points, p, nearest, neighbour(spoke))
