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
_POINTS = re.compile(_SRID + r"(MULTI)?POINT\s*+(Z|M|ZM)?\s*\((.*)\)\s*", re.I | re.S)
_PLACE = re.compile(
    rf"\s*+(\(\s*)?({_NUMERAL})\s+({_NUMERAL})(?:\s+({_NUMERAL}))?(?:\s+{_NUMERAL})?\s*+(?(1)\)\s*)"
)


def is_wkt(cell: object) -> bool:
    return isinstance(cell, str) and bool(_SHAPE.match(cell))


def wkt_points(
    cells: Sequence[str], where: Locator, *, gaps: bool
) -> tuple[bytes, bytes, list[str | None], list[int], str | None]:
    """Both columns of numerals, the heights, each point's row, and the CRS that PostGIS adds."""
    xs, ys, heights, owners, systems = [], [], [], [], dict[str | None, int]()
    for row, cell in enumerate(cells):
        srid, multi, measures, body = m.groups() if (m := _POINTS.fullmatch(cell)) else [""] * 4
        if m and systems.setdefault(srid, row) == row and len(systems) > 1:
            first = min(systems.values())
            raise InputError(f"{where(row)}: the SRID differs from that of {where(first)}")
        for place in map(_PLACE.fullmatch, body.split(",") if multi else [body]):
            if not (place or (gaps and (not cell.strip() or cell.upper().endswith("EMPTY")))):
                raise InputError(
                    f"{where(row)}: expected one point, as in POINT (1 2), or a MULTIPOINT, "
                    f"not {cell[:40]!r}"
                )
            _, x, y, z = place.groups() if place else [""] * 4
            xs.append(x + "\0")
            ys.append(y + "\0")
            heights.append(None if measures in ("M", "m") else z)
            owners.append(row)
    x_text, y_text = ("".join(column).encode(errors="replace") for column in (xs, ys))
    code = int(next(iter(systems), None) or 0)
    return x_text, y_text, heights, owners, f"EPSG:{code}" if code else None
