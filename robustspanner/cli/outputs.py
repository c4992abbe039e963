"""What commands put out: files, pictures, JSON and the summary."""

import json
import sys
from argparse import ArgumentParser
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from robustspanner.cli.scene import Scene
from robustspanner.drawing import MAX_LABELS, new_axes, save
from robustspanner.files import Cells, PointFile, check_xml_text, open_output, suffix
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


def cells_of(scene: Scene, graph: PlaneGraph, corners: Rows) -> Cells:
    """`corners` are its edges or its triangles."""
    file = scene.all_rows(graph)
    cells = Cells(corners, file.points, file.ids, file.crs)
    return (
        replace(cells, added=scene.added_sites(graph), walls=graph.walls) if scene.parts else cells
    )


def write_drawing(name: str, scene: Scene, graph: PlaneGraph) -> None:
    write_picture(name, graph.plot(new_axes(), labels=picture_labels(scene.all_rows(graph), graph)))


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


def summarise_scene(scene: Scene, graph: PlaneGraph, rest: str, *, is_cut: bool = False) -> None:
    added, counts = len(scene.added_sites(graph)), []
    if scene.parts:
        counts = [f"{added} added sites", f"{len(graph.walls)} walls"]
    may_be_bare = is_cut or "region" in scene.parts
    if may_be_bare and (bare := site_count(graph) - np.count_nonzero(graph.degrees)):
        counts.append(f"{bare} sites with no edge")
    summarise(scene.file, site_count(graph) - added, ", ".join([*counts, rest]))


def print_json(kind: str, **fields: object) -> None:
    print(json.dumps(json_header(kind) | fields))
