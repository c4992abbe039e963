"""Cuts the plane into tiles of about equal population, at the medians of a sample.

The cuts compare exact values, so equal points always land in the same tile. Nothing else about
the tiles' shape matters to the result.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from predicates.rationals import Point, rational
from robustspanner.cluster.batch import Batch, joined

SAMPLE_PER_TILE = 500


class Cut(NamedTuple):
    """Points before `at`, comparing along `axis` first, belong to `below`."""

    axis: int
    at: Point
    below: "Tiling"
    above: "Tiling"


Tiling: TypeAlias = Cut | int


def sample(batch: Batch, share: float, seed: int) -> Batch:
    return batch[np.random.default_rng(seed).random(len(batch)) < share]


def plan(samples: list[Batch], tiles: int) -> Tiling:
    return _cut(_comparable(joined(*samples)), range(tiles))


def assign(batch: Batch, tiling: Tiling) -> Batch:
    """The batch, with the tile of each row."""
    columns, tiles = _comparable(batch), np.empty(len(batch), np.int32)
    pending = [(tiling, np.arange(len(batch)))]
    while pending:
        part, members = pending.pop()
        if not isinstance(part, Cut):
            tiles[members] = part
            continue
        axis, at = part.axis, part.at
        major = columns[axis][members]
        below, tied = major < at[axis], np.flatnonzero(major == at[axis])
        below[tied] = columns[1 - axis][members[tied]] < at[1 - axis]
        pending += (part.below, members[below]), (part.above, members[~below])
    return batch.assign(tile=tiles)


def _comparable(batch: Batch) -> list[NDArray[np.integer | np.floating]]:
    columns = (batch[name].to_numpy() for name in "xy")
    return [np.frompyfunc(rational, 1, 1)(c) if c.dtype == np.object_ else c for c in columns]


def _cut(columns: list[NDArray[np.integer | np.floating]], tiles: range) -> Tiling:
    if len(tiles) == 1 or not len(columns[0]):
        return tiles[0]
    width, height = (
        column.item(column.argmax()) - column.item(column.argmin()) for column in columns
    )
    axis, half = int(height > width), len(tiles) // 2
    order = np.lexsort([columns[1 - axis], columns[axis]])
    first, rest = np.split(order, [len(order) * half // len(tiles)])
    below = _cut([column[first] for column in columns], tiles[:half])
    above = _cut([column[rest] for column in columns], tiles[half:])
    return Cut(axis, (columns[0].item(rest[0]), columns[1].item(rest[0])), below, above)
