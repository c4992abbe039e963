"""Which extension holds what, and the one way to write it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

from robustspanner.errors import InputError
from robustspanner.files.output import binary_formats as binary
from robustspanner.files.output import text_formats as text
from robustspanner.files.output.contents import Cells, Content, has_heights, warn_if_rounded
from robustspanner.files.output.destination import open_output, write_together

_Writer: TypeAlias = Callable[[Any], Iterable[str | bytes]]  # of the content that it holds

_ONE_FILE: dict[str, _Writer] = {
    ".csv": text.table,
    ".tsv": partial(text.table, delimiter="\t"),
    ".json": text.json_document,
    ".geojson": text.geojson,
    ".gpkg": partial(binary.layer, kind=".gpkg"),
    ".fgb": partial(binary.layer, kind=".fgb"),
    ".zip": binary.zipped_shapefile,
    ".parquet": binary.parquet,
    ".npy": binary.npy,
    **dict.fromkeys([".jsonl", ".ndjson"], text.json_lines),
    **dict.fromkeys([".geojsonl", ".geojsons", ".geojsonseq"], text.geojson_lines),
}
_POINTS_ONLY: dict[str, _Writer] = {
    ".txt": partial(text.table, delimiter="\t"),
    ".xyz": text.xyz,
    ".xlsx": binary.workbook,
    ".tsp": text.tsplib,
    ".node": text.node,
    ".poly": text.poly,
}
_SEVERAL_FILES: dict[str, Callable[[Any], dict[str, bytes]]] = {
    ".shp": partial(binary.layer_files, kind=".shp"),
    ".ele": text.elements,
}
WRITERS: dict[str, _Writer] = _ONE_FILE | _POINTS_ONLY | {".graphml": text.graphml}

POINT_KINDS = (*_ONE_FILE, ".shp", *_POINTS_ONLY)
EDGE_KINDS = (*_ONE_FILE, ".shp", ".graphml")
POLYGON_KINDS = (*(kind for kind in _ONE_FILE if kind != ".npy"), ".shp")
TRIANGLE_KINDS = (*EDGE_KINDS, ".ele")


def encoded(kind: str, content: Content) -> Iterator[bytes]:
    """The pieces of a format that is one file."""
    return (piece.encode() if isinstance(piece, str) else piece for piece in WRITERS[kind](content))


def write_output(name: str, kind: str, content: Content, *inputs: str) -> None:
    """`kind` is what `output_kind` gave for this name and these `inputs`."""
    is_same = not has_heights(content)
    if isinstance(content, Cells) and len(content.added):
        content, is_same = _with_added(kind, content), False
    if kind in _SEVERAL_FILES:
        write_together(name, _SEVERAL_FILES[kind](content), inputs, has_same_points=is_same)
    else:
        with open_output(name) as stream:
            stream.writelines(encoded(kind, content))


def _with_added(kind: str, cells: Cells) -> Cells:
    """No input says where the added rows are, so the output must."""
    if kind == ".npy":
        raise InputError("a .npy file has no room for the points that the walls add; write CSV")
    if kind in (".csv", ".tsv", ".json", ".jsonl", ".ndjson"):
        return replace(cells, placed=True)
    if kind != ".ele":
        warn_if_rounded(cells.points.take(cells.added), as_text=kind.startswith((".geo", ".graph")))
    return cells
