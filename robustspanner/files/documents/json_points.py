"""Points from JSON: pairs, records or GeoJSON, in one document or one on each line."""

import re
from collections.abc import Iterable
from functools import cache
from itertools import chain
from typing import Any

from robustspanner.errors import InputError
from robustspanner.files.documents.geojson import HOLDERS, geometries, is_geojson, read_geojson
from robustspanner.files.documents.json_input import (
    cell,
    has_json_lines,
    json_lines,
    load_json,
    member,
)
from robustspanner.files.gis.wkt import Feature
from robustspanner.files.records import Records, table_records
from robustspanner.files.source import Options
from robustspanner.points import Locator, names_coordinates, row_number

JSON_LINES = (".geojsonl", ".geojsons", ".geojsonseq", ".jsonl", ".ndjson")
BULK_FROM = 1 << 21  # characters
_THREE_DEEP = re.compile(r"(\s*\[){3}")


def read_json_points(text: str, kind: str, options: Options) -> Records:
    in_lines = has_json_lines(text) or (kind in JSON_LINES and "\n" not in text.strip())
    read = _read_lines if in_lines else _read_document
    if len(text) < BULK_FROM or options.x or options.y:
        return read(text, options)
    from robustspanner.files.documents.geojson_bulk import read_in_bulk  # msgspec is slow to load

    try:
        data = text.encode()  # and only this is kept, since each is as large as the file
    except UnicodeEncodeError:
        return read(text, options)
    slow = cache(lambda: read(data.decode(), options))
    return read_in_bulk(data, options, slow, in_lines=in_lines) or slow()


def json_features(text: str, kind: str) -> Iterable[Feature] | None:
    """None unless it is GeoJSON, or lists of positions, which are one geometry of this `kind`."""
    documents = (
        list(json_lines(text)) if has_json_lines(text) else [(0, _collected(load_json(text)))]
    )
    line, first = documents[0]
    if _is_feature(first):
        return (found for line, one in documents for _, found in geometries(one, line))
    if not line and _THREE_DEEP.match(text):
        return [("top level", {"type": kind, "coordinates": first}, None)]
    return None


def _collected(document: object) -> object:
    is_bare = isinstance(document, list) and document and _is_feature(document[0])
    return {"type": "FeatureCollection", "features": document} if is_bare else document


def _read_document(text: str, options: Options) -> Records:
    if is_geojson(document := _collected(load_json(text))):
        return read_geojson([(0, document)], options)
    rows = document if isinstance(document, list) else member(document, "points", list, "top level")
    return _read_rows(rows, options, row_number)


def _read_lines(text: str, options: Options) -> Records:
    documents = json_lines(text)
    if (first := next(documents, None)) is None:
        return Records([], [], [] if options.id else None)
    if _is_feature(first[1]):
        return read_geojson(chain([first], documents), options)
    lines, rows = zip(first, *documents, strict=True)
    return _read_rows(list(rows), options, lambda row: f"line {lines[row]}")


def _is_feature(item: object) -> bool:
    """Or a geometry, or a collection. A plain record may have a `type` too."""
    return (
        is_geojson(item)
        and any(isinstance(item.get(key, ""), dict | list | None) for key in HOLDERS)
        and not names_coordinates(list(item))
    )


def _read_rows(rows: list[Any], options: Options, where: Locator) -> Records:
    if not rows:
        return Records([], [])
    header = list(rows[0]) if isinstance(rows[0], dict) else None
    for number, row in enumerate(rows if header is None else ()):
        if not isinstance(row, list) or len(row) < 2 or len(row) != len(rows[0]):
            raise InputError(
                f"{where(number)}: expected a pair like the first, not {str(row)[:40]}"
            )
        if not all(isinstance(value, str | None) for value in row):
            raise InputError(f"{where(number)}: {str(row)[:40]} is not a list of numbers")

    def column(k: int) -> list[object]:
        if header is None:
            return [row[k] for row in rows]
        return [cell(row, header[k], where(number)) for number, row in enumerate(rows)]

    first = dict(enumerate(rows[0].values())) if header else {}
    return table_records(len(rows[0]) if header is None else header, column, options, where, first)
