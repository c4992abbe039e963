"""What the caller's container says besides coordinates: names for rows and columns, and a CRS."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from predicates.coordinates import Coordinates
from robustspanner.points.data_frames import is_pandas
from robustspanner.points.geometries import is_geopandas, rows_per_geometry
from robustspanner.points.matching import ColumnNames
from robustspanner.runtime import read_only

if TYPE_CHECKING:
    from pyproj import CRS


class _Geometry(Protocol):
    @property
    def __geo_interface__(self) -> object: ...


PointsLike: TypeAlias = Iterable[object] | ArrayLike | Coordinates | _Geometry
Crs: TypeAlias = "CRS | str | None"


class Labelled(NamedTuple):
    points: PointsLike
    labels: NDArray[np.generic] | None = None
    crs: Crs = None
    columns: ColumnNames | None = None


def already_labelled(points: object) -> Labelled | None:
    own = getattr(points, "labelled", points)  # `read_points` gives one that has this
    return own if isinstance(own, Labelled) else None


def labelled(points: PointsLike) -> Labelled:
    if (own := already_labelled(points)) is not None:
        return own
    if not is_pandas(points) or hasattr(points, "npartitions"):  # or it is lazy
        return Labelled(points)
    index = points.index
    # NumPy would change dates, and make floats of integers that stand beside a null.
    plain = isinstance(index.dtype, np.dtype) and index.dtype.kind in "iuf"
    exact = index.to_numpy(None if plain else object)
    if is_geopandas(points):
        exact = exact.repeat(rows_per_geometry(points.geometry.to_numpy()))
    return Labelled(points, read_only(np.array(exact)), crs_of(points))


def crs_of(points: object) -> Crs:
    if (own := already_labelled(points)) is not None:
        return own.crs
    return points.crs if is_geopandas(points) else None
