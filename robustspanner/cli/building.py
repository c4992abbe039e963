"""The commands that write edges, triangles or points. Each docstring is its help."""

import sys
from argparse import Namespace

import numpy as np

from robustspanner.checking.verification import verify
from robustspanner.cli.inputs import given_points, locating_duplicates, reading_options
from robustspanner.cli.pictures import PICTURES, picture
from robustspanner.delaunay import Delaunay
from robustspanner.drawing.canvas import BLUE, draw_construction
from robustspanner.errors import InputError, import_extra
from robustspanner.files.destination import open_output, output_kind
from robustspanner.files.point_files import PointFile
from robustspanner.files.point_writers import POINT_WRITERS
from robustspanner.files.writers import WRITERS, Cells
from robustspanner.points.sites import Rows
from robustspanner.spanner import Spanner
from robustspanner.testing import families


def build(arguments: Namespace) -> int:
    """Build the spanner, and write its edges."""
    if arguments.engine == "dask":
        return _build_on_cluster(arguments)
    if arguments.scheduler or arguments.partitions:
        raise InputError("--scheduler and --partitions need --engine dask")
    pictures = PICTURES if arguments.engine == "local" else ()
    kind = output_kind(arguments.output, [*WRITERS, *pictures], arguments.points)
    file, traffic = given_points(arguments), ""
    with locating_duplicates(file):
        if arguments.engine == "protocol":
            from robustspanner.protocol import simulate

            run = simulate(file.points, arguments.duplicates, arguments.trim)
            edges, traffic = run.edges, f", {run.messages} messages, {run.rounds} rounds"
        else:
            spanner = Spanner(
                file.points, arguments.duplicates, arguments.trim, workers=arguments.workers
            )
            edges = spanner.edges
    if kind in PICTURES:
        with picture(arguments.output, file, spanner._sites) as canvas:
            draw_construction(canvas, spanner._built)
    else:
        _write(arguments.output, kind, edges, file)
    rows, degrees = len(file.points), np.bincount(edges.ravel())
    sites = int(np.count_nonzero(degrees)) or min(rows, 1)
    _summarise(rows, sites, f"{len(edges)} edges, maximum degree {degrees.max(initial=0)}{traffic}")
    if not arguments.verify:
        return 0
    report = verify(file.points, edges)
    print(report.describe(file.name), file=sys.stderr)
    return 0 if report.ok else 1


def _build_on_cluster(arguments: Namespace) -> int:
    if arguments.verify or arguments.floats or arguments.workers != 1:
        raise InputError("--verify, --float and --workers do not apply to --engine dask")
    import_extra("dask.dataframe", "cluster")
    output_kind(arguments.output, [".parquet"], arguments.points)
    from robustspanner.cluster.parquet import build_parquet

    totals = build_parquet(
        arguments.points,
        arguments.output,
        reading_options(arguments),
        scheduler=arguments.scheduler,
        partitions=arguments.partitions,
        duplicates=arguments.duplicates,
        trim=arguments.trim,
    )
    _summarise(
        totals.rows,
        totals.sites,
        f"{totals.edges} edges, maximum degree {totals.max_degree}, {totals.tiles} tiles, "
        f"{totals.exchanged} sites exchanged, {totals.rounds} rounds",
    )
    return 0


def triangulate(arguments: Namespace) -> int:
    """Write the exact Delaunay triangles, counterclockwise."""
    kind = output_kind(arguments.output, [*WRITERS, *PICTURES], arguments.points)
    file = given_points(arguments)
    with locating_duplicates(file):
        delaunay = Delaunay(file.points, arguments.duplicates)
    sites = delaunay._sites
    if kind in PICTURES:
        with picture(arguments.output, file, sites) as canvas:
            canvas.segments(sites.of_row[delaunay.edges], BLUE, "Delaunay")
            canvas.finish()
    else:
        cells = delaunay.edges if kind == ".graphml" else delaunay.simplices
        _write(arguments.output, kind, cells, file)
    _summarise(sites.row_count, len(sites), f"{len(delaunay.simplices)} triangles")
    return 0


def generate(arguments: Namespace) -> int:
    """Write a seeded set of points: random, or degenerate on purpose."""
    kind = output_kind(arguments.output, POINT_WRITERS)
    points = families.generate(arguments.family, arguments.count, arguments.seed)
    with open_output(arguments.output) as stream:
        POINT_WRITERS[kind](stream, points)
    return 0


def _write(name: str, kind: str, corners: Rows, file: PointFile) -> None:
    with open_output(name) as stream:
        WRITERS[kind](stream, Cells(corners, file.points, file.ids))


def _summarise(rows: int, sites: int, rest: str) -> None:
    print(f"{sites} sites, {rows - sites} merged rows, {rest}", file=sys.stderr)
