"""Reads edges: each format that we write, and bare lists of pairs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any
from xml.parsers import expat

import numpy as np

from robustspanner.errors import InputError
from robustspanner.files.binary import column_values, id_texts, is_parquet, load_npy, load_parquet
from robustspanner.files.documents.json_input import load_json, looks_like_json, member
from robustspanner.files.gis.layers import layer_kind, load_layer
from robustspanner.files.output.writers import revived
from robustspanner.files.point_files import PointFile, naming_errors
from robustspanner.files.source import (
    NPY_MAGIC,
    Options,
    decode,
    read_bytes,
    split_lines,
    suffix,
)
from robustspanner.files.tables.table import read_table
from robustspanner.points import Rows

_HEADERS = (("source", "target"), ("from", "to"), ("u", "v"), ("i", "j"))


@dataclass(frozen=True)
class EdgeFile:
    """An unknown name gets a row past the last, so that `verify` can report it."""

    edges: Rows
    points: PointFile
    unknown: list[str]

    def name(self, row: int) -> int | str:
        count = len(self.points.points)
        return self.points.name(row) if row < count else self.unknown[row - count]


def read_edges(name: str, points: PointFile, encoding: str | None = None) -> EdgeFile:
    with naming_errors(name):
        sources, targets = _ends(name, encoding)
    return look_up(sources + targets, 2, points)


def look_up(names: list[str], width: int, points: PointFile) -> EdgeFile:
    """`names` holds `width` columns, one after another."""
    count = len(points.points)
    joined = "".join(names)
    if points.ids is None and joined.isascii() and joined.isdigit() and all(names):
        rows = np.array(names, np.int64) if max(map(len, names)) < 18 else None
        if rows is not None and rows.max() < count:
            return EdgeFile(rows.reshape(width, -1).T, points, [])
    row_of = {}
    unknown: list[str] = []
    for label in dict.fromkeys(names):
        row = points.row(label.strip())
        row_of[label] = count + len(unknown) if row is None else row
        unknown += [label] * (row is None)
    rows = np.array([row_of[label] for label in names], np.intp)
    return EdgeFile(rows.reshape(width, -1).T, points, unknown)


def _end_columns(names: Sequence[str]) -> tuple[int, int] | None:
    plain = [name.casefold() for name in names]
    for source, target in _HEADERS:
        if source in plain and target in plain:
            return plain.index(source), plain.index(target)
    return None


def _ends(name: str, encoding: str | None) -> tuple[list[str], list[str]]:
    kind, data = suffix(name), read_bytes(name)
    if is_parquet(name, data):
        table = load_parquet(name, data)
        return _named_ends(table.column_names, partial(column_values, table))
    if layered := layer_kind(data):
        layer = load_layer(name, data, layered, Options(encoding=encoding), "LineString")
        return _named_ends(layer.names, layer.column)
    if data.startswith(NPY_MAGIC):
        array = load_npy(data)
        if array.shape[1:] != (2,):
            raise InputError(f"edges must have shape (m, 2), not {array.shape}")
        return id_texts(array[:, 0].tolist()), id_texts(array[:, 1].tolist())
    text, guessed = decode(data, None)
    if kind == ".graphml" or text.lstrip().startswith(("<?xml", "<graphml", "<svg")):
        pairs = _graphml_pairs(data if guessed else text)  # XML may declare its own code page
    else:
        if guessed and not encoding:
            raise InputError("this is not UTF-8; name the code page, as in --encoding cp1252")
        text = decode(data, encoding)[0] if guessed else text
        if kind not in (".json", ".geojson") and not looks_like_json(text):
            return _table_ends(split_lines(text))
        pairs = _json_pairs(load_json(text))
    return [pair[0] for pair in pairs], [pair[1] for pair in pairs]


def _named_ends(names: list[str], column: Callable[[int], Any]) -> tuple[list[str], list[str]]:
    if (ends := _end_columns(names)) is None:
        raise InputError("expected the columns 'source' and 'target'")
    return id_texts(column(ends[0])), id_texts(column(ends[1]))


def _table_ends(lines: list[str]) -> tuple[list[str], list[str]]:
    table = read_table(lines, Options(), lambda cells: bool(_end_columns(cells)), numeric=False)
    if not table.lines:
        return [], []
    if table.header is None and sum(map(any, table.columns)) != 2:
        raise InputError(
            f"line {table.lines[0]}: expected two columns, or a header with 'source' and 'target'"
            + "; for triangles, add --triangles" * (len(table.columns) == 3)
        )
    sources, targets = (table.columns[k] for k in _end_columns(table.header or ()) or (0, 1))
    if "'" not in "".join(sources + targets):
        return sources, targets
    return list(map(revived, sources)), list(map(revived, targets))


def _json_pairs(document: Any) -> list[tuple[str, str]]:
    edges = document
    if isinstance(document, dict):
        edges = member(
            document, "features" if "features" in document else "edges", list, "top level"
        )
    if not isinstance(edges, list):
        raise InputError("expected a list of edges")
    pairs = []
    for number, edge in enumerate(edges):
        where = f"edge {number}"
        if isinstance(edge, list) and len(edge) == 2:
            edge = {"source": edge[0], "target": edge[1]}
        elif isinstance(edge, dict):
            edge = edge.get("properties", edge)
        pairs.append((member(edge, "source", str, where), member(edge, "target", str, where)))
    return pairs


def _graphml_pairs(data: bytes | str) -> list[tuple[str, str]]:
    parser, tags, pairs = expat.ParserCreate(namespace_separator=" "), set(), []

    def start(tag: str, attributes: dict[str, str]) -> None:
        tags.add(tag := tag.rpartition(" ")[2])
        if tag == "edge":
            where = f"line {parser.CurrentLineNumber}"
            pairs.append(tuple(member(attributes, end, str, where) for end in ("source", "target")))

    def refuse_entities(*_: Any) -> None:
        raise InputError(f"line {parser.CurrentLineNumber}: XML entities are never expanded")

    parser.StartElementHandler, parser.EntityDeclHandler = start, refuse_entities
    try:
        parser.Parse(data, True)
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise InputError(f"bad XML: {error}") from None
    if "graphml" not in tags:
        raise InputError("this XML is not GraphML; a picture holds no exact edges")
    return [(source, target) for source, target in pairs]
