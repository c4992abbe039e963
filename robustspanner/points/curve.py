"""Orders rows along a Hilbert curve, which also brings equal rows together.

Sites that are near in the plane are then near in memory, for every later stage. The curve
affects speed alone, so it may use rounded coordinates.
"""

import functools

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.runtime import Counts, Doubles, Flags, Indices, pack, sorted_pairs, sweep

_CELLS = 1 << 16  # along each side
_FARTHEST = 2.0**1022  # differences are clipped to this, so that a span never overflows


def along_curve(rows: Coordinates) -> Indices:
    """An order in which each row is near the one before."""
    return _curve_order(rows)[0]


def exact_curve_order(rows: Coordinates) -> tuple[Indices, Flags]:
    """The rows in curve order, and where the point differs from the one before."""
    order, fresh = _curve_order(rows)
    if rows.rationals is not None and not fresh.all():
        _separate_by_rank(rows, order, fresh)
    return order, fresh


def _curve_order(rows: Coordinates) -> tuple[Indices, Flags]:
    """The same, except that moved rows may seem equal.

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


def _refine(order: Indices, fresh: Flags, slots: Counts, places: Indices) -> None:
    """Sort each run among `slots` by `places`, and split it where they differ."""
    keys = pack(np.cumsum(fresh[slots], dtype=np.uint32), places)
    by_key = keys.argsort()
    order[slots], keys = order[slots[by_key]], keys[by_key]
    fresh[slots[1:]] = keys[1:] != keys[:-1]


def _in_runs(fresh: Flags) -> Flags:
    in_runs: Flags = ~(fresh & np.append(fresh[1:], True))
    return in_runs


def _curve_keys(offsets: Doubles, bounds: Counts) -> tuple[Indices, Flags]:
    """Each row's place on a curve over its run's bounding square; and if a run has any extent.

    Each offset is from the first row of its run.
    """
    count, offsets = len(offsets), offsets.ravel()
    keys, spread = np.empty(count, np.uint32), np.empty(len(bounds) - 1, np.bool_)
    sweep(_place_on_grid, len(spread), offsets, bounds, keys, spread, shared=True)
    sweep(_follow_curve, count, _four_levels(), keys, shared=True)
    return keys, spread


def _place_on_grid(
    offsets: Doubles, bounds: Counts, keys: Indices, spread: Flags, start: int, stop: int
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


@functools.cache
def _four_levels() -> Indices:
    """The curve through a block of 16 × 16 cells, for each of the four ways that it can lie.

    An index is the block's way and a cell. Its entry is the cell's own way, and its distance.
    """
    transposed, mirrored, x, y = np.indices((2, 2, 16, 16), np.uint32).reshape(4, -1)
    distance = np.zeros_like(x)
    for bit in (3, 2, 1, 0):
        east, north = np.where(transposed, [y, x], [x, y]) >> bit & 1 ^ mirrored
        distance = distance << 2 | east << 1 | east ^ north
        south = 1 - north  # transpose in the south, and mirror in its east
        transposed, mirrored = transposed ^ south, mirrored ^ south & east
    return np.asarray(transposed << 9 | mirrored << 8 | distance, np.uint32)


def _follow_curve(four_levels: Indices, cells: Indices, start: int, stop: int) -> None:
    """Replace each cell by its distance along the curve."""
    for k in range(start, stop):
        x, y, way, distance = cells[k] // _CELLS, cells[k] % _CELLS, 0, 0
        for shift in range(12, -1, -4):
            step = four_levels[way | (x >> shift & 15) << 4 | y >> shift & 15]
            way, distance = step & ~255, distance << 8 | step & 255
        cells[k] = distance
