"""Reads a file of points in any format that we know."""

import re
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.rationals import rational
from robustspanner.errors import InputError
from robustspanner.files.binary import read_npy_points
from robustspanner.files.cells import (
    Missing,
    exact_points,
    nearest_doubles,
    value_columns,
    with_stand_ins,
)
from robustspanner.files.documents.json_points import JSON_LINES, read_json_points
from robustspanner.files.evidence import doubts
from robustspanner.files.gis.crs import LON_LAT
from robustspanner.files.gis.layers import LAYER_KINDS, layer_kind, read_layer_points
from robustspanner.files.numbered import looks_like_tsplib, read_node, read_tsplib
from robustspanner.files.parquet_data import is_parquet, load_parquet
from robustspanner.files.parquet_points import read_parquet_points
from robustspanner.files.records import Records, refuse_column_flags
from robustspanner.files.source import (
    NPY_MAGIC,
    ZIP_MAGIC,
    Axes,
    Options,
    decode,
    looks_like_json,
    read_bytes,
    split_lines,
    suffix,
    with_line_feeds,
)
from robustspanner.files.tables.point_tables import read_point_table
from robustspanner.files.tables.workbooks import is_workbook, read_workbook_points
from robustspanner.points import ColumnNames, Locator, Rows

_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class PointFile:
    points: Coordinates
    ids: list[str] | None  # without ids, a point is named by its 0-based data row
    where: Locator
    notes: tuple[str, ...] = ()  # what was chosen or passed over, for the summary
    values: NDArray[np.float64] = field(default_factory=lambda: np.empty((0, 0)))  # (n, k)
    crs: str | None = None  # in a form that pyproj reads
    axes: Axes = field(default_factory=Axes)
    # The queries that are NaN, infinite or empty. Another point stands in for each.
    blank: Rows = field(default_factory=lambda: np.empty(0, np.intp))

    @property
    def columns(self) -> ColumnNames | None:
        return ColumnNames(*self.axes.names, self.axes.y_first) if self.axes.names else None

    def name(self, row: int) -> int | str:
        return int(row) if self.ids is None else self.ids[row]

    def row(self, name: str) -> int | None:
        """The row that a name stands for. A number may be spelled 007 or 7.0."""
        for spelling in (name, _normal(name)):
            if spelling in self._rows:
                return self._rows[spelling]
        try:
            number = rational(name)
        except ValueError:
            return None
        if number.denominator != 1 or abs(number) >= 10**30:
            return None
        if self.ids is not None:
            return self._rows.get(str(number.numerator))
        return int(number) if 0 <= number < len(self.points) else None

    def lacks(self, name: str) -> str:
        """The words for a name that stands for no row."""
        how = "the file's own ids" if self.ids else f"0-based row, and there are {len(self.points)}"
        return f"there is no point {name!r}; points are named by {how}"

    @cached_property
    def _rows(self) -> dict[str, int]:
        rows = {name: row for row, name in enumerate(self.ids or ())}
        return {_normal(name): row for name, row in rows.items()} | rows


def _normal(name: str) -> str:
    """An editor may recompose accents, or change line ends."""
    return unicodedata.normalize("NFC", "\n".join(split_lines(name)) if "\r" in name else name)


@contextmanager
def naming_errors(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{'standard input' if name == '-' else name}: {error}") from None


def read_points(
    name: str, options: Options, values: Sequence[str] = (), missing: Missing | None = None
) -> PointFile:
    """`values` are further columns to read as doubles, by name or by number from 1."""
    with naming_errors(name):
        records = read_records(name, options)
        file = point_file(records, options)
        doubles = value_columns(records, values if len(file.points) else (), missing)
    file = replace(file, values=doubles.reshape(len(file.points), len(values)))
    return _without_gaps(file) if missing == "skip" else file


def point_file(records: Records, options: Options) -> PointFile:
    xs, ys, where, blank = records.xs, records.ys, records.where, np.empty(0, np.intp)
    convert, found = nearest_doubles if options.floats else exact_points, doubts(records, options)
    try:
        points = convert(xs, ys, where)
    except InputError:
        if not options.beside:
            raise
        xs, ys, blank = with_stand_ins(xs, ys)
        points = convert(xs, ys, where)
    ids = None if records.ids is None else _checked_ids(records.ids, where)
    for doubt in found:
        warnings.warn(doubt, stacklevel=1)
    crs = None if records.crs == LON_LAT and not _could_be_degrees(points) else records.crs
    return PointFile(points, ids, where, records.notes, crs=crs, axes=records.axes, blank=blank)


def _without_gaps(file: PointFile) -> PointFile:
    kept = np.flatnonzero(~np.isnan(file.values).any(axis=1))
    if not (gaps := len(file.points) - len(kept)):
        return file
    return replace(
        file,
        points=file.points.take(kept),
        ids=[str(file.name(row)) for row in kept.tolist()],  # so that no row changes its name
        where=lambda row: file.where(kept[row]),
        notes=(*file.notes, f"{gaps} row{'s' * (gaps > 1)} with a missing value left out"),
        values=file.values[kept],
    )


def _could_be_degrees(points: Coordinates) -> bool:
    """Many files hold metres and name no CRS, which by their standard means degrees."""
    sample = (points[row] for row in range(0, len(points), len(points) // 1000 + 1))
    return all(abs(x) <= 360 and abs(y) <= 90 for x, y in sample)


def read_records(name: str, options: Options) -> Records:
    kind, data = suffix(name), read_bytes(name)
    if kind in (".shx", ".dbf", ".prj"):
        raise InputError("this is part of a Shapefile; name its .shp file")
    if data.startswith(ZIP_MAGIC):
        if is_workbook(data):
            return read_workbook_points(data, options)
        return read_layer_points(name, data, ".zip", options)
    if layered := layer_kind(data) or (kind in LAYER_KINDS and kind):
        return read_layer_points(name, data, layered, options)
    if options.layer is not None:
        raise InputError("--layer and --sheet choose within a GeoPackage, a zip or a workbook")
    if is_parquet(name, data):
        return read_parquet_points(load_parquet(name, data), options)
    if data.startswith(NPY_MAGIC) or kind == ".npy":
        return read_npy_points(data, options)
    text, guessed = decode(data, options.encoding)
    del data  # which may be large
    records = _text_records(text, kind, options)
    for row, label in enumerate(records.ids or () if guessed else ()):
        if not label.isascii():
            raise InputError(
                f"{records.where(row)}: the id {label!r} is not UTF-8; "
                "name the code page, as in --encoding cp1252"
            )
    return records


def _text_records(text: str, kind: str, options: Options) -> Records:
    if kind in (".json", ".geojson", *JSON_LINES) or looks_like_json(text):
        return read_json_points(text, kind, options)
    if kind in (".node", ".poly"):
        refuse_column_flags(options, f"a {kind} file")
        return read_node(with_line_feeds(text), poly=kind == ".poly")
    if kind in (".tsp", ".vrp") or looks_like_tsplib(split_lines(text[: 1 << 16])):
        refuse_column_flags(options, "TSPLIB")
        return read_tsplib(split_lines(text))
    return read_point_table(with_line_feeds(text), options, xyz=kind == ".xyz")


def _checked_ids(ids: list[str], where: Locator) -> list[str]:
    ids = list(map(str.strip, ids))
    joined = "".join(ids)
    if (
        all(ids)
        and len(set(ids)) == len(ids)
        and (joined.isascii() or not _SURROGATE.search(joined))
    ):
        return ids
    seen: dict[str, int] = {}
    for row, label in enumerate(ids):
        if not label:
            raise InputError(f"{where(row)}: the id is empty")
        if _SURROGATE.search(label):
            raise InputError(f"{where(row)}: the id {label[:40]!r} is not valid Unicode")
        if seen.setdefault(label, row) != row:
            if where(row) == where(seen[label]):
                raise InputError(
                    f"{where(row)}: the points of a MultiPoint would share the id {label[:40]!r}; "
                    "leave out --id, or give each point a feature of its own"
                )
            raise InputError(f"{where(row)}: the id {label[:40]!r} repeats {where(seen[label])}")
    return ids
