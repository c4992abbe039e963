"""Answers a batch of queries, each by a short walk.

Queries come in curve order, and each walk starts where the last one ended. One that runs out of
steps is *lost*. It is asked again of a random sixteenth of the sites, and starts anew from the
nearest corner of that answer, as in Devillers' Delaunay hierarchy. So no order or spread of queries
makes walks long.
"""

import numpy as np

from predicates.coordinates import Coordinates
from predicates.lazy import cached_property
from predicates.rationals import Rational
from robustspanner.errors import InputError
from robustspanner.queries.collinear import search_line
from robustspanner.queries.hubs import indexed
from robustspanner.queries.hull import hull_edges
from robustspanner.queries.location import (
    LOST,
    OUTSIDE,
    locate,
    lowest_triangles,
)
from robustspanner.queries.nearest import descend, jump, nearest_corners
from robustspanner.queries.reach import Border
from robustspanner.runtime import Bytes, Counts, Flags, Indices, Kernel, call, sweep
from robustspanner.triangulation import GHOST, Mesh, border_edges, ends, real_triangles, triangulate

_BUDGET, _LONE_BUDGET = 16, 1024  # steps
_RATIO = 16  # of sites, from one level to the next
_FEW = 64  # sites, on which no walk is long


class Search:
    """`points` are the sites and then the queries, and `asked` is where the queries are."""

    def __init__(
        self,
        sites: Coordinates,
        mesh: Mesh,
        has_walls: bool = False,
        kept: Flags | None = None,
        path: Indices | None = None,
    ) -> None:
        """A query is outside unless it touches one of the triangles that are `kept`.

        Collinear sites have their path in place of triangles, or the edges of it that are given.
        """
        self.sites, self._mesh, self._has_walls = sites, mesh, has_walls
        self._kept, self._kept_path = kept, path
        self.spares: list[Coordinates] = []  # copies of the sites that no call is using

    def triangles(self, points: Coordinates, asked: Indices) -> Counts:
        """The first triangle of the mesh that touches each query, or -1."""
        if not len(self._mesh.corner):
            return np.full(len(asked), -1)
        edges, found = self._level.ask(locate, points, asked)
        sweep(lowest_triangles, len(asked), self._mesh, *self._lowest, edges, found)
        return np.where(found == OUTSIDE, -1, edges.astype(np.int64) >> 2)

    def nearest(self, points: Coordinates, asked: Indices) -> Indices:
        if not len(self.sites):
            raise InputError("there are no points, so none is nearest")
        if not len(self._mesh.corner):
            return self._on_line(points, asked)[0]
        return self._unconstrained.index.mesh.corner.take(
            self._unconstrained.ask(descend, points, asked)[0]
        )

    def faces(self, points: Coordinates, asked: Indices, reach: Rational | None = 0) -> Indices:
        """(q, 3) the triangle, the edge or the site that each query is inside, if any.

        Its sites are in order, and GHOST fills the row. So nothing shows how the walk came there.
        A query outside has the face of its nearest point, if that is in `reach`. None is infinite.
        """
        faces = np.full((len(asked), 3), GHOST, np.uint32)
        if len(self._mesh.corner):
            edges, found = self._level.ask(locate, points, asked)
            if self._kept is not None:
                sweep(lowest_triangles, len(asked), self._mesh, *self._lowest, edges.copy(), found)
            triangles, first_side = edges >> 2 << 2, edges & 3
            for side in range(3):
                opposite = self._mesh.corner[triangles + (first_side + side + 2) % 3]
                is_off_side = (found != OUTSIDE) & (found >> side & 1 == 0)
                np.copyto(faces[:, side], opposite, where=is_off_side)
        elif self._kept_path is None:
            nearest, other = self._on_line(points, asked)
            faces[:, 0] = other
            np.copyto(faces[:, 1], nearest, where=(other != GHOST) & (other != nearest))
        if reach != 0 or self._kept_path is not None:
            outside = np.flatnonzero(faces.min(axis=1) == GHOST)
            if len(outside) and self._border is not None:
                faces[outside, :2] = self._border.faces(points, asked[outside], reach)
        faces.sort(axis=1)
        return faces

    def inside(self, points: Coordinates, query: int) -> list[int]:
        """The corners in order of the kept triangle that has this query inside it; or none."""
        if not len(self._mesh.corner):
            return []
        edges, found = self._level.ask(locate, points, np.array([query], np.uint32))
        first = edges.item() & ~3
        if found.item() or (self._kept is not None and not self._kept[first >> 2]):
            return []
        return sorted(self._mesh.corner[first : first + 3].tolist())

    @cached_property
    def _lowest(self) -> tuple[Flags, Indices]:
        """The triangles that are kept, and for each site a half-edge of its first."""
        if self._kept is None:
            return real_triangles(self._mesh), self._level.index.spoke
        edges = (4 * self._kept.nonzero()[0][:, None] + np.arange(3)).astype(np.uint32).ravel()
        lowest = np.full(len(self.sites), GHOST, np.uint32)
        np.minimum.at(lowest, self._mesh.corner[edges], edges)
        return self._kept, lowest

    @cached_property
    def _border(self) -> Border | None:
        if len(self._mesh.corner):
            if self._kept is None:
                return Border(self.sites, hull_edges(self._mesh), is_hull=True)
            segments = ends(self._mesh, border_edges(self._mesh, self._kept))
        elif self._kept_path is None:
            segments = np.column_stack([self._path, np.append(self._path[1:], self._path[-1:])])
        else:
            segments = self._kept_path
        return Border(self.sites, segments) if len(segments) else None

    @cached_property
    def _unconstrained(self) -> "_Level":
        if not self._has_walls:
            return self._level
        return _Level(
            self.sites, np.arange(len(self.sites), dtype=np.uint32), triangulate(self.sites)
        )

    @cached_property
    def _level(self) -> "_Level":
        return _Level(self.sites, np.arange(len(self.sites), dtype=np.uint32), self._mesh)

    @cached_property
    def _path(self) -> Indices:
        return self.sites.lexicographic_order().astype(np.uint32)

    def _on_line(self, points: Coordinates, asked: Indices) -> tuple[Indices, Indices]:
        nearest, other = np.full((2, len(asked)), GHOST, np.uint32)
        if len(self.sites):
            sweep(search_line, len(asked), points, self._path, asked, nearest, other)
        return nearest, other


class _Level:
    """The triangulation of some of the sites, which keep their numbers."""

    def __init__(self, sites: Coordinates, members: Indices, mesh: Mesh) -> None:
        self._sites, self._members, self.index = sites, members, indexed(mesh, len(sites))

    def ask(self, walk: Kernel, points: Coordinates, asked: Indices) -> tuple[Indices, Bytes]:
        first, budget = int(self._members[0]), _BUDGET
        if len(asked) == 1 and len(self._members) == len(self._sites):  # it has no last to follow
            first, budget = call(jump, points, self.index.spoke, first, asked.item()), _LONE_BUDGET
        edges, is_small = np.full(len(asked), self.index.spoke[first]), len(self._members) <= _FEW
        found = self._walk(walk, points, asked, edges, budget)
        lost = (found == LOST).nonzero()[0]
        if len(lost):
            anew = edges[lost]
            if not is_small:
                coarser = self._coarser
                hints = coarser.ask(walk, points, asked[lost])[0]
                sweep(nearest_corners, len(lost), points, coarser.index.mesh, asked[lost], hints)
                anew = self.index.spoke[hints]
            found[lost] = self._walk(walk, points, asked[lost], anew, 0)
            edges[lost] = anew
        return edges, found

    def _walk(
        self, walk: Kernel, points: Coordinates, asked: Indices, edges: Indices, budget: int
    ) -> Bytes:
        found = np.empty(len(asked), np.uint8)
        sweep(walk, len(asked), points, self.index, asked, edges, found, budget)
        return found

    @cached_property
    def _coarser(self) -> "_Level":
        count, first = len(self._members), int(self.index.spoke[self._members[0]]) & ~3
        sample = self._members[np.random.default_rng(count).integers(count, size=count // _RATIO)]
        members = np.union1d(sample, self.index.mesh.corner[first : first + 3])  # not collinear
        corner, twin = triangulate(self._sites.take(members))
        corner[corner != GHOST] = members[corner[corner != GHOST]]
        return _Level(self._sites, members, Mesh(corner, twin))
