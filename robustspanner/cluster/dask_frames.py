"""From a Dask DataFrame of points to one of edges."""

from typing import TYPE_CHECKING

import numpy as np

from robustspanner.cluster import tiling
from robustspanner.cluster.batch import Batch, joined
from robustspanner.cluster.ids import check_ids
from robustspanner.cluster.partitions import Names, read_batches
from robustspanner.cluster.rounds import Totals, build_tiles
from robustspanner.cluster.tasks import Later, later, prepare_workers, start
from robustspanner.cluster.tile import Store
from robustspanner.errors import InputError, InputTypeError, import_extra, without_walls
from robustspanner.points import Duplicates, check_policy

if TYPE_CHECKING:
    from dask.dataframe import DataFrame

ROWS_PER_TILE = 500_000


@without_walls
def spanner_edges(
    points: "DataFrame",
    x: str = "x",
    y: str = "y",
    *,
    id: str | None = None,
    partitions: int | None = None,
    duplicates: Duplicates = "merge",
    trim: bool = True,
) -> "DataFrame":
    """The edges of `Spanner`, for a Dask DataFrame, as another: source, target and length.

    The work is done before this returns, on Dask's current scheduler, and the result stays
    there. Ends are positions in `points` counted across its partitions, or values of the column
    `id`, which must not repeat. Coordinates may be floats, integers, Arrow decimals or text.
    `partitions` is the number of tiles; by default each has about 500,000 rows.
    """
    if not isinstance(points, import_extra("dask.dataframe", "cluster").DataFrame):
        raise InputTypeError(f"points must be a Dask DataFrame, not {type(points).__name__}")
    names, columns = {"x": x, "y": y} | ({} if id is None else {"id": id}), list(points.columns)
    for name in names.values():
        if columns.count(name) != 1:
            many = "more than one" if name in columns else "no"
            raise InputError(f"there is {many} column {name!r}; the columns are {columns}")
    parts = points[list(dict.fromkeys(names.values()))].to_delayed()
    edges, meta, _ = build_parts(parts, names, partitions, duplicates, trim)
    return _frame(edges, meta)


def build_parts(
    parts: list[Later],
    names: Names,
    tiles: int | None,
    duplicates: Duplicates,
    trim: bool,
    store: Store | None = None,
) -> tuple[list[Later], Batch, Totals]:
    """From delayed frames of points to delayed frames of edges, and an empty one like them."""
    if tiles is not None and tiles < 1:
        raise InputError(f"partitions must be at least 1, not {tiles}")
    check_policy(duplicates)
    prepare_workers()
    batches, empty, rows = read_batches(parts, names)
    if "id" in names:
        check_ids(_frame(batches, empty))
    by_tile = _shuffled(batches, empty, rows, tiles or rows // ROWS_PER_TILE + 1)
    del batches
    edges, totals = build_tiles(by_tile, rows, duplicates, trim, store)
    ends = empty["id" if "id" in names else "row"]
    return edges, ends.to_frame("source").assign(target=ends, length=0.0), totals


def _shuffled(batches: list[Later], empty: Batch, rows: int, tiles: int) -> list[Later]:
    """A delayed batch for each tile."""
    if tiles == 1:
        return [later(joined)(*batches)]
    share = min(0.5, tiling.SAMPLE_PER_TILE * tiles / max(rows, 1))
    samples = [later(tiling.sample)(batch, share, seed) for seed, batch in enumerate(batches)]
    [plan] = start(tiling.plan, 1, {0: (samples, tiles)})
    assigned = [later(tiling.assign)(batch, plan[0]) for batch in batches]
    frame = _frame(assigned, empty.assign(tile=np.int32(0)))
    return list(frame.set_index("tile", divisions=list(range(tiles + 1))).to_delayed())


def _frame(parts: list[Later], meta: Batch) -> "DataFrame":
    with import_extra("dask", "cluster").config.set({"dataframe.convert-string": False}):
        frames = import_extra("dask.dataframe", "cluster")
        return frames.from_delayed(parts, meta=meta, verify_meta=False)
