"""Build the spanner, or another graph, and write its edges."""

import sys
from argparse import ArgumentParser, Namespace

import numpy as np

from robustspanner.by_name import plane_graph
from robustspanner.checking import verify
from robustspanner.cli.flags import add_duplicates, add_max_length, add_trim, at_least
from robustspanner.cli.inputs import (
    add_points,
    given_max_length,
    given_points,
    locating_duplicates,
    reading_options,
)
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
from robustspanner.files import EDGE_KINDS, PointFile, output_kind
from robustspanner.graph import PlaneGraph
from robustspanner.other_graphs import GRAPHS
from robustspanner.spanner import Spanner


def add_flags(parser: ArgumentParser) -> None:
    add_points(parser)
    add_output(parser, [*EDGE_KINDS, *PICTURES])
    add_duplicates(parser)
    add_trim(parser)
    add = parser.add_argument
    add("--graph", choices=GRAPHS, default="degree7", help="default: degree7, the spanner")
    add_max_length(parser)
    add("--verify", action="store_true", help="also check the guarantees, before any --max-length")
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
    if arguments.graph != "degree7" and not (arguments.trim and arguments.engine == "local"):
        raise InputError("--no-trim and --engine apply to --graph degree7 only")
    if arguments.max_length is not None and arguments.engine != "local":
        raise InputError("--max-length needs --engine local")
    if arguments.engine == "dask":
        return _build_on_cluster(arguments)
    if arguments.scheduler or arguments.partitions:
        raise InputError("--scheduler and --partitions need --engine dask")
    pictures = PICTURES if arguments.engine == "local" else ()
    kind = output_kind(arguments.output, [*EDGE_KINDS, *pictures], arguments.points)
    length, file, traffic = given_max_length(arguments), given_points(arguments), ""
    with locating_duplicates(file):
        if arguments.engine == "protocol":
            from robustspanner.protocol import simulate

            done = simulate(file.points, arguments.duplicates, arguments.trim)
            uncut = edges = done.edges
            traffic = f", {done.messages} messages, {done.rounds} rounds"
        else:
            whole = _build(file, arguments)
            graph = whole if length is None else whole.within(length)
            uncut, edges = whole.edges, graph.edges
    if kind in PICTURES:
        write_picture(arguments.output, graph.plot(new_axes(), labels=picture_labels(file, graph)))
    else:
        write_cells(arguments, kind, edges, file)
    sites = int(np.count_nonzero(np.bincount(uncut.ravel()))) or min(len(file.points), 1)
    degree = np.bincount(edges.ravel()).max(initial=0)
    summarise(file, sites, f"{len(edges)} edges, maximum degree {degree}{traffic}")
    if not arguments.verify:
        return 0
    report = verify(file.points, uncut, graph=arguments.graph)
    print(report.describe(file.name), file=sys.stderr)
    return 0 if report.ok else 1


def _build(file: PointFile, arguments: Namespace) -> PlaneGraph:
    if arguments.graph != "degree7":
        return plane_graph(file.points, arguments.graph, arguments.duplicates)
    return Spanner(file.points, arguments.duplicates, arguments.trim, workers=arguments.workers)


def _build_on_cluster(arguments: Namespace) -> int:
    if arguments.verify or arguments.floats or arguments.workers != 1:
        raise InputError("--verify, --float and --workers do not apply to --engine dask")
    import_extra("dask.dataframe", "cluster")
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
