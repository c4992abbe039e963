"""Points from GeoJSON: one document, or one on each line."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from robustspanner.errors import InputError
from robustspanner.files.documents.json_input import cell, member
from robustspanner.files.gis.crs import LON_LAT, crs_text
from robustspanner.files.records import Records, present
from robustspanner.files.source import Options
from robustspanner.points import listed


def is_geojson(document: Any) -> bool:
    return isinstance(document, dict) and "type" in document and "points" not in document


def read_geojson(documents: Iterable[tuple[int, Any]], options: Options) -> Records:
    """Each document comes with its line, or with 0 if it is the whole file."""
    if options.x or options.y:
        raise InputError("--x and --y choose columns of a table, and this is GeoJSON")
    xs, ys, heights, owners, systems = [], [], [], [], set()
    for line, document in documents:
        systems.add(named_crs(document))
        if len(systems) > 1:
            raise InputError(f"line {line}: the crs differs from that of the lines above")
        for where, feature in _features(document, line):
            for position in _positions(member(feature, "geometry", dict, where), where):
                if not isinstance(position, list) or list(map(type, position[:2])) != [str, str]:
                    raise InputError(f"{where}: {str(position)[:40]} is not a position")
                xs.append(position[0])
                ys.append(position[1])
                heights.append(position[2] if position[2:] else None)
                owners.append((where, feature))

    def header() -> list[str]:
        return list(dict.fromkeys(key for _, feature in owners for key in _properties(feature)))

    def field(name: str) -> list[Any]:
        cells = [_property(feature, name, where) for where, feature in owners]
        if cells and not any(cells) and name not in header():
            raise InputError(f"no feature has the property {name!r}; there are {listed(header())}")
        return cells

    where_is = [where for where, _ in owners].__getitem__
    ids = present(field(options.id), options.id, where_is) if options.id else None
    crs = systems.pop()
    return Records(xs, ys, ids, where_is, field, crs=crs, header=header, heights=lambda: heights)


def named_crs(document: Any) -> str | None:
    """The member of GeoJSON 2008, which GDAL still writes."""
    crs = document.get("crs", LON_LAT) if isinstance(document, dict) else LON_LAT
    if isinstance(crs, dict) and isinstance(about := crs.get("properties"), dict):
        crs = f"EPSG:{about['code']}" if "code" in about else about.get("name", about.get("urn"))
        if crs is None and (linked := re.search(r"epsg/(?:0/)?(\d+)", str(about), re.I)):
            crs = f"EPSG:{linked[1]}"
    return crs_text(crs) if isinstance(crs, str) else None


def _features(document: Any, line: int) -> Iterator[tuple[str, Any]]:
    top = f"line {line}" if line else "top level"
    kind = member(document, "type", str, top)
    if kind == "FeatureCollection":
        for number, feature in enumerate(member(document, "features", list, top)):
            yield f"{top}, feature {number}" if line else f"feature {number}", feature
    else:
        feature = document if kind == "Feature" else {"geometry": document}
        yield top if line else "feature 0", feature


def _positions(geometry: Any, where: str) -> list[Any]:
    kind = member(geometry, "type", str, where)
    if kind == "GeometryCollection":
        parts = member(geometry, "geometries", list, where)
        return [position for part in parts for position in _positions(part, where)]
    if kind not in ("Point", "MultiPoint"):
        raise InputError(f"{where}: expected a Point or a MultiPoint, not a {kind[:40]}")
    coordinates: list[Any] = member(geometry, "coordinates", list, where)
    return [coordinates] if kind == "Point" else coordinates


def _property(feature: dict[str, Any], name: str, where: str) -> Any:
    """A feature's own `id` stands beside its properties."""
    properties = _properties(feature)
    return cell(properties if name in properties else feature, name, where)


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    return found if isinstance(found := feature.get("properties"), dict) else {}
