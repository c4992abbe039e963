"""Formats whose lines are a node number, x and y: TSPLIB, and Triangle's `.node` and `.poly`."""

import io
import re
import warnings
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import TypeAlias

import numpy as np

from robustspanner.errors import InputError, PlanarWarning
from robustspanner.files.records import Records, with_fields
from robustspanner.files.source import Axes
from robustspanner.points import PLANAR, Locator, Rows

_TSPLIB_KEY = re.compile(
    r"\s*((NAME|TYPE|COMMENT|DIMENSION|EDGE_WEIGHT_TYPE)\s*:|NODE_COORD_SECTION[\s:]*$)", re.I
)
_KEYWORD = re.compile(r"\s*([A-Z_]+)\b\s*:?\s*(.*)", re.I)
WHOLE = re.compile(r"\d{1,18}", re.ASCII)
SEGMENTS_UNUSED = "only the vertices of a .poly file are used, not its segments"

Line: TypeAlias = tuple[int, list[str]]  # its number, and its fields


def looks_like_tsplib(lines: list[str]) -> bool:
    """One key could be a table's title, so it takes two, or the section itself."""
    keys = [match[1].upper() for match in map(_TSPLIB_KEY.match, islice(lines, 200)) if match]
    return any(key.startswith("NODE") for key in keys) or (
        len(keys) > 1 and any(key.startswith(("DIMENSION", "EDGE")) for key in keys)
    )


def read_tsplib(lines: list[str]) -> Records:
    """NODE_COORD_SECTION, or else the DISPLAY_DATA_SECTION that some matrix problems have."""
    keys: dict[str, str] = {}
    sections: dict[str, list[Line]] = {}
    section = None
    for number, line in enumerate(lines, 1):
        fields = line.split()
        if not fields or fields[0].startswith("#"):
            continue
        keyword = None if fields[0].isdigit() else _KEYWORD.match(line.rstrip())
        name = keyword[1].upper() if keyword else ""
        if name.endswith("_SECTION") or name == "EOF":
            section = sections.setdefault(name, [])
        elif keyword and (section is None or ":" in line):
            keys[name] = keyword[2].upper()
        elif section is not None:
            section.append((number, fields))
        else:
            raise InputError(f"line {number}: data before any section, such as NODE_COORD_SECTION")
    if sections.get("EOF"):
        raise InputError(f"line {sections['EOF'][0][0]}: there is more after EOF")
    rows = sections.get("NODE_COORD_SECTION", sections.get("DISPLAY_DATA_SECTION"))
    if rows is None:
        raise InputError("this TSPLIB file has no coordinates: there is no NODE_COORD_SECTION")
    metric = keys.get("EDGE_WEIGHT_TYPE", "")
    spatial = metric.endswith("3D") or keys.get("NODE_COORD_TYPE", "").startswith("THREED")
    records = _nodes(rows, 3 + spatial, "a node number, x and y" + " and z" * spatial, spatial)
    if "DIMENSION" in keys and keys["DIMENSION"].lstrip("0") != str(len(rows)).lstrip("0"):
        raise InputError(f"DIMENSION is {keys['DIMENSION'][:20]}, but {len(rows)} nodes are listed")
    if metric.startswith("GEO"):
        minutes = "; GEO's degrees and minutes, such as 10.30, are read as decimals"
        warnings.warn(PLANAR + minutes * (metric == "GEO"), PlanarWarning, stacklevel=1)
    return records


def numbered_lines(text: str) -> Iterator[Line]:
    """The fields of Triangle's files, without comments and blank lines."""
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        if fields := line.partition("#")[0].replace(",", " ").split():
            yield number, fields


def counts(lines: Iterator[Line], usual: tuple[int, ...], names: str) -> list[int]:
    """The first line's number, and its counts. Those that it leaves out are the `usual` ones."""
    line, head = next(lines, (1, []))
    if not 1 <= len(head) <= len(usual) or not all(map(WHOLE.fullmatch, head)):
        raise InputError(f"line {line}: expected the counts: {names}")
    return [line, *map(int, head), *usual[len(head) :]]


def read_node(text: str, *, poly: bool = False) -> Records:
    """A `.poly` file begins as a `.node` file does."""
    vertices, rest = _vertices(text, poly)
    if poly and not vertices.ids:
        raise InputError(
            f"line {next(numbered_lines(text))[0]}: its vertices are in the .node file; read that"
        )
    if rest and rest[0][1][0].strip("0"):
        warnings.warn(SEGMENTS_UNUSED + "; for those, pass --walls or --region", stacklevel=1)
    return vertices


def read_poly(text: str) -> tuple[Records, Rows, Records, Locator]:
    """The vertices; each segment's number and ends; the holes; and where each segment is."""
    vertices, rest = _vertices(text, poly=True)
    lines = iter(rest or [(text.count("\n") + 1, list[str]())])
    segments = _section(lines, (0, 0), "segments", (3, 4))
    rest = list(lines)
    holes = _section(lines := iter(rest), (0,), "holes", (3,)) if rest else []
    if (after := next(lines, None)) and len(after[1]) > 1:  # or else it counts regional attributes
        raise InputError(f"line {after[0]}: there are more holes than are announced")
    table = np.array([node_numbers(line, cells[:3]) for line, cells in segments], np.intp)
    places = _nodes(holes, 3, "a number, x and y", spatial=False)._replace(ids=None)
    return vertices, table.reshape(-1, 3), places, lambda k: f"line {segments[k][0]}"


def _section(
    lines: Iterator[Line], usual: tuple[int, ...], noun: str, widths: tuple[int, ...]
) -> list[Line]:
    line, count, *_ = counts(lines, usual, noun + ", markers" * (len(usual) > 1))
    rows = list(takewhile(lambda row: len(row[1]) in widths, islice(lines, count)))
    if len(rows) < count:
        raise InputError(f"line {line}: {count} {noun} are announced, but {len(rows)} follow")
    return rows


def node_numbers(line: int, fields: list[str]) -> list[int]:
    for field in fields:
        if not WHOLE.fullmatch(field):
            raise InputError(f"line {line}: {field[:40]!r} is not a node number")
    return list(map(int, fields))


def _vertices(text: str, poly: bool) -> tuple[Records, list[Line]]:
    """And the lines after them."""
    lines, names = numbered_lines(text), "vertices, 2, attributes, markers"
    line, count, dimension, attributes, markers = counts(lines, (0, 2, 0, 0), names)
    if dimension not in (2, 3):
        raise InputError(f"line {line}: the dimension is {dimension}, not 2 or 3")
    rows = list(lines)
    # The count of segments is the first line that is too short for a vertex.
    end = next((k for k, (_, cells) in enumerate(rows) if poly and len(cells) < 3), len(rows))
    if count != end:
        raise InputError(f"line {line}: {count} vertices are announced, but {end} follow")
    width = 1 + dimension + attributes + markers
    return _nodes(rows[:end], width, f"the {width} announced", dimension == 3), rows[end:]


def _nodes(rows: list[Line], width: int, expected: str, spatial: bool) -> Records:
    """Fields after x and y may be left out, as Triangle allows."""
    for line, cells in rows:
        if not 3 <= len(cells) <= width:
            raise InputError(f"line {line}: found {len(cells)} fields, not {expected}")
        node_numbers(line, cells[:1])

    def column(k: int) -> list[str]:
        return [cells[k] if k < len(cells) else "" for _, cells in rows]

    ids = [str(int(node)) for node in column(0)]
    records = Records(column(1), column(2), ids, lambda row: f"line {rows[row][0]}")
    records = records._replace(axes=Axes((1, 2)), heights=(lambda: column(3)) if spatial else None)
    return with_fields(records, [""] * max((len(cells) for _, cells in rows), default=3), column)
