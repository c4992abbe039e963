"""Well-known binary: points in, lines and triangles out."""

import struct
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from robustspanner.errors import InputError
from robustspanner.points import Locator, Rows

_POINT, _LINE, _POLYGON, _MULTIPOINT, _COLLECTION = 1, 2, 3, 4, 7
_NAMES = {_LINE: "LineString", _POLYGON: "Polygon", 5: "MultiLineString", 6: "MultiPolygon"}
_PLAIN = np.dtype([("head", "S5"), ("place", "<f8", 2)])
_HAS_Z, _HAS_M, _HAS_SRID = 1 << 31, 1 << 30, 1 << 29  # as PostGIS marks them
_MAX_DEPTH = 20


def wkb_points(shapes: Sequence[Any], where: Locator) -> tuple[NDArray[np.float64], Rows]:
    """The (n, 3) points, and for each the shape that it is part of. What is absent is NaN."""
    if set(map(type, shapes)) == {bytes} and set(map(len, shapes)) == {_PLAIN.itemsize}:
        plain = np.frombuffer(b"".join(shapes), _PLAIN)
        if (plain["head"] == b"\x01\x01").all():
            return np.insert(plain["place"], 2, np.nan, axis=1), np.arange(len(shapes))
    places: list[tuple[float, ...]] = []
    owners: list[int] = []
    for row, shape in enumerate(shapes):
        try:
            if shape is not None and _read(shape, 0, places, 0) != len(shape):
                raise struct.error
            if len(places) == len(owners):
                places.append((np.nan,) * 3)
        except (struct.error, IndexError, TypeError):
            raise InputError(f"{where(row)}: the geometry is damaged") from None
        except InputError as error:
            raise InputError(f"{where(row)}: {error}") from None
        owners += [row] * (len(places) - len(owners))
    return np.array(places, np.float64).reshape(-1, 3), np.array(owners, np.intp)


def _read(shape: bytes, at: int, places: list[tuple[float, ...]], depth: int) -> int:
    """Add the points of the geometry that starts `at`, and return where it ends."""
    order = "><"[shape[at]]
    (code,) = struct.unpack_from(order + "I", shape, at + 1)
    at += 9 if code & _HAS_SRID else 5
    measures, kind = divmod(code % _HAS_SRID, 1000)  # ISO adds 1000 for Z, and 2000 for M
    if kind == _POINT:
        width: int = 2 + measures.bit_count() + (code & (_HAS_Z | _HAS_M)).bit_count()
        x, y, *more = struct.unpack_from(f"{order}{width}d", shape, at)
        places.append((x, y, more[0] if measures % 2 or code & _HAS_Z else np.nan))
        return at + 8 * width
    if kind not in (_MULTIPOINT, _COLLECTION) or depth > _MAX_DEPTH:
        found = _NAMES.get(kind, f"geometry of type {kind}")
        raise InputError(f"expected a Point or a MultiPoint, not a {found}")
    (count,), at = struct.unpack_from(order + "I", shape, at), at + 4
    for _ in range(count):
        at = _read(shape, at, places, depth + 1)
    return at
