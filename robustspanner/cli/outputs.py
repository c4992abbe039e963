"""What commands put out: files, pictures, JSON and the summary."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from typing import Any

import numpy as np

from robustspanner.drawing import MAX_LABELS, save
from robustspanner.files import Cells, PointFile, check_xml_text, open_output, suffix, write_output
from robustspanner.graph import PlaneGraph
from robustspanner.points import Rows
from robustspanner.storage import json_header

PICTURES = (".svg", ".png")


def add_output(parser: ArgumentParser, kinds: Iterable[str]) -> None:
    parser.add_argument(
        "-o", "--output", default="-", help=f"{', '.join(kinds)}; default: CSV on standard output"
    )


def write_cells(arguments: Namespace, kind: str, corners: Rows, file: PointFile) -> None:
    cells = Cells(corners, file.points, file.ids, file.crs)
    write_output(arguments.output, kind, cells, arguments.points)


def write_picture(name: str, ax: Any) -> None:
    with open_output(name) as stream:
        save(ax, stream, suffix(name))


def picture_labels(file: PointFile, graph: PlaneGraph) -> list[str] | None:
    """The points' names, if a picture has room for them."""
    if site_count(graph) > MAX_LABELS:
        return None
    return [check_xml_text(str(file.name(row))) for row in range(len(file.points))]


def site_count(graph: PlaneGraph) -> int:
    return int(np.count_nonzero(graph.representative == np.arange(len(graph.representative))))


def summarise(source: PointFile | int, sites: int, rest: str) -> None:
    """`source` is the file that was read, or just its number of rows."""
    rows, notes = (source, ()) if isinstance(source, int) else (len(source.points), source.notes)
    counts = f"{sites} sites, {rows - sites} merged rows, {rest}"
    print("; ".join([counts, *notes]), file=sys.stderr)


def print_json(kind: str, **fields: Any) -> None:
    print(json.dumps(json_header(kind) | fields))
