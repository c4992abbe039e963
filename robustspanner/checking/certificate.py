"""Proves that a mesh is a Delaunay triangulation, with the unperturbed predicates.

Counterclockwise triangles, glued along twins, whose boundary is one convex loop, cover the
inside of that loop exactly once. If every site is a corner they triangulate the sites, and by
Delaunay's lemma it is then enough to test each edge against the corner across from it. The
lemma holds among walls too, which are exempt from the test.
"""

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_lexicographic, incircle, orientation
from predicates.signs import Points
from robustspanner.runtime import Bytes, Flags, sweep
from robustspanner.triangulation import GHOST, Mesh, following, preceding, target

COCIRCULAR = 1  # a diagonal of a cell of four or more cocircular sites
_LOWEST = 2  # a hull edge that ends at a lexicographic minimum of the hull
_BROKEN = 3
_ILLEGAL = 4  # it fails the in-circle test


class CertificateError(RuntimeError):
    """The triangulation failed its own check. This is a bug in robustspanner."""


def certify(points: Coordinates, mesh: Mesh, is_wall: Flags | None = None) -> Bytes:
    """Raise unless the mesh is right. Return a finding for each half-edge, 0 if there is none."""
    count, findings = len(points), np.zeros(len(mesh.corner), np.uint8)
    if len(findings):
        sweep(_inspect_triangles, len(findings), points, mesh, findings)
        if is_wall is not None:
            findings[is_wall & np.isin(findings, (COCIRCULAR, _ILLEGAL))] = 0
        used = np.zeros(count + 1, np.bool_)
        used[np.minimum(mesh.corner, count)] = True
        complete = used[:count].all() and np.count_nonzero(findings == _LOWEST) == 1
    else:
        findings_on_line = np.zeros(count, np.uint8)
        sweep(_inspect_line, count, points, findings_on_line)
        complete = not findings_on_line.any()
    if not complete or findings.max(initial=0) >= _BROKEN:
        raise CertificateError("the triangulation is not Delaunay; please report these points")
    return findings


def _inspect_line(points: Points, findings: Bytes, start: int, stop: int) -> None:
    for site in range(max(start, 2), stop):
        findings[site] = orientation(points, 0, 1, site) != 0


def _inspect_triangles(points: Points, mesh: Mesh, findings: Bytes, start: int, stop: int) -> None:
    for edge in range(start, stop):
        if edge & 3 != 3:
            findings[edge] = _inspect_edge(points, mesh, edge)


def _inspect_edge(points: Points, mesh: Mesh, edge: int) -> int:
    twin = mesh.twin[edge]
    a, b, c = mesh.corner[edge], target(mesh, edge), mesh.corner[preceding(edge)]
    if mesh.twin[twin] != edge or mesh.corner[twin] != b or a == b:
        return _BROKEN
    if max(a, b) == GHOST:
        return 0
    if c == GHOST:  # the hull runs clockwise through a, b and `after`
        after = mesh.corner[preceding(mesh.twin[following(edge)])]
        bend = orientation(points, a, b, after)
        before, beyond = (
            compare_lexicographic(points, a, b),
            compare_lexicographic(points, after, b),
        )
        if bend > 0 or (bend == 0 and before == beyond):
            return _BROKEN
        return _LOWEST if min(before, beyond) > 0 else 0
    if orientation(points, a, b, c) <= 0:
        return _BROKEN
    d = mesh.corner[preceding(twin)]
    side = -1 if d == GHOST else incircle(points, a, b, c, d)
    return _ILLEGAL if side > 0 else COCIRCULAR if side == 0 else 0
