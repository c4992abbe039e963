"""Write the exact Delaunay triangles, counterclockwise."""

from argparse import ArgumentParser, Namespace

from robustspanner.cli.flags import add_duplicates
from robustspanner.cli.inputs import add_points, given_points, locating_duplicates
from robustspanner.cli.outputs import (
    PICTURES,
    add_output,
    picture_labels,
    site_count,
    summarise,
    write_cells,
    write_picture,
)
from robustspanner.delaunay import Delaunay
from robustspanner.drawing import new_axes
from robustspanner.files import TRIANGLE_KINDS, output_kind


def add_flags(parser: ArgumentParser) -> None:
    add_points(parser)
    add_output(parser, [*TRIANGLE_KINDS, *PICTURES])
    add_duplicates(parser)


def run(arguments: Namespace) -> int:
    kind = output_kind(arguments.output, [*TRIANGLE_KINDS, *PICTURES], arguments.points)
    file = given_points(arguments)
    with locating_duplicates(file):
        delaunay = Delaunay(file.points, arguments.duplicates)
    if kind in PICTURES:
        ax = delaunay.plot(new_axes(), labels=picture_labels(file, delaunay))
        write_picture(arguments.output, ax)
    else:
        cells = delaunay.edges if kind == ".graphml" else delaunay.simplices
        write_cells(arguments, kind, cells, file)
    summarise(file, site_count(delaunay), f"{len(delaunay.simplices)} triangles")
    return 0
