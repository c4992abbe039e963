"""Reads walls and regions: lines and polygons, pairs of points, or the segments of a `.poly`."""

import re
import warnings
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from robustspanner.errors import InputError
from robustspanner.files.cells import doubles_or_gaps
from robustspanner.files.documents.geojson import parts_of
from robustspanner.files.documents.json_points import json_features
from robustspanner.files.gis.layers import layer_kind, load_layer
from robustspanner.files.gis.wkb import wkb_geometry
from robustspanner.files.gis.wkt import Feature, is_wkt, starts_as_wkt, wkt_geometries
from robustspanner.files.graph_files import by_name, by_position, read_pairs
from robustspanner.files.numbered import read_poly
from robustspanner.files.parquet_data import Dataset, is_parquet, load_parquet
from robustspanner.files.point_files import PointFile, naming_errors, point_file
from robustspanner.files.records import Records, id_texts
from robustspanner.files.source import (
    NPY_MAGIC,
    ZIP_MAGIC,
    Options,
    decode,
    looks_like_json,
    read_bytes,
    suffix,
    with_line_feeds,
)
from robustspanner.files.tables.splitting import texts
from robustspanner.files.tables.table import find_table
from robustspanner.points import Locator, Rows, find_sites
from robustspanner.runtime import Doubles
from robustspanner.walls import Linework, chains

Role: TypeAlias = Literal["walls", "region"]

_NO_CORNERS = Records([], [])
_CORNER = re.compile(r"\([\s(]*[-+.\d]\S*\s+[-+.\d]")


class WallFile(NamedTuple):
    linework: Linework
    corners: PointFile  # whose one value is the height, or NaN


def read_walls(role: Role, name: str, points: PointFile, options: Options) -> WallFile:
    """A file that has no geometry names `points`, as a file of edges does."""
    with naming_errors(name):
        data = read_bytes(name)
        if suffix(name) == ".poly":
            found = _from_poly(with_line_feeds(decode(data, None)[0]), points, options)
        elif (features := _features(role, name, data, options)) is not None:
            found = _from_features(role, features, options)
        else:
            pairs, where = read_pairs(name, data, points, options.encoding)
            found = _from_pairs(pairs, where, _NO_CORNERS, options)
            if role == "region":
                _check_closed(pairs, points, where)
                ring = found.linework._replace(owner=np.zeros(len(pairs), np.intp), noun="polygon")
                found = found._replace(linework=ring._replace(where=lambda _: "the region"))
    if not len(found.linework.segments):
        warnings.warn(f"{name}: this holds no {role}", stacklevel=1)
    within = found.linework.where or str
    return found._replace(
        linework=found.linework._replace(where=lambda k: f"{within(k)} of {name}")
    )


def _corners(records: Records, options: Options) -> PointFile:
    file = point_file(records, options)
    heights: Doubles = np.full(len(file.points), np.nan)
    if records.heights:
        heights = doubles_or_gaps(records.heights(), records.where)
    return PointFile(file.points, file.ids, file.where, values=heights[:, None], crs=file.crs)


def _from_pairs(pairs: Rows, where: Locator, vertices: Records, options: Options) -> WallFile:
    corners = _corners(vertices, options)
    return WallFile(
        Linework(corners.points, pairs, np.arange(len(pairs)), "segment", where=where), corners
    )


def _check_closed(pairs: Rows, points: PointFile, where: Locator) -> None:
    sites = find_sites(points.points).of_row[pairs]
    if (loose := np.argwhere(np.bincount(sites.ravel())[sites] % 2)).size:
        k, end = loose[0]
        raise InputError(
            f"{where(k)}: the pairs of a region must form closed rings, but an odd number of them "
            f"end at point {points.name(pairs[k, end])!r}"
        )


def _from_poly(text: str, points: PointFile, options: Options) -> WallFile:
    """Its vertices add no rows if they are the points, as in a `.node` file or in this very one."""
    vertices, segments, holes, where = read_poly(text)
    own = point_file(vertices, options)
    if len(own.points):
        pairs = by_name(segments[:, 1:], own, where)
    else:
        pairs = by_position(segments, points, where)
    is_same = len(own.points) == len(points.points) and own.points.exact == points.points.exact
    linework, corners = _from_pairs(pairs, where, _NO_CORNERS if is_same else vertices, options)
    return WallFile(linework._replace(holes=point_file(holes, options).points), corners)


def _from_features(role: Role, features: Iterable[Feature], options: Options) -> WallFile:
    kinds = ("LineString", "Polygon") if role == "walls" else ("Polygon",)
    places, sizes, owners, names = list[list[object]](), [], [], list[str]()
    closed, first, crs = [], "", None
    for where, geometry, own_crs in features:
        if first and own_crs != crs:
            raise InputError(f"{where}: the CRS differs from that of {first}")
        first, crs = first or where, own_crs
        for kind, runs in parts_of(geometry, kinds, where):
            for run in filter(None, runs):
                closed.append(kind == "Polygon")
                sizes.append(len(run))
                owners.append(len(names))
                places += run
            names.append(where)
    counts, owner = np.array(sizes, np.intp), np.array(owners, np.intp)
    of_corner = owner.repeat(counts)
    records = Records(
        [place[0] for place in places],
        [place[1] for place in places],
        where=lambda row: names[of_corner[row]],
        crs=crs,
        heights=lambda: [place[2] if place[2:] else None for place in places],
    )
    corners = _corners(records, options)
    segments, of_segment = chains(corners.points, counts, closed=True)
    # A run's last segment leads back to its start, which only a ring does.
    is_real = (segments[:, 0] < segments[:, 1]) | np.array(closed, np.bool_)[of_segment]
    parts = segments[is_real], owner[of_segment][is_real]
    return WallFile(Linework(corners.points, *parts, "line", where=names.__getitem__), corners)


def _features(role: Role, name: str, data: bytes, options: Options) -> Iterable[Feature] | None:
    """None if the file has no geometries."""
    if layered := layer_kind(data) or (data.startswith(ZIP_MAGIC) and ".zip"):
        shape = "LineString" if role == "walls" else "Polygon"
        layer = load_layer(name, data, layered, options, shape)
        return None if layer.shapes is None else _binary(layer.shapes, "wkb", layer.crs)
    if options.layer is not None:
        raise InputError("--layer chooses within a GeoPackage or a zip")
    if is_parquet(name, data):
        return _in_parquet(load_parquet(name, data))
    if data.startswith(NPY_MAGIC):
        return None
    text = with_line_feeds(decode(data, None)[0])
    if looks_like_json(text):
        return json_features(text, "MultiLineString" if role == "walls" else "Polygon")
    return wkt_geometries(text) if starts_as_wkt(text) else _in_table(text)


def _binary(cells: Iterable[object], encoding: str, crs: str | None) -> Iterator[Feature]:
    for number, cell in enumerate(cells):
        where = f"feature {number}"
        if isinstance(cell, bytes):
            yield where, wkb_geometry(cell, where), crs
        else:
            yield where, cell and {"type": encoding, "coordinates": _geoarrow(cell)}, crs


def _geoarrow(cell: object) -> object:
    """Its positions are records."""
    if isinstance(cell, dict):
        return [cell[axis] for axis in "xyz" if axis in cell]
    return list(map(_geoarrow, cell)) if isinstance(cell, list) else cell


def _in_parquet(data: Dataset) -> Iterable[Feature] | None:
    for name, shape in data.shapes.items():
        cells = (cell for part in data.chunks(data.names.index(name)) for cell in part.to_pylist())
        return _binary(cells, shape.encoding, shape.crs)
    types = data.parts[0].types
    columns = (id_texts(data.cells(k)) for k, n in enumerate(data.names) if "string" in types[n])
    return _in_cells([cells for cells in columns if any(map(is_wkt, cells))], "row {}".format)


def _in_table(text: str) -> Iterable[Feature] | None:
    """A semicolon is tried last, since one follows an SRID."""
    for mark in (mark for mark in "\t|,;" if "(" in text and mark in text):
        options = Options(delimiter=mark, header=False, comment="")
        table = find_table(text, options, lambda _: False, None)
        held = {k for _, cells in table.sample for k, cell in enumerate(cells) if is_wkt(cell)}
        if held:
            columns = [texts(table.column(k)) for k in held]
            # Titles and the header. A damaged geometry is never taken for one.
            above = (row for row in table.sample if any(map(_CORNER.search, row.cells)))
            top = table.sample.index(next(above, table.sample[-1]))
            lines = table.lines[top:]
            return _in_cells([cells[top:] for cells in columns], lambda k: f"line {lines[k]}")  # noqa: B023
    return None


def _in_cells(columns: list[list[str]], where: Locator) -> Iterable[Feature] | None:
    if len(columns) > 1:
        raise InputError("several columns hold geometries; keep only one of them")
    if not columns:
        return None
    return (one for row, cell in enumerate(columns[0]) for one in wkt_geometries(cell, where(row)))
