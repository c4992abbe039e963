"""From the caller's data to exact coordinates, and from those to sites.

In: arrays, frames, pairs or text. Out: `Sites`, the distinct points in curve order.
Imports `runtime`.
"""

from robustspanner.points.columns import (
    PLANAR,
    are_degrees,
    coordinate_columns,
    hemisphere_columns,
    listed,
    names_coordinates,
    tells_axes,
    warn_if_geographic,
    warn_planar,
)
from robustspanner.points.conversion import (
    MAX_SITES,
    Locator,
    as_coordinates,
    from_columns,
    named_coordinates,
    row_number,
)
from robustspanner.points.curve import along_curve
from robustspanner.points.decimals import BULK_FROM, parse_numerals
from robustspanner.points.geometries import is_geopandas
from robustspanner.points.labels import (
    Crs,
    Labelled,
    PointsLike,
    check_same_plane,
    crs_of,
    labelled,
)
from robustspanner.points.matching import UNNAMED, Column, ColumnNames
from robustspanner.points.query_forms import Scalar, query_columns, row_to_insert, unmasked
from robustspanner.points.row_tuples import Cells, whole_rows
from robustspanner.points.sites import (
    DuplicateError,
    Duplicates,
    Rows,
    Sites,
    check_policy,
    find_sites,
)
