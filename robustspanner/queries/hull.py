"""The convex hull, read off the ghosts."""

import numpy as np

from robustspanner.runtime import Indices, call
from robustspanner.triangulation import GHOST, Mesh, target, turn


def hull_edges(mesh: Mesh) -> Indices:
    """Pairs of sites, counterclockwise."""
    spokes = np.flatnonzero(mesh.corner == GHOST)
    spokes = spokes[spokes & 3 != 3]
    ring = np.empty(len(spokes), np.uint32)
    if len(ring):
        call(_follow_hull, mesh, ring, int(spokes[0]))
    return np.column_stack([ring, np.roll(ring, -1)])


def _follow_hull(mesh: Mesh, ring: Indices, spoke: int) -> None:
    for k in range(len(ring)):
        ring[k] = target(mesh, spoke)
        spoke = turn(mesh, spoke, True)
