"""The spanner on a Dask cluster: each tile of the plane runs the compiled engine."""

from robustspanner.cluster.frames import spanner_edges

__all__ = ["spanner_edges"]
