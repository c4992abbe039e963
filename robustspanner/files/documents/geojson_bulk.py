"""GeoJSON in which every feature is one Point, read by msgspec with its numerals left raw.

This is the quick way to what `geojson` defines. It gives up on anything irregular, which is then
read the slow way. msgspec lets a repeated key replace the first, so the keys we use are counted.
"""

from collections.abc import Callable, Iterable
from itertools import chain
from operator import attrgetter
from typing import Any, Literal, cast

from msgspec import MsgspecError, Raw, Struct, defstruct, json

from robustspanner.errors import InputError
from robustspanner.files.documents.geojson import read_geojson
from robustspanner.files.documents.json_input import load_json
from robustspanner.files.records import Records, present
from robustspanner.files.source import Options
from robustspanner.points import Column
from robustspanner.runtime import CHUNK

_NULL = Raw(b"null")


class _Place(Struct, array_like=True, gc=False):
    x: Raw
    y: Raw
    z: Raw = _NULL


class _Point(Struct, omit_defaults=True, gc=False):
    type: Literal["Point"]
    coordinates: _Place
    crs: Raw = _NULL


class _Feature(Struct, omit_defaults=True, gc=False):
    type: Literal["Feature"]
    geometry: _Point
    properties: Raw = _NULL
    id: Raw = _NULL
    crs: Raw = _NULL


def read_in_bulk(
    data: bytes, options: Options, slow: Callable[[], Records], *, in_lines: bool
) -> Records | None:
    """None if the `slow` way is needed, which also serves for a property that is irregular."""
    try:
        features, sample = _sequence(data) if in_lines else _collection(data)
        first = read_geojson([(0, load_json(json.encode(sample).decode()))], Options())
    except (MsgspecError, ValueError, LookupError, RecursionError):
        return None
    xs, ys = (_numerals(features, attrgetter(f"geometry.coordinates.{axis}")) for axis in "xy")
    own, inner = features[0].crs, features[0].geometry.crs
    if (
        any(axis.translate(None, b"0123456789+-.eE\0") for axis in (xs, ys))
        or any(data.count(key) != len(features) for key in (b'"geometry"', b'"coordinates"'))
        or not all(feature.crs == own and feature.geometry.crs == inner for feature in features)
    ):
        return None

    def header() -> list[str]:
        held = _properties(features, dict[str, Raw])
        return list(dict.fromkeys(chain.from_iterable(held)) if held else slow().header())

    def field(name: str) -> Column:
        return _property(features, name) or slow().field(name)

    def heights() -> list[Any]:
        return _cells(feature.geometry.coordinates.z for feature in features)

    where = (lambda row: f"line {row + 1}") if in_lines else "feature {}".format
    ids = list(present(field(options.id), options.id, where)) if options.id else None
    return Records(xs, ys, ids, where, field, header=header, heights=heights)._replace(
        crs=first.crs, rivals=first.rivals
    )


def _collection(data: bytes) -> tuple[list[_Feature], object]:
    """The features, and the document with only the first."""
    members = json.decode(data, type=dict[str, Raw])
    if json.decode(members["type"]) != "FeatureCollection":
        raise InputError("this is no collection")
    features = json.decode(members["features"], type=list[_Feature])
    return features, members | {"features": [features[0]]}


def _sequence(data: bytes) -> tuple[list[_Feature], object]:
    lines = data.rstrip().replace(b"\n\x1e", b"\n").removeprefix(b"\x1e").split(b"\n")
    features = list(map(json.Decoder(_Feature).decode, lines))
    return features, features[0]


def _numerals(features: list[_Feature], read: Callable[[_Feature], Raw]) -> bytes:
    """With a NUL after each. In pieces, since a join takes 80 bytes for each part."""
    pieces = (features[start : start + CHUNK] for start in range(0, len(features), CHUNK))
    return b"".join([b"\0".join(map(read, piece)) + b"\0" for piece in pieces])


def _cells(values: Iterable[Raw]) -> list[Any]:
    return cast("list[Any]", load_json(f"[{b','.join(values).decode()}]"))


def _properties(features: list[_Feature], kind: Any) -> list[Any]:
    """Those of each feature, as this `kind`; or none at all, if some are no object."""
    decode = json.Decoder(kind | None).decode
    try:
        return [decode(feature.properties) or decode(b"{}") for feature in features]
    except (MsgspecError, RecursionError):
        return []


def _property(features: list[_Feature], name: str) -> list[Any]:
    """Empty unless each feature has it once: as a property, or as its own id."""
    key = json.encode(name)
    count = b"".join([feature.properties for feature in features]).count(key)
    if name == "id" and not count:
        values = [feature.id for feature in features]
        return [] if _NULL in values else _cells(values)
    if count != len(features) or b"\\" in key:
        return []
    holder = defstruct("Holder", [("value", Raw)], rename={"value": name}, gc=False)
    return _cells(found.value for found in _properties(features, holder))
