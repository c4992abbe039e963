"""From a Dask DataFrame of points to one of edges."""

import itertools
from typing import Any

import numpy as np

from robustspanner.cluster import tiling
from robustspanner.cluster.batch import MAX_ROWS, Batch, coordinates
from robustspanner.cluster.rounds import Totals, build_tiles
from robustspanner.errors import InputError, InputTypeError, import_extra
from robustspanner.points import Duplicates, check_policy

ROWS_PER_TILE = 500_000


def spanner_edges(
    points: Any,
    x: str = "x",
    y: str = "y",
    *,
    id: str | None = None,
    partitions: int | None = None,
    duplicates: Duplicates = "merge",
    trim: bool = True,
) -> Any:
    """The edges of `Spanner`, for a Dask DataFrame, as another: source, target and length.

    The work is done before this returns, on Dask's current scheduler, and the result stays
    there. Ends are positions in `points` counted across its partitions, or values of the column
    `id`. Coordinates may be floats, integers, Arrow decimals or text. `partitions` is the number
    of tiles; by default each has about 500,000 rows.
    """
    return build_frame(points, x, y, id, partitions, duplicates, trim)[0]


def build_frame(
    points: Any,
    x: str,
    y: str,
    id: str | None,
    tiles: int | None,
    duplicates: Duplicates,
    trim: bool,
) -> tuple[Any, Totals]:
    dask, frames = import_extra("dask", "cluster"), import_extra("dask.dataframe", "cluster")
    if not isinstance(points, frames.DataFrame):
        raise InputTypeError(f"points must be a Dask DataFrame, not {type(points).__name__}")
    if tiles is not None and tiles < 1:
        raise InputError(f"partitions must be at least 1, not {tiles}")
    check_policy(duplicates)
    names = {"x": x, "y": y} | ({} if id is None else {"id": id})
    for name in names.values():
        if name not in points.columns:
            raise InputError(f"there is no column {name!r}; the columns are {list(points.columns)}")
    points = points[list(dict.fromkeys(names.values()))]
    empty = _as_batch(points._meta, names, 0)  # noqa: SLF001 (Dask documents it)
    parts = points.to_delayed()
    starts = [0, *itertools.accumulate(dask.compute(*map(dask.delayed(len), parts)))]
    rows = starts.pop()
    if rows > MAX_ROWS:
        raise InputError(f"{rows:,} rows are more than the limit of {MAX_ROWS:,}")
    tiles = tiles or rows // ROWS_PER_TILE + 1
    batches = [
        dask.delayed(_as_batch)(part, names, start)
        for part, start in zip(parts, starts, strict=True)
    ]
    share = min(0.5, tiling.SAMPLE_PER_TILE * tiles / max(rows, 1))
    samples = [
        dask.delayed(tiling.sample)(batch, share, seed) for seed, batch in enumerate(batches)
    ]
    plan = dask.delayed(dask.delayed(tiling.plan)(samples, tiles).compute(), traverse=False)
    with dask.config.set({"dataframe.convert-string": False}):
        assigned = frames.from_delayed(
            [dask.delayed(tiling.assign)(batch, plan) for batch in batches],
            meta=empty.assign(tile=np.int32(0)),
            verify_meta=False,
        )
        by_tile = assigned.set_index("tile", divisions=list(range(tiles + 1))).to_delayed()
        edges, totals = build_tiles(by_tile, rows, duplicates, trim, None)
        ends = empty["row" if id is None else "id"]
        meta = ends.to_frame("source").assign(target=ends, length=0.0)
        return frames.from_delayed(edges, meta=meta), totals


def _as_batch(part: Any, names: dict[str, str], start: int) -> Batch:
    """One partition, checked, with global rows, and in types that travel without rounding."""
    part = part.reset_index(drop=True)
    types = {key: _exact_type(part[names[key]]) for key in "xy"}
    for name in names.values():
        if part[name].hasnans:
            row = start + part[name].isna().to_numpy().argmax()
            raise InputError(f"row {row}: {name!r} is null or NaN; drop or fill such rows first")
    columns = {key: part[name] for key, name in names.items()}
    batch = import_extra("pandas", "cluster").DataFrame(columns).astype(types)
    batch["row"] = np.arange(start, start + len(batch))
    coordinates(batch)  # refuses infinity, and text that is no number
    return batch


def _exact_type(column: Any) -> str:
    dtype = column.dtype
    if str(dtype).startswith(("str", "large_string", "decimal")):
        return "string[pyarrow]"
    if dtype.kind in ("i", "u", "f") and dtype.itemsize <= 8:
        return f"{dtype.kind}8"
    raise InputTypeError(
        f"the column {column.name!r} has type {dtype}, which the Dask engine cannot carry exactly; "
        "store it as float64, int64, an Arrow decimal, or text such as '0.1' or '1/3'"
    )
