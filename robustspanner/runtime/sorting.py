"""A merge sort whose comparisons are predicates."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.signs import Points
from robustspanner.runtime.execution import CHUNK, Indices, bind

Sort = Callable[[Coordinates, Any, NDArray[np.integer], int], Indices]


def merge_sorter(precedes: Callable[..., bool]) -> Sort:
    """From ``precedes(points, context, a, b)`` to ``sort(points, context, items, size)``.

    The sort is stable. It takes about one comparison an item if they are nearly in order.
    """

    def merge(
        points: Points,
        context: Any,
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

    merge.__name__ = f"merge_{precedes.__module__.rpartition('.')[2]}_{precedes.__name__}"

    def sort(points: Coordinates, context: Any, given: NDArray[np.integer], size: int) -> Indices:
        items, width, block = given.astype(np.uint32), 1, CHUNK
        if len(items) < 2:
            return items
        bound = bind(merge, size, points, context, items, np.empty_like(items))
        while width < len(items):
            for start in range(0, len(items), block):
                bound(width, start, min(start + block, len(items)))
            width, block = block, 2 * block
        return items

    return sort
