"""`.npy`, Parquet, Excel workbooks, and the layers of a GIS."""

import io
import json
import struct
import tempfile
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from robustspanner.errors import InputError, import_extra
from robustspanner.files.gis.crs import LON_LAT, parsed
from robustspanner.files.output.contents import (
    SHAPES,
    Cells,
    Columns,
    Content,
    Places,
    Polygons,
    distinct,
    has_heights,
    has_rings,
)
from robustspanner.files.output.text_formats import check_xml_text
from robustspanner.runtime import Doubles

if TYPE_CHECKING:
    from pyproj import CRS

_DRIVERS: dict[str, dict[str, object]] = {
    ".gpkg": {"dataset_options": {"VERSION": "1.2"}},  # an older GIS warns about later ones
    ".fgb": {"layer_options": {"SPATIAL_INDEX": "NO"}},  # which would reorder the rows
    ".shp": {"encoding": "UTF-8"},
}
_RESERVED = ("geometry", "geom", "fid")
_SHEET_ROWS, _SHEET_TEXT, _DBF_TEXT = 1 << 20, 32_767, 254


def npy(content: Content) -> Iterator[bytes]:
    """Corners or bare points are a plain array. Further columns need named fields."""
    columns = [c.astype(str) if c.dtype == object else c for c in content.columns().values()]
    if content.kind == "points" and len(columns) > 2:
        layout = [(name, c.dtype) for name, c in zip(content.fields, columns, strict=True)]
        array: NDArray[np.generic] = np.rec.fromarrays(columns, layout)
    else:
        array = np.column_stack(columns[: 3 if content.kind == "triangles" else 2])
    np.save(whole := io.BytesIO(), array, allow_pickle=False)
    yield whole.getvalue()


def _polygon(rings: list[Doubles]) -> bytes | None:
    runs = (struct.pack("<I", len(ring)) + ring.astype("<f8").tobytes() for ring in rings)
    return struct.pack("<B2I", 1, 3, len(rings)) + b"".join(runs) if rings else None


def _shape(content: Content) -> str:
    return SHAPES[content.kind] + " Z" * has_heights(content)


def _wkb(content: Content) -> NDArray[np.object_]:
    if isinstance(content, Polygons):
        return np.fromiter(map(_polygon, content.rings()), object)
    corners = content.shapes()
    type_and_counts = {"points": [1], "edges": [2, 2], "triangles": [3, 1, 4]}[content.kind]
    type_and_counts[0] += 1000 * has_heights(content)
    head = struct.pack(f"<B{len(type_and_counts)}I", 1, *type_and_counts)
    shapes = np.empty(len(corners), [("head", f"V{len(head)}"), ("ring", "<f8", corners.shape[1:])])
    shapes["head"], shapes["ring"] = head, corners
    packed = shapes.view(f"V{shapes.itemsize}").astype(object)
    packed[np.isnan(corners[:, 0, 0])] = None
    return packed


def _known(crs: str) -> "CRS | None":
    if (known := parsed(crs)) is None:
        warnings.warn(
            f"the CRS {crs[:40]!r} is left out: this format needs pyproj, from the extra 'gis', "
            "to know it",
            stacklevel=1,
        )
    return known


def parquet(content: Content) -> Iterator[bytes]:
    """This is GeoParquet if there is a CRS, which belongs to a geometry, or shapes that are new."""
    arrow, arrays = import_extra("pyarrow", "parquet"), content.columns().values()
    columns = [arrow.array(c, arrow.string()) if c.dtype == object else c for c in arrays]
    table = arrow.table(columns, names=distinct(content.fields, ["geometry"]))
    if content.crs or has_rings(content) or (isinstance(content, Cells) and len(content.added)):
        about: dict[str, object] = {"encoding": "WKB", "geometry_types": [_shape(content)]}
        if content.crs != LON_LAT:
            known = content.crs and _known(content.crs)
            about["crs"] = known.to_json_dict() if known else None
        geo = {"version": "1.0.0", "primary_column": "geometry", "columns": {"geometry": about}}
        table = table.append_column("geometry", arrow.array(_wkb(content), arrow.binary()))
        table = table.replace_schema_metadata({"geo": json.dumps(geo)})
    import_extra("pyarrow.parquet", "parquet").write_table(table, whole := io.BytesIO())
    yield whole.getvalue()


def layer_files(content: Content, kind: str) -> dict[str, bytes]:
    """By extension. GDAL writes in a private folder, so it never sees the user's name."""
    pyogrio, shapes = import_extra("pyogrio", "gis"), _wkb(content)
    columns = {name: c for name, c in content.columns().items() if name not in ("x", "y")}
    columns = _for_dbf(columns) if kind == ".shp" else columns
    known = content.crs and _known("EPSG:4326" if content.crs == LON_LAT else content.crs)
    crs = known.to_wkt() if known else None  # GDAL would fetch a name that is a URL
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "'crs' was not provided|Value .* not successfully")
        main = Path(folder, content.kind + kind)
        try:
            pyogrio.raw.write(
                main, shapes, list(columns.values()), distinct(columns, _RESERVED),
                layer=content.kind, crs=crs, geometry_type=_shape(content), **_DRIVERS[kind],
            )  # fmt: skip
            # GDAL can pass over a full disk in silence.
            last = pyogrio.raw.read(main, skip_features=max(len(shapes) - 1, 0))[2]
            if list(map(bool, last)) != list(map(bool, shapes[-1:])):
                raise RuntimeError("it was cut short")
        except RuntimeError as error:
            raise InputError(f"cannot draft this {kind} file in {folder}: {error}") from None
        return {path.suffix: path.read_bytes() for path in sorted(Path(folder).iterdir())}


def _for_dbf(columns: Columns) -> Columns:
    """A number gets 24 characters and 15 places. A column that these would spoil becomes text."""
    for name, column in columns.items():
        if column.dtype == object:
            _check_sizes(column, _DBF_TEXT, "a Shapefile")
        elif (top := np.fmax.reduce(abs(column), initial=0)) and not 1e-6 < top < 1e22:
            columns[name] = column.astype(str).astype(object)
    return columns


def _check_sizes(ids: Iterable[str], limit: int, holder: str) -> None:
    for label in ids:
        if len(label.encode()) > limit:
            raise InputError(f"the id {label[:40]!r}... is over the {limit} bytes of {holder}")


def layer(content: Content, kind: str) -> Iterator[bytes]:
    yield layer_files(content, kind)[kind]


def zipped_shapefile(content: Content) -> Iterator[bytes]:
    """Stored as it is: a `.dbf` is so padded that it could pack past what we agree to unpack."""
    with zipfile.ZipFile(whole := io.BytesIO(), "w") as archive:
        for ending, data in layer_files(content, ".shp").items():
            archive.writestr(content.kind + ending, data)
    yield whole.getvalue()


def workbook(places: Places) -> Iterator[bytes]:
    """A numeral that a double would change is kept as text. No text is taken for a formula."""
    openpyxl = import_extra("openpyxl", "excel")
    if len(places.points) >= _SHEET_ROWS:
        raise InputError(f"a sheet holds at most {_SHEET_ROWS:,} rows; write CSV")
    _check_sizes(map(check_xml_text, [*places.fields, *(places.ids or ())]), _SHEET_TEXT, "a cell")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("points")

    def cell(text: str, is_label: bool) -> object:
        if text == "nan" and not is_label:
            return None
        is_number = not (is_label or "/" in text) and Decimal(repr(float(text))) == Decimal(text)
        made = openpyxl.cell.WriteOnlyCell(sheet, text)  # given a float, it would keep 16 digits
        made.data_type = "n" if is_number else "s"
        return made

    sheet.append([cell(name, True) for name in places.fields])
    are_labels = [places.ids is not None and name == "id" for name in places.fields]
    for texts in places.texts(list):
        for row in zip(*texts.values(), strict=True):
            sheet.append(list(map(cell, row, are_labels)))
    book.save(whole := io.BytesIO())
    yield whole.getvalue()
