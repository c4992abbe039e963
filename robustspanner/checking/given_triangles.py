"""Someone's triangles: the well-formed ones as triples of sites, and the first that is not."""

from collections.abc import Iterable
from itertools import islice
from numbers import Real
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from robustspanner.checking.report import Check
from robustspanner.errors import InputError
from robustspanner.points import Sites
from robustspanner.runtime import Indices

Cells: TypeAlias = ArrayLike | Iterable[Iterable[float]]  # edges or triangles, as rows

_CELLS = {2: ("edge", "a pair", "edges"), 3: ("triangle", "a triple", "simplices")}


def site_triangles(sites: Sites, triangles: object) -> tuple[Indices, Check]:
    """Any row at a site may stand for it."""
    rows = known = whole_rows(triangles, 3)
    wrong, fault = None, ""
    if len(rows) and (rows.min() < 0 or rows.max() >= sites.row_count):
        exists = ((rows >= 0) & (rows < sites.row_count)).all(axis=1)
        known, wrong = rows[exists], rows[exists.argmin()]
        fault = "names a point that does not exist"
        if (rows.min(), rows.max()) == (1, sites.row_count):
            fault += "; rows count from 0, and these seem to count from 1"
    corners = sites.of_row.take(known.astype(np.intp, copy=False))
    a, b, c = corners.T
    pinched = (a == b) | (b == c) | (c == a)
    if pinched.any():
        corners = corners[~pinched]
        if wrong is None:
            wrong, fault = known[pinched.argmax()], "has two corners at one place"
    if wrong is None:
        return corners, Check("well_formed", True, f"{len(corners):,} triangles")
    witness = {"triangle": [int(row) for row in wrong]}
    return corners, Check("well_formed", False, "triangle {triangle} " + fault, witness)


def whole_rows(cells: object, width: int) -> NDArray[np.integer]:
    """Edges or triangles as an array of `width` columns. Its integers may be of any size."""
    noun, shape, member = _CELLS[width]
    if isinstance(cells, str | bytes) or not np.iterable(cells):
        given = type(cells).__name__ + f"; use its .{member}" * hasattr(cells, member)
        raise InputError(f"expected {shape} of rows for each {noun}, not {given}")
    if hasattr(cells, "__array__"):
        array = np.asanyarray(cells) if np.ma.is_masked(cells) else np.asarray(cells)
        if array.shape[1:] == (width,) and not np.ma.is_masked(array):
            if array.dtype.kind in "iu":
                return array
            if array.dtype == np.float64 and (abs(array) < 2**53).all() and not (array % 1).any():
                return array.astype(np.int64)
        cells = array.tolist()
    values: list[int] = []
    for position, cell in enumerate(cells):
        corners = tuple(islice(cell, width + 1)) if np.iterable(cell) else ()
        if len(corners) != width or not all(map(_is_whole, corners)):
            raise InputError(f"{noun} {position}: {str(cell)[:60]} is not {shape} of row numbers")
        values += map(int, corners)
    fits = all(abs(value) < 2**63 for value in values)
    return np.array(values, np.int64 if fits else object).reshape(-1, width)


def _is_whole(value: object) -> bool:
    return type(value) is int or (isinstance(value, Real) and value % 1 == 0)
