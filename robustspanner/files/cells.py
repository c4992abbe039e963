"""From a file's cells to numbers: exact points, or doubles with gaps."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from robustspanner.errors import InputError
from robustspanner.files.records import Records
from robustspanner.files.tables.splitting import texts
from robustspanner.points import BULK_FROM, Column, Locator, Rows, from_columns, parse_numerals
from robustspanner.runtime import Doubles

Missing: TypeAlias = Literal["nan", "skip"]

_GAP = re.compile(r"\s*([-+]?nan|<?na>?|#?n/a|#nv|null|none|\\n|-{0,3})\s*", re.I)
_INFINITE = re.compile(r"\s*[-+]?inf(inity)?\s*", re.I)
_INTEGER = re.compile(r"-?\d{1,18}", re.A)
_CODE = re.compile(r"0\d+|\d{19,}", re.A)  # which a number would not spell again


def plain_cells(cells: Column | bytes) -> Column:
    return texts(cells) if isinstance(cells, bytes) else cells


def exact_points(xs: Column | bytes, ys: Column | bytes, where: Locator) -> Coordinates:
    if isinstance(xs, bytes) and isinstance(ys, bytes):
        count = len(xs) - int(np.count_nonzero(np.frombuffer(xs, np.uint8)))
        if count >= BULK_FROM and (points := parse_numerals(xs, ys, count)) is not None:
            return points
    return from_columns(plain_cells(xs), plain_cells(ys), where)


def nearest_doubles(xs: Column | bytes, ys: Column | bytes, where: Locator) -> Coordinates:
    """As ``numpy.loadtxt`` would give."""
    xs, ys = plain_cells(xs), plain_cells(ys)
    cells = [*xs, *ys] if isinstance(xs, list) else []
    if set(map(type, cells)) == {str} and "_" not in "".join(cells):
        with suppress(ValueError):  # a fraction, or an error that the exact reader names
            if np.isfinite(doubles := np.array([xs, ys], np.float64)).all():
                return from_columns(*doubles)
    doubles = from_columns(xs, ys, where).rounded()
    if np.isinf(doubles).any():
        row = np.isinf(doubles).any(axis=1).argmax()
        raise InputError(f"{where(int(row))}: too large for a double; leave out --float")
    return Coordinates(doubles)


def _is_gap(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(_GAP.fullmatch(cell))
    return cell is None or (isinstance(cell, float | np.floating | Decimal) and cell != cell)


def with_stand_ins(xs: Column | bytes, ys: Column | bytes) -> tuple[Column, Column, Rows]:
    """The rows that have no finite place, and the columns with another point in those rows."""
    xs, ys = list(plain_cells(xs)), list(plain_cells(ys))
    blank = [
        any(_is_gap(cell) or _INFINITE.fullmatch(str(cell)) for cell in pair)
        for pair in zip(xs, ys, strict=True)
    ]
    whole = (pair for pair, gap in zip(zip(xs, ys, strict=True), blank, strict=True) if not gap)
    stand_in, rows = next(whole, (0, 0)), np.flatnonzero(blank)
    for row in rows.tolist():
        xs[row], ys[row] = stand_in
    return xs, ys, rows


def doubles_or_gaps(cells: Column, where: Locator) -> Doubles:
    """With NaN for a gap."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "fiu" and not np.isinf(cells).any():
        return cells.astype(np.float64)
    with suppress(InputError):
        if isinstance(cells, list):
            return nearest_doubles(cells, cells, where).rounded()[:, 0]
    rows = [row for row, cell in enumerate(cells) if not _is_gap(cell)]
    given, doubles = [cells[row] for row in rows], np.full(len(cells), np.nan)
    doubles[rows] = nearest_doubles(given, given, lambda k: where(rows[k])).rounded()[:, 0]
    return doubles


def _heights(records: Records) -> Doubles | None:
    """Those of the geometry, unless a column is named z."""
    if not records.heights or "z" in map(str.casefold, records.header()):
        return None
    heights = doubles_or_gaps(records.heights(), records.where)
    return None if np.isnan(heights).all() else heights


def value_columns(records: Records, names: Sequence[str], missing: Missing | None) -> Doubles:
    columns = []
    for name in names:
        heights = _heights(records) if name in ("z", "Z") else None
        columns.append(
            doubles_or_gaps(records.field(name), records.where) if heights is None else heights
        )
        if not missing and (gaps := np.isnan(columns[-1])).any():
            raise InputError(
                f"{records.where(int(gaps.argmax()))}: the value {name!r} is missing; pass "
                "--missing skip to leave out such points, or --missing nan for nan around them"
            )
    return np.column_stack(columns) if columns else np.empty(0)


def other_columns(records: Records) -> dict[str, NDArray[np.generic]]:
    """All but x and y. A column that is not plainly one of numbers stays as it is written."""
    used = records.axes.places
    names = [name for k, name in enumerate(records.header()) if k not in used]
    columns = {name: _typed(records, name) for name in names}
    with suppress(InputError):
        if (heights := _heights(records)) is not None:
            columns["z"] = heights
    return columns


def _typed(records: Records, name: str) -> NDArray[np.generic]:
    try:
        cells = records.field(name)
    except InputError:  # its decimal mark is in doubt
        cells = records.written(name)
        return np.fromiter(cells, object, len(cells))
    if isinstance(cells, np.ndarray) and cells.dtype != np.object_:
        return cells.copy()
    if not any(isinstance(cell, str) and _CODE.fullmatch(cell) for cell in cells):
        if all(isinstance(cell, str) and _INTEGER.fullmatch(cell) for cell in cells):
            return np.array(cells, np.int64)
        with suppress(InputError):
            return doubles_or_gaps(cells, records.where)
    return np.fromiter(records.written(name), object, len(cells))
