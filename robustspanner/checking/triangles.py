"""Checks that anyone's triangles are a Delaunay triangulation of the points."""

from collections.abc import Mapping

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import incircle, orientation
from predicates.signs import Points
from robustspanner.checking.certificate import certify
from robustspanner.checking.covering import find_flaw, find_flaw_in_region
from robustspanner.checking.given_triangles import site_triangles
from robustspanner.checking.obstacles import Obstacles
from robustspanner.checking.report import Check, TriangleReport
from robustspanner.points import Cells, PointsLike, Sites, find_sites
from robustspanner.runtime import Bytes, Counts, Flags, Indices, sorted_pairs, sweep
from robustspanner.triangulation import (
    GHOST,
    Mesh,
    following,
    leaving,
    preceding,
    real_triangles,
    target,
    triangulate,
    turn,
)
from robustspanner.walls import Layout, LineworkLike, Policy, lay_out

_ON_A_LINE = "the sites are on one line, so there are no triangles"


def verify_triangulation(
    points: PointsLike,
    triangles: Cells,
    *,
    walls: LineworkLike | None = None,
    region: LineworkLike | None = None,
    crossings: Policy = "error",
) -> TriangleReport:
    """Check that `triangles`, triples of rows of `points`, are a Delaunay triangulation.

    Any way of breaking ties passes. Corners may run in either direction, and any row at a site
    may stand for it. Each check is exact, whether or not the others hold; the later ones pass
    over malformed and flat triangles. Our own triangulation serves as an index, once the
    unperturbed predicates have proved it.

    `walls`, `region` and `crossings` are as for `Delaunay`, and add the same rows. The check
    `walls` then names one that is missing or crossed, the triangles must fill just the region, and
    a circle may hold a site that walls hide from its triangle.

    >>> kite = [(0, 0), (4, -1), (8, 0), (4, 1)]
    >>> verify_triangulation(kite, [(0, 1, 3), (1, 3, 2)]).ok
    True
    >>> print(verify_triangulation(kite, [(0, 1, 3)]).tiling)
    there is a gap beyond side (1, 3) of triangle (0, 1, 3)
    >>> print(verify_triangulation(kite, [(0, 1, 3), (1, 3, 2)], walls=[(0, 2)]).walls)
    edge (1, 3) crosses wall (0, 2)
    """
    if layout := lay_out(points, "merge", walls, region, crossings):
        return _among_walls(layout, triangles)
    sites = find_sites(points)
    given, well_formed = site_triangles(sites, triangles)
    mesh = triangulate(sites.points)
    certify(sites.points, mesh)
    corner, flat = _counterclockwise(sites.points, given)
    ours, inside = _look_up(sites.points, mesh, corner)
    return TriangleReport(
        well_formed,
        _nonflat(sites, flat),
        _complete(sites, mesh, given),
        _tiling(sites, mesh, corner),
        _delaunay(sites, corner, inside, "no site is inside a triangle's circle"),
        _canonical(sites, mesh, corner, ours),
    )


def _among_walls(layout: Layout, triangles: Cells) -> TriangleReport:
    sites, mesh, kept, obstacles = layout.sites, layout.mesh, layout.kept, Obstacles(layout)
    given, well_formed = site_triangles(sites, triangles)
    corner, flat = _counterclockwise(sites.points, given)
    ours, inside = _look_up(sites.points, mesh, corner)
    sides, others = corner.reshape(-1, 4)[:, [0, 1, 1, 2, 2, 0]], np.flatnonzero(ours == GHOST)
    strays = sides[others].reshape(-1, 2)
    walks = obstacles.follow(strays)
    walls = Check("walls", True, _ON_A_LINE)
    if len(mesh.corner):
        walls = obstacles.check(sides.reshape(-1, 2), strays, walks, strays[:0])
    inside[:] = GHOST  # what was found there may be behind a wall
    sweep(_look_from_sides, len(others), sites.points, mesh, corner, others, walks.spoke, inside)
    return TriangleReport(
        well_formed,
        _nonflat(sites, flat),
        _complete(sites, mesh, given, kept),
        walls,
        _tiling(sites, mesh, corner, kept),
        _delaunay(sites, corner, inside, "no site is inside the circle of a triangle that sees it"),
        _canonical(sites, mesh, corner, ours, kept),
    )


def _look_from_sides(
    points: Points,
    mesh: Mesh,
    corner: Indices,
    triangles: Counts,
    spokes: Indices,
    inside: Indices,
    start: int,
    stop: int,
) -> None:
    """Each side sets out with a triangle of the mesh on its left, whose corners it therefore sees.

    If it crosses no wall, and none of those is in the circle, then some constrained Delaunay
    triangulation has that side. If that is so of all three, one has the triangle.
    """
    for k in range(start, stop):
        t = triangles[k]
        a, b, c = corner[4 * t], corner[4 * t + 1], corner[4 * t + 2]
        for spoke in spokes[3 * k : 3 * k + 3]:
            for slot in range(spoke & ~3, (spoke & ~3) + 3):
                d = mesh.corner[slot]
                if d != a and d != b and d != c and incircle(points, a, b, c, d) > 0:
                    inside[t] = d


def _failure(
    sites: Sites,
    name: str,
    template: str,
    named: Mapping[str, int | list[int] | Indices],
    **more: int,
) -> Check:
    rows = {key: sites.row[value].tolist() for key, value in named.items()}
    rows = {key: sorted(value) if np.ndim(value) else value for key, value in rows.items()}
    return Check(name, False, template, rows, more)


def _counterclockwise(points: Coordinates, given: Indices) -> tuple[Indices, Indices]:
    """The triangles that have area, in slots as for a `Mesh`; and the flat ones.

    They are put in the order of their sites, so that the later passes stay in the cache.
    """
    order = sorted_pairs(given[:, 0], np.arange(len(given), dtype=np.uint32))[1]
    slots, flat = np.zeros((len(given), 4), np.uint32), np.zeros(len(given), np.uint8)
    slots[:, :3] = given.take(order, axis=0)
    sweep(_orient_triangles, len(given), points, slots.ravel(), flat)
    return (slots[flat == 0] if flat.any() else slots).ravel(), slots[np.flatnonzero(flat), :3]


def _orient_triangles(points: Points, corner: Indices, flat: Bytes, start: int, stop: int) -> None:
    for t in range(start, stop):
        a, b, c = corner[4 * t], corner[4 * t + 1], corner[4 * t + 2]
        side = orientation(points, a, b, c)
        flat[t] = side == 0
        if side < 0:
            corner[4 * t + 1], corner[4 * t + 2] = c, b


def _look_up(points: Coordinates, mesh: Mesh, corner: Indices) -> tuple[Indices, Indices]:
    """For each triangle, its number in the mesh, and a site inside its circle. GHOST is none."""
    count = len(points)
    ours, inside = np.full((2, len(corner) // 4), GHOST, np.uint32)
    if len(corner):
        degree = np.bincount(np.minimum(mesh.corner, count))
        arguments = points, mesh, leaving(mesh, count), degree, corner, ours, inside
        sweep(_look_up_triangles, len(ours), *arguments)
    return ours, inside


def _look_up_triangles(
    points: Points,
    mesh: Mesh,
    out: Indices,
    degree: Counts,
    corner: Indices,
    ours: Indices,
    inside: Indices,
    start: int,
    stop: int,
) -> None:
    """A circle through a site holds another just if it holds one of its Delaunay neighbours.

    On the paraboloid, that says that a convex surface lies above a plane through one of its
    vertices if the edges at that vertex do.
    """
    for t in range(start, stop):
        slot = 4 * t
        for other in range(slot + 1, slot + 3):  # so that a hub is not circled for each triangle
            slot = other if degree[corner[other]] < degree[corner[slot]] else slot
        a, b, c = corner[slot], corner[following(slot)], corner[preceding(slot)]
        edge = out[a]
        for _ in range(degree[a]):
            if target(mesh, edge) == b and mesh.corner[preceding(edge)] == c:
                ours[t] = edge >> 2
                break
            edge = turn(mesh, edge, False)
        else:
            for _ in range(degree[a]):
                d = target(mesh, edge)
                if d != GHOST and d != b and d != c and incircle(points, a, b, c, d) > 0:
                    inside[t] = d
                    break
                edge = turn(mesh, edge, False)


def _nonflat(sites: Sites, flat: Indices) -> Check:
    if not len(flat):
        return Check("nonflat", True, "no triangle has its corners on one line")
    return _failure(sites, "nonflat", "triangle {triangle} is flat", {"triangle": flat[0]})


def _complete(sites: Sites, mesh: Mesh, given: Indices, kept: Flags | None = None) -> Check:
    if not len(mesh.corner):
        return Check("complete", True, _ON_A_LINE)
    wanted = np.full(len(sites), kept is None)
    if kept is not None:
        wanted[mesh.corner.reshape(-1, 4)[kept, :3]] = True
    count, wanted[given.ravel()] = np.count_nonzero(wanted), False
    if not len(unused := np.flatnonzero(wanted)):
        where = "" if kept is None else " in the region"
        return Check("complete", True, f"all {count:,} sites{where} are corners")
    message = "site {site} is in no triangle ({missing:,} left out in all)"
    first = unused[sites.row[unused].argmin()]
    return _failure(sites, "complete", message, {"site": first}, missing=len(unused))


def _tiling(sites: Sites, mesh: Mesh, corner: Indices, kept: Flags | None = None) -> Check:
    if not len(mesh.corner):
        return Check("tiling", True, _ON_A_LINE)
    if kept is None:
        flaw, area = find_flaw(sites.points, mesh, corner), "hull"
    else:
        flaw, area = find_flaw_in_region(sites.points, mesh, corner, kept), "region"
    if flaw:
        return _failure(sites, "tiling", *flaw)
    return Check("tiling", True, f"the triangles cover the {area} once, side to side")


def _delaunay(sites: Sites, corner: Indices, inside: Indices, claim: str) -> Check:
    wrong = np.flatnonzero(inside != GHOST)
    if not len(wrong):
        return Check("delaunay", True, claim)
    named = {"triangle": corner.reshape(-1, 4)[wrong[0], :3], "site": inside[wrong[0]]}
    return _failure(sites, "delaunay", "site {site} is inside the circle of {triangle}", named)


def _canonical(
    sites: Sites, mesh: Mesh, corner: Indices, ours: Indices, kept: Flags | None = None
) -> Check:
    unseen, shared = real_triangles(mesh) if kept is None else kept.copy(), ours != GHOST
    shared[shared] = unseen[ours[shared]]
    unseen[ours[shared]] = False
    extra, missing = np.flatnonzero(~shared), np.flatnonzero(unseen)
    if not len(extra) and not len(missing):
        return Check("canonical", True, "the same triangles as robustspanner's")
    slots, t = (corner, extra[0]) if len(extra) else (mesh.corner, missing[0])
    message = "{extra} more and {missing} fewer than robustspanner's, such as {triangle}"
    named = {"triangle": slots[4 * t : 4 * t + 3]}
    return _failure(sites, "canonical", message, named, extra=len(extra), missing=len(missing))
