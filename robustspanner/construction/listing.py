"""From marked half-edges to lists of edges."""

import numpy as np

from robustspanner.construction.state import GREEDY, Construction
from robustspanner.construction.trim import kept
from robustspanner.runtime import Bytes, Counts, Indices, Keys, by_blocks, call, prefetch
from robustspanner.triangulation import AHEAD, Mesh, delaunay_edges, select_edges, target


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


def kept_keys(mesh: Mesh, marks: Bytes, names: Indices) -> list[Keys]:
    """As pairs of names i < j, for `sorted_rows`."""

    def listed(at: slice) -> Keys:
        keys = np.empty(at.stop - at.start, np.int64)
        count = call(_list_keys, mesh, marks, names, keys, at.start, at.stop)
        return keys[:count].astype(np.uint64)

    return by_blocks(listed, len(marks))


def _list_keys(
    mesh: Mesh, marks: Bytes, names: Indices, keys: Counts, start: int, stop: int
) -> int:
    k, last = 0, len(names) - 1  # no edge leads to a ghost, so any name will do for one
    for triangle in range(start, stop, 4):
        prefetch(names, triangle // 8 + AHEAD)
        for edge in range(triangle, triangle + 3):
            i, j = names[min(mesh.corner[edge], last)], names[min(target(mesh, edge), last)]
            keys[k] = i << 32 | j
            k += kept(marks[edge]) & (i < j)  # a branch here would be a coin toss
    return k
