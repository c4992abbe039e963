"""What the caller's container says besides coordinates: names for rows and columns, and a CRS."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from robustspanner.points.geometries import is_geopandas, rows_per_geometry
from robustspanner.points.matching import ColumnNames
from robustspanner.runtime import read_only


class Labelled(NamedTuple):
    points: Any
    labels: NDArray[Any] | None = None
    crs: Any = None
    columns: ColumnNames | None = None


def already_labelled(points: object) -> Labelled | None:
    own = getattr(points, "labelled", points)  # `read_points` gives one that has this
    return own if isinstance(own, Labelled) else None


def labelled(points: Any) -> Labelled:
    if (own := already_labelled(points)) is not None:
        return own
    if not hasattr(points, "iloc") or hasattr(points, "npartitions"):  # not pandas, or lazy
        return Labelled(points)
    index = points.index
    # NumPy would change dates, and make floats of integers that stand beside a null.
    plain = isinstance(index.dtype, np.dtype) and index.dtype.kind in "iuf"
    exact = index.to_numpy(None if plain else object)
    if is_geopandas(points):
        exact = exact.repeat(rows_per_geometry(points.geometry.to_numpy()))
    return Labelled(points, read_only(np.array(exact)), crs_of(points))


def crs_of(points: Any) -> Any:
    if (own := already_labelled(points)) is not None:
        return own.crs
    return points.crs if is_geopandas(points) else None
