"""Points from Parquet: two columns, or a geometry."""

from typing import TYPE_CHECKING

import numpy as np

from robustspanner.errors import InputError
from robustspanner.files.gis.wkb import wkb_points
from robustspanner.files.gis.wkt import is_wkt
from robustspanner.files.parquet_data import Dataset
from robustspanner.files.records import (
    Choice,
    Records,
    choose_columns,
    chosen_records,
    geometry_records,
    id_column,
)
from robustspanner.files.source import Axes, Options
from robustspanner.points import Locator, Rows, names_coordinates, row_number
from robustspanner.runtime import Doubles

if TYPE_CHECKING:
    from pyarrow import Array


def read_parquet_points(data: Dataset, options: Options) -> Records:
    return parquet_records(data, parquet_columns(data, options), options, row_number)


def parquet_columns(data: Dataset, options: Options) -> Choice:
    """The geometry comes first, unless it holds no points, or flags name other columns."""
    names, named = data.names, names_coordinates(data.names)
    wanted = options.x or next(iter(data.shapes), "")
    shape = data.shapes.get(wanted) if options.x == options.y else None
    if shape and (options.x or not named or shape.may_hold_points):
        choice = Axes((names.index(wanted),) * 2), id_column(names, options)
    else:
        part = data.parts[0]
        head, sought = data.piece(part, list(part.groups)[:1]), options.x or not named
        texts = [k for k, name in enumerate(names) if "string" in part.types[name] and len(head)]
        texts = texts if sought and options.x == options.y else []
        shapes = [k for k in texts if is_wkt(head.chunks(k)[0][0].as_py())]
        choice = choose_columns(names, [True] * len(names), options, shapes, data.index)
    for k in (*choice[0].places, *filter(None, choice[1:])):
        data.require(names[k])
    return choice


def parquet_records(data: Dataset, choice: Choice, options: Options, where: Locator) -> Records:
    (x, y), names = choice[0].places, data.names
    if x != y or not (shape := data.shapes.get(names[x])):
        return chosen_records(names, data.cells, choice, options, where)
    chunks = [getattr(one, "storage", one) for part in data.chunks(x) for one in part.chunks]
    if shape.encoding == "wkb" and all("binary" in str(chunk.type) for chunk in chunks):
        found = wkb_points([cell for chunk in chunks for cell in chunk.to_pylist()], where)
    else:
        found = _geoarrow_points(chunks, shape.encoding)
    records = geometry_records(*found, names, data.cells, choice[1], options, where)
    noted = names_coordinates(names) or len(data.shapes) > 1
    return records._replace(crs=shape.crs, notes=(f"points from {names[x]!r}",) * noted)


def _geoarrow_points(chunks: list["Array"], encoding: str) -> tuple[Doubles, Rows]:
    """As `wkb_points` gives them."""
    places, counts = [np.empty((0, 3))], [np.empty(0, np.intp)]
    for chunk in chunks:
        held = np.ones(len(chunk), np.intp)
        if encoding == "multipoint" and hasattr(chunk, "value_lengths"):
            held, chunk = chunk.value_lengths().fill_null(0).to_numpy(), chunk.flatten()
        kind = str(chunk.type).replace(" not null", "")
        if not kind.startswith("struct<x: double, y: double"):
            raise InputError(f"expected points, but the geometry's encoding is {encoding[:40]!r}")
        axes = [axis.to_numpy(zero_copy_only=False) for axis in chunk.flatten()]
        heights = axes[2] if "y: double, z: double" in kind else np.full(len(chunk), np.nan)
        found = np.column_stack([*axes[:2], heights])
        places.append(np.insert(found, held.cumsum()[held == 0], np.nan, axis=0))
        counts.append(np.maximum(held, 1))
    sizes = np.concatenate(counts)
    return np.concatenate(places), np.arange(len(sizes)).repeat(sizes)
