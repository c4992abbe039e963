"""Rows of points as they travel between workers, and the mail that carries them."""

from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from robustspanner.errors import import_extra
from robustspanner.points import find_sites, from_columns
from robustspanner.triangulation import Mesh, triangulate

if TYPE_CHECKING:
    from pandas import DataFrame

Batch: TypeAlias = "DataFrame"  # x, y, the global row, the owning tile, perhaps an id
Outbox: TypeAlias = dict[int, NDArray[np.integer]]  # what one tile has to tell each other
Whole = TypeVar("Whole", bound=np.integer)
Mail = TypeVar("Mail")

MAX_ROWS = 2**32 - 1  # two rows make one 64-bit key


def coordinates(batch: Batch) -> Coordinates:
    rows = batch["row"].to_numpy()
    return from_columns(batch["x"].to_numpy(), batch["y"].to_numpy(), lambda k: f"row {rows[k]}")


def joined(*batches: Batch) -> Batch:
    return import_extra("pandas", "cluster").concat(batches, ignore_index=True)


class Triangulated(NamedTuple):
    """Distinct sites, put in the order that their mesh numbers them in."""

    batch: Batch
    points: Coordinates
    mesh: Mesh


def triangulated(batch: Batch) -> Triangulated:
    sites = find_sites(coordinates(batch))
    return Triangulated(batch.take(sites.row), sites.points, triangulate(sites.points))


def addressed(tiles: NDArray[np.integer], values: NDArray[Whole]) -> dict[int, NDArray[Whole]]:
    """The values, grouped by the tile that each is for."""
    order = tiles.argsort(kind="stable")
    receivers, firsts = np.unique(tiles[order], return_index=True)
    return dict(zip(receivers.tolist(), np.split(values[order], firsts)[1:], strict=True))


def delivered(tile: int, inbox: list[dict[int, Mail]]) -> list[Mail]:
    return [outbox[tile] for outbox in inbox if tile in outbox]
