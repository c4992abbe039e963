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
    rf"{_SRID}(?:MULTI)?POINT\s*+(Z|M|ZM)?\s*\(\s*+(\(\s*)?({_NUMERAL})\s+({_NUMERAL})"
    rf"(?:\s+({_NUMERAL}))?(?:\s+{_NUMERAL})?\s*+(?(3)\)\s*)\)\s*",
    re.I,
)


def is_wkt(cell: object) -> bool:
    return isinstance(cell, str) and bool(_SHAPE.match(cell))


def wkt_points(
    cells: Sequence[str], where: Locator, *, gaps: bool
) -> tuple[bytes, bytes, list[str | None], str | None]:
    """Both columns of numerals, the heights, and the CRS that PostGIS puts in front."""
    xs, ys, heights, systems = [], [], [], dict[str | None, int]()
    for row, cell in enumerate(cells):
        if match := _POINT.fullmatch(cell):
            srid, measures, _, x, y, z = match.groups()
            if systems.setdefault(srid, row) == row and len(systems) > 1:
                first = min(systems.values())
                raise InputError(f"{where(row)}: the SRID differs from that of {where(first)}")
        elif gaps and (not cell.strip() or cell.upper().endswith("EMPTY")):
            x, y, z, measures = "", "", None, None
        else:
            raise InputError(
                f"{where(row)}: expected one point, as in POINT (1 2), not {cell[:40]!r}"
            )
        xs.append(x + "\0")
        ys.append(y + "\0")
        heights.append(None if measures in ("M", "m") else z)
    x_text, y_text = ("".join(column).encode(errors="replace") for column in (xs, ys))
    code = int(next(iter(systems), None) or 0)
    return x_text, y_text, heights, f"EPSG:{code}" if code else None
