"""What the caller gave: points, walls and a region, checked against each other."""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.errors import InputError
from robustspanner.points import (
    Labelled,
    PointsLike,
    Rows,
    as_coordinates,
    check_same_plane,
    labelled,
    named_coordinates,
    warn_planar,
)
from robustspanner.storage import State, from_stored, to_stored
from robustspanner.walls.linework import Linework, LineworkLike, as_region, as_walls

Policy: TypeAlias = Literal["error", "split"]


class Plan(NamedTuple):
    points: Labelled
    walls: Linework | None
    region: Linework | None
    crossings: Policy

    @property
    def rows(self) -> Coordinates:
        """Those of the input alone."""
        return as_coordinates(self.points)

    @property
    def parts(self) -> list[Linework]:
        return [part for part in (self.walls, self.region) if part is not None]

    def segments(self) -> Rows:
        """The rows at the ends of each, the walls' first. The corners follow the input's rows."""
        segments, count = [], len(self.rows)
        for part in self.parts:
            wrong = ((part.segments < 0) | (part.segments >= len(self.rows))).any(axis=1)
            if not len(part.corners) and wrong.any():
                raise InputError(
                    f"{part.noun} {part.owner[wrong.argmax()]} names a row that does not exist: "
                    f"there are {len(self.rows):,}"
                )
            segments.append(part.segments + (count if len(part.corners) else 0))
            count += len(part.corners)
        return np.concatenate(segments)

    def stored(self) -> State:
        """For a pickle. It names none of our classes, and holds no crossing: those are derived."""
        parts = {"walls": self.walls, "region": self.region}
        linework = {name: _stored(part) for name, part in parts.items() if part is not None}
        return {**to_stored(self.points), "linework": linework, "crossings": self.crossings}


def make_plan(
    points: PointsLike, walls: LineworkLike | None, region: LineworkLike | None, crossings: Policy
) -> Plan:
    given = labelled(points)
    (rows, columns), crs = named_coordinates(given), given.crs
    lines = None if walls is None else as_walls(walls)
    polygons = None if region is None else as_region(region)
    for part, noun in ((lines, "walls"), (polygons, "region")):
        if part is not None and part.crs is not None:
            check_same_plane(crs, part.crs, noun)
            if crs is None and getattr(crs := part.crs, "is_geographic", False):
                warn_planar()
    return Plan(Labelled(rows, given.labels, crs, columns), lines, polygons, crossings)


def stored_arguments(state: State) -> State:
    """The reverse of `Plan.stored`: the keywords for `Delaunay` or `Spanner`, if it had walls."""
    if "linework" not in state:
        return {}
    parts = {name: _restored(part) for name, part in state["linework"].items()}
    return {**parts, "crossings": state["crossings"]}


def _stored(part: Linework) -> State:
    holes = None if part.holes is None else to_stored(Labelled(part.holes))
    corners = to_stored(Labelled(part.corners))
    return {**part._asdict(), "corners": corners, "holes": holes, "where": None}


def _restored(state: State) -> Linework:
    corners, holes = (
        state[name] and as_coordinates(from_stored(state[name])) for name in ("corners", "holes")
    )
    return Linework(**{**state, "corners": corners, "holes": holes})
