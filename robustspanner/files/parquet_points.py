"""Points from Parquet: two columns, or the geometry of GeoParquet."""

import re
from functools import partial
from typing import Any

import numpy as np

from robustspanner.errors import InputError
from robustspanner.files.binary import (
    column_cells,
    geometry_columns,
    load_parquet,
    parquet_errors,
    parquet_metadata,
)
from robustspanner.files.gis.crs import LON_LAT, crs_text
from robustspanner.files.gis.wkb import wkb_points
from robustspanner.files.records import Records, geometry_records, table_records
from robustspanner.files.source import Options
from robustspanner.points import Rows, names_coordinates, row_number

_UNNAMED_INDEX = re.compile(r"__index_level_\d+__|__null_dask_index__")
_GEOMETRY = re.compile(r"(wkb_|the_)?geom(etry)?", re.I)


def read_parquet_points(name: str, data: bytes, options: Options) -> Records:
    table = load_parquet(name, data)
    names, column = table.column_names, partial(column_cells, table)
    named = names_coordinates(names)
    shapes = geometry_columns(table) or {
        field.name: {"crs": None}
        for field in table.schema
        if _GEOMETRY.fullmatch(field.name) and "binary" in str(field.type) and not named
    }
    primary = parquet_metadata(table, "geo").get("primary_column", next(iter(shapes), ""))
    wanted = options.x or str(primary)
    if options.x == options.y and wanted in names and wanted in shapes:
        about = shapes[wanted]
        if options.x or not named or _may_hold_points(about):
            places, owners = _places(table, names.index(wanted), about)
            records = geometry_records(places, owners, names, column, options, row_number)
            crs = about.get("crs", LON_LAT)
            return records._replace(
                crs=crs_text(crs) if isinstance(crs, str | dict) else None,
                notes=(f"points from {wanted!r}",) * (named or len(shapes) > 1),
            )
    stored = parquet_metadata(table, "pandas").get("index_columns")
    index = [
        k
        for k, name in enumerate(names)
        if (isinstance(stored, list) and name in stored) or _UNNAMED_INDEX.fullmatch(name)
    ]
    texts = [k for k, field in enumerate(table.schema) if "string" in str(field.type)]
    with parquet_errors():
        first = {k: table.column(k)[0].as_py() for k in texts if table.num_rows}
    return table_records(names, column, options, row_number, first, index)


def _may_hold_points(about: dict[str, Any]) -> bool:
    kinds = about.get("geometry_types") or about.get("geometry_type") or "Point"
    return "Point" in str(kinds)


def _places(table: Any, k: int, about: dict[str, Any]) -> tuple[Any, Rows]:
    encoding = str(about.get("encoding", "WKB")).lower()
    with parquet_errors():
        shapes = table.column(k).combine_chunks()
        shapes = getattr(shapes, "storage", shapes)
        if encoding == "wkb":
            return wkb_points(shapes.to_pylist(), row_number)
        owners = np.arange(len(shapes))
        if encoding == "multipoint" and hasattr(shapes, "value_lengths"):
            counts = shapes.value_lengths().fill_null(0).to_numpy()
            if not counts.all():
                raise InputError(f"row {counts.argmin()}: there is no geometry")
            shapes, owners = shapes.flatten(), owners.repeat(counts)
        if not str(shapes.type).startswith("struct<x: double") or shapes.type.num_fields < 2:
            raise InputError(f"expected points, but the geometry's encoding is {encoding[:40]!r}")
        held = [field.name for field in shapes.type]
        axes = [axis.to_numpy(zero_copy_only=False) for axis in shapes.flatten()]
    heights = axes[held.index("z")] if "z" in held else np.full(len(owners), np.nan)
    return np.column_stack([*axes[:2], heights]), owners
