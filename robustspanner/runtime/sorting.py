"""A merge sort whose comparisons are predicates."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.signs import Points
from robustspanner.runtime.execution import CHUNK, call
from robustspanner.runtime.signatures import Indices, Kernel


def merge_kernel(precedes: Callable[[Points, Indices, int, int], bool]) -> Kernel:
    """From ``precedes(points, context, a, b)`` to a kernel for `merge_sort`."""

    def merge(
        points: Points,
        context: Indices,
        items: Indices,
        spare: Indices,
        width: int,
        start: int,
        stop: int,
    ) -> None:
        """Merge the sorted runs of this width into one."""
        while width < stop - start:
            for middle in range(start + width, stop, 2 * width):
                out, right, end = middle, middle, min(middle + width, stop)
                while out > middle - width and precedes(
                    points, context, items[middle], items[out - 1]
                ):
                    out -= 1
                    spare[out] = items[out]
                left = out
                while out < right:
                    if right < end and (
                        right == middle or precedes(points, context, items[right], spare[left])
                    ):
                        items[out] = items[right]
                        right += 1
                    else:
                        items[out] = spare[left]
                        left += 1
                    out += 1
            width *= 2

    merge.__module__, merge.__name__ = precedes.__module__, f"merge{precedes.__name__}"
    return merge


def merge_sort(
    merge: Kernel, points: Coordinates, context: Indices, given: NDArray[np.integer]
) -> Indices:
    """It is stable, and takes about one comparison an item if they are nearly in order."""
    items, spare, width, block = given.astype(np.uint32), np.empty(len(given), np.uint32), 1, CHUNK
    while width < len(items):
        for start in range(0, len(items), block):
            call(merge, points, context, items, spare, width, start, min(start + block, len(items)))
        width, block = block, 2 * block
    return items
