"""From parsed flags to points and edges."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields

from robustspanner.errors import InputError
from robustspanner.files.edge_files import EdgeFile, read_edges
from robustspanner.files.point_files import PointFile, read_points
from robustspanner.files.source import Options
from robustspanner.points.sites import DuplicateError


def reading_options(arguments: Namespace) -> Options:
    return Options(**{option.name: getattr(arguments, option.name) for option in fields(Options)})


def given_points(arguments: Namespace) -> PointFile:
    if arguments.points == getattr(arguments, "edges", None) == "-":
        raise InputError("the points and the edges cannot both come from standard input")
    return read_points(arguments.points, reading_options(arguments))


def given_edges(arguments: Namespace, file: PointFile) -> EdgeFile:
    return read_edges(arguments.edges, file, arguments.encoding)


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
