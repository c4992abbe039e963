"""The commands and their flags."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from typing import Any

import robustspanner
from robustspanner.cli import building, inspecting
from robustspanner.testing.families import DEGENERATE, RANDOM


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="robustspanner",
        description="The planar spanner of maximum degree 7, decided with exact predicates.",
        epilog="Exit status: 0 on success, 1 if a guarantee is violated, 2 for bad input.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"%(prog)s {robustspanner.__version__}")
    commands = top.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(run: Callable[[Any], int], reads_points: bool = True) -> ArgumentParser:
        sub = commands.add_parser(
            run.__name__, help=run.__doc__, description=run.__doc__, allow_abbrev=False
        )
        sub.set_defaults(run=run)
        if reads_points:
            _add_reading(sub)
        return sub

    build = command(building.build)
    _add_output(build, ".csv, .json, .geojson, .graphml, .parquet, .svg or .png")
    _add_duplicates(build)
    _add_trim(build)
    build.add_argument("--verify", action="store_true", help="also check the guarantees")
    build.add_argument(
        "--workers", type=int, default=1, metavar="N", help="threads; -1 for all cores"
    )
    build.add_argument(
        "--engine",
        choices=["local", "protocol", "dask"],
        default="local",
        help="protocol: by simulated messages; dask: on a cluster, from and to Parquet",
    )
    build.add_argument("--scheduler", metavar="ADDRESS", help="dask: default is a local cluster")
    build.add_argument("--partitions", type=_at_least(1), metavar="N", help="dask: number of tiles")

    verify = command(inspecting.verify)
    verify.add_argument("edges", metavar="EDGES", help="a file from build, or two columns")
    _add_json(verify)

    stretch = command(inspecting.stretch)
    _add_optional_edges(stretch)
    stretch.add_argument(
        "--strong", action="store_true", help="no edge longer than a pair's distance"
    )
    stretch.add_argument(
        "--bound", action="store_true", help="a certified upper bound, for any size"
    )
    _add_json(stretch)

    path = command(inspecting.path)
    path.add_argument("source", metavar="FROM", help="a 0-based data row, or the file's own id")
    path.add_argument("target", metavar="TO")
    _add_json(path)

    plot = command(inspecting.plot)
    _add_optional_edges(plot)
    plot.add_argument("-o", "--output", required=True, help="a .svg or .png file")
    _add_trim(plot)
    plot.add_argument("--cones", metavar="POINT", help="show this point's eight cones")
    plot.add_argument("--path", nargs=2, metavar=("FROM", "TO"), help="show the spanner's path")
    plot.add_argument("--witness", action="store_true", help="verify, and show what fails")

    triangulate = command(building.triangulate)
    _add_output(triangulate, ".csv, .json, .geojson, .graphml, .parquet, .svg or .png")
    _add_duplicates(triangulate)

    generate = command(building.generate, reads_points=False)
    families = [*RANDOM, *DEGENERATE]
    generate.add_argument("family", choices=families, metavar="FAMILY", help=", ".join(families))
    generate.add_argument("-n", "--count", type=_at_least(0), default=100, help="default: 100")
    generate.add_argument("--seed", type=_at_least(0), default=0, help="default: 0")
    _add_output(generate, ".csv, .json, .npy or .parquet")
    return top


def _add_reading(sub: ArgumentParser) -> None:
    sub.add_argument(
        "points",
        metavar="POINTS",
        help="a table, TSPLIB, .node, JSON, GeoJSON, .npy or Parquet; - for standard input",
    )
    add = sub.add_argument_group("reading points (detected unless given)").add_argument
    add("--x", metavar="COLUMN", help="by name, or by number from 1")
    add("--y", metavar="COLUMN")
    add("--id", metavar="COLUMN", help="name points by this column, not by 0-based row")
    add("--float", dest="floats", action="store_true", help="round text to doubles first")
    add("--delimiter", type=_delimiter, metavar="CHARACTER", help="or the word tab, or space")
    add("--decimal", choices=[".", ","], metavar="MARK", help=". or ,")
    add("--comment", metavar="PREFIX", help="what starts a comment line; '' for nothing")
    add("--encoding", metavar="NAME", help="such as cp1252")
    add("--skip", type=_at_least(0), default=0, metavar="N", help="lines to pass over first")


def _add_output(sub: ArgumentParser, kinds: str) -> None:
    sub.add_argument(
        "-o", "--output", default="-", help=f"{kinds}; default: CSV on standard output"
    )


def _add_duplicates(sub: ArgumentParser) -> None:
    sub.add_argument(
        "--duplicates",
        choices=["merge", "error"],
        default="merge",
        help="equal rows; default: merge",
    )


def _add_trim(sub: ArgumentParser) -> None:
    sub.add_argument(
        "--no-trim", dest="trim", action="store_false", help="the paper's graph, of degree up to 9"
    )


def _add_optional_edges(sub: ArgumentParser) -> None:
    sub.add_argument("edges", metavar="EDGES", nargs="?", help="default: our spanner")


def _add_json(sub: ArgumentParser) -> None:
    sub.add_argument("--json", action="store_true", help="print JSON, for scripts")


def _at_least(least: int) -> Callable[[str], int]:
    def integer(text: str) -> int:
        if int(text) < least:
            raise ArgumentTypeError(f"must be at least {least}")
        return int(text)

    return integer


def _delimiter(text: str) -> str:
    character = {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)
    if len(character) != 1 or character in '"\r\n':
        raise ArgumentTypeError("must be one character, or the word tab, or space")
    return character
