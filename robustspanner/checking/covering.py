"""Whether counterclockwise triangles cover the hull once, side to side.

Add up the triangles' boundaries. If no side is used twice in one direction, and all that do not
cancel are edges of the hull, then the sum is the hull's boundary. It winds once around each
point inside, and each triangle adds one turn around its own points, so each point is in exactly
one. A site in the middle of a side cannot be a corner either: its triangle would overlap one of
the two along that side.

Triangle t has the slots 4t, 4t + 1 and 4t + 2 of `corner`, as in a `Mesh`. A slot also stands
for the side that leaves it.
"""

from typing import NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_angle_to_pi_2, orientation
from predicates.signs import Points
from robustspanner.queries import hull_edges
from robustspanner.runtime import Counts, Flags, Indices, sweep
from robustspanner.triangulation import GHOST, Mesh, following, preceding, real_triangles

_NONE = GHOST
_OVERLAP = "triangles {triangle} and {other} overlap"


class Flaw(NamedTuple):
    template: str
    sites: dict[str, int | list[int]]


class _Stars(NamedTuple):
    """The slots at each site, as linked lists."""

    first: Indices
    after: Indices
    arriving: Indices  # at each site, the side that came to it from the latest star


def find_flaw(points: Coordinates, mesh: Mesh, corner: Indices) -> Flaw | None:
    """`mesh` gives the hull, and must not be empty. Linear, whatever the degrees."""
    count, ring = len(points), hull_edges(mesh)
    hull = np.full(count, _NONE, np.uint32)  # the next site counterclockwise
    hull[ring[:, 0]] = ring[:, 1]
    if not len(corner):
        site = int((hull != _NONE).argmax())
        return Flaw("no triangle lies along hull edge {edge}", {"edge": [site, hull[site]]})
    stars = _Stars(*(np.full(size, _NONE, np.uint32) for size in (count, len(corner), count)))
    found = np.full(3, -1)
    sweep(_link_stars, len(corner), corner, stars)
    sweep(_match_sides, count, corner, stars, hull, found)
    side, same_side, unmatched = found.tolist()
    if side >= 0:
        one, other = _triangle(corner, side), _triangle(corner, same_side)
        if set(one) == set(other):
            return Flaw("triangle {triangle} is listed twice", {"triangle": one})
        return Flaw(_OVERLAP, {"triangle": one, "other": other})
    return None if unmatched < 0 else _beyond(points, corner, unmatched)


def find_flaw_in_region(
    points: Coordinates, mesh: Mesh, corner: Indices, kept: Flags
) -> Flaw | None:
    """They cover the `kept` triangles of the mesh just if, with its others, they cover the hull."""
    rest = mesh.corner.reshape(-1, 4)[real_triangles(mesh) & ~kept]
    flaw = find_flaw(points, mesh, np.append(corner, rest))
    if flaw is None:
        return None
    named = [flaw.sites[key] for key in ("triangle", "other") if key in flaw.sites]
    theirs = [each for each in named if not np.isin(rest[:, :3], each).all(axis=1).any()]
    if theirs == named:
        return flaw
    if "edge" in flaw.sites:
        return Flaw(
            "no triangle lies along side {edge} of the region", {"edge": flaw.sites["edge"]}
        )
    return Flaw("triangle {triangle} is not within the region", {"triangle": (theirs or named)[0]})


def _triangle(corner: Indices, slot: int) -> list[int]:
    return [int(site) for site in corner[slot & ~3 :][:3]]


def _link_stars(corner: Indices, stars: _Stars, start: int, stop: int) -> None:
    for slot in range(start, stop):
        if slot & 3 != 3:
            stars.after[slot] = stars.first[corner[slot]]
            stars.first[corner[slot]] = slot


def _match_sides(
    corner: Indices, stars: _Stars, hull: Indices, found: Counts, start: int, stop: int
) -> None:
    """Record two slots with the same side, and a side off the hull that has no opposite."""
    first, after, arriving = stars
    for site in range(start, stop):
        slot = first[site]
        while slot != _NONE:
            end = corner[following(slot)]
            if arriving[end] != _NONE and corner[arriving[end]] == site:
                found[0], found[1] = slot, arriving[end]
            arriving[end] = slot
            slot = after[slot]
        slot = first[site]
        while slot != _NONE:
            origin = corner[preceding(slot)]
            matched = arriving[origin] != _NONE and corner[arriving[origin]] == site
            if not matched and hull[origin] != site:
                found[2] = preceding(slot)
            slot = after[slot]


def _beyond(points: Coordinates, corner: Indices, side: int) -> Flaw:
    """Why this side has no opposite.

    A triangle that comes up to it from beyond either overlaps the side's own, or has a corner
    on the side, or has a longer side along it. If there is none of the three, there is a gap.
    """
    count, found = len(points), np.full(4, -1)
    triangle, edge = _triangle(corner, side), [corner[side], corner[following(side)]]
    sweep(_find_intruders, len(corner), points, corner, side, found)
    sweep(_find_site_on_side, count, points, corner, side, found)
    other, longer, end, site = found.tolist()
    if other >= 0:
        return Flaw(_OVERLAP, {"triangle": triangle, "other": _triangle(corner, other)})
    if site < 0 <= longer:
        site, triangle = end, _triangle(corner, longer)
        edge = [corner[longer], corner[following(longer)]]
    if site >= 0:
        sites = {"triangle": triangle, "edge": edge, "site": site}
        return Flaw("site {site} lies on side {edge} of triangle {triangle}", sites)
    sites = {"triangle": triangle, "edge": edge}
    return Flaw("there is a gap beyond side {edge} of triangle {triangle}", sites)


def _find_intruders(
    points: Points, corner: Indices, side: int, found: Counts, start: int, stop: int
) -> None:
    own = side & ~3
    for slot in range(start, stop):
        if slot & 3 == 3:
            continue
        if slot & 3 == 0 and slot != own and _overlap(points, corner, own, slot):
            found[0] = slot
        for end in (corner[side], corner[following(side)]):
            if _on_side(points, corner, slot, end):
                found[1], found[2] = slot, end


def _find_site_on_side(
    points: Points, corner: Indices, side: int, found: Counts, start: int, stop: int
) -> None:
    for site in range(start, stop):
        if _on_side(points, corner, side, site):
            found[3] = site


def _on_side(points: Points, corner: Indices, side: int, site: int) -> bool:
    a, b = corner[side], corner[following(side)]
    return orientation(points, a, b, site) == 0 and compare_angle_to_pi_2(points, site, a, b) > 0


def _overlap(points: Points, corner: Indices, one: int, other: int) -> bool:
    """Two triangles have no inner point in common just if the line of some side parts them."""
    for k in range(6):
        side, rest = (one + k, other) if k < 3 else (other + k - 3, one)
        a, b, inside = corner[side], corner[following(side)], 0
        for slot in range(rest, rest + 3):
            inside += orientation(points, a, b, corner[slot]) > 0
        if not inside:
            return False
    return True
