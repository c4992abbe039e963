"""The spanner on a Dask cluster: each tile of the plane runs the compiled engine.

In: a Dask frame of points, or Parquet. Out: one of edges. `spanner_edges` is public.
Imports `files`, `construction` and what is below them.
"""

from robustspanner.cluster.dask_frames import spanner_edges
from robustspanner.cluster.parquet import build_parquet

__all__ = ["build_parquet", "spanner_edges"]
