"""What the caller's container says besides coordinates: names for rows and columns, and a CRS."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from predicates.coordinates import Coordinates
from robustspanner.errors import InputError, import_extra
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


def check_same_plane(ours: Crs, theirs: Crs, noun: str = "queries") -> None:
    """Two coordinate systems, or None. A vertical part, and the order of the axes, may differ."""
    if ours and theirs and ours is not theirs and ours != theirs:
        pyproj = import_extra("pyproj", "gis")
        try:
            one, other = map(pyproj.CRS, (ours, theirs))
        except pyproj.exceptions.CRSError as error:
            raise InputError(f"cannot compare the CRS of points and {noun}: {error}") from None
        if not _horizontal(one).equals(_horizontal(other), ignore_axis_order=True):
            raise InputError(f"the points are in {one.name}, and the {noun} in {other.name}")


def _horizontal(crs: "CRS") -> "CRS":
    while crs.is_bound or crs.is_compound:
        crs = (crs.is_bound and crs.source_crs) or crs.sub_crs_list[0]
    return crs.to_2d()
