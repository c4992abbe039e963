"""Check anyone's edges or triangles for each guarantee, with a witness for each failure."""

import json
from argparse import ArgumentParser, Namespace

from robustspanner.checking import Report, verify, verify_triangulation
from robustspanner.cli.flags import add_json
from robustspanner.cli.inputs import add_points
from robustspanner.cli.scene import Scene, add_walls, refuse_other_graphs
from robustspanner.files import read_edges, read_triangles
from robustspanner.other_graphs import GRAPHS


def add_flags(parser: ArgumentParser) -> None:
    points = add_points(parser)
    edges = parser.add_argument(
        "edges", metavar="EDGES", help="a file from build, two columns, or an edge list of NetworkX"
    )
    add_walls(parser, points, edges)
    kind = parser.add_mutually_exclusive_group().add_argument
    kind("--graph", choices=GRAPHS, help="whose guarantees; default: degree7, the spanner")
    kind(
        "--triangles",
        action="store_true",
        help="EDGES holds Delaunay triangles: from triangulate, in three columns, or as .ele",
    )
    add_json(parser)


def run(arguments: Namespace) -> int:
    refuse_other_graphs(arguments, graph := arguments.graph or "degree7")
    scene = Scene.given(arguments)
    points, file = scene.file.points, scene.all_rows()
    report: Report
    if arguments.triangles:
        triangles, name = read_triangles(arguments.edges, file, arguments.encoding)
        report = verify_triangulation(points, triangles, **scene.keywords)
    else:
        edges, name = read_edges(arguments.edges, file, arguments.encoding)
        report = verify(points, edges, graph=graph, **scene.keywords)
    print(json.dumps(report.to_dict(name)) if arguments.json else report.describe(name))
    return 0 if report.ok else 1
