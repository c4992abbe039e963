"""Applies the construction's rules again near the visited sites, and lists what that changes.

A site's wedges depend on its own star. The marks of a wedge edge depend on the sites next to its
ends, and the trim on the degrees of its ends.
"""

from predicates.signs import Points
from robustspanner.construction import (
    CROWDED,
    GREEDY,
    MAX_DEGREE,
    NEEDED,
    WEDGE,
    Stars,
    add_wedge,
    cones_of,
    first_edge,
    is_crowded,
    is_spare,
    kept,
    rim_marks,
)
from robustspanner.edits.ledger import Ledger, find, gather, hold, visit
from robustspanner.runtime import Bytes, Indices
from robustspanner.triangulation import GHOST, Mesh, preceding, target, turn


def renew_cones(points: Points, mesh: Mesh, stars: Stars, sites: Indices) -> None:
    for p in sites:
        stars.first[p] = first_edge(points, mesh, stars.first[p])
        spoke = stars.first[p] + 0
        while True:  # a spoke to the ghost too: it ends a fan by being in no cone
            stars.cones[spoke] = cones_of(points, mesh, stars, spoke)
            spoke = turn(mesh, spoke, True)
            if spoke == stars.first[p]:
                break


def renew_marks(points: Points, mesh: Mesh, stars: Stars, marks: Bytes, ledger: Ledger) -> None:
    for p in ledger.visited[1 : ledger.visited[0] + 1]:
        spokes = ledger.star[: gather(mesh, stars, ledger, p)]
        for spoke in spokes:
            marks[spoke] = GREEDY if find(ledger.holder, 8, p, target(mesh, spoke)) >= 0 else 0
            visit(ledger, target(mesh, spoke))
        for spoke in spokes:
            if marks[spoke] & GREEDY:
                add_wedge(points, mesh, stars.cones, marks, spoke)
    for p in ledger.visited[1 : ledger.visited[0] + 1]:
        for spoke in ledger.star[: gather(mesh, stars, ledger, p)]:
            back = mesh.twin[spoke]
            rim = _rim(mesh, marks, spoke) | _rim(mesh, marks, back)
            if marks[back] & (WEDGE | NEEDED) != rim:
                visit(ledger, target(mesh, spoke))
            _set(mesh, marks, spoke, WEDGE | NEEDED, rim)
    for p in ledger.visited[1 : ledger.visited[0] + 1]:
        for spoke in ledger.star[: gather(mesh, stars, ledger, p)]:
            crowded = is_spare(marks[spoke]) and (
                is_crowded(mesh, marks, spoke) or is_crowded(mesh, marks, mesh.twin[spoke])
            )
            _set(mesh, marks, spoke, CROWDED, CROWDED * crowded)


def _rim(mesh: Mesh, marks: Bytes, edge: int) -> int:
    """What the site opposite makes of this half-edge."""
    spoke = preceding(edge)
    return rim_marks(mesh, marks, spoke) if mesh.corner[spoke] != GHOST else 0


def _set(mesh: Mesh, marks: Bytes, edge: int, mask: int, value: int) -> None:
    marks[edge] = marks[edge] & ~mask | value
    marks[mesh.twin[edge]] = marks[mesh.twin[edge]] & ~mask | value


def drop_edges(mesh: Mesh, stars: Stars, marks: Bytes, ledger: Ledger, pairs: Indices) -> int:
    """Part the sites that are no longer joined. Gives the length of `pairs` that lists them."""
    count = 0
    for p in ledger.visited[1 : ledger.visited[0] + 1]:
        degree = gather(mesh, stars, ledger, p)
        for q in ledger.joined[MAX_DEGREE * p : MAX_DEGREE * (p + 1)]:
            stays = q == GHOST
            for spoke in ledger.star[:degree]:
                stays |= kept(marks[spoke]) and target(mesh, spoke) == q
            if not stays:
                _replace(ledger, p, q, GHOST)
                _replace(ledger, q, p, GHOST)
                pairs[count], pairs[count + 1], count = p, q, count + 2
    return count


def add_edges(mesh: Mesh, stars: Stars, marks: Bytes, ledger: Ledger, pairs: Indices) -> int:
    """As `drop_edges`, after it. This ends the repair."""
    count = 0
    for p in ledger.visited[1 : ledger.visited[0] + 1]:
        for spoke in ledger.star[: gather(mesh, stars, ledger, p)]:
            q = target(mesh, spoke)
            if kept(marks[spoke]) and find(ledger.joined, MAX_DEGREE, p, q) < 0:
                _replace(ledger, p, GHOST, q)
                _replace(ledger, q, GHOST, p)
                pairs[count], pairs[count + 1], count = p, q, count + 2
        ledger.is_visited[p] = 0
    ledger.visited[0] = 0
    return count


def enter_edges(
    mesh: Mesh, stars: Stars, marks: Bytes, ledger: Ledger, sites: Indices, start: int, stop: int
) -> None:
    """Fill a new ledger from a finished construction."""
    for p in sites[start:stop]:
        for spoke in ledger.star[: gather(mesh, stars, ledger, p)]:
            if marks[spoke] & GREEDY:
                hold(mesh, stars, ledger, spoke)
            if kept(marks[spoke]):
                _replace(ledger, p, GHOST, target(mesh, spoke))


def _replace(ledger: Ledger, p: int, old: int, new: int) -> None:
    place = find(ledger.joined, MAX_DEGREE, p, old)
    assert place >= 0, "the degree is at most 7, by the proof in docs/theory/degree.md"
    ledger.joined[place] = new
