"""GeoJSON: one document, or one on each line."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias, TypeGuard

from robustspanner.errors import InputError
from robustspanner.files.documents.json_input import cell, member
from robustspanner.files.gis.crs import LON_LAT, crs_text, is_wgs84
from robustspanner.files.gis.wkt import Feature
from robustspanner.files.records import Records, id_texts, present, table_records
from robustspanner.files.source import Options
from robustspanner.points import listed

Runs: TypeAlias = list[list[list[object]]]

HOLDERS = {"geometry", "geometries", "features", "coordinates"}


def is_geojson(document: object) -> TypeGuard[dict[str, object]]:
    """Unless it is a list of `points` that has a type. GeoJSON allows any foreign member."""
    if not isinstance(document, dict) or "type" not in document:
        return False
    return "points" not in document or not HOLDERS.isdisjoint(document)


def read_geojson(documents: Iterable[tuple[int, object]], options: Options) -> Records:
    """Each document comes with its line, or with 0 if it is the whole file."""
    if options.x or options.y:
        return _from_properties(
            [pair for line, one in documents for pair in _features(one, line)], options
        )
    xs, ys, heights, owners, systems = [], [], [], list[tuple[str, object]](), set()
    crs = None
    for line, document in documents:
        crs = _outer_crs(document)
        for feature, (where, geometry, crs) in geometries(document, line):
            systems.add(LON_LAT if crs and is_wgs84(crs) else crs)
            if len(systems) > 1:
                raise InputError(f"{where}: the crs differs from that of {owners[0][0]}")
            positions = [] if geometry is None else _positions(geometry, where)
            if not (positions or options.beside):
                raise InputError(f"{where}: there is no geometry")
            for position in positions or [["", ""]]:
                if not isinstance(position, list) or list(map(type, position[:2])) != [str, str]:
                    raise InputError(f"{where}: {str(position)[:40]} is not a position")
                xs.append(position[0])
                ys.append(position[1])
                heights.append(position[2] if position[2:] else None)
                owners.append((where, feature))

    def header() -> list[str]:
        return list(dict.fromkeys(key for _, feature in owners for key in _properties(feature)))

    def field(name: str) -> list[object]:
        cells = [_property(feature, name, where) for where, feature in owners]
        if cells and not any(cells) and name not in header():
            raise InputError(f"no feature has the property {name!r}; there are {listed(header())}")
        return cells

    where_is = [where for where, _ in owners].__getitem__
    ids = id_texts(present(field(options.id), options.id, where_is)) if options.id else None
    records = Records(xs, ys, ids, where_is, field, crs=crs, header=header, heights=lambda: heights)
    return records._replace(rivals=list(_properties(owners[0][1])) if owners else ())


def _from_properties(features: list[tuple[str, object]], options: Options) -> Records:
    held = [_properties(one) for _, one in features]
    names = list(dict.fromkeys(key for properties in held for key in properties))
    return table_records(
        names, lambda k: [one.get(names[k]) for one in held], options, lambda row: features[row][0]
    )


def geometries(document: object, line: int) -> Iterator[tuple[object, Feature]]:
    """Each after the feature that has it."""
    outer = _outer_crs(document)
    for where, feature in _features(document, line):
        geometry = feature.get("geometry") if isinstance(feature, dict) else feature
        yield feature, (where, geometry, _named_crs(geometry, _named_crs(feature, outer)))


def _outer_crs(document: object) -> str | None:
    is_denied = isinstance(document, dict) and document.get("crs", "") is None
    return _named_crs(document, None if is_denied else LON_LAT)


def _named_crs(holder: object, outer: str | None) -> str | None:
    """The member of GeoJSON 2008. GDAL writes it on the collection, and PostGIS on a geometry."""
    if not isinstance(holder, dict) or (crs := holder.get("crs")) is None:
        return outer
    if isinstance(crs, dict) and isinstance(about := crs.get("properties"), dict):
        crs = f"EPSG:{about['code']}" if "code" in about else about.get("name", about.get("urn"))
        if crs is None and (linked := re.search(r"epsg/(?:0/)?(\d+)", str(about), re.I)):
            crs = f"EPSG:{linked[1]}"
    return crs_text(crs) if isinstance(crs, str) else None


def _features(document: object, line: int) -> Iterator[tuple[str, object]]:
    top = f"line {line}" if line else "top level"
    kind = member(document, "type", str, top)
    if kind == "FeatureCollection":
        for number, feature in enumerate(member(document, "features", list, top)):
            yield f"{top}, feature {number}" if line else f"feature {number}", feature
    else:
        feature = document if kind == "Feature" else {"geometry": document}
        yield top if line else "feature 0", feature


def _positions(geometry: object, where: str) -> list[object]:
    kind = member(geometry, "type", str, where)
    if kind == "GeometryCollection":
        parts = member(geometry, "geometries", list, where)
        return [position for part in parts for position in _positions(part, where)]
    if kind not in ("Point", "MultiPoint"):
        raise InputError(f"{where}: expected a Point or a MultiPoint, not a {kind[:40]}")
    coordinates: list[object] = member(geometry, "coordinates", list, where)
    return [coordinates] if kind == "Point" and coordinates else coordinates


def parts_of(geometry: object, kinds: Sequence[str], where: str) -> Iterator[tuple[str, Runs]]:
    """Its lines and its polygons, if those are among the `kinds`, each as runs of positions."""
    if geometry is None:
        raise InputError(f"{where}: there is no geometry")
    name = member(geometry, "type", str, where)
    if name.lower() == "geometrycollection":
        for part in member(geometry, "geometries", list, where):
            yield from parts_of(part, kinds, where)
        return
    kind = next((k for k in kinds if k.lower() == name.lower().removeprefix("multi")), None)
    if kind is None:
        raise InputError(f"{where}: expected a {' or a '.join(kinds)}, not a {name[:40]}")
    coordinates = member(geometry, "coordinates", list, where)
    for part in coordinates if name.lower().startswith("multi") else [coordinates]:
        runs = part if kind == "Polygon" and isinstance(part, list) else [part]
        for run in runs:
            if not (isinstance(run, list) and all(map(_is_position, run))):
                raise InputError(f"{where}: {str(run)[:40]} is not a list of positions")
            if len(run) == 1 and kind != "Polygon":  # a ring of one corner is a way to add a site
                raise InputError(f"{where}: a line has only one corner")
        yield kind, runs


def _is_position(item: object) -> bool:
    return isinstance(item, list) and len(item) > 1 and {*map(type, item[:2])} <= {str, float}


def _property(feature: object, name: str, where: str) -> object:
    """A feature's own `id` stands beside its properties."""
    properties = _properties(feature)
    return cell(properties if name in properties else feature, name, where)


def _properties(feature: object) -> dict[str, object]:
    found = feature.get("properties") if isinstance(feature, dict) else None
    return found if isinstance(found, dict) else {}
