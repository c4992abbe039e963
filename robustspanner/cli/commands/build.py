"""Build the spanner, and write its edges."""

import sys
from argparse import ArgumentParser, Namespace

import numpy as np

from robustspanner.checking import verify
from robustspanner.cli.flags import add_duplicates, add_trim, at_least
from robustspanner.cli.inputs import add_points, given_points, locating_duplicates, reading_options
from robustspanner.cli.outputs import (
    PICTURES,
    add_output,
    picture_labels,
    summarise,
    write_cells,
    write_picture,
)
from robustspanner.drawing import new_axes
from robustspanner.errors import InputError, import_extra
from robustspanner.files import WRITERS, output_kind
from robustspanner.spanner import Spanner


def add_flags(parser: ArgumentParser) -> None:
    add_points(parser)
    add_output(parser)
    add_duplicates(parser)
    add_trim(parser)
    add = parser.add_argument
    add("--verify", action="store_true", help="also check the guarantees")
    add("--workers", type=int, default=1, metavar="N", help="threads; -1 for all cores")
    add(
        "--engine",
        choices=["local", "protocol", "dask"],
        default="local",
        help="protocol: by simulated messages; dask: on a cluster, from and to Parquet",
    )
    add("--scheduler", metavar="ADDRESS", help="dask: default is a local cluster")
    add("--partitions", type=at_least(1), metavar="N", help="dask: number of tiles")


def run(arguments: Namespace) -> int:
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

            done = simulate(file.points, arguments.duplicates, arguments.trim)
            edges, traffic = done.edges, f", {done.messages} messages, {done.rounds} rounds"
        else:
            spanner = Spanner(
                file.points, arguments.duplicates, arguments.trim, workers=arguments.workers
            )
            edges = spanner.edges
    if kind in PICTURES:
        ax = spanner.plot(new_axes(), labels=picture_labels(file, spanner))
        write_picture(arguments.output, ax)
    else:
        write_cells(arguments.output, kind, edges, file)
    rows, degrees = len(file.points), np.bincount(edges.ravel())
    sites = int(np.count_nonzero(degrees)) or min(rows, 1)
    summarise(file, sites, f"{len(edges)} edges, maximum degree {degrees.max(initial=0)}{traffic}")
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
    from robustspanner.cluster import build_parquet

    totals = build_parquet(
        arguments.points,
        arguments.output,
        reading_options(arguments),
        scheduler=arguments.scheduler,
        partitions=arguments.partitions,
        duplicates=arguments.duplicates,
        trim=arguments.trim,
    )
    summarise(
        totals.rows,
        totals.sites,
        f"{totals.edges} edges, maximum degree {totals.max_degree}, {totals.tiles} tiles, "
        f"{totals.exchanged} sites exchanged, {totals.rounds} rounds",
    )
    return 0
