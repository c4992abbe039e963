"""The Gabriel graph: pq is an edge if no other site is in the closed disk with diameter pq.

Such an edge is in every Delaunay triangulation. On either side of it, the empty circle of its
triangle covers that half of the disk unless the triangle's own corner is in the disk.
"""

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_angle_to_pi_2
from predicates.signs import Points
from robustspanner.runtime import Flags, Indices, sweep
from robustspanner.triangulation import GHOST, Mesh, delaunay_edges, preceding, select_edges, target


def gabriel_edges(points: Coordinates, mesh: Mesh) -> Indices:
    if not len(mesh.corner):
        return delaunay_edges(points, mesh)
    clear = np.ones(len(mesh.corner), np.bool_)
    sweep(_test_disks, len(clear), points, mesh, clear)
    return select_edges(mesh, clear & clear[mesh.twin])[1]


def in_disk(points: Points, p: int, q: int, site: int) -> bool:
    return compare_angle_to_pi_2(points, site, p, q) >= 0


def _test_disks(points: Points, mesh: Mesh, clear: Flags, start: int, stop: int) -> None:
    for edge in range(start, stop):
        if edge & 3 != 3:
            p, q, apex = mesh.corner[edge], target(mesh, edge), mesh.corner[preceding(edge)]
            if max(p, q, apex) != GHOST:
                clear[edge] = not in_disk(points, p, q, apex)
