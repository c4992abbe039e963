"""Barycentric weights, and the values that they blend.

A weight is accurate to an ulp of 1, however thin the triangle. Only the corners of the face that
the predicates found have one, and it is never zero. It depends on nothing but them and the query.
"""

import math
import sys
from collections.abc import Callable
from functools import partial, reduce
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from predicates.coordinates import Coordinates
from predicates.grids import magnitude
from predicates.polynomials import R, Vector, cross, dot
from predicates.rationals import Rational
from robustspanner.errors import InputError, InputTypeError
from robustspanner.points import Rows, Sites, unmasked
from robustspanner.queries.estimates import Quotients, between, lone_shares, quotients
from robustspanner.queries.query_batches import LARGEST_BATCH, Batch, Queries, is_missing
from robustspanner.queries.scratch import for_each_batch, with_pair
from robustspanner.queries.search import Search
from robustspanner.runtime import Doubles, Indices
from robustspanner.triangulation import GHOST

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_BYTES_PER_QUERY = 1024  # of the result, for each query of a batch; its work takes a third of that
_LEAST_BATCH = 4096
_LARGEST_PIECE = 8192  # queries whose temporaries stay in the cache
_TILE = 8192  # values, likewise


def as_values(values: ArrayLike, *rows: int) -> NDArray[np.generic]:
    """A table of real numbers. One that is an array already is not copied, and may be masked."""
    try:
        table = np.asanyarray(values)
        if table.dtype.kind in "cmMV":
            raise TypeError(f"they are {table.dtype}")
        if table.dtype.kind not in "biuf":
            table = _from_objects(table)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputTypeError(f"values must be real numbers: {error}") from None
    if not table.ndim or len(table) not in rows:
        given = f" (or of the {rows[-1]:,} that were given)" * (rows[-1] != rows[0])
        raise InputError(
            f"values must have one row for each of the {rows[0]:,} points{given}, "
            f"not shape {table.shape}"
        )
    return table if np.ma.isMaskedArray(table) else np.asarray(table)


def _from_objects(table: NDArray[np.generic]) -> Doubles:
    table = unmasked(table)
    try:
        return table.astype(np.float64)
    except TypeError:
        return np.where(np.vectorize(is_missing)(table), np.array(None), table).astype(np.float64)


def interpolated(
    search: Search,
    first_row: Indices,
    table: NDArray[np.generic],
    asked: Queries,
    reach: Rational | None,
) -> Doubles:
    """A row of values for each query. `table` has the values of site p in row `first_row[p]`."""
    if asked.pair and (value := _at_one_point(search, first_row, table, asked.pair)) is not None:
        return value  # type: ignore[return-value]
    answers = np.full((asked.count, *table.shape[1:]), np.nan)
    batch_size = min(max(answers.nbytes // _BYTES_PER_QUERY, _LEAST_BATCH), LARGEST_BATCH)
    _weigh(search, asked, reach, batch_size, partial(_fill, answers, table, first_row))
    return asked.shaped(answers)


def _at_one_point(
    search: Search, first_row: Indices, table: NDArray[np.generic], pair: tuple[float, float]
) -> np.float64 | None:
    """A shortcut past the arrays, to the same bits. None unless everything is as usual."""
    sites = search.sites
    if table.ndim > 1 or type(table) is not np.ndarray or not sites.are_doubles or magnitude(sites):
        return None
    corners = with_pair(search, pair, search.inside)
    if not corners or not (
        shares := lone_shares(_areas, [pair, *sites.high.take(corners, 0).tolist()])
    ):
        return None
    a, b, c = values = [float(table.item(first_row.item(p))) for p in corners]
    u, v, w = (min(max(share, sys.float_info.min), 1.0) for share in shares)
    total = u * a + v * b + w * c
    return np.float64(total) if min(values) < total < max(values) else None


def weight_matrix(
    search: Search, sites: Sites, asked: Queries, reach: Rational | None
) -> "csr_array":
    from scipy.sparse import csr_array

    columns, shares = np.zeros((asked.count, 3), np.intp), np.zeros((asked.count, 3))

    def enter(rows: Rows, corners: Indices, weights: Doubles) -> None:
        used = corners.shape[1]
        columns[rows, :used], shares[rows, :used] = sites.row[corners], weights

    _weigh(search, asked, reach, LARGEST_BATCH, enter)
    first, shape = np.append(0, (shares > 0).sum(axis=1).cumsum()), (asked.count, sites.row_count)
    return csr_array((shares[shares > 0], columns[shares > 0], first), shape).sorted_indices()


def _weigh(
    search: Search,
    queries: Queries,
    reach: Rational | None,
    batch_size: int,
    use: Callable[[Rows, Indices, Doubles], None],
) -> None:
    """`use` gets some queries whose faces have equally many corners, those, and their weights."""
    piece = min(batch_size // 4, _LARGEST_PIECE)

    def weigh(batch: Batch, points: Coordinates, asked: Indices) -> None:
        faces = search.faces(points, asked, reach)
        corner_count = np.count_nonzero(faces != GHOST, axis=1).astype(np.uint8)
        for count in (1, 2, 3):
            alike = np.flatnonzero(corner_count == count)
            for start in range(0, len(alike), piece):
                some = alike[start : start + piece]
                corners, places = faces[some, :count], batch.points.take(some)
                use(batch.rows[some], corners, _weights(search.sites, corners, places))

    for_each_batch(search, queries, weigh, batch_size)


def _weights(sites: Coordinates, corners: Indices, queries: Coordinates) -> Doubles:
    if corners.shape[1] == 1:
        return np.ones(corners.shape)
    shares = quotients(_areas if corners.shape[1] == 3 else _lengths, sites, corners, queries)
    return shares.clip(sys.float_info.min, 1)


def _areas(q: Vector[R], a: Vector[R], b: Vector[R], c: Vector[R]) -> Quotients[R]:
    u, v, w = between(q, a), between(q, b), between(q, c)
    areas = cross(v, w), cross(w, u), cross(u, v)
    return areas, areas[0] + areas[1] + areas[2]


def _lengths(q: Vector[R], a: Vector[R], b: Vector[R]) -> Quotients[R]:
    along = between(a, b)
    return (dot(between(q, b), along), dot(between(a, q), along)), dot(along, along)


def _fill(
    answers: Doubles,
    table: NDArray[np.generic],
    first_row: Indices,
    rows: Rows,
    sites: Indices,
    weights: Doubles,
) -> None:
    """In tiles, so that a wide table needs no more memory than a narrow one."""
    corners = first_row[sites]
    if table.ndim == 1:
        answers, table = answers[:, None], table[:, None]
    depth = max(math.prod(table.shape[2:]), 1)
    width = max(min(table.shape[1], _TILE // depth), 1)
    height = max(_TILE // (width * depth), 1)
    for top, left in product(range(0, len(rows), height), range(0, table.shape[1], width)):
        down, across = slice(top, top + height), slice(left, left + width)
        values = [table[corner, across].astype(np.float64) for corner in corners[down].T]
        answers[rows[down], across] = _blend(list(map(unmasked, values)), weights[down])


def _blend(values: list[Doubles], weights: Doubles) -> Doubles:
    """The weighted sum of the values at each corner, kept within their range."""
    shape = (-1,) + (1,) * (values[0].ndim - 1)
    with np.errstate(all="ignore"):
        terms = (
            weight.reshape(shape) * value for weight, value in zip(weights.T, values, strict=True)
        )
        total: Doubles = reduce(np.add, terms)
        return np.minimum(np.maximum(total, reduce(np.minimum, values)), reduce(np.maximum, values))
