"""Well-known text, such as `POINT (10 20)`, with its numerals kept as written."""

import re
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from robustspanner.errors import InputError
from robustspanner.points import Locator

Feature: TypeAlias = tuple[str, object, str | None]  # where, a geometry as in GeoJSON, and its CRS

_SRID = r"\s*(?:SRID=(\d{1,9});\s*)?"
_SHAPE = re.compile(
    _SRID + r"((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*(Z|M|ZM)?\s*(\(.*\)|EMPTY)",
    re.I | re.S,
)
_KINDS = (
    r"MULTI\w+?|POINT|LINE(?:STRING|ARRING)|\w*POLYGON|GEOMETRYCOLLECTION|C\w+?(?:STRING|CURVE)"
)
_TAG = re.compile(rf"{_SRID}({_KINDS})\s*(Z|M|ZM)?\s*(?=\(|EMPTY)", re.I)
_RUN = re.compile(r"\s*(?:EMPTY|\((?![^()]*EMPTY)([^()]*)\))", re.I)
_MARK = re.compile(r"\s*([(,)]?)")
_NEXT = re.compile(r"[^\s;]")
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


def starts_as_wkt(text: str) -> bool:
    return bool(_TAG.match(text))


def wkt_geometries(text: str, where: str | None = None) -> Iterator[Feature]:
    """Those of one cell, which is `where`; or of a whole file, which are named by their lines."""
    start, line, counted = len(text) - len(text.lstrip()), 1, 0
    while True:
        line, counted = line + text.count("\n", counted, start), start
        place = where or f"line {line}"
        try:
            if not (tag := _TAG.match(text, start)):
                raise ValueError(start)
            geometry, end = _nested(text, start, measured=False)
        except (ValueError, RecursionError) as error:
            at = error.args[0] if isinstance(error, ValueError) else start
            raise InputError(
                f"{place}: expected well-known text, as in LINESTRING (0 0, 1 2), "
                f"not {text[at : at + 40]!r}"
            ) from None
        yield place, geometry, f"EPSG:{int(tag[1])}" if int(tag[1] or 0) else None
        if not (following := _NEXT.search(text, end)):
            return
        start = following.start()


def _nested(text: str, at: int, *, measured: bool) -> tuple[object, int]:
    """A geometry, a run of positions or a list, and its end. A `ValueError` has a fault's place."""
    if tag := _TAG.match(text, at):
        kind = tag[2].lower().replace("linearring", "linestring")
        inside, end = _nested(text, tag.end(), measured=tag[3] in ("M", "m"))
        return {"type": kind, "geometries" if "collection" in kind else "coordinates": inside}, end
    if run := _RUN.match(text, at):
        places = [place.split() for place in run[1].split(",")] if run[1] is not None else []
        if places and set(map(len, places)) not in ({2}, {3}, {4}):  # as if a comma were lost
            raise ValueError(at)
        return [place[:2] for place in places] if measured else places, run.end()
    items, expected = list[object](), "("
    while (mark := _MARK.match(text, at)) and mark[1] == expected:
        item, at = _nested(text, mark.end(), measured=measured)
        items.append(item)
        expected = ","
    if not (items and mark and mark[1] == ")"):
        raise ValueError(at)
    return items, mark.end()
