"""Predicates ask about points by index, so queries must stand in one array with the sites.

No two calls share that array, and none waits for another. A call takes a spare copy of the sites,
or makes one, and gives it back only if it ends well.
"""

from collections.abc import Callable, Iterator
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.grids import in_frame, on_grid, refined
from robustspanner.points import Rows
from robustspanner.queries.query_batches import LARGEST_BATCH, Batch, Queries
from robustspanner.queries.search import Search
from robustspanner.runtime import Indices

Answer = TypeVar("Answer", bound=np.integer)
Question: TypeAlias = Callable[[Coordinates, Indices], NDArray[Answer]]

_LEAST_ROOM = 1024  # queries; so few never make it worth while to refine the sites' grid
_SITES_PER_QUERY = 256  # refining this many takes as long as one query that is off their grid


def looked_up(
    search: Search, question: Question[Answer], queries: Queries, names: Indices | Rows
) -> Rows:
    """The entry of `names` for the answer to each query, or -1 for one that is in no batch."""
    rows = np.full(queries.count, -1, np.intp)
    for batch, found in answered(search, question, queries):
        rows[batch.rows] = names[found]
    return queries.shaped(rows)


def answered(
    search: Search, question: Question[Answer], queries: Queries, batch_size: int = LARGEST_BATCH
) -> Iterator[tuple[Batch, NDArray[Answer]]]:
    """Each batch of the queries, with what `question`, a method of `search`, says of it."""
    sites, count = search.sites, len(search.sites)
    room = min(max(_LEAST_ROOM, count // 2), LARGEST_BATCH)
    try:
        spare = search.spares.pop()
    except IndexError:
        spare = sites.with_room(room)
    points, largest = spare, min(queries.count, batch_size)
    if largest > room:
        points = sites.with_room(largest)
    many = count > 0 and queries.count > max(_LEAST_ROOM, count // _SITES_PER_QUERY)
    for batch in queries.batches(batch_size):
        placed = on_grid(batch.points, points.origin, points.unit)
        if placed is None and many and (finer := refined(sites, batch.points)) is not None:
            points = finer.with_room(largest)
            placed = on_grid(batch.points, points.origin, points.unit)
        if placed is None:
            placed = in_frame(batch.points.exact, points.origin, points.unit)
        end = count + len(placed)
        points.put(slice(count, end), placed)
        yield batch, question(points, np.arange(count, end, dtype=np.uint32))
    search.spares.append(spare)
