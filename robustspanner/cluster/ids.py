"""Refuses an id that names two rows, which would make the edges ambiguous."""

from typing import TYPE_CHECKING

from robustspanner.cluster.batch import Batch
from robustspanner.cluster.tasks import fetch, later
from robustspanner.errors import InputError

if TYPE_CHECKING:
    from dask.dataframe import DataFrame


def check_ids(batches: "DataFrame") -> None:
    """A shuffle brings equal ids together."""
    parts = batches[["id", "row"]].shuffle("id").to_delayed()
    found = fetch({k: later(_first_repeat)(part) for k, part in enumerate(parts)})
    if repeats := [repeat for repeat in found.values() if repeat]:
        row, first, label = min(repeats)
        raise InputError(f"row {row}: the id {label[:40]!r} repeats row {first}")


def _first_repeat(part: Batch) -> tuple[int, int, str] | None:
    """The first row whose id came before, the row that it came at, and the id."""
    shared = part[part["id"].duplicated(keep=False)].sort_values("row")
    if not len(shared):
        return None
    at = shared["id"].duplicated().to_numpy().argmax()
    label = shared["id"].iloc[at]
    return int(shared["row"].iloc[at]), int(shared["row"][shared["id"] == label].min()), str(label)
