"""Check anyone's edges or triangles for each guarantee, with a witness for each failure."""

import json
from argparse import ArgumentParser, Namespace

from robustspanner.checking import Report, verify, verify_triangulation
from robustspanner.cli.flags import add_json
from robustspanner.cli.inputs import add_points, given_points
from robustspanner.files import read_edges, read_triangles


def add_flags(parser: ArgumentParser) -> None:
    add_points(parser)
    add = parser.add_argument
    add("edges", metavar="EDGES", help="a file from build, or two columns")
    add(
        "--triangles",
        action="store_true",
        help="EDGES holds Delaunay triangles: from triangulate, in three columns, or as .ele",
    )
    add_json(parser)


def run(arguments: Namespace) -> int:
    file = given_points(arguments)
    report: Report
    if arguments.triangles:
        triangles, name = read_triangles(arguments.edges, file, arguments.encoding)
        report = verify_triangulation(file.points, triangles)
    else:
        given = read_edges(arguments.edges, file, arguments.encoding)
        report, name = verify(file.points, given.edges), given.name
    print(json.dumps(report.to_dict(name)) if arguments.json else report.describe(name))
    return 0 if report.ok else 1
