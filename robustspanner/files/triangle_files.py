"""Reads triangles: each format that we write, bare lists of triples, and Triangle's `.ele`."""

import io
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from robustspanner.errors import InputError
from robustspanner.files.binary import column_values, id_texts, is_parquet, load_npy, load_parquet
from robustspanner.files.documents.json_input import load_json, looks_like_json, member
from robustspanner.files.edge_files import look_up
from robustspanner.files.elements import looks_like_elements, read_elements
from robustspanner.files.gis.layers import layer_kind, load_layer
from robustspanner.files.output.writers import revived
from robustspanner.files.point_files import PointFile, naming_errors
from robustspanner.files.source import NPY_MAGIC, Options, decode, read_bytes, split_lines, suffix
from robustspanner.files.tables.table import read_table
from robustspanner.points import Rows

_HEADERS = (("a", "b", "c"), ("i", "j", "k"), ("v0", "v1", "v2"), ("v1", "v2", "v3"))
_PLAIN_START = re.compile(r"(a,b,c\r?\n)?\d+([, \t])\d+\2\d+\r?\n")


class TriangleFile(NamedTuple):
    """An unknown name gets a row past the last, so that the verifier can report it."""

    triangles: Rows
    name: Callable[[int], int | str]


def read_triangles(name: str, points: PointFile, encoding: str | None = None) -> TriangleFile:
    with naming_errors(name):
        kind, data = suffix(name), read_bytes(name)
        if is_parquet(name, data):
            table = load_parquet(name, data)
            corners = _named_corners(table.column_names, partial(column_values, table))
        elif layered := layer_kind(data):
            layer = load_layer(name, data, layered, Options(encoding=encoding), "Polygon")
            corners = _named_corners(layer.names, layer.column)
        elif data.startswith(NPY_MAGIC):
            corners = load_npy(data)
            if corners.shape[1:] != (3,):
                raise InputError(f"triangles must have shape (k, 3), not {corners.shape}")
            if corners.dtype.kind == "f" and (abs(corners) < 2**53).all():
                corners = corners if (corners % 1).any() else corners.astype(np.int64)
        else:
            text, guessed = decode(data, None)
            if kind == ".ele" or looks_like_elements(text):
                return _by_position(*read_elements(text), points)
            if guessed and not encoding:
                raise InputError("this is not UTF-8; name the code page, as in --encoding cp1252")
            corners = _text_corners(decode(data, encoding)[0] if guessed else text, kind, points)
    if corners.dtype.kind in "iu" and (rows := _numbered_rows(corners, points)) is not None:
        return TriangleFile(rows, points.name)
    found = look_up(id_texts(corners.T.ravel().tolist()), 3, points)
    return TriangleFile(found.edges, found.name)


def _first_number(points: PointFile) -> int | None:
    """0 or 1, if the points' own ids count up from there."""
    if not points.ids or points.ids[0] not in ("0", "1"):
        return None
    first = int(points.ids[0])
    return first if points.ids == list(map(str, range(first, first + len(points.ids)))) else None


def _numbered_rows(corners: Any, points: PointFile) -> Rows | None:
    """The rows, if they need no looking up one by one."""
    first = 0 if points.ids is None else _first_number(points)
    if first is None or not len(corners):
        return None
    known = first <= int(corners.min()) and int(corners.max()) < first + len(points.points)
    return corners.astype(np.intp) - first if known else None


def _by_position(corners: Rows, first_triangle: int, points: PointFile) -> TriangleFile:
    """Triangle counts vertices in file order, and starts triangles at the same number."""
    first, count = _first_number(points), len(points.points)
    first = first_triangle if first is None else first
    return TriangleFile(
        corners - first, lambda row: points.name(row) if 0 <= row < count else str(row + first)
    )


def _corner_columns(names: Sequence[str]) -> list[int] | None:
    plain = [name.casefold() for name in names]
    header = next((header for header in _HEADERS if set(header) <= set(plain)), None)
    return None if header is None else [plain.index(name) for name in header]


def _named_corners(names: list[str], column: Callable[[int], Any]) -> Any:
    if (columns := _corner_columns(names)) is None:
        raise InputError("expected the columns 'a', 'b' and 'c'")
    return np.column_stack([column(k) for k in columns])


def _text_corners(text: str, kind: str, points: PointFile) -> Any:
    if kind == ".graphml" or text.lstrip().startswith("<"):
        raise InputError("GraphML and pictures hold no triangles; write CSV, JSON or Parquet")
    if kind in (".json", ".geojson") or looks_like_json(text):
        return np.array(_json_triples(load_json(text)), object).reshape(-1, 3)
    numbered = points.ids is None or _first_number(points) is not None  # else 007 may not be 7
    plain = _plain_numbers(text) if numbered else None
    return np.array(_table_columns(split_lines(text)), object).T if plain is None else plain


def _plain_numbers(text: str) -> Any:
    """Nothing but three whole numbers to a line, read in bulk. Otherwise None."""
    start = _PLAIN_START.match(text)
    if start is None:
        return None
    try:
        return np.loadtxt(
            io.StringIO(text), np.int64, None, start[2], skiprows=int(bool(start[1])), ndmin=2
        )
    except ValueError:
        return None


def _table_columns(lines: list[str]) -> list[list[str]]:
    table = read_table(lines, Options(), lambda cells: bool(_corner_columns(cells)), numeric=False)
    if not table.lines:
        return [[], [], []]
    if [column[0] for column in table.columns[:2]] == ["source", "target"]:
        raise InputError(f"line {table.lines[0]}: these are edges, not triangles")
    if table.header is None and sum(map(any, table.columns)) != 3:
        raise InputError(
            f"line {table.lines[0]}: expected three columns, or a header with 'a', 'b' and 'c'"
        )
    chosen = _corner_columns(table.header or ()) or range(3)
    return [list(map(revived, table.columns[k])) for k in chosen]


def _json_triples(document: Any) -> list[list[str]]:
    triangles = document
    if isinstance(document, dict):
        key = "features" if "features" in document else "triangles"
        triangles = member(document, key, list, "top level")
    if not isinstance(triangles, list):
        raise InputError("expected a list of triangles")
    if all(isinstance(corner, str) for corner in triangles):  # flat, as Delaunator's are
        triangles = [triangles[k : k + 3] for k in range(0, len(triangles), 3)]
    triples = []
    for number, triangle in enumerate(triangles):
        if isinstance(triangle, dict):
            named = triangle.get("properties", triangle)
            triangle = [member(named, key, str, f"triangle {number}") for key in "abc"]
        if not isinstance(triangle, list) or list(map(type, triangle)) != [str] * 3:
            raise InputError(f"triangle {number}: {str(triangle)[:40]} is not a triple of names")
        triples.append(triangle)
    return triples
