"""Well-known binary. Shapely reads points in bulk, but cannot be trusted with deep nesting."""

import io
import re
import struct
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from robustspanner.errors import InputError, import_extra
from robustspanner.points import Locator, Rows

_PLAIN = np.dtype([("head", "S5"), ("place", "<f8", 2)])
_SHALLOW = 2000  # bytes. GEOS overflows its stack on deep nesting, so a longer shape must be flat.
_SIZES = {1: 16, 1001: 24, 2001: 24, 3001: 32, 0x80000001: 24, 0x40000001: 24, 0xC0000001: 32}
_POINT = b"|".join(
    re.escape(struct.pack(order + "BI", order == "<", code)) + b".{%d}" % size
    for code, size in _SIZES.items()
    for order in "<>"
)
_FLAT = re.compile(rb"(?>(?=\x01...[ `\xa0\xe0]|\0[ `\xa0\xe0]).{13}|.{9})(?:%b)*+" % _POINT, re.S)


def wkb_points(shapes: Sequence[bytes | None], where: Locator) -> tuple[NDArray[np.float64], Rows]:
    """The (n, 3) points, and for each the shape that it is part of. What is absent is NaN."""
    if all(shape and len(shape) == _PLAIN.itemsize for shape in shapes):
        plain = np.frombuffer(b"".join(filter(None, shapes)), _PLAIN)
        if (plain["head"] == b"\x01\x01").all():
            return np.insert(plain["place"], 2, np.nan, axis=1), np.arange(len(shapes))
    shapely, owners = import_extra("shapely", "parquet"), np.arange(len(shapes))
    safe = [s if s and (len(s) < _SHALLOW or _FLAT.fullmatch(s)) else None for s in shapes]
    with np.errstate(invalid="ignore"):
        parts = shapely.from_wkb(np.array(safe, object), on_invalid="ignore")
    for row in np.flatnonzero(shapely.is_missing(parts)).tolist():
        if shapes[row] is not None:
            raise InputError(f"{where(row)}: the geometry is damaged, or is no Point or MultiPoint")
    while (shapely.get_type_id(parts) > 0).any():
        for k in np.flatnonzero(~np.isin(shapely.get_type_id(parts), (-1, 0, 4, 7))):
            found = parts[k].geom_type
            raise InputError(f"{where(owners[k])}: expected a Point or a MultiPoint, not a {found}")
        parts[shapely.get_num_geometries(parts) == 0] = shapely.Point()
        parts, within = shapely.get_parts(parts, return_index=True)
        owners = owners[within]
    places = np.full((len(parts), 3), np.nan)
    found, rows = shapely.get_coordinates(parts, include_z=True, return_index=True)
    places[rows] = found
    return places, owners


def wkb_geometry(shape: bytes, where: str) -> object:
    """As GeoJSON would have it, but with every multiple as a collection."""
    try:
        return _geometry(io.BytesIO(shape))
    except (struct.error, ValueError, RecursionError):
        raise InputError(f"{where}: the geometry is damaged, or has curves or surfaces") from None


def _geometry(stream: io.BytesIO) -> object:
    order = "<" if stream.read(1) == b"\1" else ">"

    def number() -> int:
        return int(struct.unpack(order + "I", stream.read(4))[0])

    code = number()
    flags, (extra, kind) = code >> 29, divmod(code % 2**29, 1000)  # PostGIS's way, and ISO's
    has_z, has_m = bool(flags & 4 or extra & 1), bool(flags & 2 or extra & 2)
    stream.read(4 * (flags & 1))  # an SRID

    def run(count: int) -> object:
        doubles = np.frombuffer(stream.read(8 * count * (2 + has_z + has_m)), order + "f8")
        return doubles.reshape(count, 2 + has_z + has_m)[:, : 2 + has_z].tolist()

    if 4 <= kind <= 7:
        parts = [_geometry(stream) for _ in range(number())]
        return {"type": "GeometryCollection", "geometries": parts}
    if kind == 3:
        return {"type": "Polygon", "coordinates": [run(number()) for _ in range(number())]}
    if kind == 2:
        return {"type": "LineString", "coordinates": run(number())}
    if kind == 1:
        return {"type": "Point", "coordinates": run(1)}
    raise ValueError(kind)
