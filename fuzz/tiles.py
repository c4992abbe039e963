"""Holds the Dask engine equal to one machine, on worker processes, for every family.

Usage: python -m fuzz.tiles [FILE ...], where each file of points is checked as well.
"""

import logging
import sys
from contextlib import AbstractContextManager
from typing import Any
from unittest import mock

import dask.dataframe
import pandas as pd
from distributed import Client

from robustspanner import Spanner
from robustspanner.cluster import rounds, spanner_edges
from robustspanner.files.output.contents import exact_text, machine_array
from robustspanner.files.point_files import read_points
from robustspanner.files.source import Options
from robustspanner.testing.families import DEGENERATE, RANDOM, generate


def edges_by_tiles(points: Any, tiles: int, trim: bool = True) -> list[list[int]]:
    """Points that no machine type holds travel as text."""
    table: object = (
        None if any(isinstance(x, str) for x, _ in points[:1]) else machine_array(points)
    )
    if table is None:
        table = [[exact_text(value) for value in point] for point in points]
    frame = dask.dataframe.from_pandas(pd.DataFrame(table, columns=["x", "y"]), npartitions=3)
    edges = spanner_edges(frame, partitions=tiles, trim=trim).compute()
    return sorted(edges[["source", "target"]].to_numpy().tolist())


def apart() -> AbstractContextManager[Any]:
    """Every tile gets tasks of its own, as only tiles with millions of border sites would."""
    return mock.patch.multiple(
        rounds, _FRINGE_SITES_TOGETHER=0, _EDGES_TOGETHER=0, _INBOXES_TOGETHER=0
    )


def main(files: list[str]) -> int:
    sets = {family: generate(family, 2000, 0) for family in (*DEGENERATE, *RANDOM)}
    sets |= {name: read_points(name, Options()).points.exact for name in files}
    wrong = 0
    with Client(
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        threads_per_worker=1,
        silence_logs=logging.ERROR,
    ):
        for name, points in sets.items():
            expected = Spanner(points).edges.tolist()
            same = {tiles: edges_by_tiles(points, tiles) == expected for tiles in (1, 2, 7, 64)}
            with apart():
                same_apart = edges_by_tiles(points[:300], 7) == Spanner(points[:300]).edges.tolist()
            print(name, same, "apart:", same_apart, flush=True)
            wrong += not (same_apart and all(same.values()))
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
