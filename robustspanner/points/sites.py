"""From rows to sites: merge equal points, and number the rest along the curve."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.lazy import cached_property
from robustspanner.errors import InputError, InputTypeError
from robustspanner.points.conversion import named_coordinates
from robustspanner.points.curve import exact_curve_order
from robustspanner.points.labels import Crs, PointsLike, labelled
from robustspanner.points.matching import ColumnNames
from robustspanner.runtime import (
    BLOCK,
    Doubles,
    Indices,
    by_blocks,
    sorted_rows,
    undirected_keys,
)

Duplicates: TypeAlias = Literal["merge", "error"]
Rows: TypeAlias = NDArray[np.intp]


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
    order, fresh = exact_curve_order(rows)
    if np.count_nonzero(fresh) == len(rows):
        return Sites(_gathered(rows, order), order, np.empty((0, 2), np.intp), labels, crs, columns)
    first = np.minimum.reduceat(order, np.flatnonzero(fresh))
    site = np.cumsum(fresh) - 1
    copies = np.column_stack([order, site])[order != first[site]]
    if duplicates == "error":
        row, its_site = copies[copies[:, 0].argmin()]
        raise DuplicateError(int(first[its_site]), int(row))
    return Sites(_gathered(rows, first), first, copies, labels, crs, columns)


def _gathered(rows: Coordinates, order: Indices) -> Coordinates:
    """``rows.take(order)``, on all threads."""
    if len(order) <= BLOCK or rows.rationals is not None:
        return rows.take(order)

    def gathered(part: Doubles) -> Doubles:
        out = np.empty((len(order) if len(part) else 0, 2))
        if len(out):
            by_blocks(lambda at: part.take(order[at], 0, out[at], "clip"), len(out))
        return out

    return Coordinates(gathered(rows.high), gathered(rows.low), rows.origin, rows.unit)
