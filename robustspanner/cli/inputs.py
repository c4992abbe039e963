"""The flags that say how to read points, and the points that they give."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields

from predicates.rationals import Rational
from robustspanner.catalogue import exact_length
from robustspanner.cli.flags import at_least
from robustspanner.errors import InputError
from robustspanner.files import Options, PointFile, read_points
from robustspanner.points import DuplicateError


def add_points(parser: ArgumentParser) -> None:
    parser.add_argument(
        "points",
        metavar="POINTS",
        help="a table, .xlsx, Shapefile, GeoPackage, FlatGeobuf, (Geo)JSON, (Geo)Parquet, .npy, "
        "TSPLIB, .node or .poly; - for standard input",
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


def _delimiter(text: str) -> str:
    character = {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)
    if len(character) != 1 or character in '"\r\n':
        raise ArgumentTypeError("must be one character, or the word tab, or space")
    return character


def reading_options(arguments: Namespace) -> Options:
    return Options(**{option.name: getattr(arguments, option.name) for option in fields(Options)})


def given_points(arguments: Namespace) -> PointFile:
    if arguments.points == getattr(arguments, "edges", None) == "-":
        raise InputError("the points and the edges cannot both come from standard input")
    return read_points(arguments.points, reading_options(arguments))


def given_row(file: PointFile, name: str) -> int:
    row = file.row(name)
    if row is None:
        names = (
            "the file's own ids" if file.ids else f"0-based row, and there are {len(file.points)}"
        )
        raise InputError(f"there is no point {name!r}; points are named by {names}")
    return row


@contextmanager
def locating_duplicates(file: PointFile) -> Iterator[None]:
    try:
        yield
    except DuplicateError as error:
        raise error.for_command_line(file.where) from None


def given_max_length(arguments: Namespace) -> Rational | None:
    if arguments.max_length is None:
        return None
    length = exact_length(arguments.max_length, "--max-length")
    if arguments.floats and length <= sys.float_info.max:
        return int(length.numerator) / int(length.denominator)
    return length
