"""Predicates ask about points by index, so queries must stand in one array with the sites.

No two calls share that array, and none waits for another. A call takes a spare copy of the sites,
or makes one, and gives it back only if it ends well.
"""

from collections.abc import Callable
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.grids import in_frame, on_grid, refined
from robustspanner.points import Rows
from robustspanner.queries.query_batches import LARGEST_BATCH, Batch, Queries
from robustspanner.queries.search import Search
from robustspanner.runtime import Indices, each

Answer = TypeVar("Answer", bound=np.integer)
Result = TypeVar("Result")
Question: TypeAlias = Callable[[Coordinates, Indices], NDArray[Answer]]

_LEAST_ROOM = 1024  # queries; so few never make it worth while to refine the sites' grid
_SITES_PER_QUERY = 128  # refining this many takes as long as one query that is off their grid


def looked_up(
    search: Search, question: Question[Answer], queries: Queries, names: Indices | Rows
) -> Rows:
    """The entry of `names` for the answer to each query, or -1 for one that is in no batch."""
    rows = np.full(queries.count, -1, np.intp)

    def name(batch: Batch, points: Coordinates, asked: Indices) -> None:
        rows[batch.rows] = names[question(points, asked)]

    for_each_batch(search, queries, name)
    return queries.shaped(rows)


def for_each_batch(
    search: Search,
    queries: Queries,
    action: Callable[[Batch, Coordinates, Indices], None],
    batch_size: int = LARGEST_BATCH,
) -> None:
    """`action` also gets the sites followed by the batch, and the places of the batch in that."""
    sites, count = search.sites, len(search.sites)
    room, largest = _room(search), min(queries.count, batch_size)
    many = count > 0 and queries.count > max(_LEAST_ROOM, count // _SITES_PER_QUERY)
    own: list[Coordinates] = []  # copies that are larger or finer, and last only for this call

    def work(rows: Rows) -> None:
        batch, spares = queries.batch(rows), own if own or largest > room else search.spares
        if not len(batch.rows):
            return
        points = _borrowed(search, spares, largest)
        placed = on_grid(batch.points, points.origin, points.unit)
        if placed is None and many and (finer := refined(sites, batch.points)) is not None:
            points, spares = finer.with_room(largest), own
            placed = on_grid(batch.points, points.origin, points.unit)
        if placed is None:
            placed = in_frame(batch.points.exact, points.origin, points.unit)
        end = count + len(placed)
        points.put(slice(count, end), placed)
        action(batch, points, np.arange(count, end, dtype=np.uint32))
        spares.append(points)

    each(work, queries.groups(batch_size))


def with_pair(
    search: Search, pair: tuple[float, float], ask: Callable[[Coordinates, int], Result]
) -> Result:
    """As `for_each_batch`, for one query. The sites must be doubles."""
    count, points = len(search.sites), _borrowed(search, search.spares, 1)
    points.put(slice(count, count + 1), Coordinates(np.array([pair])))
    answer = ask(points, count)
    search.spares.append(points)
    return answer


def _room(search: Search) -> int:
    """For queries, in a spare copy."""
    return min(max(_LEAST_ROOM, len(search.sites) // 2), LARGEST_BATCH)


def _borrowed(search: Search, spares: list[Coordinates], queries: int) -> Coordinates:
    try:
        return spares.pop()
    except IndexError:
        return search.sites.with_room(max(_room(search), queries))
