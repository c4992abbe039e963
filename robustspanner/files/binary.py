"""Arrays in `.npy` files."""

import io
import sys
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from robustspanner.errors import InputError
from robustspanner.files.limits import NPY_ERRORS, npy_size
from robustspanner.files.records import Records, table_records
from robustspanner.files.source import Options
from robustspanner.points import Column, row_number


def load_npy(data: bytes) -> NDArray[Any]:
    """The header is checked against the size first, so it cannot ask for memory at will."""
    if (size := npy_size(data)) != len(data):
        raise InputError(
            f"this .npy file has {len(data):,} bytes, not its announced size, {size:,}"
        )
    try:
        with warnings.catch_warnings(action="ignore"):
            array = np.lib.format.read_array(io.BytesIO(data), allow_pickle=False)
    except NPY_ERRORS as error:
        raise InputError(f"cannot read this .npy file: {error}") from None
    for texts in [array[name] for name in array.dtype.names] if array.dtype.names else [array]:
        if texts.dtype.kind == "U":  # NumPy would make broken strings of these
            codes = np.frombuffer(texts.tobytes(), texts.dtype.byteorder + "u4")
            if codes.max(initial=0) > sys.maxunicode:
                raise InputError("this .npy file has text that is not valid Unicode")
    return array


def read_npy_points(data: bytes, options: Options) -> Records:
    array = load_npy(data)
    names = array.dtype.names
    if array.ndim != (1 if names else 2) or (not names and array.shape[1] > 1000):
        raise InputError(f"points must have shape (n, 2), not {array.shape}")
    columns: list[NDArray[np.generic]] = [array[name] for name in names] if names else list(array.T)

    def column(k: int) -> Column:
        if columns[k].ndim != 1:
            raise InputError("the fields that are used must hold single numbers")
        return columns[k]

    return table_records(names or len(columns), column, options, row_number)
