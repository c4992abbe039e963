"""The points of a command, with any walls and region: their flags, files, and added rows."""

import re
import warnings
from argparse import SUPPRESS, Action, ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import TypedDict

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.by_name import plane_graph
from robustspanner.cli.inputs import given_points, locating_duplicates
from robustspanner.delaunay import Delaunay
from robustspanner.errors import InputError
from robustspanner.files import (
    SEGMENTS_UNUSED,
    Options,
    PointFile,
    Role,
    WallFile,
    read_walls,
    suffix,
)
from robustspanner.graph import PlaneGraph
from robustspanner.points import Duplicates, Rows, check_same_plane, row_number
from robustspanner.runtime import Doubles, thread_count
from robustspanner.spanner import Spanner
from robustspanner.walls import CrossingError, Linework, Policy

NO_POINTS = PointFile(Coordinates(np.empty((0, 2))), None, row_number)

_ROLES: tuple[Role, ...] = ("walls", "region")
_NUMBER = re.compile("0|[1-9][0-9]{0,16}")


class Keywords(TypedDict, total=False):
    walls: Linework
    region: Linework
    crossings: Policy


def add_walls(parser: ArgumentParser, *positionals: Action) -> None:
    """The first of the `positionals`, which is POINTS, may then be left out."""
    add = parser.add_argument_group("walls (with these, POINTS may be left out)").add_argument
    add("--walls", metavar="FILE", help="lines, pairs of points or a .poly; these become edges")
    add("--region", metavar="FILE", help="polygons or a .poly; only what is inside is kept")
    add("--crossings", choices=["error", "split"], help="split: walls may cross, at a new site")
    for role in _ROLES:
        add(f"--{role}-layer", metavar="NAME", help="where that file has several")
    positionals[-1].required = False  # with nargs="?", no flag could stand between two of them
    parser.set_defaults(settle=partial(_settle, parser, positionals))


def _settle(parser: ArgumentParser, positionals: Sequence[Action], arguments: Namespace) -> None:
    given, files = [getattr(arguments, one.dest) for one in positionals], wall_files(arguments)
    if given[-1] is None:
        if not files:
            parser.error(f"the following arguments are required: {positionals[-1].metavar}")
        own = next((name for name in files if suffix(name) == ".poly"), None)
        for action, value in zip(positionals, [own, *given], strict=False):
            setattr(arguments, action.dest, value)
    for role in _ROLES:
        if getattr(arguments, f"{role}_layer") and not getattr(arguments, role):
            raise InputError(f"--{role}-layer needs --{role}")
    if arguments.crossings and not files:
        raise InputError("--crossings needs --walls or --region")
    if files and input_files(arguments).count("-") > 1:
        raise InputError("only one file can come from standard input")


def add_no_walls(parser: ArgumentParser, reason: str) -> None:
    """So that they are refused in plain words, and not as unknown flags."""

    def refuse(arguments: Namespace) -> None:
        refuse_walls(arguments, parser.prog.split()[-1], reason)

    for flag in (*_ROLES, "crossings"):
        parser.add_argument(f"--{flag}", help=SUPPRESS)
    parser.set_defaults(settle=refuse)


def refuse_walls(arguments: Namespace, who: str, reason: str) -> None:
    if wall_files(arguments) or arguments.crossings:
        raise InputError(f"{who} takes no --walls or --region: {reason}")


def refuse_other_graphs(arguments: Namespace, name: str) -> None:
    if name not in ("degree7", "delaunay"):
        refuse_walls(arguments, f"--graph {name}", "only degree7 and delaunay are defined there")


def refuse_local(arguments: Namespace) -> None:
    if arguments.local:
        refuse_walls(arguments, "--local", "a packet could cross a wall at a site")


def wall_files(arguments: Namespace) -> list[str]:
    return [name for name in (arguments.walls, arguments.region) if name is not None]


def input_files(arguments: Namespace) -> list[str]:
    names = (getattr(arguments, key, None) for key in ("points", "edges", "queries", *_ROLES))
    return [name for name in names if name is not None]


@contextmanager
def using_segments(arguments: Namespace) -> Iterator[None]:
    """While POINTS is read, which may be a `.poly` that also gives the walls."""
    with warnings.catch_warnings():
        if Path(arguments.points).resolve() in (Path(n).resolve() for n in wall_files(arguments)):
            warnings.filterwarnings("ignore", SEGMENTS_UNUSED)
        yield


@dataclass(frozen=True)
class Scene:
    file: PointFile  # with the CRS of the walls, if it has none
    parts: dict[Role, WallFile]
    keywords: Keywords  # for `Delaunay`, `Spanner` and `verify`
    is_whole: bool  # or else a row that was left out may have had any number

    @classmethod
    def given(cls, arguments: Namespace, file: PointFile | None = None) -> "Scene":
        if file is None and arguments.points is not None:
            with using_segments(arguments):
                file = given_points(arguments)
        file, parts, keywords = file or NO_POINTS, {}, Keywords()
        for role in _ROLES:
            if getattr(arguments, role) is not None:
                parts[role] = part = _read(role, arguments, file)
                keywords[role], keywords["crossings"] = (
                    part.linework,
                    arguments.crossings or "error",
                )
                check_same_plane(file.crs, part.corners.crs, role)
                file = replace(file, crs=file.crs or part.corners.crs)
                _warn_of_rounding(file.points, part.corners, getattr(arguments, role))
        return cls(file, parts, keywords, getattr(arguments, "missing", None) != "skip")

    def delaunay(self, duplicates: Duplicates = "merge") -> Delaunay:
        with self.naming_faults():
            return Delaunay(self.file.points, duplicates, workers=thread_count(), **self.keywords)

    def spanner(self, duplicates: Duplicates = "merge", trim: bool = True) -> Spanner:
        with self.naming_faults():
            return Spanner(
                self.file.points, duplicates, trim, workers=thread_count(), **self.keywords
            )

    def graph(self, name: str, duplicates: Duplicates = "merge", trim: bool = True) -> PlaneGraph:
        if name == "degree7":
            return self.spanner(duplicates, trim)
        if name == "delaunay":
            return self.delaunay(duplicates)
        with self.naming_faults():
            return plane_graph(self.file.points, name, duplicates)

    @contextmanager
    def naming_faults(self) -> Iterator[None]:
        try:
            with locating_duplicates(self.file):
                yield
        except CrossingError as error:
            raise error.for_command_line(lambda row: f"point {self.file.name(row)!r}") from None

    def all_rows(self, graph: PlaneGraph | None = None) -> PointFile:
        """The input's and the added ones, as any graph here has them."""
        if not self.parts:
            return self.file
        points, ids = (graph or self.delaunay())._sites.rows, self.file.ids  # noqa: SLF001
        ids = ids + _new_ids(ids, len(points) - len(ids), self.is_whole) if ids else None
        return replace(self.file, points=points, ids=ids)

    def added_sites(self, graph: PlaneGraph) -> Rows:
        """The added rows that are merged with no other."""
        rows = np.arange(len(self.file.points), len(graph.representative))
        return rows.compress(graph.representative[rows] == rows)

    def added_corners(self, graph: PlaneGraph) -> Rows:
        """Those of the added sites that are no crossings."""
        corners = sum(len(part.corners.points) for part in self.parts.values())
        return (rows := self.added_sites(graph))[rows < len(self.file.points) + corners]

    def where_corner(self, row: int) -> str:
        row -= len(self.file.points)
        for role, (_, corners) in self.parts.items():
            if row < len(corners.points):
                return f"{corners.where(row)} of the {role}"
            row -= len(corners.points)
        raise IndexError(row)

    def values(self, names: Sequence[str]) -> Doubles:
        """Of the points and the corners. A corner's height is the only value, or that named z."""
        is_height = [len(names) == 1 or name in ("z", "Z") for name in names]
        corners = (np.where(is_height, part.corners.values, np.nan) for part in self.parts.values())
        return np.vstack([self.file.values.reshape(-1, len(names)), *corners])


def _read(role: Role, arguments: Namespace, points: PointFile) -> WallFile:
    layer = getattr(arguments, f"{role}_layer") or (None if arguments.points else arguments.layer)
    options = Options(floats=arguments.floats, encoding=arguments.encoding, layer=layer)
    try:
        return read_walls(role, getattr(arguments, role), points, options)
    except InputError as error:
        raise InputError(re.sub("(?<= )--layer", f"--{role}-layer", str(error))) from None


def _warn_of_rounding(points: Coordinates, corners: PointFile, name: str) -> None:
    """The text 0.1 is not the double 0.1, so a corner can miss the point that it was drawn on."""
    if not (len(points) and len(corners.points)):
        return
    ours, theirs = (side.rounded().view(np.complex128).ravel() for side in (points, corners.points))
    exact = set(points.take(np.flatnonzero(np.isin(ours, theirs))).exact)
    for row in np.flatnonzero(np.isin(theirs, ours)).tolist():
        if corners.points[row] not in exact:
            warnings.warn(
                f"{name}: {corners.where(row)}: a corner differs from a point only by a rounding, "
                "and is a site of its own; pass --float to read text as doubles",
                stacklevel=1,
            )
            return


def _new_ids(ids: list[str], wanted: int, may_count: bool) -> list[str]:
    """Numbers go on from the greatest. Other ids are followed by added-0, added-1, and so on."""
    if may_count and all(map(_NUMBER.fullmatch, ids)):
        return list(map(str, range(first := max(map(int, ids)) + 1, first + wanted)))
    taken = set(ids)
    free = (name for k in count() if (name := f"added-{k}") not in taken)
    return [next(free) for _ in range(wanted)]
