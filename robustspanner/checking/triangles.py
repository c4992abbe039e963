"""Checks that anyone's triangles are a Delaunay triangulation of the points."""

from collections.abc import Mapping

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import incircle, orientation
from predicates.signs import Points
from robustspanner.checking.certificate import certify
from robustspanner.checking.covering import find_flaw
from robustspanner.checking.given_triangles import site_triangles
from robustspanner.checking.report import Check, TriangleReport
from robustspanner.points import Cells, PointsLike, Sites, find_sites
from robustspanner.runtime import Bytes, Counts, Indices, sorted_pairs, sweep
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

_ON_A_LINE = "the sites are on one line, so there are no triangles"


def verify_triangulation(points: PointsLike, triangles: Cells) -> TriangleReport:
    """Check that `triangles`, triples of rows of `points`, are a Delaunay triangulation.

    Any way of breaking ties passes. Corners may run in either direction, and any row at a site
    may stand for it. Each check is exact, whether or not the others hold; the later ones pass
    over malformed and flat triangles. Our own triangulation serves as an index, once the
    unperturbed predicates have proved it.

    >>> kite = [(0, 0), (4, -1), (8, 0), (4, 1)]
    >>> verify_triangulation(kite, [(0, 1, 3), (1, 3, 2)]).ok
    True
    >>> print(verify_triangulation(kite, [(0, 1, 3)]).tiling)
    there is a gap beyond side (1, 3) of triangle (0, 1, 3)
    """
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
        _delaunay(sites, corner, inside),
        _canonical(sites, mesh, corner, ours),
    )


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


def _complete(sites: Sites, mesh: Mesh, given: Indices) -> Check:
    if not len(mesh.corner):
        return Check("complete", True, _ON_A_LINE)
    used = np.zeros(len(sites), np.bool_)
    used[given.ravel()] = True
    if used.all():
        return Check("complete", True, f"all {len(sites):,} sites are corners")
    unused = np.flatnonzero(~used)
    message = "site {site} is in no triangle ({missing:,} left out in all)"
    first = unused[sites.row[unused].argmin()]
    return _failure(sites, "complete", message, {"site": first}, missing=len(unused))


def _tiling(sites: Sites, mesh: Mesh, corner: Indices) -> Check:
    if not len(mesh.corner):
        return Check("tiling", True, _ON_A_LINE)
    if flaw := find_flaw(sites.points, mesh, corner):
        return _failure(sites, "tiling", *flaw)
    return Check("tiling", True, "the triangles cover the hull once, side to side")


def _delaunay(sites: Sites, corner: Indices, inside: Indices) -> Check:
    wrong = np.flatnonzero(inside != GHOST)
    if not len(wrong):
        return Check("delaunay", True, "no site is inside a triangle's circle")
    named = {"triangle": corner.reshape(-1, 4)[wrong[0], :3], "site": inside[wrong[0]]}
    return _failure(sites, "delaunay", "site {site} is inside the circle of {triangle}", named)


def _canonical(sites: Sites, mesh: Mesh, corner: Indices, ours: Indices) -> Check:
    unseen = real_triangles(mesh)
    unseen[ours[ours != GHOST]] = False
    extra, missing = np.flatnonzero(ours == GHOST), np.flatnonzero(unseen)
    if not len(extra) and not len(missing):
        return Check("canonical", True, "the same triangles as robustspanner's")
    slots, t = (corner, extra[0]) if len(extra) else (mesh.corner, missing[0])
    message = "{extra} more and {missing} fewer than robustspanner's, such as {triangle}"
    named = {"triangle": slots[4 * t : 4 * t + 3]}
    return _failure(sites, "canonical", message, named, extra=len(extra), missing=len(missing))
