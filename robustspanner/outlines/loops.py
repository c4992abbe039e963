"""The outline of the kept triangles, as simple loops.

Follow it with the triangles on the left, turning through them at each site. That keeps to one
piece of the shape, where pieces are joined by edges. A piece can pinch at a site, and the walk then
comes there twice: what lies between is cut off as a loop. Each piece is left with one
counterclockwise loop, its shell, and a clockwise one for each hole.
"""

from typing import NamedTuple

import numpy as np

from robustspanner.runtime import Counts, Flags, Indices, call
from robustspanner.triangulation import Mesh, border_edges, following, target


class Loops(NamedTuple):
    edges: Indices  # half-edges, of which each begins where the last of its loop ended
    first: Counts  # loop k is edges[first[k]:first[k + 1]]


def trace_loops(mesh: Mesh, kept: Flags, site_count: int) -> Loops:
    starts = border_edges(mesh, kept)
    loops = Loops(np.empty_like(starts), np.zeros(len(starts) // 3 + 1, np.int64))
    seen, height = np.zeros(len(mesh.corner), np.bool_), np.zeros(site_count, np.uint32)
    count = call(_trace, mesh, kept, starts, seen, np.empty_like(starts), height, loops)
    return loops._replace(first=loops.first[: count + 1])


def _trace(
    mesh: Mesh,
    kept: Flags,
    starts: Indices,
    seen: Flags,
    walk: Indices,
    height: Indices,
    loops: Loops,
) -> int:
    """`height` is one more than the place in `walk` of the edge out of each site, or 0."""
    count = top = 0
    for start in starts:
        edge = start + 0
        while not seen[edge]:
            seen[edge], walk[top], height[mesh.corner[edge]] = True, edge, top + 1
            top += 1
            bottom = height[target(mesh, edge)] - 1
            if bottom >= 0:
                _cut_off(mesh, walk[bottom:top], height, loops, count)
                top, count = bottom, count + 1
            edge = following(edge)
            while kept[mesh.twin[edge] >> 2]:
                edge = following(mesh.twin[edge])
    return count


def _cut_off(mesh: Mesh, edges: Indices, height: Indices, loops: Loops, number: int) -> None:
    for k in range(len(edges)):
        loops.edges[loops.first[number] + k], height[mesh.corner[edges[k]]] = edges[k], 0
    loops.first[number + 1] = loops.first[number] + len(edges)
