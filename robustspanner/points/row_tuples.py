"""Edges, walls or triangles as the caller gives them: tuples of row numbers."""

from collections.abc import Iterable
from itertools import islice
from numbers import Real
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from robustspanner.errors import InputError

Cells: TypeAlias = ArrayLike | Iterable[Iterable[float]]  # edges or triangles, as rows

_CELLS = {2: ("edge", "a pair", "edges"), 3: ("triangle", "a triple", "simplices")}


def whole_rows(cells: object, width: int, called: str = "") -> NDArray[np.integer]:
    """Edges or triangles as an array of `width` columns. Its integers may be of any size."""
    noun, shape, member = _CELLS[width]
    noun = called or noun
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
