"""Pairs of 32-bit numbers as single keys, which sort and compare quickly."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from robustspanner.runtime.execution import CHUNK, Counts, Indices, bind

Keys: TypeAlias = NDArray[np.uint64]

_DIGIT_BITS = 12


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
    """Ordered by `first`, and otherwise as they were."""
    if len(first) < CHUNK:
        order = first.argsort(kind="stable")
        return first.astype(np.uint32).take(order), second.astype(np.uint32).take(order)
    return unpack(_sorted_by_half(pack(first, second), 32))


def sorted_keys(keys: Keys) -> Keys:
    """This may overwrite `keys`."""
    return _sorted_by_half(_sorted_by_half(keys, 0), 32)


def _sorted_by_half(keys: Keys, offset: int) -> Keys:
    """A stable radix sort. On some processors it takes a quarter of the time of NumPy's."""
    half = unpack(keys)[offset == 0]
    if len(keys) < CHUNK:
        return keys[half.argsort(kind="stable")]
    bits, spare = int(half.max()).bit_length() or 1, np.empty_like(keys)
    width = math.ceil(bits / math.ceil(bits / _DIGIT_BITS))
    for shift in range(offset, offset + bits, width):
        places = np.zeros(2 ** min(width, offset + 32 - shift), np.int64)
        bind(_distribute, len(keys), keys.view("<i8"), spare.view("<i8"), places)(shift)
        keys, spare = spare, keys
    return keys


def _distribute(keys: Counts, out: Counts, places: Counts, shift: int) -> None:
    mask, total = len(places) - 1, 0
    for key in keys:
        places[key >> shift & mask] += 1
    for digit in range(len(places)):
        places[digit], total = total, total + places[digit]
    for key in keys:
        out[places[key >> shift & mask]] = key
        places[key >> shift & mask] += 1
