"""From rows to sites: merge equal points, and number the rest along a Hilbert curve.

Sites that are near in the plane are then near in memory, for every later stage. The curve
affects speed alone, so it may use rounded coordinates.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.lazy import cached_property
from robustspanner.errors import InputError, InputTypeError
from robustspanner.points.conversion import named_coordinates
from robustspanner.points.labels import Crs, PointsLike, labelled
from robustspanner.points.matching import ColumnNames
from robustspanner.runtime import (
    Doubles,
    Flags,
    Indices,
    by_blocks,
    pack,
    sorted_pairs,
    sorted_rows,
    sweep,
    undirected_keys,
)

Duplicates: TypeAlias = Literal["merge", "error"]
Rows: TypeAlias = NDArray[np.intp]

_CELL_BITS = 16
_CELLS = 1 << _CELL_BITS  # along each side
_FARTHEST = 2.0**1022  # differences are clipped to this, so that a span never overflows


class DuplicateError(InputError):
    def __init__(self, first: int, second: int) -> None:
        super().__init__(first, second)

    def __str__(self) -> str:
        return (
            "rows {} and {} are the same point; remove one, ".format(*self.args)
            + 'or pass duplicates="merge" to treat them as one site'
        )

    def for_command_line(self, where: Callable[[int], str]) -> InputError:
        first, second = map(where, self.args)
        return InputError(
            f"{second} is the same point as {first}; remove one, or use --duplicates merge"
        )


@dataclass(frozen=True, eq=False)
class Sites:
    points: Coordinates  # one for each site
    row: Indices  # the first row at each site
    copies: Rows  # (k, 2): every other row, and its site
    labels: NDArray[np.generic] | None = None  # one for each row
    crs: Crs = None
    columns: ColumnNames | None = None

    def __len__(self) -> int:
        return len(self.row)

    @property
    def row_count(self) -> int:
        return len(self.row) + len(self.copies)

    @cached_property
    def of_row(self) -> Indices:
        """The site at each row."""
        site = np.empty(self.row_count, np.uint32)
        site[self.row] = np.arange(len(self), dtype=np.uint32)
        site[self.copies[:, 0]] = self.copies[:, 1]
        return site

    @cached_property
    def rows(self) -> Coordinates:
        """The point at each row."""
        return self.points.take(self.of_row)

    def as_rows(self, ends: NDArray[np.integer]) -> Rows:
        """Pairs of sites as pairs of rows i < j, sorted."""
        return sorted_rows(
            by_blocks(lambda at: undirected_keys(self.row.take(ends[at])), len(ends))
        )


def check_policy(duplicates: Duplicates) -> None:
    if not isinstance(duplicates, str) and np.iterable(duplicates):
        raise InputTypeError(
            'the points are one argument: pass {"x": x, "y": y}, zip(x, y) '
            "or numpy.column_stack([x, y])"
        )
    if duplicates not in ("merge", "error"):
        raise InputError(f'duplicates must be "merge" or "error", not {duplicates!r}')


def find_sites(points: PointsLike, duplicates: Duplicates = "merge") -> Sites:
    check_policy(duplicates)
    given = labelled(points)
    (rows, columns), labels, crs = named_coordinates(given), given.labels, given.crs
    order, fresh = _curve_order(rows)
    if rows.rationals is not None and not fresh.all():
        _separate_by_rank(rows, order, fresh)
    if np.count_nonzero(fresh) == len(rows):
        return Sites(rows.take(order), order, np.empty((0, 2), np.intp), labels, crs, columns)
    first = np.minimum.reduceat(order, np.flatnonzero(fresh))
    site = np.cumsum(fresh) - 1
    copies = np.column_stack([order, site])[order != first[site]]
    if duplicates == "error":
        row, its_site = copies[copies[:, 0].argmin()]
        raise DuplicateError(int(first[its_site]), int(row))
    return Sites(rows.take(first), first, copies, labels, crs, columns)


def along_curve(rows: Coordinates) -> Indices:
    """An order in which each row is near the one before."""
    return _curve_order(rows)[0]


def _curve_order(rows: Coordinates) -> tuple[Indices, Flags]:
    """The rows in curve order, and where the position differs from the one before.

    A cell that holds several rows gets a curve of its own, so clusters cost no locality.
    """
    count = len(rows)
    order, fresh = np.arange(count, dtype=np.uint32), np.empty(count, np.bool_)
    fresh[:1] = True
    if count > 1:
        cell, order[:] = sorted_pairs(_curve_keys(rows.vectors(0), np.array([0, count]))[0], order)
        np.not_equal(cell[1:], cell[:-1], out=fresh[1:])
    if np.count_nonzero(fresh) == count:
        return order, fresh
    crowded = np.flatnonzero(_in_runs(fresh))
    while len(crowded):
        bounds = np.append(np.flatnonzero(fresh[crowded]), len(crowded))
        members, run = order[crowded], np.cumsum(fresh[crowded], dtype=np.uint32) - 1
        cell, spread = _curve_keys(rows.vectors(members[bounds[run]], members), bounds)
        _refine(order, fresh, crowded, cell)
        crowded = crowded[_in_runs(fresh[crowded]) & spread[run]]
    return order, fresh


def _separate_by_rank(rows: Coordinates, order: Indices, fresh: Flags) -> None:
    """Where a moved row seems to equal others, order them by the ranks of their exact values."""
    run = np.cumsum(fresh)
    tied = np.flatnonzero(_in_runs(fresh) & np.isin(run, run[rows.moved[order]]))
    exact = np.array(rows.take(order[tied]).exact, object).reshape(-1, 2)
    ranks = [np.unique(column, return_inverse=True)[1] for column in exact.T]
    by_rank, distinct = _curve_order(Coordinates(np.column_stack(ranks).astype(np.float64)))
    place = np.empty(len(tied), np.uint32)
    place[by_rank] = np.cumsum(distinct)
    _refine(order, fresh, tied, place)


def _refine(order: Indices, fresh: Flags, slots: Rows, places: Indices) -> None:
    """Sort each run among `slots` by `places`, and split it where they differ."""
    keys = pack(np.cumsum(fresh[slots], dtype=np.uint32), places)
    by_key = keys.argsort()
    order[slots], keys = order[slots[by_key]], keys[by_key]
    fresh[slots[1:]] = keys[1:] != keys[:-1]


def _in_runs(fresh: Flags) -> Flags:
    in_runs: Flags = ~(fresh & np.append(fresh[1:], True))
    return in_runs


def _curve_keys(offsets: Doubles, bounds: Rows) -> tuple[Indices, Flags]:
    """Each row's place on a curve over its run's bounding square; and if a run has any extent.

    Each offset is from the first row of its run.
    """
    count, offsets = len(offsets), offsets.ravel()
    keys, spread = np.empty(count, np.uint32), np.empty(len(bounds) - 1, np.bool_)
    sweep(_place_on_grid, len(spread), offsets, bounds, keys, spread, shared=True)
    sweep(_follow_curve, count, keys, shared=True)
    return keys, spread


def _place_on_grid(
    offsets: Doubles, bounds: Rows, keys: Indices, spread: Flags, start: int, stop: int
) -> None:
    for run in range(start, stop):
        left = right = bottom = top = 0.0
        for k in range(2 * bounds[run], 2 * bounds[run + 1]):
            offsets[k] = max(-_FARTHEST, min(offsets[k], _FARTHEST))
        for k in range(bounds[run], bounds[run + 1]):
            left, right = min(left, offsets[2 * k]), max(right, offsets[2 * k])
            bottom, top = min(bottom, offsets[2 * k + 1]), max(top, offsets[2 * k + 1])
        span = max(right - left, top - bottom)
        spread[run] = span > 0
        span = span if span > 0 else 1.0
        for k in range(bounds[run], bounds[run + 1]):
            x = int((offsets[2 * k] - left) / span * (_CELLS - 1))
            y = int((offsets[2 * k + 1] - bottom) / span * (_CELLS - 1))
            keys[k] = x * _CELLS + y


def _follow_curve(cells: Indices, start: int, stop: int) -> None:
    """Replace each cell by its distance along the Hilbert curve, with masks for branches."""
    for k in range(start, stop):
        x, y, distance = cells[k] // _CELLS, cells[k] % _CELLS, 0
        for level in range(_CELL_BITS):
            bit = _CELL_BITS - 1 - level
            east, north = x >> bit & 1, y >> bit & 1
            distance = distance << 2 | east << 1 | east ^ north
            south = north - 1
            turn = (x ^ y ^ -east) & south  # transpose in the south, and mirror in its east
            x, y = x ^ turn, y ^ turn
        cells[k] = distance
