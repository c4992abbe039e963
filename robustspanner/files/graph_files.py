"""Reads edges and triangles: each format that we write, bare lists, and NetworkX's edge lists."""

import ast
import io
import re
import uuid
import warnings
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from itertools import takewhile
from typing import NamedTuple
from xml.parsers import expat

import numpy as np
from numpy.typing import NDArray

from predicates.rationals import rational
from robustspanner.errors import InputError
from robustspanner.files.binary import load_npy
from robustspanner.files.documents.json_input import has_json_lines, json_lines, load_json, member
from robustspanner.files.documents.json_points import JSON_LINES
from robustspanner.files.elements import looks_like_elements, read_elements
from robustspanner.files.gis.layers import layer_kind, load_layer
from robustspanner.files.output.contents import SHAPES
from robustspanner.files.output.text_formats import revived
from robustspanner.files.parquet_data import is_parquet, load_parquet
from robustspanner.files.point_files import PointFile, naming_errors
from robustspanner.files.records import id_texts, present
from robustspanner.files.source import (
    NPY_MAGIC,
    ZIP_MAGIC,
    Options,
    decode,
    looks_like_json,
    read_bytes,
    split_lines,
    suffix,
)
from robustspanner.files.tables.splitting import texts
from robustspanner.files.tables.table import Table, find_table
from robustspanner.points import Column, Locator, Rows, row_number

_HEADERS = {
    "edges": (("source", "target"), ("from", "to"), ("u", "v"), ("i", "j")),
    "triangles": (("a", "b", "c"), ("i", "j", "k"), ("v0", "v1", "v2"), ("v1", "v2", "v3")),
}
_PLAIN_TRIPLES = re.compile(r"(a,b,c\r?\n)?\d+([, \t])\d+\2\d+\r?\n")
_MARKS = "\t,;|: "
_EDGE_DATA = re.compile(r"[\s,;|:]\{(\}$|('[^']*'|\d+): )")  # where NetworkX's dict begins


class GraphFile(NamedTuple):
    """An unknown name gets a row past the last, so that `verify` can report it."""

    corners: Rows
    name: Callable[[int], int | str]


def read_edges(name: str, points: PointFile, encoding: str | None = None) -> GraphFile:
    with naming_errors(name):
        return _read("edges", name, read_bytes(name), points, encoding)[0]


def read_triangles(name: str, points: PointFile, encoding: str | None = None) -> GraphFile:
    with naming_errors(name):
        return _read("triangles", name, read_bytes(name), points, encoding)[0]


def read_pairs(
    name: str, data: bytes, points: PointFile, encoding: str | None
) -> tuple[Rows, Locator]:
    """Edges that all name points, and where each is."""
    found, where = _read("edges", name, data, points, encoding)
    return _all_known(found, points, where), where


def by_name(names: Rows, points: PointFile, where: Locator) -> Rows:
    return _all_known(_look_up(names, points), points, where)


def by_position(numbered: Rows, points: PointFile, where: Locator) -> Rows:
    return _all_known(_by_position(numbered, points), points, where)


def _all_known(found: GraphFile, points: PointFile, where: Locator) -> Rows:
    for k, end in np.argwhere((found.corners < 0) | (found.corners >= len(points.points)))[:1]:
        raise InputError(f"{where(k)}: {points.lacks(str(found.name(found.corners[k, end])))}")
    return found.corners


def _read(
    kind: str, name: str, data: bytes, points: PointFile, encoding: str | None
) -> tuple[GraphFile, Locator]:
    width, where = len(_HEADERS[kind][0]), row_number
    if is_parquet(name, data):
        table = load_parquet(name, data)
        names = _named(kind, table.names, table.cells, where)
    elif layered := layer_kind(data) or (data.startswith(ZIP_MAGIC) and ".zip"):
        layer = load_layer(name, data, layered, Options(encoding=encoding), SHAPES[kind])
        names = _named(kind, layer.names, layer.cells, where := "feature {}".format)
    elif data.startswith(NPY_MAGIC):
        names = load_npy(data)
        if names.shape[1:] != (width,):
            raise InputError(f"{kind} must have shape (m, {width}), not {names.shape}")
    else:
        text, guessed = decode(data, None)
        ending, where = suffix(name), f"{kind[:-1]} {{}}".format
        if ending == ".ele" or (kind == "triangles" and looks_like_elements(text)):
            if kind == "edges":
                raise InputError("an .ele file holds triangles; add --triangles")
            return _by_position(read_elements(text), points), where
        if ending == ".graphml" or text.lstrip().startswith(("<?xml", "<graphml", "<svg")):
            if kind == "triangles":
                raise InputError("GraphML and pictures hold no triangles; write CSV or JSON")
            pairs = _graphml_pairs(data if guessed else text)  # XML may declare a code page
            return _look_up(np.array(pairs, object).reshape(-1, 2), points), where
        if guessed and not encoding:
            raise InputError("this is not UTF-8; name the code page, as in --encoding cp1252")
        text = decode(data, encoding)[0] if guessed else text
        if ending in (".json", ".geojson", *JSON_LINES) or looks_like_json(text):
            names = np.array(_json_cells(kind, text, ending), object).reshape(-1, width)
        else:
            names, lines = _table_cells(kind, text, points)
            return _look_up(names, points), lambda k: f"line {lines[k]}" if lines else where(k)
    return _look_up(names, points), where


def _first_number(points: PointFile) -> int | None:
    """0 or 1, if the points' own ids count up from there."""
    if not points.ids or points.ids[0] not in ("0", "1"):
        return None
    first = int(points.ids[0])
    return first if points.ids == list(map(str, range(first, first + len(points.ids)))) else None


def _by_position(numbered: Rows, points: PointFile) -> GraphFile:
    """Triangle counts vertices in file order, and starts its other lists at the same number."""
    first, count = _first_number(points), len(points.points)
    first = int(numbered[:1, 0].any()) if first is None else first
    return GraphFile(
        numbered[:, 1:] - first,
        lambda row: points.name(row) if 0 <= row < count else str(row + first),
    )


def _look_up(names: NDArray[np.generic], points: PointFile) -> GraphFile:
    count, first = len(points.points), 0 if points.ids is None else _first_number(points)
    if first is not None and names.size and (numbers := _whole(names)) is not None:
        if first <= int(numbers.min()) and int(numbers.max()) < first + count:
            return GraphFile(numbers.astype(np.intp) - first, points.name)
        names = names if names.dtype == object else numbers
    labels = id_texts(names.ravel())
    rows = {label: points.row(label.strip()) for label in dict.fromkeys(labels)}
    if points.ids and None in rows.values():
        rows |= _respelled([label for label, row in rows.items() if row is None], points.ids)
    unknown = [label for label, row in rows.items() if row is None]
    rows |= {label: count + k for k, label in enumerate(unknown)}
    corners = np.array([rows[label] for label in labels], np.intp).reshape(names.shape)
    return GraphFile(corners, lambda row: points.name(row) if row < count else unknown[row - count])


def _whole(names: NDArray[np.generic]) -> NDArray[np.generic] | None:
    """The names as integers, if that is plainly what they are."""
    if names.dtype.kind == "f" and ((np.abs(names) < 2**53) & (names == np.rint(names))).all():
        return names.astype(np.int64)
    if names.dtype == object and set(map(type, cells := names.ravel().tolist())) == {str}:
        joined = "".join(cells)
        if joined.isascii() and joined.isdigit() and all(cells) and max(map(len, cells)) < 18:
            return np.array(cells, np.int64).reshape(names.shape)
    return names if names.dtype.kind in "iu" else None


def _respelled(labels: list[str], ids: list[str]) -> dict[str, int | None]:
    """The row of the only id, if any, that each label spells in another way."""
    rows: dict[Hashable, int | None] = {}
    for row, meaning in enumerate(map(_meaning, ids)):
        rows[meaning] = None if meaning in rows else row
    return {label: rows.get(_meaning(label.strip())) for label in labels}


def _meaning(label: str) -> Hashable:
    """Stored files have 12.3450 for the id 12.345, 7 for 007, and Python's bytes for a UUID."""
    with suppress(ValueError, SyntaxError):
        if re.fullmatch(r"b'([^'\\]|\\.)*'|b\"([^\"\\]|\\.)*\"", label):
            raw: bytes = ast.literal_eval(label)
            return raw
    with suppress(ValueError):
        return (
            uuid.UUID(label).bytes if label.count("-") == 4 else rational(label.replace(",", "."))
        )
    with suppress(UnicodeError):  # UTF-8 that was taken for Latin-1
        label = label.encode("latin-1").decode()
    return label.encode(errors="replace")


def _chosen(kind: str, header: Sequence[str]) -> list[int]:
    plain = [name.casefold() for name in header]
    found = next((names for names in _HEADERS[kind] if set(names) <= set(plain)), ())
    return [plain.index(name) for name in found]


def _expected(kind: str) -> str:
    *others, last = map(repr, _HEADERS[kind][0])
    return f"{', '.join(others)} and {last}"


def _named(
    kind: str, header: list[str], column: Callable[[int], Column], where: Locator
) -> NDArray[np.generic]:
    if not (chosen := _chosen(kind, header)):
        raise InputError(f"expected the columns {_expected(kind)}")
    columns = [np.asarray(present(column(k), header[k], where)) for k in chosen]
    alike = len({each.dtype for each in columns}) == 1  # or else integers could become doubles
    return np.column_stack(columns if alike else [each.astype(object) for each in columns])


def _table_cells(
    kind: str, text: str, points: PointFile
) -> tuple[NDArray[np.generic], Sequence[int]]:
    """And the line of each, where that is known."""
    width = len(_HEADERS[kind][0])
    start = _PLAIN_TRIPLES.match(text) if kind == "triangles" else None
    if start and (points.ids is None or _first_number(points) is not None):  # or 007 may not be 7
        with suppress(ValueError):
            skip = int(bool(start[1]))
            return np.loadtxt(
                io.StringIO(text), np.int64, None, start[2], skiprows=skip, ndmin=2
            ), ()
    lines, options = split_lines(text), Options()
    if kind == "edges" and "}" in text and (bare := _without_edge_data(lines)):
        lines, options = bare, Options(header=False)
    if kind == "edges" and (pairs := _unquoted_ends(lines, points)):
        return np.array(pairs, object), ()
    table = find_table("\n".join(lines), options, lambda cells: bool(_chosen(kind, cells)), None)
    if not table.lines:
        return np.empty((0, width), object), ()
    if table.header is not None:
        columns = [table.columns[k] for k in _chosen(kind, table.header) or range(width)]
        if table.header[0] not in ("source", "a") and None not in map(points.row, table.header[:2]):
            warnings.warn(
                f"line {table.header_line} is read as a header, though it names points; if it is "
                f"none, put a header with {_expected(kind)} above it",
                stacklevel=1,
            )
    elif kind == "edges" and table.shape.filled.max() > 2:
        columns = _weighted_ends(table, points)
    elif table.sample[0].cells[:2] == ["source", "target"]:
        raise InputError(f"line {table.lines[0]}: these are edges, not triangles")
    elif sum(map(any, table.columns)) == width:
        columns = table.columns[:width]
    else:
        raise _misshapen(kind, table)
    if gaps := [column.index("") for column in columns if "" in column]:
        raise InputError(f"line {table.lines[min(gaps)]}: a point's name is missing")
    columns = [list(map(revived, c)) if "'" in "".join(c) else c for c in columns]
    return np.array(columns, object).T, table.lines


def _misshapen(kind: str, table: Table, advice: str = "") -> InputError:
    count = "two" if kind == "edges" else "three"
    expected = f"{count} columns, or a header with {_expected(kind)}"
    return InputError(f"line {table.lines[0]}: expected {expected}{advice}")


def _without_edge_data(lines: list[str]) -> list[str] | None:
    """If each edge ends in a dict, as `networkx.write_edgelist` has it."""
    bare = []
    for line in map(str.rstrip, lines):
        data = _EDGE_DATA.search(line) if line.endswith("}") else None
        if line and not data and not line.startswith("#"):
            return None
        bare.append(line[: data.start()] if data else line)
    return bare


def _unquoted_ends(lines: list[str], points: PointFile) -> list[list[str]] | None:
    """NetworkX quotes nothing, so only the ids can tell a delimiter from part of a name."""
    ids, lines = points.ids or [], [line for line in lines if line.strip() and line[0] != "#"]
    if not lines or _chosen("edges", re.split(r"\W+", lines[0])):
        return None
    if ":" not in lines[0] and set("".join(ids)).isdisjoint(_MARKS):
        return None

    def cut(line: str, mark: str, most: int) -> list[str]:
        """Two names and the rest, in the only way that leaves the least."""
        cells = line.strip().split(mark, 2 * most)
        for j in range(min(len(cells), 2 * most), 1, -1):
            ways = ([cells[:i], cells[i:j], cells[j:]] for i in range(1, j))
            joined = ([mark.join(part).strip() for part in way] for way in ways)
            if found := [way for way in joined if None not in map(points.row, way[:2])]:
                return [] if found[1:] else found[0]
        return []

    for mark in filter(lines[0].__contains__, _MARKS):
        most = 1 + min(8, max((name.count(mark) for name in ids), default=0))  # cells in a name
        rows = list(takewhile(bool, (cut(line, mark, most) for line in lines)))
        if len(rows) == len(lines) and not _may_be_three_names(rows, points):
            return [row[:2] for row in rows]
    return None


def _weighted_ends(table: Table, points: PointFile) -> list[list[str]]:
    """Unnamed columns after two ends are data."""
    if (short := table.shape.filled < 2).any():
        raise table.misshapen(int(short.argmax()))
    columns = [texts(table.column(k)) for k in range(3)]
    if all(points.row(column[0]) is None for column in columns[:2]):
        raise _misshapen("edges", table, "; the first two name no points, and may need --id")
    if _may_be_three_names(list(zip(*columns, strict=True)), points):
        advice = ", since the third names points too; for triangles, add --triangles"
        raise _misshapen("edges", table, advice)
    return columns[:2]


def _may_be_three_names(rows: Sequence[Sequence[str]], points: PointFile) -> bool:
    """Triangles, or edges after a counter, rather than edges before a weight."""
    firsts, full = [row[0] for row in rows], [row for row in rows if row[2]]
    if not full or ("." in "".join(c for *_, c in full) and "." not in "".join(firsts)):
        return False
    counts_up = any(firsts == [str(k + first) for k in range(len(rows))] for first in (0, 1))
    return all(c != b and (counts_up or c != a) and points.row(c) is not None for a, b, c in full)


def _json_cells(kind: str, text: str, ending: str) -> list[list[str]]:
    keys = _HEADERS[kind][0]
    cells: object
    if has_json_lines(text) or (ending in JSON_LINES and "\n" not in text.strip()):
        cells = [document for _, document in json_lines(text)]
    elif isinstance(cells := load_json(text), dict):
        key = next((key for key in ("features", kind, "links") if key in cells), kind)
        cells = member(cells, key, list, "top level")
    if not isinstance(cells, list):
        raise InputError(f"expected a list of {kind}")
    if kind == "triangles" and all(isinstance(cell, str) for cell in cells):  # as Delaunator's are
        cells = [cells[k : k + 3] for k in range(0, len(cells), 3)]
    found = []
    for number, cell in enumerate(cells):
        where = f"{kind[:-1]} {number}"
        if isinstance(cell, dict):
            cell = [member(cell.get("properties", cell), key, str, where) for key in keys]
        elif isinstance(cell, list) and cell and isinstance(cell[-1], dict):  # NetworkX's data
            cell = cell[:-1]
        if not isinstance(cell, list) or list(map(type, cell)) != [str] * len(keys):
            raise InputError(f"{where}: {str(cell)[:40]} is not a list of {len(keys)} names")
        found.append(cell)
    return found


def _graphml_pairs(data: bytes | str) -> list[list[str]]:
    parser, tags, pairs = expat.ParserCreate(namespace_separator=" "), set(), []

    def start(tag: str, attributes: dict[str, str]) -> None:
        tags.add(tag := tag.rpartition(" ")[2])
        if tag == "edge":
            where = f"line {parser.CurrentLineNumber}"
            pairs.append([member(attributes, end, str, where) for end in ("source", "target")])

    def refuse_entities(*_: object) -> None:
        raise InputError(f"line {parser.CurrentLineNumber}: XML entities are never expanded")

    parser.StartElementHandler, parser.EntityDeclHandler = start, refuse_entities
    try:
        parser.Parse(data, True)
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise InputError(f"bad XML: {error}") from None
    if "graphml" not in tags:
        raise InputError("this XML is not GraphML; a picture holds no exact edges")
    return pairs
