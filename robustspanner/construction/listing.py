"""From marked half-edges to lists of edges."""

import numpy as np

from robustspanner.construction.state import GREEDY, Construction
from robustspanner.construction.trim import kept
from robustspanner.points import Rows, Sites
from robustspanner.runtime import Bytes, Counts, Indices, sorted_in_place, sweep
from robustspanner.triangulation import Mesh, delaunay_edges, select_edges, target


def kept_edges(built: Construction) -> Indices:
    """As pairs of sites."""
    if not len(built.marks):
        return delaunay_edges(built.points, built.mesh)
    return select_edges(built.mesh, kept(built.marks))[1]


def edges_by_kind(built: Construction) -> tuple[Indices, Indices]:
    """The greedy edges, and the rest."""
    if not len(built.marks):
        return kept_edges(built), np.empty((0, 2), np.uint32)
    greedy = built.marks & GREEDY != 0
    rest = kept(built.marks) & ~greedy
    return select_edges(built.mesh, greedy)[1], select_edges(built.mesh, rest)[1]


def kept_rows(built: Construction, sites: Sites) -> Rows:
    """As users see them: pairs of rows i < j, sorted."""
    if not len(built.marks):
        return sites.as_rows(kept_edges(built))
    count, filled = np.count_nonzero(kept(built.marks)) // 2, np.zeros(1, np.int64)
    room = np.empty(2 * count, np.int64)
    sweep(_list_keys, len(built.marks), built.mesh, built.marks, sites.row, room, filled)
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
