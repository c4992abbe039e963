"""Draw the spanner, or other edges, over the triangulation."""

from argparse import ArgumentParser, Namespace

from robustspanner.checking import verify
from robustspanner.cli.flags import add_optional_edges, add_trim
from robustspanner.cli.inputs import add_points, given_points, given_row
from robustspanner.cli.outputs import PICTURES, picture_labels, write_picture
from robustspanner.drawing import new_axes
from robustspanner.errors import InputError
from robustspanner.files import output_kind, read_edges
from robustspanner.spanner import Spanner


def add_flags(parser: ArgumentParser) -> None:
    add_points(parser)
    add_optional_edges(parser)
    add_trim(parser)
    add = parser.add_argument
    add("-o", "--output", required=True, help="a .svg or .png file")
    add("--cones", metavar="POINT", help="show this point's eight cones")
    add("--path", nargs=2, metavar=("FROM", "TO"), help="show the spanner's path")
    add("--witness", action="store_true", help="verify, and show what fails")


def run(arguments: Namespace) -> int:
    output_kind(arguments.output, PICTURES, *filter(None, [arguments.points, arguments.edges]))
    if arguments.edges and arguments.path:
        raise InputError("--path draws a path of our spanner; leave out EDGES")
    file = given_points(arguments)
    spanner = Spanner(file.points, trim=arguments.trim)
    given = read_edges(arguments.edges, file, arguments.encoding).edges if arguments.edges else None
    edges = spanner.edges if given is None else given
    ax = spanner.plot(
        new_axes(),
        cones=None if arguments.cones is None else given_row(file, arguments.cones),
        path=arguments.path and tuple(given_row(file, name) for name in arguments.path),
        witness=verify(file.points, edges).failures if arguments.witness else (),
        edges=given,
        labels=picture_labels(file, spanner),
    )
    write_picture(arguments.output, ax)
    return 0
