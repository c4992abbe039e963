"""Find the shortest path with no edge longer than the distance, or a packet's local route."""

import math
import sys
from argparse import ArgumentParser, Namespace

from robustspanner.by_name import plane_graph
from robustspanner.cli.flags import add_json, add_local, add_max_length
from robustspanner.cli.inputs import (
    add_points,
    given_max_length,
    given_points,
    given_row,
    naming_ends,
)
from robustspanner.cli.outputs import print_json
from robustspanner.errors import InputError
from robustspanner.other_graphs import GRAPHS
from robustspanner.paths import walk_length
from robustspanner.spanner import Spanner


def add_flags(parser: ArgumentParser) -> None:
    add_points(parser)
    parser.add_argument("source", metavar="FROM", help="a 0-based data row, or the file's own id")
    parser.add_argument("target", metavar="TO")
    add_local(parser)
    parser.add_argument("--graph", choices=GRAPHS, default="degree7", help="default: degree7")
    add_max_length(parser)
    add_json(parser)


def run(arguments: Namespace) -> int:
    if not arguments.local and (arguments.graph != "degree7" or arguments.max_length is not None):
        raise InputError("--graph and --max-length need --local")
    longest, file = given_max_length(arguments), given_points(arguments)
    ends = arguments.source, arguments.target
    source, target = (given_row(file, name) for name in ends)
    if arguments.local:
        graph = plane_graph(file.points, arguments.graph)
        with naming_ends(ends):
            rows = (graph if longest is None else graph.within(longest)).route(source, target)
    else:
        rows = Spanner(file.points).path(source, target)
    names, (length, ratio) = [file.name(row) for row in rows], walk_length(file.points, rows)
    if arguments.json:
        total, times = (value if math.isfinite(value) else None for value in (float(length), ratio))
        print_json("path", path=names, length=total, ratio=times)
    else:
        print(*names, sep="\n", flush=True)
        print(f"length {length:.15g}, {ratio:.6g} times the distance", file=sys.stderr)
    return 0
