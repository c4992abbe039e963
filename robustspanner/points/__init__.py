"""From the caller's data to exact coordinates, and from those to sites.

In: arrays, frames, pairs or text. Out: `Sites`, the distinct points in curve order.
Imports `runtime`.
"""

from robustspanner.points.columns import (
    coordinate_columns,
    listed,
    names_coordinates,
    tells_axes,
    warn_if_geographic,
    warn_planar,
)
from robustspanner.points.conversion import (
    MAX_SITES,
    Locator,
    PointsLike,
    as_coordinates,
    from_columns,
    row_number,
)
from robustspanner.points.decimals import parse_numerals
from robustspanner.points.labels import ColumnNames, Labelled, labelled
from robustspanner.points.sites import (
    DuplicateError,
    Duplicates,
    Rows,
    Sites,
    check_policy,
    find_sites,
)
from robustspanner.points.stored import from_stored, to_stored

__all__ = [
    "MAX_SITES",
    "ColumnNames",
    "DuplicateError",
    "Duplicates",
    "Labelled",
    "Locator",
    "PointsLike",
    "Rows",
    "Sites",
    "as_coordinates",
    "check_policy",
    "coordinate_columns",
    "find_sites",
    "from_columns",
    "from_stored",
    "labelled",
    "listed",
    "names_coordinates",
    "parse_numerals",
    "row_number",
    "tells_axes",
    "to_stored",
    "warn_if_geographic",
    "warn_planar",
]
