"""Write the Voronoi cell of each site, within a box, with its area."""

from argparse import ArgumentParser, Namespace

import numpy as np

from robustspanner.cli.flags import add_duplicates
from robustspanner.cli.inputs import add_points, as_read, given_points, locating_duplicates
from robustspanner.cli.outputs import PICTURES, add_output, picture_labels, summarise, write_picture
from robustspanner.cli.scene import add_no_walls
from robustspanner.delaunay import Delaunay
from robustspanner.drawing import new_axes
from robustspanner.dual import exact_box
from robustspanner.files import POLYGON_KINDS, Polygons, output_kind, write_output


def add_flags(parser: ArgumentParser) -> None:
    add_points(parser)
    add_no_walls(parser, "its cells know only the sites, and --box")
    add_output(parser, [*POLYGON_KINDS, *PICTURES])
    add_duplicates(parser)
    parser.add_argument(
        "--box",
        nargs=4,
        metavar=("XMIN", "YMIN", "XMAX", "YMAX"),
        help="read as coordinates are; default: a little more than the points' own",
    )


def run(arguments: Namespace) -> int:
    kind = output_kind(arguments.output, [*POLYGON_KINDS, *PICTURES], arguments.points)
    box = None
    if arguments.box is not None:
        box = [as_read(bound, arguments) for corner in exact_box(arguments.box) for bound in corner]
    file = given_points(arguments)
    with locating_duplicates(file):
        delaunay = Delaunay(file.points, arguments.duplicates, workers=arguments.workers)
    cells, rows = delaunay.voronoi(box), np.unique(delaunay.representative)
    if kind in PICTURES:
        ax = cells.plot(new_axes(), labels=picture_labels(file, delaunay))
        write_picture(arguments.output, ax)
    else:
        polygons = Polygons(rows, cells.areas, *cells.to_arrays(), file.ids, file.crs)
        write_output(arguments.output, kind, polygons, arguments.points)
    present = len(np.unique(cells.edges)) or min(len(rows), 1)  # of several, each has a neighbour
    summarise(file, len(rows), f"{present} cells in the box")
    return 0
