"""JSON with its numbers kept as text, and the points in it: pairs, records or GeoJSON."""

import json
import re
from typing import Any

from robustspanner.errors import InputError
from robustspanner.files.limits import check_nesting
from robustspanner.files.records import Records, choose_columns, fields
from robustspanner.files.source import Options, looks_like_json
from robustspanner.points import warn_planar
from robustspanner.stamp import FORMAT_VERSION

__all__ = ["load_json", "looks_like_json", "member", "read_json_points"]


def load_json(text: str) -> Any:
    check_nesting(text.encode(errors="replace"))
    try:
        document = json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_members
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: bad JSON: {error.msg}"
        ) from None
    if isinstance(document, dict) and str(document.get("format")).startswith("robustspanner-"):
        version = str(document.get("version")).removesuffix(".0")[:20]
        if version != str(FORMAT_VERSION):
            raise InputError(f"format version {version} needs a newer robustspanner")
    return document


def _members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise InputError(f"a JSON object repeats a key, among {', '.join(members)[:80]}")
    return members


def member(value: Any, key: str, kind: type, where: str) -> Any:
    found = value.get(key) if isinstance(value, dict) else None
    if not isinstance(found, kind):
        expected = "list" if kind is list else "object" if kind is dict else "number or string"
        raise InputError(f"{where}: expected an object with the {expected} {key[:40]!r}")
    return found


def read_json_points(text: str, options: Options) -> Records:
    document = load_json(text)
    if isinstance(document, dict) and "type" in document and "points" not in document:
        return _read_geojson(document, options)
    rows = document if isinstance(document, list) else member(document, "points", list, "top level")
    if not rows:
        return Records([], [])
    header = list(rows[0]) if isinstance(rows[0], dict) else None
    for number, row in enumerate(rows if header is None else ()):
        if not isinstance(row, list) or len(row) < 2 or len(row) != len(rows[0]):
            raise InputError(f"row {number}: expected a pair like the first, not {str(row)[:40]}")
        if not all(isinstance(cell, str) for cell in row):
            raise InputError(f"row {number}: {str(row)[:40]} is not a list of numbers")

    def column(k: int) -> list[str]:
        if header is None:
            return [row[k] for row in rows]
        return [member(row, header[k], str, f"row {number}") for number, row in enumerate(rows)]

    x, y, label = choose_columns(header, [True] * len(rows[0]), options)
    field = fields(header, len(rows[0]), column)
    return Records(column(x), column(y), None if label is None else column(label), field=field)


def _read_geojson(document: dict[str, Any], options: Options) -> Records:
    if options.x or options.y:
        raise InputError("--x and --y choose columns of a table, and this is GeoJSON")
    features = [document if document["type"] == "Feature" else {"geometry": document}]
    if document["type"] == "FeatureCollection":
        features = member(document, "features", list, "top level")
    xs, ys, ids, owners = [], [], [], []
    for number, feature in enumerate(features):
        where = f"feature {number}"
        for position in _positions(member(feature, "geometry", dict, where), where):
            if not isinstance(position, list) or len(position) < 2:
                raise InputError(f"{where}: {str(position)[:40]} is not a position")
            xs.append(position[0])
            ys.append(position[1])
            owners.append(where)
            if options.id:
                properties = feature.get("properties")
                own = isinstance(properties, dict) and options.id in properties
                ids.append(member(properties if own else feature, options.id, str, where))
    if re.search("CRS84|4326", str(document.get("crs", "CRS84"))):
        warn_planar()
    return Records(xs, ys, ids if options.id else None, owners.__getitem__)


def _positions(geometry: Any, where: str) -> list[Any]:
    kind = member(geometry, "type", str, where)
    if kind == "GeometryCollection":
        parts = member(geometry, "geometries", list, where)
        return [position for part in parts for position in _positions(part, where)]
    if kind not in ("Point", "MultiPoint"):
        raise InputError(f"{where}: expected a Point or a MultiPoint, not a {kind[:40]}")
    coordinates: list[Any] = member(geometry, "coordinates", list, where)
    return [coordinates] if kind == "Point" else coordinates
