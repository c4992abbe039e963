"""A triangulation as two flat arrays of half-edges.

Triangle t has the half-edges 4t, 4t + 1 and 4t + 2, counterclockwise; 4t + 3 is padding, so
that a mask finds the triangle. Each hull edge has a *ghost* triangle outside it, whose third
corner is GHOST. That closes the surface: every half-edge has a twin, and GHOST is never
given coordinates.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from predicates.signs import Points
from robustspanner.runtime import (
    Counts,
    Flags,
    Indices,
    by_blocks,
    places_where,
    prefetch,
    sweep,
    sweep_marked,
)

GHOST = 0xFFFFFFFF
AHEAD = 4096  # sites, whose part of a mesh fits in a second-level cache


class Mesh(NamedTuple):
    corner: Indices  # the site that each half-edge leaves
    twin: Indices  # the half-edge that runs the other way


def empty_mesh(slots: int) -> Mesh:
    """Every corner is GHOST. The threads fill it, so they share the cost of its fresh pages."""
    mesh = Mesh(np.empty(slots, np.uint32), np.empty(slots, np.uint32))

    def fill(at: slice) -> None:
        mesh.corner[at], mesh.twin[at] = GHOST, 0

    by_blocks(fill, slots)
    return mesh


def following(edge: int) -> int:
    """The next half-edge of the same triangle."""
    return edge - 2 if edge & 2 else edge + 1


def preceding(edge: int) -> int:
    return edge - 1 if edge & 3 else edge + 2


def target(mesh: Mesh, edge: int) -> int:
    site: int = mesh.corner[following(edge)]
    return site


def turn(mesh: Mesh, edge: int, clockwise: bool) -> int:
    """The next half-edge out of the same site."""
    after: int = following(mesh.twin[edge]) if clockwise else mesh.twin[preceding(edge)]
    return after


def is_ghost(mesh: Mesh, edge: int) -> bool:
    """Whether the triangle of this half-edge is a ghost."""
    first = edge & ~3
    ghost: bool = max(mesh.corner[first], mesh.corner[first + 1], mesh.corner[first + 2]) == GHOST
    return ghost


def look_ahead(points: Points, mesh: Mesh, site: int) -> None:
    """For a pass that has reached `site`: fetch a later one, and its triangles, into the cache.

    The pass goes along the curve, but too irregularly for the processor to see that. This changes
    no result, and saves about an eighth of a large build's time.
    """
    prefetch(points, site + AHEAD)
    prefetch(mesh.corner, 8 * (site + AHEAD))
    prefetch(mesh.twin, 8 * (site + AHEAD))


def star(mesh: Mesh, first: int, clockwise: bool = False) -> list[int]:
    """The half-edges out of one site, from `first` on. Not for kernels."""
    views: Any = mesh.corner.data, mesh.twin.data  # which give Python integers
    mesh, spokes = Mesh(*views), [int(first)]
    while (spoke := turn(mesh, spokes[-1], clockwise)) != spokes[0]:
        spokes.append(spoke)
    return spokes


def around(mesh: Mesh, first: int) -> Iterator[int]:
    """Those that lead to its neighbours, clockwise."""
    return (spoke for spoke in star(mesh, first, True) if target(mesh, spoke) != GHOST)


def leaving(mesh: Mesh, site_count: int, *, shared: bool = False) -> Indices:
    """One half-edge out of each site. If the work is `shared`, which one is a matter of chance."""
    out = np.empty(site_count + 1, np.uint32)
    sweep(_find_leaving, len(mesh.corner), mesh.corner, out, shared=shared)
    return out[:-1]


def _find_leaving(corner: Indices, out: Indices, start: int, stop: int) -> None:
    for edge in range(start, stop):
        out[min(corner[edge], len(out) - 1)] = edge


def ends(mesh: Mesh, edges: NDArray[np.integer]) -> Indices:
    """The two sites of each half-edge."""
    pairs = np.empty((len(edges), 2), np.uint32)
    pairs[:, 0], pairs[:, 1] = mesh.corner.take(edges), mesh.corner.take(mesh.twin.take(edges))
    return pairs


def quadrilaterals(mesh: Mesh, edges: NDArray[np.integer]) -> Indices:
    """The `ends` of each half-edge, then the corners to its left and right."""
    across = (np.where(half & 3, half - 1, half + 2) for half in (edges, mesh.twin[edges]))
    return np.column_stack([ends(mesh, edges), *(mesh.corner[half] for half in across)])


def lower_halves(mesh: Mesh, wanted: Flags) -> Indices:
    """One half of each edge, when few are `wanted`. Both halves must agree on that."""
    edges = places_where(wanted).astype(np.uint32)
    return edges[edges < mesh.twin.take(edges)]


def select_edges(mesh: Mesh, wanted: Flags | None = None) -> tuple[Indices, Indices]:
    """One half of each edge between sites, and its `ends`. Both halves must agree on `wanted`."""
    slots = len(mesh.corner)
    wanted = np.ones(slots, np.bool_) if wanted is None else wanted
    room, count = 3 * slots // 8 + 1, np.zeros(1, np.int64)
    edges, pairs = np.empty(room, np.uint32), np.empty((room, 2), np.uint32)
    sweep(_select_edges, slots, mesh, wanted, edges, pairs.ravel(), count)
    return edges[: count[0]], pairs[: count[0]]


def _select_edges(
    mesh: Mesh,
    wanted: Flags,
    edges: Indices,
    pairs: Indices,
    count: Counts,
    start: int,
    stop: int,
) -> None:
    k = count[0]
    for edge in range(start, stop):
        p, q = mesh.corner[edge], target(mesh, edge)
        edges[k], pairs[2 * k], pairs[2 * k + 1] = edge, p, q
        k += wanted[edge] & (p < q) & (q != GHOST)  # a branch here would be a coin toss
    count[0] = k


def real_triangles(mesh: Mesh) -> Flags:
    """Marks the triangles that are not ghosts."""
    corner = mesh.corner
    real: Flags = np.maximum(np.maximum(corner[::4], corner[1::4]), corner[2::4]) != GHOST
    return real


def edges_of_triangles(mesh: Mesh, wanted: Flags) -> Flags:
    """Marks both halves of each side of the triangles that are wanted."""
    return wanted.repeat(4) | wanted.take(mesh.twin >> 2)


def border_edges(mesh: Mesh, kept: Flags) -> Indices:
    """The half-edges that have a kept triangle on their left, and none on their right."""
    edges, count = np.empty(3 * len(kept) // 2, np.uint32), np.zeros(1, np.int64)
    sweep(_find_border, len(kept), mesh, kept, edges, count)
    return edges[: count[0]].copy()


def _find_border(
    mesh: Mesh, kept: Flags, edges: Indices, count: Counts, start: int, stop: int
) -> None:
    for triangle in range(start, stop):
        for edge in range(4 * triangle, 4 * triangle + 3 * kept[triangle]):
            if not kept[mesh.twin[edge] >> 2]:
                edges[count[0]] = edge
                count[0] += 1


def named_triangles(mesh: Mesh, names: Indices, kept: Flags | None = None) -> NDArray[np.intp]:
    """The corners of the `kept` triangles, or of all real ones, each replaced by its name."""
    kept = real_triangles(mesh) if kept is None else kept
    corners = np.empty((np.count_nonzero(kept), 3), np.intp)
    sweep_marked(_name_triangles, kept, mesh, kept, names, corners.ravel())
    return corners


def _name_triangles(
    mesh: Mesh, kept: Flags, names: Indices, corners: Counts, place: int, start: int, stop: int
) -> None:
    for triangle in range(start, stop):
        if kept[triangle]:
            for k in range(3):
                corners[3 * place + k] = names[mesh.corner[4 * triangle + k]]
            place += 1
