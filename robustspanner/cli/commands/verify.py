"""Check anyone's edges for each guarantee, with a witness for each failure."""

import json
from argparse import ArgumentParser, Namespace

from robustspanner.checking import verify
from robustspanner.cli.flags import add_json
from robustspanner.cli.inputs import add_points, given_points
from robustspanner.files import read_edges


def add_flags(parser: ArgumentParser) -> None:
    add_points(parser)
    parser.add_argument("edges", metavar="EDGES", help="a file from build, or two columns")
    add_json(parser)


def run(arguments: Namespace) -> int:
    file = given_points(arguments)
    given = read_edges(arguments.edges, file, arguments.encoding)
    report = verify(file.points, given.edges)
    print(json.dumps(report.to_dict(given.name)) if arguments.json else report.describe(given.name))
    return 0 if report.ok else 1
