"""What commands put out: files, pictures, JSON and the summary."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from robustspanner.cli.scene import Scene, input_files
from robustspanner.drawing import MAX_LABELS, new_axes, save
from robustspanner.files import Cells, PointFile, check_xml_text, open_output, suffix, write_output
from robustspanner.graph import PlaneGraph
from robustspanner.points import Rows
from robustspanner.storage import json_header

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PICTURES = (".svg", ".png")


def add_output(parser: ArgumentParser, kinds: Iterable[str]) -> None:
    parser.add_argument(
        "-o", "--output", default="-", help=f"{', '.join(kinds)}; default: CSV on standard output"
    )


def write_graph(
    arguments: Namespace, kind: str, scene: Scene, graph: PlaneGraph, corners: Rows
) -> None:
    """`corners` are its edges or its triangles."""
    file = scene.all_rows(graph)
    if kind in PICTURES:
        write_picture(arguments.output, graph.plot(new_axes(), labels=picture_labels(file, graph)))
        return
    cells = Cells(corners, file.points, file.ids, file.crs)
    if scene.parts:
        cells = replace(cells, added=scene.added_sites(graph), walls=graph.walls)
    write_output(arguments.output, kind, cells, *input_files(arguments))


def write_picture(name: str, ax: "Axes") -> None:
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


def summarise_scene(scene: Scene, graph: PlaneGraph, rest: str) -> None:
    added, counts = len(scene.added_sites(graph)), []
    if scene.parts:
        counts = [f"{added} added sites", f"{len(graph.walls)} walls"]
    if "region" in scene.parts and (bare := site_count(graph) - np.count_nonzero(graph.degrees)):
        counts.append(f"{bare} sites with no edge")
    summarise(scene.file, site_count(graph) - added, ", ".join([*counts, rest]))


def print_json(kind: str, **fields: object) -> None:
    print(json.dumps(json_header(kind) | fields))
