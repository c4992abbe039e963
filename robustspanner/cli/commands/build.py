"""Build the spanner, or another graph, and write its edges."""

import sys
from argparse import ArgumentParser, Namespace

import numpy as np

from robustspanner.checking import verify
from robustspanner.cli.flags import add_duplicates, add_max_length, add_trim, at_least
from robustspanner.cli.inputs import add_points, given_length, reading_options
from robustspanner.cli.outputs import (
    PICTURES,
    add_output,
    cells_of,
    summarise,
    summarise_scene,
    write_drawing,
)
from robustspanner.cli.scene import Scene, add_walls, input_files, refuse_other_graphs, refuse_walls
from robustspanner.errors import InputError, import_extra
from robustspanner.files import EDGE_KINDS, Cells, output_kind, write_output
from robustspanner.other_graphs import GRAPHS
from robustspanner.points import Rows


def add_flags(parser: ArgumentParser) -> None:
    add_walls(parser, add_points(parser))
    add_output(parser, [*EDGE_KINDS, *PICTURES])
    add_duplicates(parser)
    add_trim(parser)
    add = parser.add_argument
    add("--graph", choices=GRAPHS, default="degree7", help="default: degree7, the spanner")
    add_max_length(parser)
    add("--verify", action="store_true", help="also check the guarantees, before any --max-length")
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
    refuse_other_graphs(arguments, arguments.graph)
    if arguments.engine != "local":
        refuse_walls(arguments, f"--engine {arguments.engine}", "use --engine local")
    if arguments.engine == "dask":
        return _build_on_cluster(arguments)
    if arguments.scheduler or arguments.partitions:
        raise InputError("--scheduler and --partitions need --engine dask")
    pictures = PICTURES if arguments.engine == "local" else ()
    inputs = input_files(arguments)
    kind = output_kind(arguments.output, [*EDGE_KINDS, *pictures], *inputs)
    length, scene = given_length(arguments, "--max-length"), Scene.given(arguments)
    if arguments.engine == "protocol":
        uncut, names = _build_by_messages(arguments, kind, scene), scene.file
    else:
        whole = scene.graph(arguments.graph, arguments.duplicates, arguments.trim)
        graph = whole if length is None else whole.within(length)
        if kind in PICTURES:
            write_drawing(arguments.output, scene, graph)
        else:
            write_output(arguments.output, kind, cells_of(scene, graph, graph.edges), *inputs)
        summarise_scene(scene, graph, _size(graph.edges))
        uncut, names = whole.edges, scene.all_rows(whole)
    if not arguments.verify:
        return 0
    report = verify(scene.file.points, uncut, graph=arguments.graph, **scene.keywords)
    print(report.describe(names.name), file=sys.stderr)
    return 0 if report.ok else 1


def _size(edges: Rows) -> str:
    return f"{len(edges)} edges, maximum degree {np.bincount(edges.ravel()).max(initial=0)}"


def _build_by_messages(arguments: Namespace, kind: str, scene: Scene) -> Rows:
    from robustspanner.protocol import simulate

    with scene.naming_faults():
        done = simulate((file := scene.file).points, arguments.duplicates, arguments.trim)
    cells = Cells(done.edges, file.points, file.ids, file.crs)
    write_output(arguments.output, kind, cells, arguments.points)
    sites = len(np.unique(done.edges)) or min(len(file.points), 1)
    summarise(file, sites, f"{_size(done.edges)}, {done.messages} messages, {done.rounds} rounds")
    return done.edges


def _build_on_cluster(arguments: Namespace) -> int:
    if arguments.verify or arguments.floats or arguments.workers not in (1, -1):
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
