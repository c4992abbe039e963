"""Anyone's edges against walls: which wall is missing or crossed, and which bays an edge joins.

Our constrained triangulation is the index. It is proved first: each wall is a chain of its edges,
and every other edge passes the unperturbed in-circle test.
"""

from typing import NamedTuple

import numpy as np

from predicates.signs import Points
from robustspanner.checking.certificate import CertificateError, certify
from robustspanner.checking.detours import Detours
from robustspanner.checking.report import Check
from robustspanner.runtime import Flags, Indices, sweep, undirected_keys
from robustspanner.triangulation import (
    ALONG,
    GHOST,
    Mesh,
    ends,
    following,
    leaving,
    preceding,
    set_out,
    side_of_apex,
    target,
    way_out,
)
from robustspanner.walls import Bays, Layout


class Walks(NamedTuple):
    """Segments, each followed from its first end until it crosses a wall."""

    spoke: Indices  # it sets out along this half-edge, or into its triangle
    wall: Indices  # the half-edge that it crosses, or GHOST
    is_clear: Flags  # it meets neither a wall nor a site on the way


class Obstacles:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.walls = layout, layout.wall_edges()
        points, mesh = layout.sites.points, layout.mesh
        self.findings = certify(points, mesh, layout.is_wall)
        self._spokes = leaving(mesh, len(points) if len(mesh.corner) else 0)
        if len(mesh.corner):
            segments = layout.sites.of_row[layout.segments]
            degree = np.bincount(np.minimum(mesh.corner, len(points)))[segments]
            from_hub = degree[:, :1] > degree[:, 1:]  # which would be circled for each wall
            segments = np.where(from_hub, segments[:, ::-1], segments).ravel()
            traced = np.zeros_like(layout.is_wall)
            sweep(_trace_walls, len(degree), points, mesh, self._spokes, segments, traced)
            if (
                not np.array_equal(traced, layout.is_wall)
                or (segments[::2] != segments[1::2]).any()
            ):
                raise CertificateError("the triangulation lacks a wall; please report this input")

    def follow(self, pairs: Indices) -> Walks:
        """The mesh must not be empty, unless `pairs` is."""
        layout, count = self.layout, len(pairs)
        spoke, wall = np.full((2, count), GHOST, np.uint32)
        walks = Walks(spoke, wall, np.zeros(count, np.bool_))
        given = layout.sites.points, layout.mesh, layout.is_wall, self._spokes, pairs.flatten()
        sweep(_follow_segments, count, *given, walks)
        return walks

    def check(self, edges: Indices, strays: Indices, walks: Walks, outside: Indices) -> Check:
        """`walks` are those of the `strays`, which are the `edges` that the mesh may lack."""
        crossing = np.flatnonzero(walks.wall != GHOST)[:1]
        if len(crossing):
            wall = ends(self.layout.mesh, walks.wall[crossing])[0]
            rows = {"edge": self._rows(strays[crossing[0]]), "other": self._rows(wall)}
            return Check("walls", False, "edge {edge} crosses wall {other}", rows)
        missing = self.walls[~np.isin(undirected_keys(self.walls), undirected_keys(edges))]
        if len(missing):
            message = "wall {edge} is no edge ({missing:,} left out in all)"
            rows = {"edge": self._rows(missing[0])}
            return Check("walls", False, message, rows, {"missing": len(missing)})
        if len(outside):
            rows = {"edge": self._rows(outside[0])}
            return Check("walls", False, "edge {edge} is outside the region", rows)
        return Check("walls", True, f"all {len(self.walls):,} are edges")

    def detours(self, bays: Bays, present: Indices, strays: Indices) -> Detours:
        """Between bays, so that no path crosses a wall. No stray may meet a wall or a site."""
        points, cut = bays.built.points, bays.built.mesh
        on_wall = present[self.layout.is_wall[present]]
        halves = np.append(present, self.layout.mesh.twin[on_wall])  # a wall has two sides
        halves = halves[bays.is_present[halves]]
        spokes = np.column_stack([self.follow(each).spoke for each in (strays, strays[:, ::-1])])
        edges = np.concatenate([ends(cut, halves), cut.corner[spokes]])
        findings = np.pad(self.findings, (0, len(cut.corner) - len(self.findings)))
        return Detours(points, cut, edges, halves, findings, bays.is_present)

    def _rows(self, pair: Indices) -> list[int]:
        return sorted(self.layout.sites.row[pair].tolist())


def _trace_walls(
    points: Points,
    mesh: Mesh,
    spokes: Indices,
    segments: Indices,
    traced: Flags,
    start: int,
    stop: int,
) -> None:
    """Move the first end of each segment along edges, for as long as there are any."""
    for k in range(2 * start, 2 * stop, 2):
        while segments[k] != segments[k + 1]:
            spoke, way = set_out(points, mesh, spokes[segments[k]] + 0, segments[k + 1] + 0)
            if way != ALONG:
                break
            traced[spoke] = traced[mesh.twin[spoke]] = True
            segments[k] = target(mesh, spoke)


def _follow_segments(
    points: Points,
    mesh: Mesh,
    is_wall: Flags,
    spokes: Indices,
    pairs: Indices,
    walks: Walks,
    start: int,
    stop: int,
) -> None:
    for k in range(start, stop):
        a, b, legs = pairs[2 * k] + 0, pairs[2 * k + 1] + 0, 0
        while a != b and walks.wall[k] == GHOST:
            spokes[a], way = set_out(points, mesh, spokes[a] + 0, b)
            spoke = spokes[a] + 0
            walks.spoke[k], legs = walks.spoke[k] if legs else spoke, legs + 1
            if way == ALONG:
                a = target(mesh, spoke) + 0
            else:
                a, walks.wall[k] = _walk_across(points, mesh, is_wall, spoke, b)
        walks.is_clear[k] = legs == 1 and a == b


def _walk_across(
    points: Points, mesh: Mesh, is_wall: Flags, spoke: int, goal: int
) -> tuple[int, int]:
    """The next site on the way to the goal, or else the wall that comes first. One is GHOST."""
    edge = following(spoke)
    while not is_wall[edge]:
        entered = mesh.twin[edge] + 0
        apex_side = side_of_apex(points, mesh, entered, mesh.corner[spoke], goal)
        if apex_side == 0:
            return mesh.corner[preceding(entered)] + 0, GHOST
        edge = way_out(entered, apex_side > 0)
    return GHOST, edge
