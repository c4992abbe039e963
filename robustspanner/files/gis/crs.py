"""Coordinate reference systems, kept as text that pyproj reads. The usual ones need no pyproj."""

import json
import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pyproj import CRS

LON_LAT = "OGC:CRS84"  # what GeoJSON and GeoParquet mean when they name none

_CODE = re.compile(
    r"(?:urn:(?:x-)?ogc:def:crs:|https?://www\.opengis\.net/def/crs/)?"
    r"([a-z]\w*)(?::[\d.]*:|/[\d.]+/|:)(\w+)",
    re.I | re.A,
)
_GEOGRAPHIC = re.compile(
    r"OGC:CRS(84H?|83|27)$|EPSG:(4326|4979|4258|4269|4267|4283|4230|4277|4490|4612|4674|6318|7844)$"
    r'|GEOG(CS|CRS)\[|\{[^{]*"type": "GeographicCRS"'
)


def crs_text(given: str | dict[str, object]) -> str:
    """`EPSG:25832` for its URN, URL or PROJJSON. What has no code stays as it is."""
    if isinstance(given, dict):
        code = given.get("id")
        if not (isinstance(code, dict) and {"authority", "code"} <= code.keys()):
            return json.dumps(given)
        given = f"{code['authority']}:{code['code']}"
    match = _CODE.fullmatch(given.strip())
    return f"{match[1]}:{match[2]}".upper() if match else given


def is_wgs84(crs: str) -> bool:
    """Files put longitude first under either name."""
    return crs in (LON_LAT, "EPSG:4326")


def is_geographic(crs: str) -> bool:
    return bool(_GEOGRAPHIC.match(crs) or getattr(parsed(crs), "is_geographic", False))


def geojson_name(crs: str) -> str:
    """A URN if there is a code, or else WKT, which GDAL accepts in its place."""
    if match := _CODE.fullmatch(crs):
        return f"urn:ogc:def:crs:{match[1]}::{match[2]}"
    return str(known.to_wkt()) if crs.startswith("{") and (known := parsed(crs)) else crs


def parsed(crs: str) -> "CRS | None":
    """None if pyproj is missing, or does not know this one."""
    try:
        import pyproj
    except ImportError:
        return None
    try:
        return pyproj.CRS(crs)
    except (pyproj.exceptions.CRSError, ValueError, TypeError, RecursionError):
        return None
