"""A binary heap in flat arrays, for kernels."""

from typing import NamedTuple

import numpy as np

from robustspanner.runtime.signatures import Counts, Doubles


class Heap(NamedTuple):
    """Slots count from 1, and items[0] is how many are in use."""

    keys: Doubles
    items: Counts


def new_heap(capacity: int, like: Doubles) -> Heap:
    return Heap(np.empty(capacity + 1, like.dtype), np.zeros(capacity + 1, np.int64))


def push(heap: Heap, key: float, item: int) -> None:
    keys, items = heap
    items[0] += 1
    slot = items[0]
    while slot > 1 and key < keys[slot >> 1]:
        keys[slot], items[slot] = keys[slot >> 1], items[slot >> 1]
        slot >>= 1
    keys[slot], items[slot] = key, item


def pop(heap: Heap) -> int:
    """Remove an item with the least key."""
    keys, items = heap
    least: int = items[1]
    last, slot, child = items[0], 1, 2
    while child < last:
        child += keys[child + 1] < keys[child]
        if not keys[child] < keys[last]:
            break
        keys[slot], items[slot] = keys[child], items[child]
        slot, child = child, 2 * child
    keys[slot], items[slot] = keys[last], items[last]
    items[0] = last - 1
    return least
