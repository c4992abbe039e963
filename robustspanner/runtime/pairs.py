"""Pairs of 32-bit numbers as single keys, which sort and compare quickly."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from robustspanner.runtime.execution import CHUNK, call
from robustspanner.runtime.signatures import Counts, Indices

Keys: TypeAlias = NDArray[np.uint64]

_DIGIT_BITS = 12


def pack(first: NDArray[np.integer], second: NDArray[np.integer]) -> Keys:
    halves = np.empty((len(first), 2), "<u4")
    halves[:, 1], halves[:, 0] = first, second
    return halves.view("<u8").ravel()


def unpack(keys: Keys) -> tuple[Indices, Indices]:
    halves = keys.view("<u4")
    return halves[1::2], halves[::2]


def undirected_keys(edges: NDArray[np.integer]) -> Keys:
    """One key for {a, b}, whichever way round it is given."""
    a, b = edges.T
    return pack(np.minimum(a, b), np.maximum(a, b))


def sorted_pairs(
    first: NDArray[np.integer], second: NDArray[np.integer]
) -> tuple[Indices, Indices]:
    """Ordered by `first`, and otherwise as they were."""
    if len(first) < CHUNK:
        order = first.argsort(kind="stable")
        return first.astype(np.uint32).take(order), second.astype(np.uint32).take(order)
    keys = pack(first, second)
    return unpack(_sorted_by_half(keys, np.empty_like(keys), 32)[0])


def sorted_keys(keys: Keys, spare: Keys | None = None) -> Keys:
    """This may overwrite `keys`, and as many `spare` ones."""
    if len(keys) < CHUNK:
        return np.sort(keys)
    spare = np.empty_like(keys) if spare is None else spare
    return _sorted_by_half(*_sorted_by_half(keys, spare, 0), 32)[0]


def sorted_in_place(room: Counts) -> NDArray[np.intp]:
    """From keys in the first half of `room` to sorted pairs, which fill all of it."""
    count = len(room) // 2
    keys, pairs = room[:count].view(np.uint64), room.reshape(-1, 2)
    keys[:] = sorted_keys(keys, room[count:].view(np.uint64))
    for start in reversed(range(0, count, CHUNK)):  # backwards, so that no key is lost
        first, second = unpack(keys[start : start + CHUNK].copy())
        pairs[start : start + CHUNK, 0], pairs[start : start + CHUNK, 1] = first, second
    return pairs.astype(np.intp, copy=False)


def _sorted_by_half(keys: Keys, spare: Keys, offset: int) -> tuple[Keys, Keys]:
    """A stable radix sort. On some processors it takes a quarter of the time of NumPy's.

    Gives the array that ends up sorted, and the other.
    """
    bits = int(unpack(keys)[offset == 0].max()).bit_length() or 1
    width = math.ceil(bits / math.ceil(bits / _DIGIT_BITS))
    for shift in range(offset, offset + bits, width):
        places = np.zeros(2 ** min(width, offset + 32 - shift), np.int64)
        call(_distribute, keys.view("<i8"), spare.view("<i8"), places, shift)
        keys, spare = spare, keys
    return keys, spare


def _distribute(keys: Counts, out: Counts, places: Counts, shift: int) -> None:
    mask, total = len(places) - 1, 0
    for key in keys:
        places[key >> shift & mask] += 1
    for digit in range(len(places)):
        places[digit], total = total, total + places[digit]
    for key in keys:
        out[places[key >> shift & mask]] = key
        places[key >> shift & mask] += 1
