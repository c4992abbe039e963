"""Find the shortest path with no edge longer than the distance, or a packet's local route."""

import math
import sys
from argparse import ArgumentParser, Namespace

from robustspanner.cli.flags import add_json, add_local, add_max_length
from robustspanner.cli.inputs import (
    add_points,
    given_length,
    given_row,
    naming_ends,
)
from robustspanner.cli.outputs import print_json
from robustspanner.cli.scene import Scene, add_walls, refuse_local
from robustspanner.errors import InputError
from robustspanner.files import exact_text
from robustspanner.other_graphs import GRAPHS
from robustspanner.paths import walk_length
from robustspanner.spanner import Spanner


def add_flags(parser: ArgumentParser) -> None:
    points, add = add_points(parser), parser.add_argument
    source = add("source", metavar="FROM", help="a 0-based data row, or the file's own id")
    add_walls(parser, points, source, add("target", metavar="TO"))
    add_local(parser)
    parser.add_argument("--graph", choices=GRAPHS, default="degree7", help="default: degree7")
    add_max_length(parser)
    add_json(parser)


def run(arguments: Namespace) -> int:
    if not arguments.local and (arguments.graph != "degree7" or arguments.max_length is not None):
        raise InputError("--graph and --max-length need --local")
    refuse_local(arguments)
    longest, scene = given_length(arguments, "--max-length"), Scene.given(arguments)
    graph, ends = scene.graph(arguments.graph), (arguments.source, arguments.target)
    file = scene.all_rows(graph)
    source, target = (given_row(file, name) for name in ends)
    with naming_ends(ends, bool(scene.parts)):
        if arguments.local:
            rows = (graph if longest is None else graph.within(longest)).route(source, target)
        else:
            assert isinstance(graph, Spanner)
            rows = graph.path(source, target)
    added = {
        file.name(row): list(map(exact_text, file.points[row]))
        for row in rows
        if row >= len(scene.file.points)
    }
    names, (length, ratio) = [file.name(row) for row in rows], walk_length(file.points, rows)
    if arguments.json:
        total, times = (value if math.isfinite(value) else None for value in (float(length), ratio))
        print_json(
            "path", path=names, length=total, ratio=times, **({"added": added} if added else {})
        )
    else:
        print(*names, sep="\n", flush=True)
        for name, (x, y) in added.items():
            print(f"{name} is at ({x}, {y})", file=sys.stderr)
        print(f"length {length:.15g}, {ratio:.6g} times the distance", file=sys.stderr)
    return 0
