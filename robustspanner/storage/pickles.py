"""Points as every pickle holds them. They determine a result, so no internal array is stored."""

import sys
from importlib import import_module
from typing import Any, TypeAlias

from gmpy2 import mpq

from predicates.coordinates import Coordinates
from predicates.grids import LIMB_BITS, from_limbs
from predicates.rationals import Point, Rational
from robustspanner.errors import InputError
from robustspanner.points import ColumnNames, Labelled, PointsLike, as_coordinates
from robustspanner.runtime import Doubles, read_only

State: TypeAlias = dict[str, Any]  # its entries depend on the format and the class

_FORMAT = 3
_MOVED = {"named": "by_name", "checking.given": "checking.given_edges"}


def keep_old_modules() -> None:
    """A pickle names its class's module, so one that has moved keeps its old name too."""
    for old, new in _MOVED.items():
        sys.modules[f"robustspanner.{old}"] = import_module(f"robustspanner.{new}")


def to_stored(given: Labelled) -> State:
    rows = as_coordinates(given.points)
    parts = rows.high, rows.low, rows.origin, mpq(rows.unit), rows.rationals, rows.moved
    columns = None if given.columns is None else tuple(given.columns)
    described = {"labels": given.labels, "crs": given.crs, "columns": columns}
    return {"format": _FORMAT, "points": parts, **described}


def from_stored(state: State) -> Labelled:
    if state["format"] > _FORMAT:
        raise InputError(f"pickle format {state['format']} needs a newer robustspanner")
    if state["format"] == 1:
        return Labelled(_from_format_1(*state["points"]))
    labels = None if state["labels"] is None else read_only(state["labels"])
    columns = ColumnNames(*state["columns"]) if state.get("columns") else None  # since format 3
    return Labelled(Coordinates(*state["points"]), labels, state["crs"], columns)


def _from_format_1(
    high: Doubles, low: Doubles, origin: Point, unit: Rational, rationals: PointsLike | None
) -> PointsLike:
    """It kept all the rationals or none, and split wide integers at 2⁵³."""
    if rationals is not None:
        return rationals
    if len(low):
        return from_limbs(high / 2**LIMB_BITS, low, origin, unit)
    return Coordinates(high, low, origin, unit)
