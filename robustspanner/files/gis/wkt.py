"""Points in well-known text, such as `POINT (10 20)`, with their numerals kept as written."""

import re
from collections.abc import Sequence

from robustspanner.errors import InputError
from robustspanner.points import Locator

_SRID = r"\s*(?:SRID=(\d{1,9});\s*)?"
_SHAPE = re.compile(
    _SRID + r"(MULTI)?(POINT|LINESTRING|POLYGON)\s*(Z|M|ZM)?\s*(\(.*\)|EMPTY)", re.I | re.S
)
_NUMERAL = r"[^\s,()\0]++"
_POINT = re.compile(
    rf"{_SRID}(?:MULTI)?POINT\s*+(?:Z|M|ZM)?\s*\(\s*+(\(\s*)?({_NUMERAL})\s+({_NUMERAL})"
    rf"(?:\s+{_NUMERAL}){{0,2}}\s*+(?(2)\)\s*)\)\s*",
    re.I,
)


def is_wkt(cell: object) -> bool:
    return isinstance(cell, str) and bool(_SHAPE.match(cell))


def wkt_points(cells: Sequence[str], where: Locator) -> tuple[bytes, bytes, str | None]:
    """Both columns of numerals, and the CRS that PostGIS puts in front."""
    xs, ys, first = [], [], None
    for row, cell in enumerate(cells):
        if not (match := _POINT.fullmatch(cell)):
            raise InputError(
                f"{where(row)}: expected one point, as in POINT (1 2), not {cell[:40]!r}"
            )
        srid, _, x, y = match.groups()
        first = first if row else srid
        if srid != first:
            raise InputError(f"{where(row)}: the SRID differs from that of {where(0)}")
        xs.append(x + "\0")
        ys.append(y + "\0")
    x_text, y_text = ("".join(column).encode(errors="replace") for column in (xs, ys))
    return x_text, y_text, f"EPSG:{first}" if first and int(first) else None
