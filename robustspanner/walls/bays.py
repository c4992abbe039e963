"""The spanner among walls: cut the mesh open along them, and construct as ever.

The walls at a site divide the turn around it into *bays*. In the cut mesh each bay is a site of its
own, at the same place, and each wall is two edges with ghosts between them, like a hull. So each
bay gets its own cones, a ghost ends every fan at a wall, and a path over the edges crosses no wall.
"""

from typing import NamedTuple

import numpy as np

from robustspanner.construction import (
    CROWDED,
    NEEDED,
    Construction,
    Stars,
    add_wedge_edges,
    edges_by_kind,
    find_cones,
    find_wedges,
    is_spare,
    kept,
    kept_edges,
    take_greedy_edges,
    trim_crowded_sites,
)
from robustspanner.runtime import Bytes, Counts, Flags, Indices, sweep
from robustspanner.triangulation import (
    GHOST,
    Mesh,
    edges_of_triangles,
    ends,
    link,
    preceding,
    select_edges,
    turn,
)
from robustspanner.walls.intersections import distinct
from robustspanner.walls.layout import Layout


class Bays(NamedTuple):
    built: Construction  # on the cut mesh, in which every old half-edge has kept its number
    site: Indices  # of each bay. Each site has one bay of its own number; the rest come after
    site_count: int
    is_wall: Flags  # for each half-edge, as are the next two
    is_present: Flags  # in the region
    cones: Bytes  # with their true numbers, which `_tell_fans_apart` changes
    has_region: bool

    def at(self, site: int) -> Counts:
        """The bays of a site."""
        return np.append(
            site, self.site_count + (self.site[self.site_count :] == site).nonzero()[0]
        )

    def bay_edges(self) -> Indices:
        """The spanner as pairs of bays. A wall is there once for each side."""
        on_a_line = not len(self.built.marks)
        return (
            np.empty((0, 2), np.uint32) if on_a_line and self.has_region else kept_edges(self.built)
        )

    def edges(self) -> Indices:
        """The spanner as pairs of sites."""
        if not len(self.built.marks):
            return self.bay_edges()
        mesh, wanted = self.built.mesh, kept(self.built.marks)
        walls = self.site.take(select_edges(mesh, wanted & self.is_wall)[1])
        others = self.site.take(select_edges(mesh, wanted & ~self.is_wall)[1])
        return np.concatenate([distinct(walls), others])

    def edges_by_kind(self) -> tuple[Indices, Indices]:
        """The greedy edges, and the wedge edges."""
        if not len(self.built.marks):
            return self.bay_edges(), np.empty((0, 2), np.uint32)
        greedy, wedge = edges_by_kind(self.built._replace(marks=self.built.marks * ~self.is_wall))
        return self.site[greedy], self.site[wedge]


def construct_among_walls(layout: Layout, trim: bool) -> Bays:
    mesh, site, is_wall, openings = _cut_open(layout.mesh, layout.is_wall, len(layout.sites))
    built = find_cones(layout.sites.points.take(site), mesh)
    cones, marks = built.stars.cones.copy(), built.marks
    sweep(_tell_fans_apart, len(openings), mesh, built.stars, is_wall, openings)
    is_present = cones != 0
    if layout.kept is not None:  # no fan reaches across the region's boundary
        is_present &= edges_of_triangles(mesh, np.append(layout.kept, np.zeros(len(openings), "?")))
    take_greedy_edges(built, is_present & ~is_wall)  # a wall fills no fan
    find_wedges(built)
    add_wedge_edges(built)
    if trim:  # also at every site that has a wall, whatever its degree
        trim_crowded_sites(built)
        spare, has_wall = is_spare(marks).nonzero()[0], np.zeros(len(site), np.bool_)
        has_wall[mesh.corner[openings]] = True
        marks[spare[np.logical_or(*has_wall[ends(mesh, spare)].T)]] |= CROWDED
    marks[is_wall & is_present] |= NEEDED
    has_region = layout.kept is not None
    return Bays(built, site, len(layout.sites), is_wall, is_present, cones, has_region)


def _cut_open(whole: Mesh, is_wall: Flags, count: int) -> tuple[Mesh, Indices, Flags, Indices]:
    """Last come the *openings*: the walls from which the bays run counterclockwise."""
    openings, slots = is_wall.nonzero()[0].astype(np.uint32), len(is_wall)
    ghost = slots + 4 * np.arange(len(openings), dtype=np.uint32)  # one beyond each wall
    mesh = Mesh(*(np.append(part, np.full(4 * len(ghost), GHOST, np.uint32)) for part in whole))
    mesh.twin[openings], mesh.twin[ghost], mesh.twin[ghost + 3] = ghost, openings, 0
    owner, chosen = whole.corner[openings], np.empty(count, np.uint32)
    chosen[owner] = openings
    is_new = chosen[owner] != openings
    bay = np.where(is_new, count - 1 + is_new.cumsum(), owner).astype(np.uint32)
    sweep(_close_bays, len(openings), whole, is_wall, mesh, openings, bay)
    is_wall = np.append(is_wall, np.tile([True, False, False, False], len(ghost)))
    site = np.append(np.arange(count, dtype=np.uint32), owner[is_new])
    return mesh, site, is_wall, openings


def _close_bays(
    whole: Mesh, is_wall: Flags, mesh: Mesh, openings: Indices, bay: Indices, start: int, stop: int
) -> None:
    """Give the spokes of each bay its number, and join the ghosts beyond its two walls."""
    for k in range(start, stop):
        spoke = openings[k] + 0
        mesh.corner[spoke] = bay[k]
        while not is_wall[preceding(spoke)]:
            spoke = turn(whole, spoke, False)
            mesh.corner[spoke] = bay[k]
        first_ghost, last_ghost = mesh.twin[openings[k]] + 0, mesh.twin[preceding(spoke)] + 0
        mesh.corner[first_ghost + 1] = mesh.corner[last_ghost] = bay[k]
        link(mesh, first_ghost + 1, last_ghost + 2)


def _tell_fans_apart(
    mesh: Mesh, stars: Stars, is_wall: Flags, openings: Indices, start: int, stop: int
) -> None:
    """A cone that takes in both ends of a bay has a fan at each, and each is filled on its own.

    That makes nine fans for eight bits. But the first edge is greedy, so its two fans are filled
    together and can share a bit: every cone counterclockwise from it takes the next one's number.
    If the first edge is a wall, the ninth fan holds nothing but a wall, and is never filled.
    """
    for opening in openings[start:stop]:
        spoke = stars.first[mesh.corner[opening]] + 0
        if not is_wall[spoke]:
            stars.cones[spoke] = 1 << 0
            while not is_wall[spoke]:
                spoke = turn(mesh, spoke, False)
                stars.cones[spoke] = stars.cones[spoke] << 1 & 255 | stars.cones[spoke] >> 7
