"""Running steps as Dask tasks. Each costs the scheduler milliseconds, so small steps share one."""

import sys
from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeAlias

from robustspanner.errors import import_extra
from robustspanner.runtime import shown, tracked

if TYPE_CHECKING:
    from dask.delayed import Delayed

Later: TypeAlias = "Delayed"
Remote: TypeAlias = dict[int, Later]  # a value for each tile, or for each partition


def prepare_workers() -> None:
    """A worker dies if two of its threads are the first to import Dask's frames at one moment."""
    distributed = sys.modules.get("distributed")
    client = getattr(import_extra("dask.base", "cluster").get_scheduler(), "__self__", None)
    if distributed is None or not isinstance(client, distributed.Client):
        return

    class Imports(distributed.WorkerPlugin):  # type: ignore[misc, name-defined]
        def setup(self, worker: object) -> None:
            import_module("dask.dataframe")

    client.register_plugin(Imports(), name="robustspanner-imports")  # for later workers too


def later(step: Callable[..., object], outputs: int | None = None) -> Later:
    return import_extra("dask", "cluster").delayed(step, nout=outputs)


def start(
    step: Callable[..., object], outputs: int, arguments: Mapping[int, tuple[object, ...]]
) -> list[Remote]:
    """Call `step` on each tuple of arguments, and keep each of its outputs on the cluster."""
    calls = [later(step, outputs)(*given) for given in arguments.values()]
    parts = calls if outputs == 1 else [part for call in calls for part in call]
    kept = import_extra("dask", "cluster").persist(*parts, optimize_graph=False)
    if shown():  # only the command line shows progress, and it always has a client
        for part in tracked(kept[::outputs], len(calls), step.__name__):
            import_extra("distributed", "cluster").wait(part)
    return [dict(zip(arguments, kept[k::outputs], strict=True)) for k in range(outputs)]


def fetch(values: Remote) -> dict[int, Any]:
    found = import_extra("dask", "cluster").compute(*values.values(), optimize_graph=False)
    return dict(zip(values, found, strict=True))


def grouped(sizes: Mapping[int, int], limit: int) -> list[list[int]]:
    """Runs of tiles whose sizes add up to at most `limit`, or else single tiles.

    Tiles with near numbers are near in the plane.

    >>> grouped({0: 2, 1: 2, 2: 9, 4: 1, 5: 3}, 4)
    [[0, 1], [2], [4, 5]]
    """
    groups: list[list[int]] = []
    room = -1
    for tile in sorted(sizes):
        if sizes[tile] > room:
            groups.append([])
            room = limit
        groups[-1].append(tile)
        room -= sizes[tile]
    return groups


def senders_to(receivers: Mapping[int, Iterable[int]]) -> dict[int, list[int]]:
    senders: dict[int, list[int]] = {}
    for sender, its_receivers in receivers.items():
        for receiver in its_receivers:
            senders.setdefault(receiver, []).append(sender)
    return senders
