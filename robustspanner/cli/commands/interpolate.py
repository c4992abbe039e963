"""Interpolate columns of POINTS linearly at QUERIES. Outside the triangles the value is nan."""

import math
import warnings
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from dataclasses import replace
from pathlib import Path

import numpy as np

from robustspanner.cli.flags import add_duplicates, add_missing, add_part
from robustspanner.cli.inputs import (
    add_points,
    given_length,
    given_part,
    given_queries,
    reading_options,
)
from robustspanner.cli.near_misses import rounding_notes
from robustspanner.cli.outputs import add_output, summarise_scene
from robustspanner.cli.scene import NO_POINTS, Scene, add_walls, input_files, using_segments
from robustspanner.errors import InputError
from robustspanner.files import (
    POINT_KINDS,
    Options,
    Places,
    PointFile,
    output_kind,
    read_points,
    write_output,
)
from robustspanner.points import check_same_plane


def add_flags(parser: ArgumentParser) -> None:
    points, add = add_points(parser), parser.add_argument
    queries = add("queries", metavar="QUERIES", help="points, in any of the same formats")
    add_walls(parser, points, queries)
    add(
        "--value",
        action="append",
        required=True,
        metavar="COLUMN",
        help="may be repeated; z is also a geometry's height",
    )
    add_missing(parser)
    add_part(parser)
    add("--reach", metavar="LENGTH", help="a query this near takes the nearest value; may be inf")
    add(
        "--same-layout",
        action=BooleanOptionalAction,
        help="whether the reading flags, and the order of x and y, fit QUERIES",
    )
    add_output(parser, POINT_KINDS)
    add_duplicates(parser)


def run(arguments: Namespace) -> int:
    inputs, cut = input_files(arguments), given_part(arguments)
    is_endless = str(arguments.reach).lower() in ("inf", "infinity")
    reach = math.inf if is_endless else given_length(arguments, "--reach") or 0
    kind = output_kind(arguments.output, POINT_KINDS, *inputs)
    if arguments.points == arguments.queries == "-":
        raise InputError("the points and the queries cannot both come from standard input")
    if arguments.points is None:
        file, queries = NO_POINTS, read_points(arguments.queries, _for_queries(arguments))
    else:
        with using_segments(arguments):
            file, queries = _read_both(arguments)
    scene = Scene.given(arguments, file)
    check_same_plane(scene.file.crs, queries.crs)
    whole, table = scene.delaunay(arguments.duplicates), scene.values(arguments.value)
    delaunay = cut(whole)
    # A column with no gaps tells a query outside from one beside a missing value.
    found = delaunay.interpolate(
        np.insert(table, 0, 0, axis=1), queries.points, reach, workers=arguments.workers
    )
    missed = np.setdiff1d(np.flatnonzero(np.isnan(found[:, 0])), queries.blank)
    found[queries.blank] = np.nan
    values = list(zip(arguments.value, found.T[1:], strict=True))
    crs = queries.crs or scene.file.crs
    answers = Places(queries.points, queries.ids, crs, values, queries.blank)
    write_output(arguments.output, kind, answers, *inputs)

    outside, blank = len(missed) + len(queries.blank), len(queries.blank)
    gaps = np.isnan(found).any(axis=1).sum() - outside
    causes = [f"{blank} with no coordinates"] * bool(blank)
    if "region" not in scene.parts and delaunay is whole:  # the notes know only the hull
        points = scene.all_rows(delaunay).points
        causes += rounding_notes(points, delaunay, queries.points.take(missed))
    counts = [
        f"{len(found)} queries{_aside(*queries.notes)}",
        f"{outside} outside{_aside(*causes)}",
    ]
    counts += [f"{gaps} beside a missing value"] * bool(gaps)
    if len(corners := table[scene.added_corners(delaunay)]):
        counts.append(f"{np.count_nonzero(~np.isnan(corners).all(axis=1))} corners with a height")
    summarise_scene(scene, delaunay, ", ".join(counts), is_cut=delaunay is not whole)
    return 0


def _for_queries(arguments: Namespace) -> Options:
    """With no POINTS, the reading flags can only be theirs."""
    return replace(reading_options(arguments), layer=None, beside=NO_POINTS.axes)


def _aside(*notes: str) -> str:
    return f" ({'; '.join(notes)})" if notes else ""


def _read_both(arguments: Namespace) -> tuple[PointFile, PointFile]:
    """Only the queries' ids are written, so `--id` need not fit the points."""
    options, wanted = reading_options(arguments), (arguments.value, arguments.missing)
    refusal = None
    try:
        file = read_points(arguments.points, options, *wanted)
    except InputError as error:
        if options.id is None or not _can_be_read_again(arguments.points):
            raise
        file, refusal = read_points(arguments.points, replace(options, id=None), *wanted), error
    queries = given_queries(arguments, file)
    if options.id is not None and queries.ids is None:
        queries = _with_ids(queries, arguments, file)
    if refusal and queries.ids is None:
        raise refusal
    return file, queries


def _can_be_read_again(name: str) -> bool:
    return name != "-" and (Path(name).is_file() or Path(name).is_dir())


def _with_ids(queries: PointFile, arguments: Namespace, points: PointFile) -> PointFile:
    """`--id` may fit the queries where the other flags do not."""
    if not _can_be_read_again(arguments.queries):
        return replace(queries, notes=(*queries.notes, "no ids from a pipe without --same-layout"))
    options = Options(id=arguments.id, floats=arguments.floats, beside=points.axes)
    try:
        with warnings.catch_warnings(action="ignore"):  # the first reading gave them
            named = read_points(arguments.queries, options)
    except InputError as error:
        return replace(queries, notes=(*queries.notes, f"no ids from {error}"))
    is_same = np.array_equal(named.points.rounded(), queries.points.rounded())
    return replace(queries, ids=named.ids) if is_same else queries
