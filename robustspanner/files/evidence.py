"""What a file holds beside its x and y, and that speaks against reading them as they are."""

import re
import shlex
from contextlib import suppress

import numpy as np

from robustspanner.errors import InputError, PlanarWarning
from robustspanner.files.cells import doubles_or_gaps, plain_cells
from robustspanner.files.gis.crs import is_geographic
from robustspanner.files.gis.wkt import wkt_points
from robustspanner.files.records import Records, id_texts
from robustspanner.files.source import Options
from robustspanner.points import (
    PLANAR,
    Column,
    are_degrees,
    coordinate_columns,
    hemisphere_columns,
    listed,
    names_coordinates,
)

_HEMISPHERES = ({"n", "s", "north", "south"}, {"e", "w", "east", "west"})
# Fortran's exponents have a sign. Under the names of degrees, more spellings count.
_MINUTES = re.compile(rb"(?<![^\0+-])\d{1,3}([dD][0-5]\d(?!\d)|\xc2[\xb0\xba] ?\d)[^\0]*")
_MINUTES_OF_DEGREES = re.compile(rb"(?<![^\0+-])\d{1,3}([^\d\0.,/eE]+\d|[eE]\d\d)[^\0]*")


def doubts(records: Records, options: Options) -> list[Warning]:
    """The warnings to give. What rules the reading out is an error."""
    degrees = are_degrees(*records.axes.names or ("", ""))
    for cells in (records.xs, records.ys):
        _check_minutes(cells, records, degrees)
    found: list[Warning] = []
    if records.crs and is_geographic(records.crs):
        found.append(PlanarWarning(PLANAR))
    if options.x is None:
        found += map(UserWarning, _rivals(records) + _hemispheres(records, degrees))
    return found


def _check_minutes(cells: Column | bytes, records: Records, degrees: bool) -> None:
    if degrees and not isinstance(cells, bytes) and len(cells) and isinstance(cells[0], str):
        cells = "\0".join([*map(str, cells), ""]).encode(errors="replace")
    if not isinstance(cells, bytes):
        return
    if degrees:
        could_match = bool(cells.translate(None, b"0123456789.+-\0"))
    else:
        could_match = any(mark in cells for mark in b"dD\xc2")
    if not could_match:  # which is far sooner seen than by a search
        return
    if match := (_MINUTES_OF_DEGREES if degrees else _MINUTES).search(cells):
        raise InputError(
            f"{records.where(cells.count(0, 0, match.start()))}: {match[0].decode()[:40]!r} looks "
            "like degrees and minutes; write decimal degrees, or give an exponent its sign"
        )


def _rivals(records: Records) -> list[str]:
    """A geometry and columns of x and y should agree, up to a thousandth of their extent."""
    with suppress(InputError):  # the other reading is no reading at all
        if not records.axes.names and names_coordinates(records.rivals):
            x, y = (records.rivals[k] for k in coordinate_columns(records.rivals, "", picked=False))
            if are_degrees(x, y) and records.crs and not is_geographic(records.crs):
                return []
            used, other = "the geometry", (records.field(x), records.field(y))
        elif records.rivals and records.axes.names:
            x = y = records.rivals[0]
            cells = id_texts(records.written(x))
            used, other = listed(records.axes.names), wkt_points(cells, str, gaps=True)[:2]
        else:
            return []
        ours, theirs = (
            np.column_stack([doubles_or_gaps(plain_cells(cells), str) for cells in pair])
            for pair in ((records.xs, records.ys), other)
        )
        extent = np.fmax.reduce(ours - np.fmin.reduce(ours, initial=np.inf), None, initial=0)
        if ours.shape != theirs.shape or (abs(ours - theirs) > (extent or 1) / 1000).any():
            return [
                f"the points are read from {used}, but those in {listed(sorted({x, y}))} disagree; "
                f"to use them, pass --x {shlex.quote(x)} --y {shlex.quote(y)}"
            ]
    return []


def _hemispheres(records: Records, degrees: bool) -> list[str]:
    """A column of N and S, or of E and W, beside numbers that have no sign."""
    names, (x, y) = records.header() if degrees else (), records.axes.places
    for k in sorted(
        {*hemisphere_columns(names), x - 1, y - 1, x + 1, y + 1, max(x, y) + 2} - {x, y, -1}
    ):
        with suppress(InputError, IndexError, TypeError):
            cells = records.written(names[k])
            first = str(next(filter(None, cells), "")).strip().casefold()
            if not any(first in words for words in _HEMISPHERES):
                continue
            held = {str(cell).strip().casefold() for cell in set(cells) if cell}
            for words, axis in zip(_HEMISPHERES, (records.ys, records.xs), strict=True):
                turned = held <= words and held & {"s", "w", "south", "west"}
                if turned and not (doubles_or_gaps(plain_cells(axis), str) < 0).any():
                    return [
                        f"the column {names[k]!r} gives a hemisphere, which is not read: give "
                        "south and west a minus sign, or pass --x and --y to take them as they are"
                    ]
    return []
