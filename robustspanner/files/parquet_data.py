"""A Parquet file or folder, by PyArrow's rules for a data set. Every engine reads through this.

Whatever starts with `_` or `.` is no part of it, at any depth. A folder `key=value` gives its
files a column. Files come in natural order, and each is read by name, with its own types.
A column is unpacked only when it is asked for.
"""

import json
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple
from urllib.parse import unquote

import numpy as np

from robustspanner.errors import InputError, import_extra
from robustspanner.files.gis.crs import LON_LAT, crs_text
from robustspanner.files.limits import Allowance, check_row_count, page_totals
from robustspanner.files.source import PARQUET_MAGIC, suffix
from robustspanner.points import Column, names_coordinates

if TYPE_CHECKING:
    from pyarrow import ChunkedArray, NativeFile
    from pyarrow.parquet import ParquetFile

_HIVE_NULL = "__HIVE_DEFAULT_PARTITION__"
_UNNAMED_INDEX = re.compile(r"__index_level_\d+__|__null_dask_index__")
_GEOMETRY = re.compile(r"(wkb_|the_)?geom(etry)?", re.I)
_GRID = 1 << 27  # bytes that are always unpacked: a lattice shrinks as well as one repeated point


class Shape(NamedTuple):
    """A column of geometries."""

    encoding: str = "wkb"
    crs: str | None = None
    may_hold_points: bool = True


class Part(NamedTuple):
    """A file, or some of its row groups."""

    source: Callable[[], "NativeFile"]  # opens it
    name: str  # below the folder
    size: int
    groups: dict[int, range]  # the file's rows in each
    types: dict[str, str]  # of all its columns
    implied: dict[str, range | str | None]  # by pandas' metadata, or by the folders' names


class Dataset:
    """The `names` are the first part's. The first of the `shapes` is the primary geometry."""

    def __init__(
        self, parts: list[Part], names: list[str], index: list[int], shapes: dict[str, Shape]
    ) -> None:
        self.parts, self.names, self.index, self.shapes = parts, names, index, shapes
        self._allowance = Allowance(sum(part.size for part in parts), _GRID, "store it as CSV")
        self._chunks: dict[int, list[ChunkedArray]] = {}

    def __len__(self) -> int:
        return sum(len(rows) for part in self.parts for rows in part.groups.values())

    def piece(self, part: Part, groups: Iterable[int]) -> "Dataset":
        chosen = part._replace(groups={k: part.groups[k] for k in groups})
        return Dataset([chosen], self.names, self.index, self.shapes)

    def require(self, name: str) -> None:
        for part in self.parts:
            if name not in part.types:
                raise InputError(f"{part.name}: there is no column {name!r}")

    def chunks(self, k: int) -> list["ChunkedArray"]:
        """Column `k` of each part, in Arrow. A part that lacks it gives nulls."""
        if k not in self._chunks:
            self._chunks[k] = [self._read(part, k) for part in self.parts]
        return self._chunks[k]

    def cells(self, k: int) -> Column:
        """With None for a null."""
        arrays = [
            np.fromiter(chunk.to_pylist(), object, len(chunk))
            if chunk.null_count or hasattr(chunk.type, "storage_type")
            else chunk.to_numpy()
            for chunk in self.chunks(k)
        ]
        alike = len({array.dtype for array in arrays}) == 1  # or else integers could become doubles
        return np.concatenate(arrays, dtype=None if alike else object)

    def _read(self, part: Part, k: int) -> "ChunkedArray":
        arrow, name = import_extra("pyarrow", "parquet"), self.names[k]
        if name in part.implied or name not in part.types:
            self._allowance.spend(8 * sum(map(len, part.groups.values())))
            value, groups = part.implied.get(name), part.groups.values() or [range(0)]
            return arrow.chunked_array(
                arrow.array(value[rows.start : rows.stop], arrow.int64())
                if isinstance(value, range)
                else arrow.repeat(value, len(rows))
                for rows in groups
            )
        with _opened(part.source, part.name) as (stream, file):
            found, same = [], self.names[:k].count(name) * (not part.name)
            kind = file.schema_arrow.field(file.schema_arrow.get_all_field_indices(name)[same]).type
            kind = kind.value_type if arrow.types.is_dictionary(kind) else kind
            for group, rows in part.groups.items():
                longest = self._charge_pages(stream, file, group, name)
                step = min(max(self._allowance.total // (longest or 1), 1), len(rows) or 1)
                for batch in file.iter_batches(step, [group], [name], use_threads=False):
                    cells = batch.column(batch.schema.get_all_field_indices(name)[same])
                    cells.validate(full=True)
                    found.append(cells.cast(kind))
                    self._allowance.spend(found[-1].nbytes * bool(longest))
            if sum(map(len, found)) != sum(map(len, part.groups.values())):
                raise InputError(f"the column {name!r} does not have the announced number of rows")
            return arrow.chunked_array(found, kind)

    def _charge_pages(
        self, stream: "NativeFile", file: "ParquetFile", group: int, name: str
    ) -> int:
        """Gives a bound on one string, which the column may repeat; or 0 if it has none."""
        about, longest = file.metadata.row_group(group), 0
        for leaf, path in enumerate(file.reader.column_paths):
            if path[0] == name:
                chunk = about.column(leaf)
                start = min(
                    chunk.data_page_offset or np.inf, chunk.dictionary_page_offset or np.inf
                )
                length = min(chunk.total_compressed_size, stream.size())
                size, count = page_totals(stream.read_at(length, start)) if length > 0 else (0, 0)
                self._allowance.spend(max(size, count * max(8, file.schema.column(leaf).length)))
                longest += size * (chunk.physical_type == "BYTE_ARRAY")
        return longest


def is_parquet(name: str, data: bytes) -> bool:
    return suffix(name) == ".parquet" or data[:4] == data[-4:] == PARQUET_MAGIC


def load_parquet(name: str, data: bytes) -> Dataset:
    """On this machine."""
    arrow, path = import_extra("pyarrow", "parquet"), Path(name)
    if path.is_dir():
        root = path.resolve().as_posix()
        found = open_parquet(root, files_below(root), arrow.OSFile)
    else:
        found = open_parquet(name, [name], lambda _: arrow.BufferReader(data))
    check_row_count(len(found))
    return found


def files_below(folder: str) -> list[str]:
    """Arrow's own list leaves out a broken link, whose rows would then be lost without a word."""

    def fail(error: OSError) -> None:
        raise error

    walk = os.walk(folder, onerror=fail, followlinks=True)
    return [Path(above, name).as_posix() for above, _, names in walk for name in names]


def open_parquet(root: str, files: Iterable[str], opener: Callable[[str], "NativeFile"]) -> Dataset:
    """`root` is a file, or the folder of these files. This reads only their footers."""
    below = [name for file in files if not re.search("/[._]", name := file.removeprefix(root))]
    if not below:
        raise InputError("this folder holds no Parquet files")
    below.sort(key=lambda name: re.sub(r"\d+", lambda number: number[0].zfill(30), name))
    found = [_one_file(partial(opener, root + name), name[1:]) for name in below]
    first, *others = [one for one in found if len(one)] or found[:1]
    for other in others:
        for name, shape in first.shapes.items():
            if other.shapes.get(name, shape).crs != shape.crs:
                raise InputError("its parts differ in their CRS")
    parts = [one.parts[0] for one in (first, *others)]
    return Dataset(parts, first.names, first.index, first.shapes)


@contextmanager
def _opened(
    source: Callable[[], "NativeFile"], name: str
) -> Iterator[tuple["NativeFile", "ParquetFile"]]:
    """An error names the file, if it is one of several."""
    arrow, parquet = import_extra("pyarrow", "parquet"), import_extra("pyarrow.parquet", "parquet")
    try:
        with source() as stream:
            yield stream, parquet.ParquetFile(stream)
    except (arrow.ArrowException, OSError, ValueError, LookupError, TypeError) as error:
        if isinstance(error, MemoryError):
            raise
        cause = error if isinstance(error, InputError) else f"cannot read this as Parquet: {error}"
        raise InputError(f"{name}: {cause}" if name else str(cause)) from None


def _one_file(source: Callable[[], "NativeFile"], name: str) -> Dataset:
    with _opened(source, name) as (stream, file):
        schema, footer, groups, count = file.schema_arrow, file.metadata, {}, 0
        for k in range(footer.num_row_groups):
            if (rows := footer.row_group(k).num_rows) > 0:
                groups[k] = range(count, count := count + rows)
        pairs = re.findall(r"([^/=]+)=([^/]*)/", name)
        implied: dict[str, range | str | None] = {
            unquote(key): None if text == _HIVE_NULL else unquote(text) for key, text in pairs
        }
        keys = [] if names_coordinates([*schema.names, *implied]) else list(implied)
        index = _metadata(footer.metadata, "pandas").get("index_columns")
        for level in index if isinstance(index, list) else ():
            if isinstance(level, dict) and isinstance(level.get("name"), str):
                numbers = range(level["start"], level["stop"], level["step"])
                implied |= {level["name"]: numbers} if len(numbers[: count + 1]) == count else {}
            keys.append(level.get("name", "") if isinstance(level, dict) else level)
        implied = {key: value for key, value in implied.items() if key not in schema.names}
        names = [*schema.names, *implied]
        types = dict.fromkeys(implied, "") | {field.name: str(field.type) for field in schema}
        hidden = [k for k, key in enumerate(names) if key in keys or _UNNAMED_INDEX.fullmatch(key)]
        part = Part(source, name, stream.size(), groups, types, implied)
        return Dataset([part], names, hidden, _shapes(file, names))


def _metadata(held: dict[bytes, bytes] | None, key: str) -> dict[str, Any]:
    try:
        found = json.loads((held or {}).get(key.encode()) or b"{}")
    except (ValueError, RecursionError):
        found = None
    if not isinstance(found, dict):
        raise InputError(f"its {key!r} metadata is damaged")
    return found


def _shapes(file: "ParquetFile", names: list[str]) -> dict[str, Shape]:
    """As GeoParquet describes them; or else Parquet's own types, GeoArrow, or their names."""
    held = file.metadata.metadata or {}
    geo = _metadata(held, "geo")
    found = geo.get("columns", {})
    if not isinstance(found, dict) or not all(isinstance(one, dict) for one in found.values()):
        raise InputError("its 'geo' metadata is damaged")
    for leaf in file.schema:
        if str(leaf.logical_type).startswith(("Geometry", "Geography")):
            kind = re.fullmatch(r"\w+\(crs=(.*?)(, algorithm=\w+)?\)", str(leaf.logical_type), re.S)
            crs = re.sub("^srid:", "EPSG:", (kind and kind[1]) or LON_LAT)
            if crs.startswith("projjson:"):
                crs = held.get(crs.removeprefix("projjson:").encode(), b"").decode()
            found.setdefault(leaf.path, {"crs": json.loads(crs) if crs[:1] == "{" else crs})
    for field in file.schema_arrow:
        extension = (field.metadata or {}).get(b"ARROW:extension:name", b"").decode()
        if extension.startswith("geoarrow.") and extension != "geoarrow.wkt":
            about = _metadata(field.metadata, "ARROW:extension:metadata")
            found.setdefault(field.name, {"encoding": extension[9:], "crs": about.get("crs")})
    for field in () if found or names_coordinates(names) else file.schema_arrow:
        if _GEOMETRY.fullmatch(field.name) and "binary" in str(field.type):
            found[field.name] = {"crs": None}
    shapes = {}
    for name in sorted(filter(names.count, found), key=lambda n: n != geo.get("primary_column")):
        about, given = found[name], found[name].get("crs", LON_LAT)
        shapes[name] = Shape(
            str(about.get("encoding", "WKB")).lower(),
            crs_text(given) if given and isinstance(given, str | dict) else None,
            "Point" in str(about.get("geometry_types") or about.get("geometry_type") or "Point"),
        )
    return shapes
