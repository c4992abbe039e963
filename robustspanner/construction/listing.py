"""From marked half-edges to the sorted list of edges that users see."""

import numpy as np
from numpy.typing import NDArray

from robustspanner.construction.trim import kept
from robustspanner.runtime import Bytes, Counts, Indices, sweep
from robustspanner.triangulation import Mesh, target, turn


def named_edges(
    mesh: Mesh, spokes: Indices, marks: Bytes, names: Indices, limit: int, workers: int
) -> NDArray[np.intp]:
    """Each edge as the names i < j of its sites, sorted. Every name is below `limit`.

    Degrees are small, so each site can put its own edges in their final places.
    """
    count, given = len(names), (mesh, spokes, marks, names)
    first = np.zeros(limit + 1, np.uint32)
    sweep(_count_edges, count, count, *given, first[1:], workers=workers)
    first.cumsum(out=first)
    edges = np.empty((first[-1], 2), np.intp)
    sweep(_list_edges, count, count, *given, first, edges.ravel(), workers=workers)
    return edges


def _later_end(mesh: Mesh, marks: Bytes, names: Indices, name: int, spoke: int) -> int:
    """The name at the far end, if this is an edge and that is the greater name; or else 0."""
    far: int = names[min(target(mesh, spoke), len(names) - 1)]  # no edge leads to a ghost
    return far if kept(marks[spoke]) & (far > name) else 0


def _count_edges(
    mesh: Mesh, spokes: Indices, marks: Bytes, names: Indices, count: Indices, start: int, stop: int
) -> None:
    for p in range(start, stop):
        found, spoke = 0, spokes[p]
        while True:
            found += _later_end(mesh, marks, names, names[p], spoke) != 0
            spoke = turn(mesh, spoke, True)
            if spoke == spokes[p]:
                break
        count[names[p]] = found


def _list_edges(
    mesh: Mesh,
    spokes: Indices,
    marks: Bytes,
    names: Indices,
    first: Indices,
    edges: Counts,
    start: int,
    stop: int,
) -> None:
    for p in range(start, stop):
        name, spoke = names[p], spokes[p]
        begin = 2 * first[name]
        for end in range(begin, 2 * first[name + 1], 2):
            far = 0
            while not far:
                far, spoke = _later_end(mesh, marks, names, name, spoke), turn(mesh, spoke, True)
            at = end
            while at > begin and edges[at - 1] > far:
                edges[at + 1] = edges[at - 1]
                at -= 2
            edges[end], edges[at + 1] = name, far
