"""Interpolate columns of POINTS linearly at QUERIES. Outside the hull the value is nan."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path

import numpy as np

from robustspanner.cli.flags import add_duplicates
from robustspanner.cli.inputs import add_points, locating_duplicates, reading_options
from robustspanner.cli.outputs import add_output, site_count, summarise
from robustspanner.delaunay import Delaunay
from robustspanner.errors import InputError, import_extra
from robustspanner.files import (
    POINT_KINDS,
    Options,
    Places,
    PointFile,
    output_kind,
    read_points,
    write_output,
)


def add_flags(parser: ArgumentParser) -> None:
    add_points(parser)
    add = parser.add_argument
    add("queries", metavar="QUERIES", help="points, in any of the same formats")
    add("--value", action="append", required=True, metavar="COLUMN", help="may be repeated")
    add("--same-layout", action=BooleanOptionalAction, help="whether the reading flags fit QUERIES")
    add_output(parser, POINT_KINDS)
    add_duplicates(parser)


def run(arguments: Namespace) -> int:
    kind = output_kind(arguments.output, POINT_KINDS, arguments.points, arguments.queries)
    if arguments.points == arguments.queries == "-":
        raise InputError("the points and the queries cannot both come from standard input")
    options = reading_options(arguments)
    file = read_points(arguments.points, options, arguments.value)
    queries = _read_queries(arguments.queries, options, arguments.same_layout)
    _check_crs(file, queries)
    with locating_duplicates(file):
        delaunay = Delaunay(file.points, arguments.duplicates)
    values = delaunay.interpolate(file.values, queries.points)
    columns = dict(zip(arguments.value, values.T, strict=True))
    answers = Places(queries.points, queries.ids, queries.crs or file.crs, columns)
    write_output(arguments.output, kind, answers, arguments.points, arguments.queries)
    notes = f" ({'; '.join(queries.notes)})" if queries.notes else ""
    outside = np.isnan(values[:, 0]).sum()
    summarise(file, site_count(delaunay), f"{len(values)} queries{notes}, {outside} outside")
    return 0


def _read_queries(name: str, options: Options, same_layout: bool | None) -> PointFile:
    """With the flags or without, whichever works. `--float` always applies to both files."""
    plain = Options(floats=options.floats)
    if same_layout is not None or options == plain:
        return read_points(name, options if same_layout else plain)
    advice = "say whether the reading flags fit it, with --same-layout or --no-same-layout"
    if name == "-" or Path(name).is_fifo():
        raise InputError(f"QUERIES can be read only once; {advice}")
    readings, errors = [], []
    for each in (options, plain):
        try:
            readings.append(read_points(name, each))
        except InputError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    if not np.array_equal(readings[0].points.rounded(), readings[-1].points.rounded()):
        raise InputError(f"{name}: this can be read in two ways; {advice}")
    return readings[0]


def _check_crs(file: PointFile, queries: PointFile) -> None:
    if file.crs and queries.crs and file.crs != queries.crs:
        ours, theirs = map(import_extra("pyproj", "gis").CRS, (file.crs, queries.crs))
        if not ours.equals(theirs, ignore_axis_order=True):
            raise InputError(f"the points are in {ours.name}, and the queries in {theirs.name}")
