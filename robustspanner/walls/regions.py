"""Which triangles of a mesh with walls are in a region."""

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.other_graphs import components
from robustspanner.points import Rows
from robustspanner.queries import Queries, Search, looked_up
from robustspanner.runtime import Counts, Flags, Indices, call, undirected_keys
from robustspanner.triangulation import GHOST, Mesh, following, real_triangles, select_edges


def in_polygons(mesh: Mesh, is_wall: Flags, pieces: Indices, polygon: Rows) -> Flags:
    """Those in any polygon, each by the even-odd rule. `pieces` are the sides of the polygons."""
    halves, pairs = select_edges(mesh, is_wall)
    keys, wanted = undirected_keys(pairs), undirected_keys(pieces)
    by_key, by_piece = keys.argsort(), wanted.argsort()
    first = np.searchsorted(wanted[by_piece], keys[by_key])
    wall = np.empty(len(mesh.corner), np.uint32)
    wall[halves[by_key]] = wall[mesh.twin[halves[by_key]]] = np.arange(len(halves))
    kept, way_in = np.zeros(len(wall) // 4, np.bool_), np.full(len(wall) // 4, GHOST, np.uint32)
    sides = wall, np.append(first, len(pieces)), polygon[by_piece].astype(np.int64)
    inside, ghost = np.zeros(polygon.max(initial=0) + 1, np.bool_), real_triangles(mesh).argmin()
    call(_tour, mesh, is_wall, *sides, inside, way_in, kept, int(ghost))
    return kept


def _tour(
    mesh: Mesh,
    is_wall: Flags,
    wall: Indices,
    first: Counts,
    polygon: Counts,
    inside: Flags,
    way_in: Indices,
    kept: Flags,
    ghost: int,
) -> None:
    """Visit every triangle, depth first from outside, counting the polygons that we are in.

    Wall w is a side of the polygons in ``polygon[first[w]:first[w + 1]]``.
    """
    depth, edge, way_in[ghost], tries = 0, 4 * ghost, 4 * ghost + 3, 0
    while tries < 3:
        across = mesh.twin[edge] + 0
        is_new = way_in[across >> 2] == GHOST
        if is_new or way_in[edge >> 2] == edge:
            if is_wall[edge]:
                for k in polygon[first[wall[edge]] : first[wall[edge] + 1]]:
                    inside[k] = not inside[k]
                    depth += 1 if inside[k] else -1
            if is_new:
                way_in[across >> 2], kept[across >> 2] = across, depth > 0
            edge = across
        tries += edge >> 2 == ghost
        edge = following(edge)


def enclosed(points: Coordinates, mesh: Mesh, boundary: Indices, holes: Coordinates) -> Flags:
    """Triangle's rule: those that the boundary cuts off from outside, and from every hole."""
    halves, pairs = select_edges(mesh)
    halves = halves[~np.isin(undirected_keys(pairs), undirected_keys(boundary))]
    real = real_triangles(mesh)
    room = components(len(real), np.column_stack([halves, mesh.twin[halves]]) >> 2)
    search, names = Search(points, mesh, has_walls=True), np.append(np.arange(len(real)), -1)
    seeds = looked_up(search, search.triangles, Queries(holes.exact, None, None), names)
    return ~np.isin(room, np.append(room[~real], room[seeds[seeds >= 0]]))
