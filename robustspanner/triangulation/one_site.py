"""Adds one site to a Delaunay triangulation: walk to its triangle, split that, and flip."""

from predicates.indexed import orientation, perturbed_incircle
from predicates.signs import Points
from robustspanner.triangulation.flips import flip, link, write
from robustspanner.triangulation.mesh import GHOST, Mesh, following, is_ghost, preceding


def insert_site(points: Points, mesh: Mesh, site: int, near: int, second: int, third: int) -> int:
    """Search from triangle `near`, and use up two more. Gives one that starts at the site."""
    first = locate(points, mesh, site, near, 0, GHOST)
    _split(mesh, first, second, third, site)
    _restore(points, mesh, first)
    return first


def locate(points: Points, mesh: Mesh, site: int, triangle: int, low: int, high: int) -> int:
    """Walk to a closed triangle that holds `site`, or to a ghost whose hull edge it sees.

    Crossing any edge that separates us from the site never cycles in a Delaunay triangulation.
    The walk ends early at any corner outside range(low, high), as GHOST always is.
    """
    corner, twin = mesh
    edge = triangle
    while corner[edge] == GHOST or corner[following(edge)] == GHOST:
        edge += 1
    side = orientation(points, corner[edge], corner[following(edge)], site)
    if side < 0 or (side == 0 and is_ghost(mesh, edge)):
        edge = twin[edge]
    while True:  # the site is not behind `edge`, so try the other two
        apex = corner[preceding(edge)]
        if not low <= apex < high:
            return edge & ~3
        if orientation(points, corner[following(edge)], apex, site) < 0:
            edge = twin[following(edge)]
        elif orientation(points, apex, corner[edge], site) < 0:
            edge = twin[preceding(edge)]
        else:
            return edge & ~3


def _split(mesh: Mesh, first: int, second: int, third: int, p: int) -> None:
    """Join p to the corners of a triangle. If p is on a side, a flip removes the flat part."""
    corner, twin = mesh
    a, b, c = corner[first], corner[first + 1], corner[first + 2]
    ab, bc, ca = twin[first], twin[first + 1], twin[first + 2]
    write(mesh, first, p, a, b, ab)
    write(mesh, second, p, b, c, bc)
    write(mesh, third, p, c, a, ca)
    link(mesh, first + 2, second)
    link(mesh, second + 2, third)
    link(mesh, third + 2, first)


def _restore(points: Points, mesh: Mesh, first: int) -> None:
    """Go once around the new site p, flipping each far edge whose other triangle it breaks."""
    corner, twin = mesh
    p, near = corner[first], first
    while True:
        a, b, d = corner[near + 1], corner[near + 2], corner[preceding(twin[near + 1])]
        if breaks(points, b, a, d, p):
            flip(mesh, near)
        else:
            near = twin[near + 2]
            if near == first:
                return


def breaks(points: Points, b: int, a: int, d: int, p: int) -> bool:
    """Whether p is in the circle of triangle b a d. A ghost's circle is a half-plane."""
    if max(a, b, d) != GHOST:
        return perturbed_incircle(points, b, a, d, p) > 0
    if d == GHOST:
        return orientation(points, b, a, p) == 0  # p is on this hull edge
    return (orientation(points, a, d, p) if b == GHOST else orientation(points, d, b, p)) > 0
