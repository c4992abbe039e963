"""From the caller's data to exact coordinates, and from those to sites.

In: arrays, frames, pairs or text. Out: `Sites`, the distinct points in curve order.
Imports `runtime`.
"""

from robustspanner.points.columns import (
    coordinate_columns,
    listed,
    names_coordinates,
    warn_if_geographic,
    warn_planar,
)
from robustspanner.points.conversion import Locator, PointsLike, from_columns, row_number
from robustspanner.points.decimals import parse_lines
from robustspanner.points.sites import (
    DuplicateError,
    Duplicates,
    Rows,
    Sites,
    check_policy,
    find_sites,
)

__all__ = [
    "DuplicateError",
    "Duplicates",
    "Locator",
    "PointsLike",
    "Rows",
    "Sites",
    "check_policy",
    "coordinate_columns",
    "find_sites",
    "from_columns",
    "listed",
    "names_coordinates",
    "parse_lines",
    "row_number",
    "warn_if_geographic",
    "warn_planar",
]
