"""Draw a graph or someone's edges or triangles, zoomed to any cones, path or witness."""

import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

from robustspanner.checking import Check, verify, verify_triangulation
from robustspanner.cli.flags import add_local, add_max_length, add_optional_edges, add_trim
from robustspanner.cli.inputs import (
    add_points,
    given_length,
    given_row,
    naming_ends,
)
from robustspanner.cli.outputs import PICTURES, picture_labels, write_picture
from robustspanner.cli.scene import Scene, add_walls, input_files, refuse_local, refuse_other_graphs
from robustspanner.drawing import new_axes, panels
from robustspanner.errors import InputError
from robustspanner.files import PointFile, check_xml_text, output_kind, read_edges, read_triangles
from robustspanner.other_graphs import GRAPHS
from robustspanner.spanner import Spanner


def add_flags(parser: ArgumentParser) -> None:
    add_walls(parser, add_points(parser))
    add_optional_edges(parser)
    add_trim(parser)
    add_max_length(parser)
    kind = parser.add_mutually_exclusive_group().add_argument
    kind("--graph", choices=GRAPHS, help="ours to draw, and to verify; default: degree7")
    kind("--triangles", action="store_true", help="EDGES holds triangles, as for verify")
    add = parser.add_argument
    add("-o", "--output", required=True, help="a .svg or .png file")
    add("--cones", metavar="POINT", help="show this point's eight cones")
    add("--path", nargs=2, metavar=("FROM", "TO"), help="show the spanner's path")
    add_local(parser)
    add("--witness", action="store_true", help="verify, and show each failure in a panel")


def run(arguments: Namespace) -> int:
    output_kind(arguments.output, PICTURES, *input_files(arguments))
    name = _graph_name(arguments)
    length, scene = given_length(arguments, "--max-length"), Scene.given(arguments)
    graph = scene.graph(name, trim=arguments.trim)
    file, given = scene.all_rows(graph), None
    called: Callable[[int], int | str] = file.name
    if arguments.triangles:
        given, called = read_triangles(arguments.edges, file, arguments.encoding)
    elif arguments.edges:
        given, called = read_edges(arguments.edges, file, arguments.encoding)
    asked = _asked(arguments, file)
    failures: list[Check] = []
    if arguments.witness:
        check = verify_triangulation if arguments.triangles else partial(verify, graph=name)
        cells = graph.edges if given is None else given
        failures = check(scene.file.points, cells, **scene.keywords).failures
    if length is not None:  # only now, since no guarantee outlasts the cut
        graph = graph.within(length)
    labels = picture_labels(file, graph)
    if asked or failures:  # the picture chooses which of them it has room for
        labels = [check_xml_text(str(file.name(row))) for row in range(len(file.points))]
    options, ax = {"edges": given, "labels": labels, **asked}, new_axes()
    with naming_ends(arguments.path, bool(scene.parts)):  # so that an error has the file's names
        if arguments.local:
            graph.route(*asked["route"])
        elif arguments.path and isinstance(graph, Spanner):
            graph.path(*asked["path"])
    if not failures:
        graph.plot(ax, **options)
    for panel, failure in zip(panels(ax, len(failures)), failures, strict=True):
        message = textwrap.fill(check_xml_text(failure.to_dict(called)["message"]), 60)
        graph.plot(panel, witness=[failure], **options)
        panel.set_title(message, pad=32, fontsize=11, parse_math=False)
    write_picture(arguments.output, ax)
    return 0


def _graph_name(arguments: Namespace) -> str:
    name: str = "delaunay" if arguments.triangles else arguments.graph or "degree7"
    refuse_other_graphs(arguments, name)
    refuse_local(arguments)
    shortest = arguments.path and not arguments.local
    if arguments.local and not arguments.path:
        raise InputError("--local needs --path FROM TO")
    if arguments.edges and arguments.path:
        raise InputError("--path draws a path of our spanner; leave out EDGES")
    if arguments.triangles and not arguments.edges:
        raise InputError("--triangles needs a file of them; for ours, use --graph delaunay")
    if name != "degree7" and (arguments.cones or shortest or not arguments.trim):
        raise InputError(
            "--cones, --no-trim and a --path that is not --local apply to --graph degree7 only"
        )
    if arguments.max_length is not None and (arguments.edges or arguments.cones or shortest):
        raise InputError("--max-length cuts our graph; leave out EDGES, --cones and --path")
    return name


def _asked(arguments: Namespace, file: PointFile) -> dict[str, Any]:
    asked: dict[str, Any] = {}
    if arguments.cones is not None:
        asked["cones"] = given_row(file, arguments.cones)
    if arguments.path:
        ends = tuple(given_row(file, name) for name in arguments.path)
        asked["route" if arguments.local else "path"] = ends
    return asked
