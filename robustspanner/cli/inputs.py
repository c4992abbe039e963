"""The flags that say how to read points, and the points that they give."""

import sys
import warnings
from argparse import Action, ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path

import numpy as np

from predicates.rationals import Rational
from robustspanner.cli.flags import at_least
from robustspanner.delaunay import Delaunay
from robustspanner.errors import InputError
from robustspanner.files import Options, PointFile, delimiter_named, read_points
from robustspanner.other_graphs import exact_length
from robustspanner.points import DuplicateError

_FOR_QUERIES = ("beside", "same_layout")


def add_points(parser: ArgumentParser) -> Action:
    points = parser.add_argument(
        "points",
        metavar="POINTS",
        help="a table, .xlsx, Shapefile, GeoPackage, FlatGeobuf, (Geo)JSON, (Geo)Parquet, .npy, "
        "TSPLIB, .node or .poly; - for standard input",
    )
    parser.add_argument(
        "--workers", type=int, default=-1, metavar="N", help="threads; default: -1, for all cores"
    )
    add = parser.add_argument_group("reading points (detected unless given)").add_argument
    add("--x", metavar="COLUMN", help="by name, or by number from 1")
    add("--y", metavar="COLUMN")
    add("--id", metavar="COLUMN", help="name points by this column, not by 0-based row")
    add("--layer", "--sheet", metavar="NAME", help="where a file has several")
    add("--float", dest="floats", action="store_true", help="round text to doubles first")
    add("--delimiter", type=_delimiter, metavar="CHARACTER", help="or the word tab, or space")
    add("--decimal", choices=[".", ","], metavar="MARK", help=". or ,")
    add("--comment", metavar="PREFIX", help="what starts a comment line; '' for nothing")
    add("--header", action=BooleanOptionalAction, help="whether the first row names the columns")
    add("--encoding", metavar="NAME", help="such as cp1252")
    add("--skip", type=at_least(0), default=0, metavar="N", help="lines to pass over first")
    return points


def _delimiter(text: str) -> str:
    try:
        return delimiter_named(text)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def reading_options(arguments: Namespace) -> Options:
    flags = [option.name for option in fields(Options) if option.name not in _FOR_QUERIES]
    return Options(**{flag: getattr(arguments, flag) for flag in flags})


def given_points(arguments: Namespace) -> PointFile:
    if arguments.points == getattr(arguments, "edges", None) == "-":
        raise InputError("the points and the edges cannot both come from standard input")
    return read_points(arguments.points, reading_options(arguments))


def given_queries(arguments: Namespace, points: PointFile) -> PointFile:
    """By the names of the points' columns, where the queries have them. See `PointFile.blank`."""
    name, same_layout = arguments.queries, arguments.same_layout
    flagged = replace(reading_options(arguments), beside=points.axes, same_layout=bool(same_layout))
    plain = Options(floats=flagged.floats, beside=points.axes)  # --float applies to both files
    if same_layout is not None or flagged == plain:
        queries = read_points(name, flagged if same_layout else plain)
    else:
        queries = _read_either_way(name, flagged, plain)
    if same_layout is None and points.axes.y_first and queries.axes.assumed:
        warnings.warn(
            "the points have y before x, but the queries' columns do not say which is which, and "
            "are read as x, y; pass --same-layout if y comes first, or else --no-same-layout",
            stacklevel=1,
        )
    return queries


def _read_either_way(name: str, flagged: Options, plain: Options) -> PointFile:
    advice = "say whether the reading flags fit it, with --same-layout or --no-same-layout"
    if name == "-" or Path(name).is_fifo():
        raise InputError(f"QUERIES can be read only once; {advice}")
    readings, errors = [], []
    for options in (flagged, plain):
        try:
            readings.append(read_points(name, options))
        except InputError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    if not np.array_equal(readings[0].points.rounded(), readings[-1].points.rounded()):
        raise InputError(f"{name}: this can be read in two ways; {advice}")
    return readings[0]


def given_row(file: PointFile, name: str) -> int:
    row = file.row(name)
    if row is None:
        raise InputError(file.lacks(name))
    return row


@contextmanager
def locating_duplicates(file: PointFile) -> Iterator[None]:
    try:
        yield
    except DuplicateError as error:
        raise error.for_command_line(file.where) from None


@contextmanager
def naming_ends(names: Sequence[str], among_walls: bool) -> Iterator[None]:
    """Those of a route, as the user gave them."""
    try:
        yield
    except InputError:
        how = " without crossing a wall or leaving the region" * among_walls
        raise InputError("no path joins {!r} to {!r}".format(*names) + how) from None


def given_length(arguments: Namespace, flag: str) -> Rational | None:
    text = getattr(arguments, flag.lstrip("-").replace("-", "_"))
    return None if text is None else as_read(exact_length(text, flag), arguments)


def given_part(arguments: Namespace) -> Callable[[Delaunay], Delaunay]:
    """What `--alpha` and `--within` keep of a triangulation."""
    radius, length = given_length(arguments, "--alpha"), given_length(arguments, "--within")

    def part(whole: Delaunay) -> Delaunay:
        shape = whole if radius is None else whole.alpha_shape(radius)
        return shape if length is None else shape.within(length)

    return part


def as_read(number: Rational, arguments: Namespace) -> Rational:
    """A flag's number is rounded if the coordinates are."""
    if arguments.floats and abs(number) <= sys.float_info.max:
        return int(number.numerator) / int(number.denominator)
    return number
