"""Where walls cross away from any site: an error, or exact rational points."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq

from predicates.coordinates import Coordinates
from predicates.polynomials import cross
from predicates.rationals import Point
from robustspanner.errors import InputError
from robustspanner.runtime import Doubles, Flags, Indices, sorted_keys, undirected_keys, unpack
from robustspanner.triangulation import Mesh, triangulate
from robustspanner.walls.embedding import embed

MOST_CROSSINGS = 1_000_000  # pairs of walls

# A wall, for an error: what it is part of, and its ends, each an input row or a point as text.
Described: TypeAlias = tuple[str, int | str, int | str]


class CrossingError(InputError):
    """Its arguments are two walls, `Described`, and where they cross."""

    def __str__(self) -> str:
        return self._worded("row {}".format, 'pass crossings="split"')

    def for_command_line(self, where: Callable[[int], str]) -> InputError:
        return InputError(self._worded(where, "use --crossings split"))

    def _worded(self, where: Callable[[int], str], cure: str) -> str:
        first, second = (
            "{}, from {} to {},".format(
                name, *(e if isinstance(e, str) else where(e) for e in ends)
            )
            for name, *ends in self.args[:2]
        )
        return f"{first} crosses {second} at {self.args[2]}; {cure} to make that point a site"


class Crossings(NamedTuple):
    """The points, in lexicographic order; and a row of the rest for each wall through each."""

    points: list[Point]
    number: Indices  # of the point
    ends: Indices  # (k, 2) the sites at the ends of the wall's piece
    share: Doubles  # how far along the piece the point is


def check_count(pairs: int) -> None:
    if pairs > MOST_CROSSINGS:
        raise InputError(f"more than {MOST_CROSSINGS:,} pairs of walls cross, which is the limit")


def crossing_pairs(points: Coordinates, mesh: Mesh, is_wall: Flags, refused: Indices) -> Indices:
    """(k, 4) the ends of every two pieces that cross, given those that a mesh has refused.

    Follow them through the mesh, and note the walls that they meet. Then embed as many of them
    as will go, among their own ends, and do the same with those that are refused again.
    """
    found: list[Indices] = []
    sites = np.arange(len(points), dtype=np.uint32)
    while len(refused):
        found.append(sites[_met(embed(points, mesh, is_wall, refused), sum(map(len, found)))])
        some, places = np.unique(refused, return_inverse=True)
        sites, points = sites[some], points.take(some)
        mesh, pieces = triangulate(points), places.reshape(-1, 2).astype(np.uint32)
        if not len(mesh.corner):
            break
        is_wall = np.zeros(len(mesh.corner), np.bool_)
        refused = distinct(_met(embed(points, mesh, is_wall, pieces), 0)[:, :2])
    return np.concatenate(found)


def _met(batches: Iterable[tuple[Indices, Indices]], count: int) -> Indices:
    """(k, 4) the ends of the pieces that cross, in what `embed` yields."""
    pairs = [np.empty((0, 4), np.uint32)]
    for _, crossings in batches:
        pairs.append(crossings[:, [0, 1, 3, 4]])
        check_count(count := count + len(crossings))
    return np.concatenate(pairs)


def distinct(pieces: Indices) -> Indices:
    keys = sorted_keys(undirected_keys(pieces))
    return np.column_stack(unpack(np.append(keys[:1], keys[1:][keys[1:] != keys[:-1]])))


def crossing_point(a: Point, b: Point, c: Point, d: Point) -> tuple[Point, mpq, mpq]:
    """Where ab meets cd, and how far along each that is."""
    u, v, w = (b[0] - a[0], b[1] - a[1]), (d[0] - c[0], d[1] - c[1]), (c[0] - a[0], c[1] - a[1])
    area = mpq(cross(u, v))
    s, t = cross(w, v) / area, cross(w, u) / area
    return (a[0] + s * u[0], a[1] + s * u[1]), s, t


def exact_crossings(points: Coordinates, pairs: Indices) -> Crossings:
    at = {site: points[site] for site in np.unique(pairs).tolist()}
    shares: dict[Point, dict[tuple[int, int], float]] = {}
    for a, b, c, d in np.sort(pairs.reshape(-1, 2)).reshape(-1, 4).tolist():
        point, s, t = crossing_point(at[a], at[b], at[c], at[d])
        shares.setdefault(point, {}).update({(a, b): float(s), (c, d): float(t)})
    ordered = sorted(shares)
    walls = [wall for point in ordered for wall in sorted(shares[point].items())]
    number = np.arange(len(ordered), dtype=np.uint32).repeat([len(shares[p]) for p in ordered])
    ends = np.array([piece for piece, _ in walls], np.uint32)
    return Crossings(ordered, number, ends, np.array([share for _, share in walls]))
