"""From points, walls and a region to sites and their constrained Delaunay triangulation."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from gmpy2 import mpfr
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.grids import concatenated, from_rationals
from predicates.rationals import Point, Rational
from robustspanner.errors import InputError
from robustspanner.points import (
    Duplicates,
    PointsLike,
    Rows,
    Sites,
    check_policy,
    find_sites,
)
from robustspanner.runtime import Doubles, Flags, Indices, read_only, undirected_keys
from robustspanner.triangulation import (
    Mesh,
    delaunay_edges,
    edges_of_triangles,
    select_edges,
    triangulate,
)
from robustspanner.walls.embedding import embed
from robustspanner.walls.intersections import (
    CrossingError,
    Crossings,
    Described,
    check_count,
    crossing_pairs,
    crossing_point,
    distinct,
    exact_crossings,
)
from robustspanner.walls.linework import LineworkLike
from robustspanner.walls.plan import Plan, Policy, make_plan
from robustspanner.walls.regions import enclosed, in_polygons


@dataclass(frozen=True, eq=False)
class Layout:
    plan: Plan
    sites: Sites  # of the input's rows, then the corners, then the crossings
    mesh: Mesh
    is_wall: Flags  # for each half-edge
    kept: Flags | None  # for each triangle, if there is a region
    segments: Rows  # (k, 2) every wall as it was given, by its rows
    crossings: Crossings | None  # with rows in place of sites

    def wall_edges(self) -> Indices:
        """The edges that lie on a wall, as pairs of sites."""
        if len(self.mesh.corner):
            present = True if self.kept is None else edges_of_triangles(self.mesh, self.kept)
            return select_edges(self.mesh, self.is_wall & present)[1]
        path = delaunay_edges(self.sites.points, self.mesh)
        if self.kept is not None or not len(path):
            return path[:0]
        rank = np.append(path[:, 0], path[-1, 1]).argsort()
        begin, end = np.sort(rank[self.sites.of_row[self.segments]]).T
        opened = np.bincount(begin, minlength=len(rank)) - np.bincount(end, minlength=len(rank))
        return path.compress(opened.cumsum()[:-1] > 0, axis=0)

    def added(self) -> NDArray[np.object_]:
        rows = np.arange(len(self.plan.rows), self.sites.row_count)
        numbers = [_plain(v) for point in self.sites.rows.take(rows).exact for v in point]
        return np.array(numbers, object).reshape(-1, 2)

    def fewer_rows(self) -> tuple[int, int]:
        """How many rows there are without the crossings, and without the corners too."""
        crossings = len(self.crossings.points) if self.crossings else 0
        return self.sites.row_count - crossings, len(self.plan.rows)

    def completed(self, values: NDArray[np.generic]) -> Doubles:
        """From values for the first rows: NaN at a corner, and a mean at each crossing."""
        table = np.full((self.sites.row_count, *values.shape[1:]), np.nan)
        table[: len(values)] = np.ma.filled(values.astype(np.float64), np.nan)
        if self.crossings is not None:
            points, number, ends, share = self.crossings
            shape = (-1,) + (1,) * (table.ndim - 1)
            share, walls = share.reshape(shape), np.bincount(number)[number].reshape(shape)
            one, other, means = table[ends[:, 0]], table[ends[:, 1]], table[-len(points) :]
            means[:] = 0
            with np.errstate(all="ignore"):
                on_wall = np.where(one == other, one, (1 - share) * one + share * other)
                np.add.at(means, number, on_wall / walls)
        return table


def lay_out(
    points: PointsLike,
    duplicates: Duplicates,
    walls: LineworkLike | None,
    region: LineworkLike | None,
    crossings: Policy,
) -> Layout | None:
    """None if there are neither walls nor a region."""
    if crossings not in ("error", "split"):
        raise InputError(f'crossings must be "error" or "split", not {crossings!r}')
    if walls is None and region is None:
        return None
    check_policy(duplicates)
    plan = make_plan(points, walls, region, crossings)
    if duplicates == "error":
        find_sites(plan.rows, duplicates)
    rows, segments = (
        concatenated([plan.rows, *(part.corners for part in plan.parts)]),
        plan.segments(),
    )
    layout, pairs = _embedded(plan, rows, segments)
    if len(pairs):
        found = exact_crossings(layout.sites.points, pairs)
        found = found._replace(ends=layout.sites.row[found.ends])
        rows = concatenated([rows, from_rationals(*zip(*found.points, strict=True))])
        layout, pairs = _embedded(plan, rows, segments)
        assert not len(pairs), "walls that cross at a site are cut there"
        layout = replace(layout, crossings=found)
    return layout


def _embedded(plan: Plan, rows: Coordinates, segments: Rows) -> tuple[Layout, Indices]:
    """And the (k, 4) ends of the pieces that cross. If there are any, the layout is unfinished."""
    labels = plan.points.labels
    if labels is not None and len(rows) > len(labels):
        labels = read_only(np.append(labels.astype(object), [None] * (len(rows) - len(labels))))
    sites = find_sites(plan.points._replace(points=rows, labels=labels))
    mesh = triangulate(sites.points)
    is_wall = np.zeros(len(mesh.corner), np.bool_)
    kept = None if plan.region is None else np.zeros(len(is_wall) // 4, np.bool_)
    layout = Layout(plan, sites, mesh, is_wall, kept, segments, None)
    pieces, refused, count = [np.empty((0, 3), np.uint32)], [], 0
    if len(is_wall):
        for more, crossings in embed(sites.points, mesh, is_wall, sites.of_row[segments]):
            pieces.append(more)
            if len(crossings):
                if plan.crossings == "error":
                    raise _crossing_error(layout, np.concatenate(pieces), crossings[0])
                check_count(count := count + len(crossings))
                refused.append(distinct(crossings[:, :2]))
    if refused:
        return layout, crossing_pairs(
            sites.points, mesh, is_wall, distinct(np.concatenate(refused))
        )
    if kept is not None and len(kept):
        kept[:] = _in_region(layout, np.concatenate(pieces))
    return layout, np.empty((0, 4), np.uint32)


def _in_region(layout: Layout, pieces: Indices) -> Flags:
    region = layout.plan.region
    assert region is not None
    segment = pieces[:, 2].astype(np.intp) - (len(layout.segments) - len(region.segments))
    boundary, polygon = pieces[segment >= 0, :2], region.owner[segment[segment >= 0]]
    if region.holes is None:
        return in_polygons(layout.mesh, layout.is_wall, boundary, polygon)
    return enclosed(layout.sites.points, layout.mesh, boundary, region.holes)


def _crossing_error(layout: Layout, pieces: Indices, crossing: Indices) -> CrossingError:
    a, b, wall, c, d = crossing.tolist()
    other = pieces[(undirected_keys(pieces[:, :2]) == undirected_keys(crossing[None, 3:])), 2].min()
    point = crossing_point(*(layout.sites.points[site] for site in (a, b, c, d)))[0]
    return CrossingError(*(_described(layout, k) for k in sorted([wall, other])), _spelled(point))


def _described(layout: Layout, segment: int) -> Described:
    start, end = (
        row if row < len(layout.plan.rows) else _spelled(layout.sites.rows[row])
        for row in layout.segments[segment].tolist()
    )
    part, *others = layout.plan.parts
    if segment >= len(part.segments):
        part, segment = others[0], segment - len(part.segments)
    owner = part.owner[segment]
    name = part.where(owner) if part.where else f"{part.noun} {owner}"
    return (name if part.noun in ("wall", "segment") else f"a side of {name}"), start, end


def _plain(number: Rational) -> int | Fraction:
    value = Fraction(int(number.numerator), int(number.denominator))
    return value.numerator if value.denominator == 1 else value


def _spelled(point: Point) -> str:
    """Exactly, if that is short."""
    exact = [value for value in map(_plain, point) if max(map(abs, value.as_integer_ratio())) < 1e9]
    if len(exact) == 2:
        return "({}, {})".format(*exact)
    return "about ({:.12g}, {:.12g})".format(*(mpfr(value, 64) for value in point))
