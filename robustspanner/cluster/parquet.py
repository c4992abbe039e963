"""Parquet to Parquet, on a cluster that is given or started here."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from robustspanner.cluster.frames import build_frame
from robustspanner.cluster.rounds import Totals
from robustspanner.errors import ClusterError, InputError, import_extra
from robustspanner.files import (
    Options,
    choose_columns,
    naming_errors,
    parquet_errors,
    parquet_parts,
    staged,
    suffix,
)
from robustspanner.points import DuplicateError, Duplicates

_PATIENCE = 5  # seconds, for a scheduler to answer
_WORKER_PATIENCE = 30


def build_parquet(
    source: str,
    output: str,
    options: Options,
    *,
    scheduler: str | None,
    partitions: int | None,
    duplicates: Duplicates,
    trim: bool,
) -> Totals:
    """The output is a folder with one part for each tile. It gets its name only when whole."""
    frames = import_extra("dask.dataframe", "cluster")
    with naming_errors(source):
        if suffix(source) != ".parquet":
            raise InputError("--engine dask reads Parquet: a .parquet file, or a folder so named")
        parts = parquet_parts(source)
        with parquet_errors():
            points = frames.read_parquet(
                parts, dtype_backend="pyarrow", index=False, blocksize="16MB"
            )
        names = list(points.columns)
        x, y, label = choose_columns(names, [True] * len(names), options)
        id = None if label is None else names[label]
        with staged(output) as draft, _client(scheduler):
            try:
                edges, totals = build_frame(
                    points, names[x], names[y], id, partitions, duplicates, trim
                )
            except DuplicateError as error:
                raise error.for_command_line(lambda row: f"row {row}") from None
            edges.to_parquet(draft, write_index=False, name_function="edges-{:05}.parquet".format)
            if len(list(draft.glob("*.parquet"))) != edges.npartitions:
                raise ClusterError(
                    f"the workers must see the folder of {output} as this machine does"
                )
    return totals


@contextmanager
def _client(address: str | None) -> Iterator[Any]:
    distributed = import_extra("distributed", "cluster")
    if address is None:
        client = distributed.Client(
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            threads_per_worker=1,
            silence_logs=logging.CRITICAL,
        )
    else:
        try:
            client = distributed.Client(address, timeout=_PATIENCE)
        except (OSError, ValueError) as error:
            raise ClusterError(
                f"cannot reach a scheduler at {address} ({error}); start one with "
                "`dask scheduler`, or leave out --scheduler to run on this machine"
            ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_PATIENCE)
        except TimeoutError:
            raise ClusterError(
                f"no worker has joined; start some with `dask worker {address}`"
            ) from None
        try:
            yield client
        except (distributed.KilledWorker, distributed.CancelledError) as error:
            raise ClusterError(
                f"the cluster could not finish ({error}); if workers ran out of memory, "
                "raise --partitions"
            ) from None
