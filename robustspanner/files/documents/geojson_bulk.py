"""GeoJSON in which every feature is one Point, read without an object for each."""

import re
from collections.abc import Callable

from robustspanner.errors import InputError
from robustspanner.files.documents.geojson import is_geojson, named_crs
from robustspanner.files.documents.json_input import load_json
from robustspanner.files.documents.json_picking import Picked, Route, pick
from robustspanner.files.gis.crs import LON_LAT
from robustspanner.files.records import Records
from robustspanner.files.source import Options

BULK_FROM = 1 << 21  # characters: below this, loading compiled code takes longer than reading

_FEATURES = re.compile(rb'"features"\s*:\s*(?=\[)')
_MARK = '"the features that were picked"'
_ROUTES: list[Route] = [
    ("geometry", "type"),
    ("geometry", "coordinates", 0),
    ("geometry", "coordinates", 1),
]


def read_collection(text: str, options: Options, slow: Callable[[], Records]) -> Records | None:
    """None if the `slow` way is needed, which also serves for a property that is irregular."""
    data = text.encode(errors="replace") + b"\0"
    found = _FEATURES.search(data)
    if not found or not (picked := pick(data, found.end(), _ROUTES + _routes_to(options.id))):
        return None
    rest = data[: found.end()].decode() + _MARK + data[picked.end : -1].decode()
    try:
        document = load_json(rest)
    except InputError:
        return None
    if not is_geojson(document) or document["type"] != "FeatureCollection":
        return None
    if document.get("features") != _MARK[1:-1] or rest.count(_MARK) > 1:
        return None
    records = _records(data, found.end(), picked, options, slow)
    return records and records._replace(where="feature {}".format, crs=named_crs(document))


def read_sequence(text: str, options: Options, slow: Callable[[], Records]) -> Records | None:
    """A feature on each line."""
    lines = text.rstrip().encode(errors="replace").replace(b"\n\x1e", b"\n").removeprefix(b"\x1e")
    count, data = lines.count(b"\n") + 1, b"[%b]\0" % lines.replace(b"\n", b"\n,")
    del lines
    picked = pick(data, 0, [*_ROUTES, ("type",), ("crs",), *_routes_to(options.id)])
    if not picked or (picked.items, picked.end) != (count, len(data) - 1):
        return None
    if picked.columns[3:5] != [b'"Feature"\0' * count, b""]:
        return None
    records = _records(data, 0, picked, options, slow)
    return records and records._replace(where=lambda row: f"line {row + 1}", crs=LON_LAT)


def _records(
    data: bytes, start: int, picked: Picked, options: Options, slow: Callable[[], Records]
) -> Records | None:
    kinds, xs, ys = picked.columns[:3]
    if kinds != b'"Point"\0' * picked.items or not (_are_numerals(xs) and _are_numerals(ys)):
        return None
    ids = _cells(picked) if options.id else None
    if options.id and ids is None:
        return None

    def field(name: str) -> list[str]:
        return _cells(pick(data, start, _routes_to(name))) or slow().field(name)

    def heights() -> object:
        return (slow().heights or tuple)()

    return Records(xs, ys, ids, field=field, header=lambda: slow().header(), heights=heights)


def _routes_to(name: str | None) -> list[Route]:
    return [("properties", name), (name,)] if name else []


def _are_numerals(column: bytes | None) -> bool:
    return column is not None and bool(column) and not column.translate(None, b"0123456789+-.eE\0")


def _cells(picked: Picked | None) -> list[str] | None:
    """The last two columns are a property, and the feature's own member of that name."""
    own, outer = picked.columns[-2:] if picked else (None, None)
    if not (column := outer if own == b"" else own):
        return None
    try:
        cells = load_json("[" + column[:-1].replace(b"\0", b",").decode() + "]")
    except InputError:  # a list or an object
        return None
    return cells if set(map(type, cells)) == {str} else None
