"""Edges and triangles as CSV, JSON, GeoJSON, GeoPackage, GraphML and Parquet."""

import io
import json
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import IO, Any

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.errors import InputError, import_extra
from robustspanner.files.binary import import_parquet
from robustspanner.files.gis.crs import LON_LAT, geojson_name, is_wgs84, parsed
from robustspanner.files.gis.wkb import wkb_cells
from robustspanner.files.output.edge_lines import edge_lines, packed_names
from robustspanner.graphs import Lengths, as_doubles, measure
from robustspanner.points import Rows, find_sites
from robustspanner.runtime import CHUNK, tracked
from robustspanner.stamp import stamp

_FORMULA = re.compile(r"'*([=@]|[-+](?!\d+(\.\d+)?$))")
_NEEDS_QUOTES = re.compile(r'[",;|\s]')
_COMMENTS = ("#", "%", "//")
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class Cells:
    """Edges or triangles, as rows of `points`."""

    corners: Rows
    points: Coordinates
    ids: list[str] | None
    crs: str | None = None

    @property
    def are_edges(self) -> bool:
        return bool(self.corners.shape[1] == 2)

    @property
    def kind(self) -> str:
        return "edges" if self.are_edges else "triangles"

    @property
    def fields(self) -> tuple[str, ...]:
        return ("source", "target", "length") if self.are_edges else ("a", "b", "c")

    @property
    def shape(self) -> str:
        return "LineString" if self.are_edges else "Polygon"

    def columns(self) -> list[Any]:
        """An array for each of the `fields`."""
        names = self.corners if self.ids is None else np.array(self.ids, object)[self.corners]
        return [*names.T, as_doubles(self.lengths(self.corners))] if self.are_edges else [*names.T]

    def chunks(self) -> Iterator[Rows]:
        starts = range(0, len(self.corners), CHUNK)
        return (self.corners[k : k + CHUNK] for k in tracked(starts, len(starts), "writing"))

    def lengths(self, corners: Rows) -> Lengths:
        return measure(self.points, *corners.T)

    def names(self, spell: Callable[[str], str]) -> list[str]:
        rows = range(len(self.points))
        return list(map(str, rows) if self.ids is None else map(spell, self.ids))

    def texts(self, corners: Rows, names: list[str]) -> Iterator[tuple[str, ...]]:
        """The three fields of each cell."""
        columns = [[names[row] for row in column] for column in corners.T.tolist()]
        if self.are_edges:
            columns.append(list(map(_length_text, self.lengths(corners).tolist())))
        return zip(*columns, strict=True)

    def positions(self) -> Any:
        doubles = self.points.rounded()
        if np.isinf(doubles).any():
            row = np.isinf(doubles).any(axis=1).argmax()
            raise InputError(f"row {row} is too large for this format's doubles; write CSV or JSON")
        return doubles


def _length_text(length: Any) -> str:
    return repr(length) if isinstance(length, float) else f"{length:.17g}"


def _inert(labels: list[str]) -> list[str]:
    """Cells of CSV. A leading apostrophe keeps a spreadsheet from running an id as a formula."""
    if not (initials := {label[:1] for label in labels}).isdisjoint("'=@+-"):
        labels = ["'" + label if _FORMULA.match(label) else label for label in labels]
    if not (initials & set("#%/") or _NEEDS_QUOTES.search("".join(labels))):
        return labels
    return [
        '"' + label.replace('"', '""') + '"'
        if " " in label or _NEEDS_QUOTES.search(label) or label.startswith(_COMMENTS)
        else label
        for label in labels
    ]


def revived(cell: str) -> str:
    """Undo the apostrophe of `_inert`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _write_lines(stream: IO[bytes], lines: Iterable[str]) -> None:
    stream.write("".join(lines).encode())


def write_csv(stream: IO[bytes], cells: Cells) -> None:
    _write_lines(stream, ",".join(cells.fields) + "\n")
    names = _inert(cells.ids or [])
    packed = packed_names(names)
    for corners in cells.chunks():
        lengths = cells.lengths(corners) if cells.are_edges else None
        if lengths is not None and lengths.dtype == np.float64:
            stream.write(edge_lines(corners, lengths, packed))
        else:
            names = names or cells.names(str)
            _write_lines(stream, (",".join(row) + "\n" for row in cells.texts(corners, names)))


def _write_json_list(stream: IO[bytes], head: dict[str, Any], key: str, parts: Any) -> None:
    opening = json.dumps(head | {key: []})
    _write_lines(stream, opening[:-2])
    for number, items in enumerate(parts):
        _write_lines(stream, [",\n" if number else "\n", ",\n".join(items)])
    stream.write(b"\n]}\n")


def _objects(cells: Cells, corners: Rows, names: list[str]) -> list[str]:
    template = '{{"{}": %s, "{}": %s, "{}": %s}}'.format(*cells.fields)
    return [template % row for row in cells.texts(corners, names)]


def write_json(stream: IO[bytes], cells: Cells) -> None:
    names = cells.names(json.dumps)
    parts = (_objects(cells, corners, names) for corners in cells.chunks())
    head = stamp(cells.kind) | ({"crs": cells.crs} if cells.crs else {})
    _write_json_list(stream, head, cells.kind, parts)


def write_geojson(stream: IO[bytes], cells: Cells) -> None:
    names, positions = cells.names(json.dumps), cells.positions()
    shape, ring = cells.shape, [0, 1] if cells.are_edges else [[0, 1, 2, 0]]

    def features(corners: Rows) -> Iterator[str]:
        places = positions[corners[:, ring]].tolist()
        for fields, place in zip(_objects(cells, corners, names), places, strict=True):
            geometry = f'{{"type": "{shape}", "coordinates": {place}}}'
            yield f'{{"type": "Feature", "properties": {fields}, "geometry": {geometry}}}'

    head = {"type": "FeatureCollection"} | stamp(cells.kind)
    if cells.crs and not is_wgs84(cells.crs):
        head["crs"] = {"type": "name", "properties": {"name": geojson_name(cells.crs)}}
    _write_json_list(stream, head, "features", map(features, cells.chunks()))


def check_xml_text(label: str) -> str:
    if _NOT_XML.search(label):
        raise InputError(f"the id {label[:40]!r} has a control character that XML cannot hold")
    return label


def write_graphml(stream: IO[bytes], cells: Cells) -> None:
    from xml.sax.saxutils import escape

    specials = {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
    names = cells.names(lambda label: escape(check_xml_text(label), specials))
    positions = cells.positions().tolist()
    stream.write(
        b'<?xml version="1.0" encoding="UTF-8"?>\n'
        b'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        b'<key id="x" for="node" attr.name="x" attr.type="double"/>\n'
        b'<key id="y" for="node" attr.name="y" attr.type="double"/>\n'
        b'<key id="length" for="edge" attr.name="length" attr.type="double"/>\n'
    )
    if cells.crs:
        stream.write(b'<key id="crs" for="graph" attr.name="crs" attr.type="string"/>\n')
    stream.write(b'<graph edgedefault="undirected">\n')
    if cells.crs:
        _write_lines(stream, [f'<data key="crs">{escape(_NOT_XML.sub("", cells.crs))}</data>\n'])
    node = '<node id="{}"><data key="x">{}</data><data key="y">{}</data></node>\n'
    sites = np.sort(find_sites(cells.points).row).tolist()
    _write_lines(stream, (node.format(names[row], *positions[row]) for row in sites))
    edge = '<edge source="{}" target="{}"><data key="length">{}</data></edge>\n'
    for corners in cells.chunks():
        _write_lines(stream, (edge.format(*row) for row in cells.texts(corners, names)))
    stream.write(b"</graph>\n</graphml>\n")


def write_parquet(stream: IO[bytes], cells: Cells) -> None:
    """With a CRS this is GeoParquet, which has a geometry for the CRS to belong to."""
    parquet, arrow = import_parquet()
    columns = [arrow.array(c, arrow.string()) if c.dtype == object else c for c in cells.columns()]
    table = arrow.table(columns, names=list(cells.fields))
    if cells.crs:
        about: dict[str, Any] = {"encoding": "WKB", "geometry_types": [cells.shape]}
        if cells.crs != LON_LAT:
            about["crs"] = (known := _known(cells.crs)) and known.to_json_dict()
        geo = {"version": "1.0.0", "primary_column": "geometry", "columns": {"geometry": about}}
        shapes = arrow.array(wkb_cells(cells.positions()[cells.corners]), arrow.binary())
        table = table.append_column("geometry", shapes)
        table = table.replace_schema_metadata({"geo": json.dumps(geo)})
    parquet.write_table(table, stream)


def _known(crs: str) -> Any:
    if (known := parsed(crs)) is None:
        warnings.warn(
            f"the CRS {crs[:40]!r} is left out: this format needs pyproj, from the extra 'gis', "
            "to know it",
            stacklevel=1,
        )
    return known


def write_geopackage(stream: IO[bytes], cells: Cells) -> None:
    pyogrio, shapes = import_extra("pyogrio", "gis"), wkb_cells(cells.positions()[cells.corners])
    known = cells.crs and _known("EPSG:4326" if cells.crs == LON_LAT else cells.crs)
    crs = known.to_wkt() if known else None  # GDAL would fetch a name that is a URL
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            pyogrio.raw.write(
                whole := io.BytesIO(), shapes, cells.columns(), list(cells.fields),
                layer=cells.kind, driver="GPKG", geometry_type=cells.shape, crs=crs,
                dataset_options={"VERSION": "1.2"},  # an older GIS warns about later ones
            )  # fmt: skip
    except RuntimeError as error:
        raise InputError(f"cannot write this GeoPackage: {error}") from None
    stream.write(whole.getbuffer())


WRITERS = {
    ".csv": write_csv,
    ".json": write_json,
    ".geojson": write_geojson,
    ".gpkg": write_geopackage,
    ".graphml": write_graphml,
    ".parquet": write_parquet,
}
