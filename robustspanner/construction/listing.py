"""From marked half-edges to the sorted list of edges that users see."""

import numpy as np
from numpy.typing import NDArray

from robustspanner.construction.trim import kept
from robustspanner.runtime import Bytes, Counts, Indices, sorted_in_place, sweep
from robustspanner.triangulation import Mesh, target


def named_edges(mesh: Mesh, marks: Bytes, names: Indices) -> NDArray[np.intp]:
    """Each edge as the names i < j of its sites, sorted."""
    count, filled = np.count_nonzero(kept(marks)) // 2, np.zeros(1, np.int64)
    room = np.empty(2 * count, np.int64)
    sweep(_list_keys, len(marks), mesh, marks, names, room, filled)
    assert filled[0] == count, "both halves of an edge have the same marks"
    return sorted_in_place(room)


def _list_keys(
    mesh: Mesh, marks: Bytes, names: Indices, keys: Counts, filled: Counts, start: int, stop: int
) -> None:
    k, last = filled[0], len(names) - 1  # no edge leads to a ghost, so any name will do for one
    for edge in range(start, stop):
        i, j = names[min(mesh.corner[edge], last)], names[min(target(mesh, edge), last)]
        keys[k] = i << 32 | j
        k += kept(marks[edge]) & (i < j)  # a branch here would be a coin toss
    filled[0] = k
