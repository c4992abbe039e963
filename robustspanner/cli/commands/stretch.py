"""Find the worst ratio of path length to distance, over all pairs."""

import math
from argparse import ArgumentParser, Namespace

from robustspanner.by_name import plane_graph
from robustspanner.checking import MalformedEdgeError, stretch, stretch_bound
from robustspanner.cli.flags import add_json, add_optional_edges
from robustspanner.cli.inputs import add_points, given_points
from robustspanner.cli.outputs import print_json
from robustspanner.cli.scene import add_no_walls
from robustspanner.errors import InputError
from robustspanner.files import read_edges
from robustspanner.other_graphs import GRAPHS


def add_flags(parser: ArgumentParser) -> None:
    add_points(parser)
    add_no_walls(parser, "a way round a wall has no bound; verify checks the detours")
    add_optional_edges(parser)
    add = parser.add_argument
    add("--graph", choices=GRAPHS, help="measure this graph of ours, in place of EDGES")
    add("--strong", action="store_true", help="no edge longer than a pair's distance")
    add("--bound", action="store_true", help="a certified upper bound, for any size")
    add_json(parser)


def run(arguments: Namespace) -> int:
    if arguments.edges and arguments.graph:
        raise InputError("--graph measures a graph of ours; leave out EDGES")
    file = given_points(arguments)
    given = read_edges(arguments.edges, file, arguments.encoding) if arguments.edges else None
    method = stretch_bound if arguments.bound else stretch
    edges = given.corners if given else plane_graph(file.points, arguments.graph or "degree7").edges
    try:
        found = method(file.points, edges, strong=arguments.strong)
    except MalformedEdgeError as error:
        assert given is not None
        raise InputError(
            f"{arguments.edges}: {error.args[0].to_dict(given.name)['message']}"
        ) from None
    pair = found.pair and [file.name(row) for row in found.pair]
    if arguments.json:
        factor = found.factor if math.isfinite(found.factor) else None
        print_json(
            "stretch", factor=factor, pair=pair, strong=arguments.strong, bound=arguments.bound
        )
    else:
        claim = (
            f"{'strong ' * arguments.strong}stretch {'at most ' * arguments.bound}{found.factor}"
        )
        place = "; the worst Delaunay detour is" if arguments.bound else ""
        print(claim + (f"{place} between {pair[0]} and {pair[1]}" if pair else ""))
    return 0
