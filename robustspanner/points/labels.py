"""What the caller's container says besides coordinates: names for rows and columns, and a CRS."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from robustspanner.runtime import read_only


class ColumnNames(NamedTuple):
    """What the points' x and y were called, and whether y's column came before x's."""

    x: str
    y: str
    y_first: bool = False


class Labelled(NamedTuple):
    points: Any
    labels: NDArray[Any] | None = None
    crs: Any = None
    columns: ColumnNames | None = None


def labelled(points: Any) -> Labelled:
    if isinstance(points, Labelled):
        return points
    if isinstance(own := getattr(points, "labelled", None), Labelled):  # from `read_points`
        return own
    if not hasattr(points, "iloc") or hasattr(points, "npartitions"):  # not pandas, or lazy
        return Labelled(points)
    index = points.index
    # NumPy would change dates, and make floats of integers that stand beside a null.
    plain = isinstance(index.dtype, np.dtype) and index.dtype.kind in "iuf"
    exact = index.to_numpy(None if plain else object)
    crs = points.crs if hasattr(points, "geometry") and hasattr(type(points), "crs") else None
    return Labelled(points, read_only(np.array(exact)), crs)
