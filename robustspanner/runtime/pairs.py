"""Pairs of 32-bit numbers as single keys, which sort and compare quickly."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from robustspanner.runtime.execution import BLOCK, CHUNK, by_blocks, call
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


def sorted_rows(pieces: list[Keys]) -> NDArray[np.intp]:
    """From keys to sorted pairs, with little more memory than those take. It empties the list."""
    count = sum(map(len, pieces))
    pairs = np.empty((count, 2), np.int64)
    keys, spare = pairs.view(np.uint64).reshape(2, count)
    np.concatenate(pieces, out=keys)
    pieces.clear()
    keys[:] = sorted_keys(keys, spare)
    for start in reversed(range(0, count, CHUNK)):  # backwards, so that no key is lost
        first, second = unpack(keys[start : start + CHUNK].copy())
        pairs[start : start + CHUNK, 0], pairs[start : start + CHUNK, 1] = first, second
    return pairs.astype(np.intp, copy=False)


def _sorted_by_half(keys: Keys, spare: Keys, offset: int) -> tuple[Keys, Keys]:
    """A stable radix sort. On some processors it takes a quarter of the time of NumPy's.

    Gives the array that ends up sorted, and the other.
    """
    used = np.bitwise_or.reduce(by_blocks(lambda at: np.bitwise_or.reduce(keys[at]), len(keys)))
    bits = (int(used) >> offset & 2**32 - 1).bit_length() or 1
    width = math.ceil(bits / math.ceil(bits / _DIGIT_BITS))
    for shift in range(offset, offset + bits, width):
        _sort_by_digit(keys.view("<i8"), spare.view("<i8"), shift, min(width, offset + 32 - shift))
        keys, spare = spare, keys
    return keys, spare


def _sort_by_digit(keys: Counts, out: Counts, shift: int, width: int) -> None:
    """Each block counts its digits, and is then given its own stretch of `out` for each."""
    counts = np.zeros((math.ceil(len(keys) / BLOCK), 2**width), np.int64)
    by_blocks(lambda at: call(_count, keys[at], counts[at.start // BLOCK], shift), len(keys))
    places = np.subtract(counts.T.cumsum().reshape(2**width, -1).T, counts, order="C")
    by_blocks(lambda at: call(_deal, keys[at], out, places[at.start // BLOCK], shift), len(keys))


def _count(keys: Counts, counts: Counts, shift: int) -> None:
    for key in keys:
        counts[key >> shift & len(counts) - 1] += 1


def _deal(keys: Counts, out: Counts, places: Counts, shift: int) -> None:
    for key in keys:
        digit = key >> shift & len(places) - 1
        out[places[digit]] = key
        places[digit] += 1
