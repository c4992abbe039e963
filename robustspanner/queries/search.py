"""Answers a batch of queries, each by a short walk.

Queries come in curve order, and each walk starts where the last one ended. One that runs out of
steps is *lost*. It is asked again of a random sixteenth of the sites, and starts anew from that
answer, as in Devillers' Delaunay hierarchy. So no order or spread of queries makes walks long.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.frames import in_one_frame, reframed
from robustspanner.errors import InputError
from robustspanner.queries.hubs import indexed
from robustspanner.queries.interpolation import segment_weights, triangle_weights
from robustspanner.queries.line import search_line
from robustspanner.queries.location import LOST, OUTSIDE, locate, lowest_triangles
from robustspanner.queries.nearest import descend
from robustspanner.runtime import Bytes, Counts, Indices, Kernel, sweep
from robustspanner.triangulation import GHOST, Mesh, triangulate

_BUDGET = 16  # steps
_RATIO = 16  # of sites, from one level to the next
_FEW = 64  # sites, on which no walk is long
_ROOM = 1024  # queries that can be asked without a copy of the sites


class Search:
    def __init__(self, sites: Coordinates, mesh: Mesh) -> None:
        self._sites, self._mesh, self._lock = sites, mesh, threading.Lock()

    def triangles(self, queries: Coordinates) -> Counts:
        """The first triangle of the mesh that touches each query, or -1."""
        if not len(self._mesh.corner):
            return np.full(len(queries), -1)
        with self._joined(queries) as (points, asked):
            edges, found = self._level.ask(locate, points, asked)
        sweep(lowest_triangles, len(asked), len(asked), self._level.index, edges, found)
        return np.where(found == OUTSIDE, -1, edges.astype(np.int64) >> 2)

    def nearest(self, queries: Coordinates) -> Indices:
        if len(queries) and not len(self._sites):
            raise InputError("there are no points, so none is nearest")
        with self._joined(queries) as (points, asked):
            if not len(self._mesh.corner):
                return self._on_line(points, asked)[0]
            return self._mesh.corner.take(self._level.ask(descend, points, asked)[0])

    def weights(
        self, queries: Coordinates
    ) -> tuple[NDArray[np.bool_], Indices, NDArray[np.float64]]:
        """Which queries are in the hull; and for those, some sites and a weight for each."""
        with self._joined(queries) as (points, asked):
            if not len(self._mesh.corner):
                ends = np.column_stack(self._on_line(points, asked))
                inside = ends[:, 1] != GHOST
                return inside, ends[inside], segment_weights(points, asked[inside], ends[inside])
            edges, found = self._level.ask(locate, points, asked)
            inside = found != OUTSIDE
            edges, sides = edges[inside, None], np.arange(3, dtype=np.uint8)
            corners = self._mesh.corner[(edges >> 2 << 2) + ((edges & 3) + sides + 2) % 3]
            weightless = found[inside, None] >> sides & 1 != 0  # corner k is opposite side k
            return inside, corners, triangle_weights(points, asked[inside], corners, weightless)

    @contextmanager
    def _joined(self, queries: Coordinates) -> Iterator[tuple[Coordinates, Indices]]:
        """The sites and then the queries, as predicates need them; and where the queries are."""
        sites, count = self._sites, len(self._sites)
        asked = np.arange(count, count + len(queries), dtype=np.uint32)
        if len(queries) > max(_ROOM, count // _RATIO) and count:
            sites, queries = in_one_frame(sites, queries)
        with self._lock if len(queries) <= _ROOM else threading.Lock():
            points = self._roomy if len(queries) <= _ROOM else sites.with_room(len(queries))
            if len(queries):
                points.put(slice(count, count + len(queries)), reframed(queries, sites))
            yield points, asked

    @cached_property
    def _roomy(self) -> Coordinates:
        return self._sites.with_room(_ROOM)

    @cached_property
    def _level(self) -> "_Level":
        return _Level(self._sites, np.arange(len(self._sites), dtype=np.uint32), self._mesh)

    @cached_property
    def _path(self) -> Indices:
        return self._sites.lexicographic_order().astype(np.uint32)

    def _on_line(self, points: Coordinates, asked: Indices) -> tuple[Indices, Indices]:
        nearest, other = np.full((2, len(asked)), GHOST, np.uint32)
        if len(self._sites):
            size = max(len(self._sites), len(asked))
            sweep(search_line, size, len(asked), points, self._path, asked, nearest, other)
        return nearest, other


class _Level:
    """The triangulation of some of the sites, which keep their numbers."""

    def __init__(self, sites: Coordinates, members: Indices, mesh: Mesh) -> None:
        self._sites, self._members, self.index = sites, members, indexed(mesh, len(sites))

    def ask(self, walk: Kernel, points: Coordinates, asked: Indices) -> tuple[Indices, Bytes]:
        edges = np.full(len(asked), self.index.spoke[self._members[0]])
        found = self._walk(walk, points, asked, edges, _BUDGET * (len(self._members) > _FEW) or -1)
        lost = (found == LOST).nonzero()[0]
        if len(lost):
            hints = self._coarser.ask(walk, points, asked[lost])[0]
            anew = self.index.spoke[self._coarser.index.mesh.corner[hints]]
            found[lost] = self._walk(walk, points, asked[lost], anew, 0)
            edges[lost] = anew
        return edges, found

    def _walk(
        self, walk: Kernel, points: Coordinates, asked: Indices, edges: Indices, budget: int
    ) -> Bytes:
        found, size = np.empty(len(asked), np.uint8), max(len(self._sites), len(asked))
        sweep(walk, size, len(asked), points, self.index, asked, edges, found, budget)
        return found

    @cached_property
    def _coarser(self) -> "_Level":
        count, first = len(self._members), int(self.index.spoke[self._members[0]]) & ~3
        sample = self._members[np.random.default_rng(count).integers(count, size=count // _RATIO)]
        members = np.union1d(sample, self.index.mesh.corner[first : first + 3])  # not collinear
        corner, twin = triangulate(self._sites.take(members))
        corner[corner != GHOST] = members[corner[corner != GHOST]]
        return _Level(self._sites, members, Mesh(corner, twin))
