"""A layer of a Shapefile, a GeoPackage or FlatGeobuf, through pyogrio.

GDAL gets a private copy, once its first bytes are known. Given the user's own name, it would take
`!` or `?` in it for syntax, and follow a file that merely refers to other files or to a server.
"""

import shutil
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from robustspanner.errors import InputError, import_extra
from robustspanner.files.archives import members, unpacked
from robustspanner.files.gis.crs import crs_text
from robustspanner.files.gis.wkb import wkb_points
from robustspanner.files.limits import check_row_count
from robustspanner.files.records import (
    Records,
    choose_layer,
    geometry_records,
    id_column,
    table_records,
)
from robustspanner.files.source import (
    FLATGEOBUF_MAGIC,
    SHAPEFILE_MAGIC,
    SQLITE_MAGIC,
    Options,
)

LAYER_KINDS = {".shp": SHAPEFILE_MAGIC, ".gpkg": SQLITE_MAGIC, ".fgb": FLATGEOBUF_MAGIC}

_TITLES = {".shp": "a Shapefile", ".gpkg": "a GeoPackage", ".fgb": "FlatGeobuf"}
_COMPANIONS = {".shp": (".shx", ".dbf", ".prj", ".cpg"), ".gpkg": (".gpkg-wal",), ".fgb": ()}
_UNDEFINED = ('LOCAL_CS["Undefined', 'ENGCRS["Undefined', 'GEOGCS["Undefined', 'GEOGCRS["Undefined')


class Layer(NamedTuple):
    names: list[str]
    columns: list[NDArray[np.generic]]
    shapes: Sequence[bytes | None] | None  # WKB, or None for a plain table
    crs: str | None
    notes: tuple[str, ...]

    def cells(self, k: int) -> NDArray[np.generic]:
        """pyogrio gives a missing number as NaN."""
        values = self.columns[k]
        gaps = values.dtype.kind in "fM" and np.isnan(values).any()
        return np.where(np.isnan(values), np.array(None), values) if gaps else values


def layer_kind(data: bytes) -> str | None:
    return next((kind for kind, magic in LAYER_KINDS.items() if data.startswith(magic)), None)


def read_layer_points(name: str, data: bytes, kind: str, options: Options) -> Records:
    layer, where = load_layer(name, data, kind, options, "Point"), "feature {}".format
    if layer.shapes is None or options.x or options.y:
        records = table_records(layer.names, layer.cells, options, where)
    else:
        found, label = wkb_points(layer.shapes, where), id_column(layer.names, options)
        records = geometry_records(*found, layer.names, layer.cells, label, options, where)
        records = records._replace(crs=layer.crs)
    return records._replace(notes=layer.notes + records.notes)


def load_layer(name: str, data: bytes, kind: str, options: Options, shape: str) -> Layer:
    """`kind` may be `.zip`. Of several layers, the one that can hold this `shape` is taken."""
    pyogrio = import_extra("pyogrio", "gis")
    with tempfile.TemporaryDirectory() as folder:
        copy, notes = Path(folder, "layer"), list[str]()
        if kind == ".zip":
            kind, wanted = _unzip(data, copy, options.layer, notes)
        else:
            _copy(Path(name), data, copy.with_suffix(kind))
            wanted = options.layer if kind == ".gpkg" else None
        path = copy.with_suffix(kind)
        with path.open("rb") as stream:
            if layer_kind(stream.read(16)) != kind:
                raise InputError(f"this is not {_TITLES[kind]}")
        if kind == ".shp" and not copy.with_suffix(".shx").exists():
            raise InputError("a Shapefile needs its .shx file beside it, under the same name")
        encoding = options.encoding or _undeclared_encoding(copy, options.id)
        with _gdal_errors(path):
            shapes = {layer: str(held) for layer, held in pyogrio.list_layers(path)}
            likely = [layer for layer, held in shapes.items() if shape in held or held == "Unknown"]
            layer = choose_layer(list(shapes), likely, wanted, "layer", notes)
            about = pyogrio.read_info(path, layer=layer)
            check_row_count(about["features"])
            meta, keys, wkb, columns = pyogrio.raw.read(
                path, layer=layer, encoding=encoding if kind == ".shp" else None,
                return_fids=True, datetime_as_string=True,
            )  # fmt: skip
        if kind == ".shp":
            _check_table(copy, len(keys))
        elif about["features"] > len(keys):
            raise InputError(f"{about['features']} features are announced, but {len(keys)} follow")
    key = [about["fid_column"]] if about["fid_column"] not in ("", *meta["fields"]) else []
    crs = crs_text(meta["crs"]) if meta["crs"] and not meta["crs"].startswith(_UNDEFINED) else None
    return Layer([*meta["fields"], *key], [*columns, keys], wkb, crs, tuple(notes))


def _copy(source: Path, data: bytes, copy: Path) -> None:
    """A GeoPackage that is open in a GIS has its latest edits in the `-wal` file."""
    copy.write_bytes(data)
    for ending in _COMPANIONS[copy.suffix] if source.is_file() else ():
        for spelling in (ending, ending.upper(), source.suffix + ending[len(copy.suffix) :]):
            if (companion := source.with_suffix(spelling)) != source and companion.is_file():
                shutil.copyfile(companion, copy.with_suffix(ending))


def _unzip(data: bytes, copy: Path, wanted: str | None, notes: list[str]) -> tuple[str, str | None]:
    """The kind of file that was unpacked, and the name of a layer still to be found in it."""
    paths = [PurePosixPath(name) for name in members(data)]
    found = [path for path in paths if path.suffix.lower() in LAYER_KINDS]
    if not found:
        raise InputError("this zip archive holds no Shapefile and no Excel workbook; unpack it")
    if len(found) > 1 or found[0].suffix.lower() != ".gpkg":
        stems = [path.stem for path in found]
        names = stems if len(set(stems)) == len(stems) else list(map(str, found))
        found, wanted = [found[names.index(choose_layer(names, [], wanted, "layer", notes))]], None
    kind, stem = found[0].suffix.lower(), found[0].with_suffix("")
    for path, name in zip(paths, members(data), strict=True):
        if path.suffix.lower() in (kind, *_COMPANIONS[kind]) and path.with_suffix("") == stem:
            copy.with_suffix(path.suffix.lower()).write_bytes(unpacked(data, name))
    return kind, wanted


def _undeclared_encoding(copy: Path, wanted: str | None) -> str | None:
    """Without a `.cpg` file, GDAL takes a Shapefile's text for Latin-1. UTF-8 is seldom chance."""
    if copy.with_suffix(".cpg").exists() or not copy.with_suffix(".dbf").exists():
        return None
    table = copy.with_suffix(".dbf").read_bytes()
    rows = table[int.from_bytes(table[8:10], "little") :]
    if rows.isascii():
        return None
    with suppress(UnicodeError):
        return rows.decode() and "UTF-8"
    if wanted and table[29:30] == b"\0":  # nor does the table name a code page
        warnings.warn("the text is taken for Latin-1; if it is not, pass --encoding", stacklevel=1)
    return None


def _check_table(copy: Path, features: int) -> None:
    """GDAL stops, or pairs the wrong rows, where the table and the shapes differ in length."""
    shapes = (copy.with_suffix(".shx").stat().st_size - 100) // 8
    rows = features
    if copy.with_suffix(".dbf").exists():  # which may mark some features as deleted
        with copy.with_suffix(".dbf").open("rb") as stream:
            rows, start, width = np.frombuffer(stream.read(12).ljust(12)[4:], "<u4,<u2,<u2").item()
            rows = min(rows, max(0, stream.seek(0, 2) - start) // max(width, 1))
    if rows != shapes:
        raise InputError(f"this Shapefile has {shapes} shapes, but {rows} rows in its .dbf file")


@contextmanager
def _gdal_errors(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Measured .M. geometry")
            yield
    except InputError:
        raise
    except UnicodeError:
        raise InputError("its text is not UTF-8; name the code page with --encoding") from None
    except (RuntimeError, ValueError, LookupError) as error:
        cause = str(error).replace(str(path.with_suffix("")), "")
        raise InputError(f"cannot read this as {_TITLES[path.suffix]}: {cause}") from None
