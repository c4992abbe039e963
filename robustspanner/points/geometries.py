"""The x and y of Shapely's geometries. A MultiPoint gives a row for each of its points."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeGuard

import numpy as np
from numpy.typing import NDArray

from robustspanner.errors import InputError, import_extra
from robustspanner.points.matching import X_AND_Y, Split

if TYPE_CHECKING:
    from geopandas import GeoSeries

_MISSING, _POINT, _MULTIPOINT = -1, 0, 4  # Shapely's numbers for these types


def is_geopandas(points: object) -> TypeGuard["GeoSeries"]:
    return hasattr(type(points), "crs") and hasattr(points, "geometry")


def rows_per_geometry(geometries: NDArray[np.object_]) -> NDArray[np.intp]:
    """One that is missing or empty keeps its row."""
    counts = import_extra("shapely", "shapely").get_num_geometries(geometries)
    return np.array(counts, np.intp).clip(min=1)


def geometry_columns(geometries: Sequence[object], *, gaps: bool) -> Split:
    """With `gaps`, a geometry that is missing or empty gives NaN."""
    shapely = import_extra("shapely", "shapely")
    values = np.fromiter(geometries, object, len(geometries))
    checked = np.where(shapely.is_geometry(values), values, np.array(None))
    kinds = shapely.get_type_id(checked)
    wrong = ~shapely.is_valid_input(values) | ~np.isin(kinds, (_MISSING, _POINT, _MULTIPOINT))
    owner, points = np.arange(len(values)), checked
    if _MULTIPOINT in kinds and not wrong.any():
        counts = rows_per_geometry(checked)
        owner = owner.repeat(counts)
        part = np.arange(len(owner)) - (counts.cumsum() - counts)[owner]
        points = shapely.get_geometry(checked[owner], part)
    absent = shapely.is_missing(points) | shapely.is_empty(points)
    if not gaps:
        wrong[owner[absent]] = True
    if wrong.any():
        row = wrong.argmax()
        raise InputError(f"row {row}: expected a point, not {str(values[row])[:40]}")
    points = np.where(absent, np.array(None), points)
    return Split(shapely.get_x(points), shapely.get_y(points), X_AND_Y)
