"""Pairs of 32-bit numbers as single keys, because NumPy sorts plain integers fastest."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from robustspanner.execution import Indices

Keys: TypeAlias = NDArray[np.uint64]


def pack(first: NDArray[Any], second: NDArray[Any]) -> Keys:
    halves = np.empty((len(first), 2), "<u4")
    halves[:, 1], halves[:, 0] = first, second
    return halves.view("<u8").ravel()


def unpack(keys: Keys) -> tuple[Indices, Indices]:
    halves = keys.view("<u4")
    return halves[1::2], halves[::2]


def undirected_keys(edges: NDArray[Any]) -> Keys:
    """One key for {a, b}, whichever way round it is given."""
    a, b = edges.T
    return pack(np.minimum(a, b), np.maximum(a, b))


def sorted_pairs(first: NDArray[Any], second: NDArray[Any]) -> tuple[Indices, Indices]:
    keys = pack(first, second)
    keys.sort()
    return unpack(keys)
